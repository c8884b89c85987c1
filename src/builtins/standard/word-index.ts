/**
 * Finds words by number. A loop such as `do i = 1 to words(s); w = word(s, i); end` would scan `s` anew each time,
 * so the word starts of the last few strings are kept, as far as anyone has asked for them.
 */
import { isBlank } from '../../interpreter/bytes.js';
import { fastPaths } from '../../interpreter/fast-paths.js';
import { codeAt, lengthOf, slice } from '../../interpreter/string-access.js';
import type { Bytes } from '../../interpreter/strings/byte-range.js';
import { sizeOf } from '../../interpreter/strings/reading.js';
import { countWords, seekWord } from '../../interpreter/strings/words.js';
import { area, LONGEST, putText, SCRATCH } from '../../interpreter/strings/work-area.js';

const STRETCH = LONGEST;
const FIRST_CAPACITY = 4 * STRETCH;
const BLANKS = Uint8Array.from({ length: 256 }, (_, code) => Number(isBlank(code)));

/** Tells most strings apart. `===` is instant on the same string, but reads two others up to their first difference. */
function markOf(bytes: string): number {
  const last = lengthOf(bytes) - 1;
  return ((last & 0x3fff) << 16) | (codeAt(bytes, last >> 1) << 8) | codeAt(bytes, last);
}

class WordIndex {
  private bytes = '';
  private mark = 0;
  private starts = new Int32Array(FIRST_CAPACITY);
  private known = 0;
  /** How many bytes have been searched for the starts of words. */
  private searched = 0;
  lastUse = 0;

  reset(bytes: string): void {
    this.bytes = bytes;
    this.mark = markOf(bytes);
    this.known = 0;
    this.searched = 0;
    if (this.starts.length > lengthOf(bytes) + FIRST_CAPACITY) this.starts = new Int32Array(FIRST_CAPACITY);
  }

  isFor(bytes: string, mark: number): boolean {
    if (mark !== this.mark || bytes !== this.bytes) return false;
    this.bytes = bytes;
    return true;
  }

  isOf(bytes: string): boolean {
    return lengthOf(bytes) === lengthOf(this.bytes) && bytes === this.bytes;
  }

  startOf(n: number): number {
    while (n > this.known && this.searched < lengthOf(this.bytes)) this.extend();
    return n > this.known ? lengthOf(this.bytes) : (this.starts[n - 1] as number);
  }

  countBefore(offset: number): number {
    while (offset > this.searched) this.extend();
    if (offset === lengthOf(this.bytes)) return this.known;
    let low = 0;
    for (let high = this.known; low < high;) {
      const middle = (low + high) >> 1;
      if ((this.starts[middle] as number) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Searches the next stretch, as bytes and without a branch, which is three times as fast as reading the string. */
  private extend(): void {
    const { bytes, searched } = this;
    const length = Math.min(lengthOf(bytes) - searched, STRETCH);
    putText(SCRATCH, slice(bytes, searched, searched + length));
    if (this.starts.length <= this.known + length) {
      const grown = new Int32Array(2 * (this.known + STRETCH));
      grown.set(this.starts);
      this.starts = grown;
    }
    const { starts } = this;
    const blanks = BLANKS;
    let { known } = this;
    let afterBlank = searched === 0 ? 1 : (BLANKS[codeAt(bytes, searched - 1)] as number);
    const { codes } = area;
    for (let index = 0; index < length; index++) {
      const blank = blanks[codes[SCRATCH + index] as number] as number;
      starts[known] = searched + index;
      known += afterBlank & ~blank;
      afterBlank = blank;
    }
    this.known = known;
    this.searched = searched + length;
  }
}

/** Scanning a string shorter than this, or for an earlier word, costs less than finding its index. */
const INDEXED_LENGTH = 24;
const INDEXED_WORD = 5;
/** To index this many bytes costs less than to scan them once. */
const LONG_SCAN = 40;
/** Long strings have indexes of their own, so that the lines a loop works on cannot push out the list it walks. */
const LONG_LENGTH = 512;
const LISTS_KEPT = 6;

const listIndexes: WordIndex[] = [];
let uses = 0;

function listIndexFor(bytes: string, mark: number): WordIndex {
  let oldest = listIndexes[0];
  for (const index of listIndexes) {
    if (index.isFor(bytes, mark)) {
      index.lastUse = ++uses;
      return index;
    }
    if (index.lastUse < (oldest as WordIndex).lastUse) oldest = index;
  }
  if (oldest === undefined || listIndexes.length < LISTS_KEPT) listIndexes.push((oldest = new WordIndex()));
  oldest.reset(bytes);
  oldest.lastUse = ++uses;
  return oldest;
}

const lineIndex = new WordIndex();
let lastUnindexed = '';
let lastMark = 0;

/** Most lines are asked for one word and never seen again, so a line is indexed only when it comes twice running. */
function indexFor(bytes: Bytes, isLongScan = false): WordIndex | undefined {
  if (typeof bytes !== 'string' || !fastPaths.on) return undefined;
  const mark = markOf(bytes);
  if (lengthOf(bytes) >= LONG_LENGTH) return listIndexFor(bytes, mark);
  if (lineIndex.isFor(bytes, mark)) return lineIndex;
  if (!isLongScan && (mark !== lastMark || bytes !== lastUnindexed)) {
    lastMark = mark;
    return void (lastUnindexed = bytes);
  }
  lineIndex.reset(bytes);
  return lineIndex;
}

/** The index of a line, if it has one already. */
function presentIndex(bytes: Bytes): WordIndex | undefined {
  return typeof bytes === 'string' && lineIndex.isOf(bytes) && fastPaths.on ? lineIndex : undefined;
}

/** The offset of word `n`, counted from 1; the length of the string if it has fewer words. */
export function offsetOfWord(bytes: Bytes, n: number): number {
  if (n === 1) return scanToWord(bytes, 0, 1);
  const index = n >= INDEXED_WORD && sizeOf(bytes) >= INDEXED_LENGTH ? indexFor(bytes) : presentIndex(bytes);
  return index ? index.startOf(n) : scanToWord(bytes, 0, n);
}

/** The offset of word `n + count`, given that of word `n`. */
export function offsetAfterWords(bytes: Bytes, n: number, offset: number, count: number): number {
  return count < INDEXED_WORD && !presentIndex(bytes)
    ? scanToWord(bytes, offset, count + 1)
    : offsetOfWord(bytes, n + count);
}

function scanToWord(bytes: Bytes, from: number, n: number): number {
  const found = seekWord(bytes, from, sizeOf(bytes), n);
  return found < 0 ? sizeOf(bytes) : found;
}

/** How many words start before that offset. */
export function wordsBefore(bytes: Bytes, offset: number): number {
  const index = offset >= INDEXED_LENGTH ? indexFor(bytes, offset >= LONG_SCAN) : undefined;
  return index ? index.countBefore(offset) : countWords(bytes, offset);
}
