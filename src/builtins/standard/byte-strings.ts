/** What the string and conversion functions share: padding, room for long results, and tables of bytes. */
import { constants } from 'node:buffer';
import { character, optional } from '../../interpreter/parameters.js';
import { codeAt, lengthOf, slice } from '../../interpreter/string-access.js';
import { fitsRange } from '../../interpreter/strings/byte-range.js';
import { area, SCRATCH, textAt } from '../../interpreter/strings/work-area.js';

export const optionalPad = optional(character('pad'));

export function left(bytes: string, length: number, pad: string): string {
  const missing = length - lengthOf(bytes);
  return missing <= 0 ? slice(bytes, 0, length) : bytes + padding(pad, missing);
}

export function right(bytes: string, length: number, pad: string): string {
  const missing = length - lengthOf(bytes);
  return missing <= 0 ? slice(bytes, 0 - missing) : padding(pad, missing) + bytes;
}

const SHORT_RUN = 256;
/** For each pad that has been used, its runs by their length. */
const runs = new Array<(string | undefined)[] | undefined>(256).fill(undefined);

/** `length` copies of one character. */
export function padding(pad: string, length: number): string {
  if (length > SHORT_RUN) return pad.repeat(length);
  return runs[codeAt(pad, 0)]?.[length] ?? newRun(codeAt(pad, 0), length);
}

function newRun(code: number, length: number): string {
  const known = (runs[code] ??= new Array<undefined>(SHORT_RUN + 1).fill(undefined));
  // `repeat` would build a tree of pieces.
  return (known[length] = Buffer.alloc(length, code).toString('latin1'));
}

/** Room for a result that is too long for the work area. */
export function bufferFor(size: number): Buffer {
  // The error of any other string that grows too long, which the run time turns into Error 5.
  if (size > constants.MAX_STRING_LENGTH) throw new RangeError('Invalid string length');
  return Buffer.allocUnsafe(size);
}

/** Room to write a result from offset 0, good until `textIn` has read it. The work area's scratch room is there. */
export function roomFor(size: number): Buffer {
  return fitsRange(size) ? area.codes : bufferFor(size);
}

export function textIn(room: Buffer, size: number): string {
  return room === area.codes ? textAt(SCRATCH, size) : room.toString('latin1');
}

interface ByteTable {
  bytes: string;
  readonly positions: Int32Array;
}

const TABLE_SLOTS = 31;
const tables: (ByteTable | undefined)[] = new Array<undefined>(TABLE_SLOTS).fill(undefined);

/** For each byte, where it first stands in `bytes`, from 1; or 0. Kept for next time, and good until the next call. */
export function positionsIn(bytes: string): Int32Array {
  const length = lengthOf(bytes);
  const slot = length === 0 ? 0 : (length + 3 * codeAt(bytes, 0) + 7 * codeAt(bytes, length - 1)) % TABLE_SLOTS;
  const table = (tables[slot] ??= { bytes: '', positions: new Int32Array(256) });
  const { positions } = table;
  if (table.bytes !== bytes) {
    positions.fill(0);
    for (let index = length - 1; index >= 0; index--) positions[codeAt(bytes, index)] = index + 1;
    table.bytes = bytes;
  }
  return positions;
}
