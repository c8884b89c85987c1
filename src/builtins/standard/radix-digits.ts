/** Between bytes and their hexadecimal or binary digits, which have been checked and have no blanks. */
import { codeAt, lengthOf } from '../../interpreter/string-access.js';
import { fitsRange, textOf, type Bytes } from '../../interpreter/strings/byte-range.js';
import { byteAt, sizeOf } from '../../interpreter/strings/reading.js';
import { area, SCRATCH, textAt } from '../../interpreter/strings/work-area.js';
import { digitValue, hexCode } from './short-conversions.js';

export function charactersToHex(bytes: Bytes): string {
  const size = sizeOf(bytes);
  if (!fitsRange(2 * size)) return Buffer.from(textOf(bytes), 'latin1').toString('hex').toUpperCase();
  const { view } = area;
  for (let index = 0; index < size; index++) {
    const code = byteAt(bytes, index);
    view.setUint16(SCRATCH + (index << 1), hexCode(code >> 4) | (hexCode(code & 15) << 8), true);
  }
  return textAt(SCRATCH, 2 * size);
}

export function hexToCharacters(hex: string): string {
  const size = (lengthOf(hex) + 1) >> 1;
  if (!fitsRange(size)) return Buffer.from(hex.padStart(2 * size, '0'), 'hex').toString('latin1');
  const { codes } = area;
  for (let index = size - 1, end = lengthOf(hex); index >= 0; index--, end -= 2) {
    codes[SCRATCH + index] = valueOfDigits(hex, end - 2, end, 4);
  }
  return textAt(SCRATCH, size);
}

export function binaryToHex(bits: string): string {
  const size = (lengthOf(bits) + 3) >> 2;
  if (!fitsRange(size)) {
    return bits.padStart(4 * size, '0').replace(/..../g, (four) => parseInt(four, 2).toString(16).toUpperCase());
  }
  const { codes } = area;
  for (let index = size - 1, end = lengthOf(bits); index >= 0; index--, end -= 4) {
    codes[SCRATCH + index] = hexCode(valueOfDigits(bits, end - 4, end, 1));
  }
  return textAt(SCRATCH, size);
}

export function hexToBinary(hex: string): string {
  const size = 4 * lengthOf(hex);
  if (!fitsRange(size)) return hex.replace(/./g, (digit) => parseInt(digit, 16).toString(2).padStart(4, '0'));
  const { codes } = area;
  for (let index = 0, at = SCRATCH; index < lengthOf(hex); index++) {
    const digit = digitValue(codeAt(hex, index));
    for (let bit = 3; bit >= 0; bit--) codes[at++] = hexCode((digit >> bit) & 1);
  }
  return textAt(SCRATCH, size);
}

/** The first group of digits may be short, and then `from` is below 0. */
function valueOfDigits(digits: string, from: number, end: number, bitsEach: number): number {
  let value = 0;
  for (let at = from < 0 ? 0 : from; at < end; at++) value = (value << bitsEach) | digitValue(codeAt(digits, at));
  return value;
}
