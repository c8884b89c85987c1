/** Between bytes and their hexadecimal or binary digits, which have been checked and have no blanks. */
import { codeAt, lengthOf } from '../../interpreter/string-access.js';
import type { Bytes } from '../../interpreter/strings/byte-range.js';
import { byteAt, sizeOf } from '../../interpreter/strings/reading.js';
import { roomFor, textIn } from './byte-strings.js';
import { digitValue, hexCode } from './short-conversions.js';

export function charactersToHex(bytes: Bytes): string {
  const size = sizeOf(bytes);
  const room = roomFor(2 * size);
  for (let index = 0; index < size; index++) {
    const code = byteAt(bytes, index);
    room[2 * index] = hexCode(code >> 4);
    room[2 * index + 1] = hexCode(code & 15);
  }
  return textIn(room, 2 * size);
}

export function hexToCharacters(hex: string): string {
  const size = (lengthOf(hex) + 1) >> 1;
  const room = roomFor(size);
  for (let index = size - 1, end = lengthOf(hex); index >= 0; index--, end -= 2) {
    room[index] = valueOfDigits(hex, end - 2, end, 4);
  }
  return textIn(room, size);
}

export function binaryToHex(bits: string): string {
  const size = (lengthOf(bits) + 3) >> 2;
  const room = roomFor(size);
  for (let index = size - 1, end = lengthOf(bits); index >= 0; index--, end -= 4) {
    room[index] = hexCode(valueOfDigits(bits, end - 4, end, 1));
  }
  return textIn(room, size);
}

export function hexToBinary(hex: string): string {
  const size = 4 * lengthOf(hex);
  const room = roomFor(size);
  for (let index = 0, at = 0; index < lengthOf(hex); index++) {
    const digit = digitValue(codeAt(hex, index));
    for (let bit = 3; bit >= 0; bit--) room[at++] = hexCode((digit >> bit) & 1);
  }
  return textIn(room, size);
}

/** The first group of digits may be short, and then `from` is below 0. */
function valueOfDigits(digits: string, from: number, end: number, bitsEach: number): number {
  let value = 0;
  for (let at = from < 0 ? 0 : from; at < end; at++) value = (value << bitsEach) | digitValue(codeAt(digits, at));
  return value;
}
