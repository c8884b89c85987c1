/** What the string and conversion functions share: padding, building a result a byte at a time, and byte tables. */
import { constants } from 'node:buffer';
import { character, optional } from '../../interpreter/parameters.js';

export const optionalPad = optional(character('pad'));

export function left(bytes: string, length: number, pad: string): string {
  return bytes.length >= length ? bytes.slice(0, length) : bytes + padding(pad, length - bytes.length);
}

export function right(bytes: string, length: number, pad: string): string {
  return bytes.length >= length ? bytes.slice(bytes.length - length) : padding(pad, length - bytes.length) + bytes;
}

const SHORT_RUN = 256;
const runs: (string | undefined)[] = new Array<undefined>(256).fill(undefined);

/** `length` copies of one character. A slice of a run is cheaper than `repeat`, which builds a rope. */
export function padding(pad: string, length: number): string {
  if (length > SHORT_RUN) return pad.repeat(length);
  return (runs[pad.charCodeAt(0)] ??= pad.repeat(SHORT_RUN)).slice(0, length);
}

const scratch = Buffer.allocUnsafeSlow(4096);

/** Room for a result, good until `stringOf` has read it. */
export function roomFor(length: number): Buffer {
  if (length <= scratch.length) return scratch;
  // The error of any other string that grows too long, which the run time turns into Error 5.
  if (length > constants.MAX_STRING_LENGTH) throw new RangeError('Invalid string length');
  return Buffer.allocUnsafe(length);
}

/** What `write` and `toString` call once they have sorted out their arguments, which takes longer than the copy. */
type Latin1Buffer = Buffer & {
  latin1Write(bytes: string, at: number): number;
  latin1Slice(from: number, to: number): string;
};

/** Room that holds these bytes. */
export function copyOf(bytes: string): Buffer {
  const room = roomFor(bytes.length);
  if (bytes.length > 16) (room as Latin1Buffer).latin1Write(bytes, 0);
  else for (let index = 0; index < bytes.length; index++) room[index] = bytes.charCodeAt(index);
  return room;
}

// Leaving JavaScript for Buffer's decoder costs more than all the rest of a call on a short string.
const fromCodes = String.fromCharCode as (...codes: (number | undefined)[]) => string;

export function stringOf(b: Buffer, length: number): string {
  if (length > 12) return (b as Latin1Buffer).latin1Slice(0, length);
  return fromCodes(b[0], b[1], b[2], b[3], b[4], b[5], b[6], b[7], b[8], b[9], b[10], b[11]).slice(0, length);
}

interface ByteTable {
  bytes: string;
  readonly positions: Int32Array;
}

const TABLE_SLOTS = 31;
const tables: (ByteTable | undefined)[] = new Array<undefined>(TABLE_SLOTS).fill(undefined);

/** For each byte, where it first stands in `bytes`, from 1; or 0. Kept for next time, and good until the next call. */
export function positionsIn(bytes: string): Int32Array {
  const { length } = bytes;
  const slot = length === 0 ? 0 : (length + 3 * bytes.charCodeAt(0) + 7 * bytes.charCodeAt(length - 1)) % TABLE_SLOTS;
  const table = (tables[slot] ??= { bytes: '', positions: new Int32Array(256) });
  const { positions } = table;
  if (table.bytes !== bytes) {
    positions.fill(0);
    for (let index = length - 1; index >= 0; index--) positions[bytes.charCodeAt(index)] = index + 1;
    table.bytes = bytes;
  }
  return positions;
}
