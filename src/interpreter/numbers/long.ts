/** The arithmetic of ANSI X3.274 section 7.4.10, for operands of any length. Results are rounded to `digits`. */
import { SHORT_DIGITS } from './limits.js';
import { magnitudeAt, Parts, round, roundAt, withoutTrailingZeros, ZERO } from './parts.js';
import { longLength } from './powers.js';

export function addLong(x: Parts, y: Parts, digits: number): Parts {
  if (y.length === 0) return round(x, digits);
  if (x.length === 0) return round(y, digits);
  // The work is done in `digits` places and a guard place, counted from the first digit of the larger operand.
  const top = Math.max(x.top, y.top);
  const exponent = Math.max(Math.min(x.exponent, y.exponent), top - digits - 1);
  const left = magnitudeAt(x, exponent);
  const right = magnitudeAt(y, exponent);
  const magnitude = x.negative === y.negative ? left + right : left > right ? left - right : right - left;
  const negative = x.negative === y.negative || left > right ? x.negative : y.negative;
  const sum = new Parts(negative, magnitude, exponent, longLength(magnitude, top - exponent + 1));
  return round(roundAt(sum, Math.max(top, sum.top) - digits), digits);
}

export function multiplyLong(x: Parts, y: Parts, digits: number): Parts {
  if (x.length === 0 || y.length === 0) return ZERO;
  const magnitude = x.magnitude * y.magnitude;
  const length = longLength(magnitude, x.length + y.length);
  return round(new Parts(x.negative !== y.negative, magnitude, x.exponent + y.exponent, length), digits);
}

/** `y` is not zero. */
export function divideLong(x: Parts, y: Parts, digits: number): Parts {
  if (x.length === 0) return ZERO;
  return withoutTrailingZeros(exactQuotient(x, y, digits) ?? roundedQuotient(x, y, digits));
}

/** A quotient that ends well within `digits`, found without developing all those digits. */
function exactQuotient(x: Parts, y: Parts, digits: number): Parts | undefined {
  const shift = placesToTerminate(y);
  const bound = x.length + shift - y.length + 1;
  if (bound > digits - SHORT_DIGITS) return undefined;
  const dividend = magnitudeAt(x, x.exponent - shift);
  const magnitude = dividend / y.magnitude;
  if (magnitude * y.magnitude !== dividend) return undefined;
  const exponent = x.exponent - shift - y.exponent;
  return new Parts(x.negative !== y.negative, magnitude, exponent, longLength(magnitude, bound));
}

/** If division by `y` ends at all, it does within as many more places as `y` has factors of two, or of five. */
function placesToTerminate(y: Parts): number {
  if (y.length > SHORT_DIGITS) return 4 * y.length;
  let places = 0;
  for (let rest = Number(y.magnitude); rest % 2 === 0 || rest % 5 === 0; places++) {
    rest /= rest % 10 === 0 ? 10 : rest % 2 === 0 ? 2 : 5;
  }
  return places;
}

function roundedQuotient(x: Parts, y: Parts, digits: number): Parts {
  // Knowing where the quotient starts lets one division both develop and round it.
  const width = Math.max(x.length, y.length);
  const startsHigher = magnitudeAt(x, x.top - width) >= magnitudeAt(y, y.top - width);
  const exponent = x.top - y.top + (startsHigher ? 1 : 0) - digits;
  const unit = Math.min(x.exponent - exponent, y.exponent);
  const divisor = magnitudeAt(y, unit);
  const magnitude = (magnitudeAt(x, unit + exponent) + (divisor >> 1n)) / divisor;
  return round(new Parts(x.negative !== y.negative, magnitude, exponent, longLength(magnitude, digits + 1)), digits);
}

/** `y` is not zero. Undefined if the quotient has more than `digits` digits. */
export function integerDivideLong(x: Parts, y: Parts, digits: number): Parts | undefined {
  const gap = x.top - y.top;
  if (x.length === 0 || gap < 0) return ZERO;
  if (gap > digits) return undefined;
  const exponent = Math.min(x.exponent, y.exponent);
  const magnitude = magnitudeAt(x, exponent) / magnitudeAt(y, exponent);
  const length = longLength(magnitude, gap + 1);
  return length > digits ? undefined : new Parts(x.negative !== y.negative, magnitude, 0, length);
}

/** `y` is not zero. Undefined where integer division fails. */
export function remainderLong(x: Parts, y: Parts, digits: number): Parts | undefined {
  const gap = x.top - y.top;
  if (x.length === 0 || gap < 0) return round(x, digits);
  if (gap >= digits && integerDivideLong(x, y, digits) === undefined) return undefined;
  const exponent = Math.min(x.exponent, y.exponent);
  const dividend = magnitudeAt(x, exponent);
  const divisor = magnitudeAt(y, exponent);
  if (dividend < divisor) return round(x, digits);
  const magnitude = dividend % divisor;
  return round(new Parts(x.negative, magnitude, exponent, longLength(magnitude, y.top - exponent)), digits);
}
