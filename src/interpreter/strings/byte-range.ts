/**
 * Strings that nobody needs to see: a concatenation that goes straight into a function, or one function's result on its
 * way to another. V8 would make the first as a tree and call out of optimised code to join it, and both would then be
 * read a character at a time. As ranges of the work area they are never strings at all.
 *
 * A range is no Value. It belongs to the one call, comparison or PARSE that it was made for, which may change it in
 * place, and is good only until that is over.
 */
import { fastPaths } from '../fast-paths.js';
import { putSmall } from '../numbers/digits.js';
import { lengthOf } from '../string-access.js';
import { text, type Value } from '../value.js';
import { LONGEST, putText, reserve, textAt, useUpTo } from './work-area.js';

export class ByteRange {
  constructor(
    readonly start: number,
    readonly size: number,
  ) {}
}

/** A string in either form. */
export type Bytes = string | ByteRange;

export function textOf(bytes: Bytes): string {
  return typeof bytes === 'string' ? bytes : textAt(bytes.start, bytes.size);
}

/** Whether a string of this size is to be worked on in the work area. */
export function fitsRange(size: number): boolean {
  return size <= LONGEST && fastPaths.on;
}

/** A string that fits a range, as one. Do this to what is to be read before reserving what is to be written. */
export function rangeOf(bytes: Bytes): ByteRange {
  if (typeof bytes !== 'string') return bytes;
  const start = reserve();
  return take(start, putText(start, bytes) - start);
}

/** What has been written at the offset that `reserve` gave. */
export function take(start: number, size: number): ByteRange {
  useUpTo((start + size) | 0);
  return new ByteRange(start | 0, size | 0);
}

/** How many pieces `joinPieces` takes. */
export const MOST_PIECES = 5;

/** A concatenation, as a range unless it is too long for one. */
export function joinPieces(a: Value, b: Value, c?: Value, d?: Value, e?: Value): Bytes {
  const start = reserve();
  const limit = start + LONGEST;
  let end = putPiece(putPiece(start, a, limit), b, limit);
  if (c !== undefined) end = putPiece(end, c, limit);
  if (d !== undefined) end = putPiece(end, d, limit);
  if (e !== undefined) end = putPiece(end, e, limit);
  return end <= limit ? take(start, end - start) : text(a) + text(b) + text(c ?? '') + text(d ?? '') + text(e ?? '');
}

/** Gives the offset after it, which is past the limit if it does not fit. */
function putPiece(at: number, piece: Value, limit: number): number {
  if (typeof piece === 'number') return at <= limit ? putSmall(at, piece) : at;
  const string = typeof piece === 'string' ? piece : piece.toString();
  return at + lengthOf(string) <= limit ? putText(at, string) : limit + 1;
}
