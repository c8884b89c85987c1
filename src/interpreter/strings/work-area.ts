/**
 * The bytes in which short strings are put together and worked on. It is one constant buffer, since V8 reads such a one
 * with fewer checks. No result stays in it beyond its clause.
 */
import { codeAt, lengthOf, slice } from '../string-access.js';

/** The longest string that is worked on here. */
export const LONGEST = 256;
/** Loops that take several bytes at a time may run this far over. */
const OVERRUN = 32;

/** Room to write a string that goes straight to `textAt`. */
export const SCRATCH = 0;
/** A copy of `lastCopied`. */
const LAST_COPY = SCRATCH + LONGEST + OVERRUN;
/** Ranges take their turns in a ring, which holds many times what one call of a function can need. */
const RING = LAST_COPY + LONGEST + OVERRUN;
const RING_END = RING + 32 * LONGEST;

const memory = new ArrayBuffer(RING_END + LONGEST + OVERRUN);
/** Take these out before a loop. V8 does not see that a constant of the module is one where a loop names it. */
export const area = { codes: Buffer.from(memory), view: new DataView(memory) } as const;

const state = { top: RING, lastCopied: '' };

/** The offset at which up to LONGEST bytes may be written. */
export function reserve(): number {
  return state.top < RING_END ? state.top : (state.top = RING);
}

/** Keeps what has been written up to that offset from the next `reserve`. */
export function useUpTo(end: number): void {
  state.top = end;
}

/** Gives the offset after the copy. */
function copyBytes(to: number, from: number, size: number): number {
  const { view } = area;
  for (let done = 0; done < size; done = (done + 8) | 0) {
    view.setInt32((to + done) | 0, view.getInt32((from + done) | 0, true), true);
    view.setInt32((to + done + 4) | 0, view.getInt32((from + done + 4) | 0, true), true);
  }
  return to + size;
}

/** What `write` and `toString` call once they have sorted out their arguments, which takes longer than the copy. */
const { latin1Write, latin1Slice } = Buffer.prototype as {
  latin1Write: (this: Buffer, bytes: string, at: number, count: number) => number;
  latin1Slice: (this: Buffer, from: number, to: number) => string;
};

/** Up to here, leaving JavaScript costs more than reading each character. */
const LONGEST_READ = 20;

/** Gives the offset after it. */
export function putText(at: number, string: string): number {
  const length = lengthOf(string);
  if (length > LONGEST_READ) return putLine(at, string);
  const { codes } = area;
  for (let index = 0; index < length; index++) codes[at + index] = codeAt(string, index);
  return at + length;
}

/** An exec often gives one line to several functions in turn, and V8 need hand it over only once. */
function putLine(at: number, line: string): number {
  if (line !== state.lastCopied) latin1Write.call(area.codes, (state.lastCopied = line), LAST_COPY, lengthOf(line));
  return copyBytes(at, LAST_COPY, lengthOf(line));
}

const fromCodes = String.fromCharCode as (...codes: (number | undefined)[]) => string;

/** Up to here, leaving JavaScript for Buffer's decoder costs more than handing over each byte as an argument. */
const LONGEST_BY_ARGUMENTS = 20;

export function textAt(at: number, size: number): string {
  if (size > LONGEST_BY_ARGUMENTS) return latin1Slice.call(area.codes, at, at + size);
  return size <= 12 ? shortText(at, size) : slice(twentyAt(at), 0, size);
}

// prettier-ignore
function shortText(at: number, size: number): string {
  const b = area.codes;
  const b0 = b[at], b1 = b[at + 1], b2 = b[at + 2], b3 = b[at + 3];
  const b4 = b[at + 4], b5 = b[at + 5], b6 = b[at + 6], b7 = b[at + 7];
  switch (size) {
    case 0: return '';
    case 1: return fromCodes(b0);
    case 2: return fromCodes(b0, b1);
    case 3: return fromCodes(b0, b1, b2);
    case 4: return fromCodes(b0, b1, b2, b3);
    case 5: return fromCodes(b0, b1, b2, b3, b4);
    case 6: return fromCodes(b0, b1, b2, b3, b4, b5);
    case 7: return fromCodes(b0, b1, b2, b3, b4, b5, b6);
    case 8: return fromCodes(b0, b1, b2, b3, b4, b5, b6, b7);
    case 9: return fromCodes(b0, b1, b2, b3, b4, b5, b6, b7, b[at + 8]);
    case 10: return fromCodes(b0, b1, b2, b3, b4, b5, b6, b7, b[at + 8], b[at + 9]);
    case 11: return fromCodes(b0, b1, b2, b3, b4, b5, b6, b7, b[at + 8], b[at + 9], b[at + 10]);
    default: return fromCodes(b0, b1, b2, b3, b4, b5, b6, b7, b[at + 8], b[at + 9], b[at + 10], b[at + 11]);
  }
}

// prettier-ignore
function twentyAt(at: number): string {
  const b = area.codes;
  return fromCodes(
    b[at], b[at + 1], b[at + 2], b[at + 3], b[at + 4], b[at + 5], b[at + 6], b[at + 7], b[at + 8], b[at + 9],
    b[at + 10], b[at + 11], b[at + 12], b[at + 13], b[at + 14], b[at + 15], b[at + 16], b[at + 17], b[at + 18], b[at + 19],
  );
}

// V8 throws away all optimised code that holds `textAt` each time that it meets a new size, so it is shown them all.
// It takes no notes of the first few dozen calls.
for (let call = 0; call < 100; call++) textAt(SCRATCH, call % (LONGEST_BY_ARGUMENTS + 2));
