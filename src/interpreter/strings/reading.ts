/** Reading a string of either form. Offsets count from 0. */
import { codeAt, indexOf, lengthOf, slice } from '../string-access.js';
import type { Bytes } from './byte-range.js';
import { area, textAt } from './work-area.js';

export function sizeOf(bytes: Bytes): number {
  return typeof bytes === 'string' ? ('' + bytes).length : bytes.size;
}

/** The offset must be inside the string. */
export function byteAt(bytes: Bytes, offset: number): number {
  return typeof bytes === 'string' ? codeAt(bytes, offset) : (area.codes[bytes.start + offset] as number);
}

/** The text from one offset up to another that is inside the string. It is empty unless the second is the greater. */
export function textBetween(bytes: Bytes, from: number, to: number): string {
  return typeof bytes === 'string' ? slice(bytes, from, to) : from < to ? textAt(bytes.start + from, to - from) : '';
}

/** The first offset from `from` at which a needle that is not empty stands, or -1. */
export function find(haystack: Bytes, needle: string, from: number): number {
  if (typeof haystack === 'string') return indexOf(haystack, needle, from);
  const { start, size } = haystack;
  const end = start + size - lengthOf(needle) + 1;
  for (let at = start + from; (at = findByte(codeAt(needle, 0), at, end)) >= 0; at++) {
    if (standsAt(haystack, at - start, needle)) return at - start;
  }
  return -1;
}

/** Four bytes at a time: subtracting one from each sets the top bit of the first that is zero. */
function findByte(code: number, from: number, end: number): number {
  const wanted = Math.imul(code, 0x01010101);
  const { view } = area;
  for (let at = from | 0; at < end; at = (at + 4) | 0) {
    const differences = view.getInt32(at, true) ^ wanted;
    const marks = (differences - 0x01010101) & ~differences & 0x80808080;
    if (marks === 0) continue;
    const found = at + firstMarked(marks);
    return found < end ? found : -1;
  }
  return -1;
}

/** Of four bytes that were read with the first as the lowest, the first in which a bit is set. */
export function firstMarked(marks: number): number {
  return (31 - Math.clz32(marks & ~(marks - 1))) >> 3;
}

/** Whether the string has that text from that offset on. */
export function standsAt(bytes: Bytes, offset: number, wanted: string): boolean {
  const length = lengthOf(wanted);
  if (offset + length > sizeOf(bytes)) return false;
  // From the end, since message ids and the names of jobs share their first letters.
  for (let index = length - 1; index >= 0; index--)
    if (byteAt(bytes, offset + index) !== codeAt(wanted, index)) return false;
  return true;
}

/** How many bytes both start with. */
export function commonSize(a: Bytes, b: Bytes): number {
  const most = sizeOf(a) < sizeOf(b) ? sizeOf(a) : sizeOf(b);
  let size = 0;
  if (typeof a === 'string' || typeof b === 'string') {
    while (size < most && byteAt(a, size) === byteAt(b, size)) size++;
    return size;
  }
  const { view } = area;
  for (; size < most; size = (size + 4) | 0) {
    const differences = view.getInt32(a.start + size, true) ^ view.getInt32(b.start + size, true);
    if (differences === 0) continue;
    size += firstMarked(differences);
    break;
  }
  return size < most ? size : most;
}
