/** The normal comparisons: numeric if both values are numbers, else of strings without their outer blanks. */
import { fastPaths } from '../fast-paths.js';
import { codeAt, lengthOf, peek, slice } from '../string-access.js';
import { textOf, type Bytes } from '../strings/byte-range.js';
import { byteAt, commonSize, sizeOf } from '../strings/reading.js';
import { text, type Value } from '../value.js';
import type { Decimal } from './decimal.js';
import { addLong } from './long.js';
import type { Numeric } from './numeric.js';
import { coefficientOf, DIGIT_9, lastRead, operandOf } from './parse.js';
import { withSign, type Parts } from './parts.js';
import { tenTo } from './powers.js';

const SPACE = 32;
const TAB = 9;

/** Negative, zero or positive as `a` is less than, equal to or greater than `b`. */
export function compare(a: Value, b: Value, numeric: Numeric): number {
  return typeof a === 'number' && typeof b === 'number' && numeric.comparesSmall ? a - b : compareValues(a, b, numeric);
}

export function equal(a: Value, b: Value, numeric: Numeric): boolean {
  return typeof a === 'number' && typeof b === 'number' && numeric.comparesSmall ? a === b : equalValues(a, b, numeric);
}

/** `compare`, for two concatenations. Most start with a letter, and differ before either ends. */
export function compareJoined(a: Bytes, b: Bytes, numeric: Numeric): number {
  const same = commonSize(a, b);
  const isDecided = same < sizeOf(a) && same < sizeOf(b) && byteAt(a, 0) > DIGIT_9 && byteAt(b, 0) > SPACE;
  return isDecided ? byteAt(a, same) - byteAt(b, same) : compareValues(textOf(a), textOf(b), numeric);
}

function equalValues(a: Value, b: Value, numeric: Numeric): boolean {
  if (typeof a === 'string' && typeof b === 'string' && lengthOf(a) > 0 && lengthOf(b) > 0) {
    const aFirst = codeAt(a, 0);
    const bFirst = codeAt(b, 0);
    if (lengthOf(a) === 1 && lengthOf(b) === 1) return aFirst === bFirst || (isSpacing(aFirst) && isSpacing(bFirst));
    if (aFirst > SPACE && bFirst > SPACE && (aFirst > DIGIT_9 || bFirst > DIGIT_9)) {
      if (aFirst !== bFirst) return false;
      if (codeAt(a, lengthOf(a) - 1) > SPACE && codeAt(b, lengthOf(b) - 1) > SPACE) return a === b;
    }
  }
  return compareValues(a, b, numeric) === 0;
}

function compareValues(a: Value, b: Value, numeric: Numeric): number {
  if (typeof a !== 'string') return typeof b === 'string' ? compareAny(a, b, numeric) : compareNumbers(a, b, numeric);
  return typeof b === 'string' ? compareStrings(a, b, numeric) : compareAny(a, b, numeric);
}

function compareStrings(a: string, b: string, numeric: Numeric): number {
  const aFirst = peek(a, 0);
  const bFirst = peek(b, 0);
  if (aFirst <= DIGIT_9 && bFirst <= DIGIT_9) return compareAny(a, b, numeric);
  return aFirst !== bFirst && aFirst > SPACE && bFirst > SPACE ? aFirst - bFirst : compareText(a, b);
}

function compareNumbers(a: number | Decimal, b: number | Decimal, numeric: Numeric): number {
  let x = typeof a === 'number' ? a | 0 : a.coefficient;
  let y = typeof b === 'number' ? b | 0 : b.coefficient;
  const shift = (typeof a === 'number' ? 0 : a.exponent) - (typeof b === 'number' ? 0 : b.exponent);
  if (shift > 0) x *= tenTo(shift);
  else if (shift < 0) y *= tenTo(-shift);
  const limit = numeric.comparisonLimit;
  return Math.abs(x) < limit && Math.abs(y) < limit ? (x < y ? -1 : x > y ? 1 : 0) : compareAny(a, b, numeric);
}

