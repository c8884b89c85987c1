/** Changes of case, for a string of either form. They touch a to z alone. */
import { lower, upper } from '../bytes.js';
import type { ByteRange, Bytes } from './byte-range.js';
import { area } from './work-area.js';

const UPPER_A = 65;
const LOWER_A = 97;
const LETTERS = 26;

export function toUpper(bytes: Bytes): Bytes {
  return typeof bytes === 'string' ? upper(bytes) : inOtherCase(bytes, LOWER_A);
}

export function toLower(bytes: Bytes): Bytes {
  return typeof bytes === 'string' ? lower(bytes) : inOtherCase(bytes, UPPER_A);
}

/** Four bytes at a time. Adding a constant to seven bits carries into the eighth for the codes from some code up. */
function inOtherCase(range: ByteRange, firstLetter: number): ByteRange {
  const fromFirst = Math.imul(128 - firstLetter, 0x01010101);
  const pastLast = Math.imul(128 - firstLetter - LETTERS, 0x01010101);
  const { view } = area;
  for (let at = range.start, end = (at + range.size) | 0; at < end; at = (at + 4) | 0) {
    const four = view.getInt32(at, true);
    const low = four & 0x7f7f7f7f;
    const letters = (low + fromFirst) & ~(low + pastLast) & ~four & 0x80808080;
    view.setInt32(at, four ^ (letters >>> 2), true);
  }
  return range;
}
