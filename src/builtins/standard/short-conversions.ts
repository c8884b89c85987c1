/**
 * Direct ways between numbers and their bytes or hexadecimal digits, for the sizes that fields of records have. Each
 * gives undefined for what it leaves to conversions.ts, which goes by way of hexadecimal text and BigInt.
 */
import { fastPaths } from '../../interpreter/fast-paths.js';
import { result, shortResult } from '../../interpreter/numbers/decimal.js';
import type { Numeric } from '../../interpreter/numbers/numeric.js';
import { bigIntOfHalves, Parts } from '../../interpreter/numbers/parts.js';
import { longLength } from '../../interpreter/numbers/powers.js';
import { codeAt, lengthOf } from '../../interpreter/string-access.js';
import { area, SCRATCH, textAt } from '../../interpreter/strings/work-area.js';
import type { Value } from '../../interpreter/value.js';

const HEX_CODES = Uint8Array.from('0123456789ABCDEF', (digit) => digit.charCodeAt(0));

const DIGIT_VALUES = new Uint8Array(256).fill(16);
HEX_CODES.forEach((code, value) => (DIGIT_VALUES[code] = DIGIT_VALUES[code | 32] = value));

export function hexCode(value: number): number {
  return HEX_CODES[value] as number;
}

/** The value of a hexadecimal digit, and 16 for any other byte. */
export function digitValue(code: number): number {
  return DIGIT_VALUES[code] ?? 16;
}

/** A byte, or a hexadecimal digit. */
type Bits = 8 | 4;

const WIDEST = 32;

/** C2D and X2D, of up to 64 bits. */
export function shortToDecimal(
  digits: string,
  bits: Bits,
  width: number | undefined,
  numeric: Numeric,
): Value | undefined {
  const length = lengthOf(digits);
  const isSigned = width !== undefined && width <= length;
  const start = isSigned ? length - width : 0;
  if ((length - start) * bits > 64 || !fastPaths.on) return undefined;
  // A negative number is read as its complement, which is one less than its magnitude.
  let complement = 0;
  let high = 0;
  let low = 0;
  for (let index = start; index < length; index++) {
    const code = codeAt(digits, index);
    const digit = bits === 8 ? code : digitValue(code);
    if (isSigned && index === start && digit >> (bits - 1) !== 0) complement = (1 << bits) - 1;
    high = (high << bits) | (low >>> (32 - bits));
    low = (low << bits) | (digit ^ complement);
  }
  const isNegative = complement !== 0;
  const magnitude = (high >>> 0) * 2 ** 32 + (low >>> 0) + (isNegative ? 1 : 0);
  if (magnitude < numeric.shortLimit) return shortResult(isNegative ? -magnitude : magnitude, 0, numeric);
  if (isNegative) return undefined;
  const long = bigIntOfHalves(high, low);
  const count = longLength(long, 20);
  return count <= numeric.digits ? result(new Parts(false, long, 0, count), numeric) : undefined;
}

/** D2C and D2X. */
export function shortFromDecimal(n: number | bigint, bits: Bits, width: number | undefined): string | undefined {
  if (typeof n !== 'number' || (width === undefined ? n < 0 : width > WIDEST) || !fastPaths.on) return undefined;
  // The halves of its two's complement, which shift down as one.
  let low = n | 0;
  let high = low === n ? low >> 31 : Math.floor(n / 2 ** 32) | 0;
  const significantBits = high === 0 ? 32 - Math.clz32(low | 1) : 64 - Math.clz32(high);
  const length = width ?? (significantBits + bits - 1) >> (bits === 8 ? 3 : 2);
  const { codes } = area;
  for (let index = length - 1; index >= 0; index--) {
    codes[SCRATCH + index] = bits === 8 ? low : hexCode(low & 15);
    low = (low >>> bits) | (high << (32 - bits));
    high >>= bits;
  }
  return textAt(SCRATCH, length);
}