function compareAny(a: Value, b: Value, numeric: Numeric): number {
  const x = coefficientOf(a);
  if (Number.isNaN(x)) return compareText(text(a), text(b));
  const xExponent = lastRead.exponent;
  const y = coefficientOf(b);
  if (Number.isNaN(y)) return compareText(text(a), text(b));
  if (Math.abs(x) < numeric.shortLimit && Math.abs(y) < numeric.shortLimit) {
    const shift = xExponent - lastRead.exponent;
    const left = shift > 0 ? x * tenTo(shift) : x;
    const right = shift < 0 ? y * tenTo(-shift) : y;
    const size = Math.max(Math.abs(left), Math.abs(right));
    // Either nothing is rounded off, or the two are too far apart for rounding to matter.
    if (size < numeric.comparisonLimit || Math.abs(left - right) * numeric.comparisonLimit > size * 100) {
      return left < right ? -1 : left > right ? 1 : 0;
    }
  }
  return compareLong(operandOf(a, numeric) as Parts, operandOf(b, numeric) as Parts, numeric.digits - numeric.fuzz);
}

function signOf(x: Parts): number {
  return x.length === 0 ? 0 : x.negative ? -1 : 1;
}

/** The sign of the difference, rounded to `digits`. */
function compareLong(x: Parts, y: Parts, digits: number): number {
  const sign = signOf(x);
  if (sign !== signOf(y) || sign === 0) return sign - signOf(y);
  if (Math.abs(x.top - y.top) > 1) return x.top > y.top ? sign : -sign;
  if (x.exponent === y.exponent && x.length <= digits && y.length <= digits) {
    return x.magnitude === y.magnitude ? 0 : x.magnitude > y.magnitude ? sign : -sign;
  }
  return signOf(addLong(x, withSign(y, !y.negative), digits));
}

/** What comparisons and STRIP take for a blank. Line ends are not among them. */
export function isSpacing(code: number): boolean {
  return code === SPACE || code === TAB;
}

function skipSpacing(bytes: string, start: number): number {
  let index = start;
  while (index < lengthOf(bytes) && isSpacing(codeAt(bytes, index))) index++;
  return index;
}

/** Whether a value equals the empty string. */
export function isAllSpacing(value: Value): boolean {
  return typeof value === 'string' && skipSpacing(value, 0) === lengthOf(value);
}

/** After this many equal characters, with as many to go, V8's own comparison repays the cost of calling it. */
const LONG_MATCH = 12;

function compareText(a: string, b: string): number {
  let i = 0;
  let j = 0;
  let x = peek(a, 0);
  let y = peek(b, 0);
  while (isSpacing(x)) x = peek(a, ++i);
  while (isSpacing(y)) y = peek(b, ++j);
  for (; x === y; x = peek(a, ++i), y = peek(b, ++j)) {
    if (x < 0) return 0;
    if (i === LONG_MATCH && j === i && differFarOn(a, b)) return a < b ? -1 : 1;
  }
  if (x >= 0 && y >= 0) return x - y;
  // The shorter counts as padded with blanks.
  while (isSpacing(x)) x = peek(a, ++i);
  while (isSpacing(y)) y = peek(b, ++j);
  return x >= 0 ? x - SPACE : y >= 0 ? SPACE - y : 0;
}

/** Whether two long strings differ before either ends, so that padding plays no part in their order. */
function differFarOn(a: string, b: string): boolean {
  const length = lengthOf(a) < lengthOf(b) ? lengthOf(a) : lengthOf(b);
  if (length < 2 * LONG_MATCH || codeAt(a, 0) <= SPACE || codeAt(b, 0) <= SPACE || !fastPaths.on) return false;
  return codeAt(a, length - 1) !== codeAt(b, length - 1) || slice(a, 0, length) !== slice(b, 0, length);
}
