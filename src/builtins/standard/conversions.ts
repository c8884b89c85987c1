/** The functions that convert between characters, hexadecimal, binary and decimal. */
import { RexxError } from '../../interpreter/errors.js';
import { defineFunction, readingOnly, type ArgumentSite, type BuiltinFunction } from '../../interpreter/functions.js';
import { isSpacing } from '../../interpreter/numbers/compare.js';
import { result } from '../../interpreter/numbers/decimal.js';
import type { Numeric } from '../../interpreter/numbers/numeric.js';
import { Parts } from '../../interpreter/numbers/parts.js';
import { longLength } from '../../interpreter/numbers/powers.js';
import { wholeBigInt, wholeNumber } from '../../interpreter/numbers/whole.js';
import { argumentError, count, optional, parameterKind, string, stringOrRange } from '../../interpreter/parameters.js';
import { codeAt, lengthOf, slice } from '../../interpreter/string-access.js';
import { text, type Value } from '../../interpreter/value.js';
import { right } from './byte-strings.js';
import { binaryToHex, charactersToHex, hexToBinary, hexToCharacters } from './radix-digits.js';
import { digitValue, shortFromDecimal, shortToDecimal } from './short-conversions.js';

/** The digits of a hexadecimal or binary string. Blanks may stand only between bytes, or between groups of four bits. */
export function digitsOf(bytes: string, radix: 2 | 16): string | undefined {
  const group = radix === 16 ? 2 : 4;
  let digits = 0;
  for (let index = lengthOf(bytes) - 1; index >= 0; index--) {
    const code = codeAt(bytes, index);
    if (digitValue(code) < radix) digits++;
    else if (!isSpacing(code) || index === 0 || digits === 0 || digits % group !== 0) return undefined;
  }
  return digits === lengthOf(bytes) ? bytes : bytes.replace(/[ \t]/g, '');
}

const hexadecimal = parameterKind('hexadecimal digits', (value, site) => {
  const digits = digitsOf(text(value), 16);
  if (digits !== undefined) return digits;
  throw argumentError('40.25', site, 'hexadecimal digits, with blanks only between bytes', value);
});

const binary = parameterKind('binary digits', (value, site) => {
  const digits = digitsOf(text(value), 2);
  if (digits !== undefined) return digits;
  throw argumentError('40.24', site, 'binary digits, with blanks only between groups of four', value);
});

function toInteger(value: Value, site: ArgumentSite, numeric: Numeric): number | bigint {
  const n = wholeNumber(value, numeric.digits) ?? wholeBigInt(value, numeric.digits);
  if (n !== undefined) return n;
  throw argumentError('40.12', site, `a whole number within NUMERIC DIGITS ${numeric.digits}`, value);
}

const integer = parameterKind('a whole number within NUMERIC DIGITS', toInteger, true);

/** With a `width`, that many digits of the two's complement. */
function decimalToHex(functionName: string, n: number | bigint, width: number | undefined): string {
  if (n >= 0) {
    const hex = unsignedHex(n);
    return width === undefined ? hex : right(hex, width, '0');
  }
  if (width === undefined) {
    const site = { functionName, position: 1, parameterName: 'number' };
    throw argumentError('40.13', site, '0 or more when no length is given', String(n));
  }
  const bits = 4 * (unsignedHex(-n).length + 1);
  return right(unsignedHex(BigInt.asUintN(bits, BigInt(n))), width, 'F');
}

function unsignedHex(n: number | bigint): string {
  return n.toString(16).toUpperCase();
}

/** With a `width`, the last that many digits are a two's complement. */
function hexToDecimal(functionName: string, all: string, width: number | undefined, numeric: Numeric): Value {
  const signed = width !== undefined && width <= lengthOf(all);
  const hex = signed ? slice(all, lengthOf(all) - width) : all;
  const negative = signed && width > 0 && digitValue(codeAt(hex, 0)) >= 8;
  const significant = hex.replace(negative ? /^f+/i : /^0+/, '');
  // It has no fewer decimal digits than hexadecimal ones, so a huge string need not be converted to be refused.
  if (significant.length <= numeric.digits) {
    const unsigned = BigInt('0x0' + significant);
    const magnitude = negative ? (1n << BigInt(4 * significant.length)) - unsigned : unsigned;
    const length = longLength(magnitude, Math.ceil(1.25 * significant.length) + 1);
    if (length <= numeric.digits) return result(new Parts(negative, magnitude, 0, length), numeric);
  }
  throw new RexxError('40.35', `the result of ${functionName} needs more than NUMERIC DIGITS ${numeric.digits}`);
}

function twice(length: number | undefined): number | undefined {
  return length === undefined ? undefined : 2 * length;
}

const optionalLength = optional(count('length'));

export const conversionFunctions: readonly BuiltinFunction[] = [
  ...readingOnly('arguments', [
    defineFunction({
      name: 'B2X',
      parameters: [binary('binary')],
      summary: 'The bits in hexadecimal.',
      run: binaryToHex,
    }),
    defineFunction({
      name: 'C2X',
      parameters: [stringOrRange('string')],
      summary: 'The bytes in hexadecimal.',
      run: charactersToHex,
    }),
    defineFunction({
      name: 'X2B',
      parameters: [hexadecimal('hex')],
      summary: 'Four bits for each hexadecimal digit.',
      run: hexToBinary,
    }),
    defineFunction({
      name: 'X2C',
      parameters: [hexadecimal('hex')],
      summary: 'The bytes that the hexadecimal digits stand for.',
      run: hexToCharacters,
    }),
  ]),
  ...readingOnly('routine', [
    defineFunction({
      name: 'C2D',
      parameters: [string('string'), optionalLength],
      summary: 'The bytes as an unsigned number; with a length, the last that many as a signed one.',
      run: (bytes, length, context) =>
        shortToDecimal(bytes, 8, length, context.numeric) ??
        hexToDecimal('C2D', charactersToHex(bytes), twice(length), context.numeric),
    }),
    defineFunction({
      name: 'D2C',
      parameters: [integer('number'), optionalLength],
      summary: "The number as bytes; with a length, which a negative number needs, that many of its two's complement.",
      run: (n, length) => shortFromDecimal(n, 8, length) ?? hexToCharacters(decimalToHex('D2C', n, twice(length))),
    }),
    defineFunction({
      name: 'D2X',
      parameters: [integer('number'), optionalLength],
      summary:
        "The number in hexadecimal; with a length, which a negative number needs, that many digits of its two's complement.",
      run: (n, length) => shortFromDecimal(n, 4, length) ?? decimalToHex('D2X', n, length),
    }),
    defineFunction({
      name: 'X2D',
      parameters: [hexadecimal('hex'), optionalLength],
      summary: 'The hexadecimal digits as an unsigned number; with a length, the last that many as a signed one.',
      run: (hex, length, context) =>
        shortToDecimal(hex, 4, length, context.numeric) ?? hexToDecimal('X2D', hex, length, context.numeric),
    }),
  ]),
];
