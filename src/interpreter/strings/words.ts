/** Finding the words of a string of either form. */
import { isBlank, wordEnd } from '../bytes.js';
import { codeAt } from '../string-access.js';
import type { ByteRange, Bytes } from './byte-range.js';
import { byteAt, firstMarked } from './reading.js';
import { area } from './work-area.js';

/** The first offset from `from` that holds no blank, or else `end`. */
export function skipBlanks(bytes: Bytes, from: number, end: number): number {
  while (from < end && isBlank(byteAt(bytes, from))) from++;
  return from;
}

/** The first offset from `from` that holds a blank, or else `end`. */
export function skipWord(bytes: Bytes, from: number, end: number): number {
  return typeof bytes === 'string' ? wordEnd(bytes, from, end) : wordEndInRange(bytes, from, end);
}

/** Steps back from `end` over blanks. */
export function skipBlanksBack(bytes: Bytes, end: number): number {
  while (end > 0 && isBlank(byteAt(bytes, end - 1))) end--;
  return end;
}

const TOP_BITS = 0x80808080 | 0;

/** Sets the top bit of each of four bytes that is a blank: 32, or from 9 to 13. */
export function blanksAt(at: number): number {
  const four = area.view.getInt32(at, true);
  const low = four & 0x7f7f7f7f;
  const spaces = ~((low ^ 0x20202020) + 0x7f7f7f7f);
  const controls = (low + 0x77777777) & ~(low + 0x72727272);
  return (spaces | controls) & ~four & TOP_BITS;
}

/** Keeps the marks of the first `count` bytes. */
function firstOf(marks: number, count: number): number {
  return count < 4 ? marks & ~(-1 << (8 * count)) : marks;
}

function wordEndInRange(range: ByteRange, from: number, end: number): number {
  const { start } = range;
  for (let at = from | 0; at < end; at = (at + 4) | 0) {
    const blanks = blanksAt((start + at) | 0);
    if (blanks === 0) continue;
    const found = at + firstMarked(blanks);
    return found < end ? found : end;
  }
  return end;
}

export function countBlanks({ start, size }: ByteRange): number {
  let count = 0;
  for (let at = 0; at < size; at = (at + 4) | 0) {
    // The product has the sum of the four bits in its top byte.
    count += Math.imul(firstOf(blanksAt((start + at) | 0), size - at) >>> 7, 0x01010101) >>> 24;
  }
  return count;
}

/** How many words start before `end`. */
export function countWords(bytes: Bytes, end: number): number {
  return -1 - seekWord(bytes, 0, end, 0);
}

/**
 * The offset of the nth word that starts from `from` on and before `end`. If there are only `count` such words, it is
 * `-1 - count`.
 */
export function seekWord(bytes: Bytes, from: number, end: number, n: number): number {
  if (typeof bytes !== 'string') return seekWordInRange(bytes, from, end, n);
  let words = 0;
  let afterBlank = true;
  for (let at = from; at < end; at++) {
    const blank = isBlank(codeAt(bytes, at));
    if (afterBlank && !blank && ++words === n) return at;
    afterBlank = blank;
  }
  return -1 - words;
}

function seekWordInRange(range: ByteRange, from: number, end: number, n: number): number {
  const { start } = range;
  let words = 0;
  let afterBlank = 0x80;
  for (let at = from | 0; at < end; at = (at + 4) | 0) {
    const blanks = blanksAt((start + at) | 0);
    const starts = firstOf(((blanks << 8) | afterBlank) & ~blanks, end - at);
    afterBlank = blanks >>> 24;
    // Four bytes hold the starts of two words at most.
    const second = starts & (starts - 1);
    if (starts !== 0 && ++words === n) return at + firstMarked(starts);
    if (second !== 0 && ++words === n) return at + firstMarked(second);
  }
  return -1 - words;
}
