import type { Value } from '../value.js';
import { SHORT_DIGITS } from './limits.js';
import { coefficientOf, lastRead, partsOf } from './parse.js';
import { round, truncateAt, withoutTrailingZeros, type Parts } from './parts.js';
import { tenTo } from './powers.js';

/**
 * A value as a count or a position. Undefined unless, rounded to `digits`, it is whole and needs no exponent.
 * Whatever `digits` is, the result has at most fifteen.
 */
export function wholeNumber(value: Value, digits = 9): number | undefined {
  const coefficient = coefficientOf(value);
  if (lastRead.exponent === 0 && Math.abs(coefficient) < tenTo(digits)) return coefficient;
  const x = wholeParts(value, digits, Math.min(digits, SHORT_DIGITS));
  return x && Number(x.negative ? -x.magnitude : x.magnitude);
}

/** The same at any length up to `maxLength`, with an exponent of 0. */
export function wholeParts(value: Value, digits: number, maxLength = digits): Parts | undefined {
  const operand = partsOf(value, digits);
  if (operand === undefined) return undefined;
  const x = round(operand, digits);
  if (x.top > maxLength || (x.exponent < 0 && withoutTrailingZeros(x).exponent < 0)) return undefined;
  return truncateAt(x, 0);
}
