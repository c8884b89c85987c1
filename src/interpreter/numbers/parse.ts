/** Reads values as numbers. */
import { isBlank } from '../bytes.js';
import { codeAt, lengthOf, peek, slice } from '../string-access.js';
import { SMALL_LIMIT, text, type Value } from '../value.js';
import { decimalOf } from './decimal.js';
import { readDigits } from './digits.js';
import { MAX_DIGITS, MAX_EXPONENT, SHORT_LIMIT } from './limits.js';
import { LostDigits, type Numeric } from './numeric.js';
import { Parts, shortParts, truncateAt } from './parts.js';
import { bigTenTo } from './powers.js';

const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const DIGIT_0 = 48;
export const DIGIT_9 = 57;
const LOWER_E = 101;
const LOWER_CASE_BIT = 32;

/** The second result of `coefficientOf`, kept here so that reading an operand allocates nothing. */
export const lastRead = { exponent: 0 };

/**
 * The signed coefficient of a number, with its exponent left in `lastRead`. It is infinite if the coefficient is not
 * short, and NaN if the value is no number: either fails a test against a limit.
 */
export function coefficientOf(value: Value): number {
  if (typeof value === 'number') {
    lastRead.exponent = 0;
    // `| 0` and `+` tell V8 that every way gives a number, which it can then keep unboxed.
    return value | 0;
  }
  if (typeof value === 'string') return +scan(value);
  lastRead.exponent = value.exponent;
  return value.coefficient;
}

function scan(bytes: string): number {
  let index = 0;
  let code = peek(bytes, 0);
  if (code > DIGIT_9) return NaN;
  let negative = false;
  if (code < POINT) {
    while (isBlank(code)) code = peek(bytes, ++index);
    if (code === MINUS || code === PLUS) {
      negative = code === MINUS;
      do code = peek(bytes, ++index);
      while (isBlank(code));
    }
  }
  const start = index;
  let point = -1;
  let coefficient = 0;
  const length = lengthOf(bytes);
  for (; index < length; index++) {
    code = codeAt(bytes, index);
    if (code >= DIGIT_0 && code <= DIGIT_9) coefficient = coefficient * 10 + (code - DIGIT_0);
    else if (code === POINT && point < 0) point = index;
    else break;
  }
  if (index - start === (point < 0 ? 0 : 1)) return NaN;
  let exponent = point < 0 ? 0 : point + 1 - index;
  if (index < length) {
    const written = scanExponent(bytes, index);
    if (written === undefined) return NaN;
    exponent += written;
  }
  lastRead.exponent = exponent;
  if (coefficient >= SHORT_LIMIT) coefficient = Infinity;
  return negative ? 0 - coefficient : coefficient;
}

/** What follows the digits: an exponent, blanks, or both. Undefined if it is anything else. */
function scanExponent(bytes: string, start: number): number | undefined {
  let index = start;
  let code = peek(bytes, index);
  let exponent = 0;
  if ((code | LOWER_CASE_BIT) === LOWER_E) {
    const sign = peek(bytes, ++index);
    if (sign === MINUS || sign === PLUS) index++;
    const first = index;
    for (code = peek(bytes, index); code >= DIGIT_0 && code <= DIGIT_9; code = peek(bytes, ++index)) {
      exponent = exponent * 10 + (code - DIGIT_0);
      if (exponent > MAX_EXPONENT) return undefined;
    }
    if (index === first) return undefined;
    if (sign === MINUS) exponent = 0 - exponent;
  }
  while (isBlank(code)) code = peek(bytes, ++index);
  return code < 0 ? exponent : undefined;
}

export function isNumber(value: Value): boolean {
  return typeof value !== 'string' || !Number.isNaN(scan(value));
}

/** Whether a value that is no number would be one, but for the size of its exponent. */
export function hasHugeExponent(value: Value): boolean {
  return isNumber(text(value).replace(/e[+-]?\d+/i, 'e0'));
}

/**
 * A value as an operand: cut to `digits` and a guard digit. Undefined if it is no number.
 * @throws LostDigits if `trapsLostDigits` and any digit after the first `digits` is not zero.
 */
export function partsOf(value: Value, digits: number, trapsLostDigits = false): Parts | undefined {
  const coefficient = coefficientOf(value);
  if (Number.isNaN(coefficient)) return undefined;
  let x = typeof value === 'object' ? value.long : undefined;
  if (x === undefined) {
    if (!Number.isFinite(coefficient)) return longParts(text(value), coefficient < 0, digits, trapsLostDigits);
    x = shortParts(coefficient, lastRead.exponent);
  }
  if (x.length <= digits) return x;
  if (trapsLostDigits && x.magnitude % bigTenTo(x.length - digits) !== 0n) throw new LostDigits(text(value));
  return truncateAt(x, x.top - digits - 1);
}

/** Cuts the text that was just scanned before converting it, so that the cost depends on `digits`. */
function longParts(bytes: string, negative: boolean, digits: number, trapsLostDigits: boolean): Parts {
  const all = (/[1-9][\d.]*/.exec(bytes) as RegExpExecArray)[0].replace('.', '');
  if (trapsLostDigits && /[1-9]/.test(all.slice(digits))) throw new LostDigits(bytes);
  const kept = all.slice(0, digits + 1);
  return new Parts(negative, BigInt(kept), lastRead.exponent + all.length - kept.length, kept.length);
}

/** An operand under the settings in force. */
export function operandOf(value: Value, numeric: Numeric): Parts | undefined {
  return partsOf(value, numeric.digits, numeric.trapsLostDigits);
}

/** The form of a literal that is quickest to compute with. Its text is always the literal. */
export function constantValue(literal: string): Value {
  const coefficient = scan(literal);
  if (Math.abs(coefficient) < SMALL_LIMIT && '' + coefficient === literal) return coefficient | 0;
  // Whether a tab may stand beside a number depends on the dialect.
  const x = literal.length <= MAX_DIGITS && !/[\t-\r]/.test(literal) ? partsOf(literal, MAX_DIGITS) : undefined;
  return x === undefined ? literal : decimalOf(x, literal);
}

/** A field of PARSE, as a `number` if that is just how one is written. */
export function fieldValue(string: string, from: number, to: number): string | number {
  const size = to - from;
  const mayBeNumber = size === 1 || (size > 1 && size <= 9 && codeAt(string, from) !== DIGIT_0);
  const number = mayBeNumber ? readDigits(string, from, size) : -1;
  return number < 0 ? slice(string, from, to) : number;
}
