/** The functions that cut, pad and join strings. */
import { fastPaths } from '../../interpreter/fast-paths.js';
import { defineFunction, defineRangeFunction, readingOnly, type BuiltinFunction } from '../../interpreter/functions.js';
import { isSpacing } from '../../interpreter/numbers/compare.js';
import { smallInField, WIDEST } from '../../interpreter/numbers/digits.js';
import { tenTo } from '../../interpreter/numbers/powers.js';
import {
  anyValue,
  character,
  count,
  option,
  optional,
  position,
  string,
  stringOrRange,
} from '../../interpreter/parameters.js';
import { codeAt, indexOf, lengthOf, slice } from '../../interpreter/string-access.js';
import { fitsRange, rangeOf, textOf, type Bytes } from '../../interpreter/strings/byte-range.js';
import { sizeOf, standsAt } from '../../interpreter/strings/reading.js';
import { area } from '../../interpreter/strings/work-area.js';
import { text, type Value } from '../../interpreter/value.js';
import { left, optionalPad, padding, right } from './byte-strings.js';

function center(bytes: string, length: number, pad = ' '): string {
  const spare = length - lengthOf(bytes);
  if (spare > 0) return padding(pad, spare >> 1) + bytes + padding(pad, spare - (spare >> 1));
  const start = -spare >> 1;
  return slice(bytes, start, start + length);
}

const LONGEST_ROPE = 65_536;

function changeString(needle: string, haystack: string, replacement: string): string {
  if (needle === '') return haystack;
  let settled = '';
  let changed = '';
  let from = 0;
  for (let at = indexOf(haystack, needle, 0); at >= 0; at = indexOf(haystack, needle, from)) {
    changed += slice(haystack, from, at) + replacement;
    from = at + lengthOf(needle);
    if (lengthOf(changed) > LONGEST_ROPE) {
      // Copied flat, as a rope of millions of short pieces would take many times the memory of its text.
      settled += Buffer.from(changed, 'latin1').toString('latin1');
      changed = '';
    }
  }
  return settled + changed + slice(haystack, from);
}

function reverse(bytes: Bytes): Bytes {
  const size = sizeOf(bytes);
  if (!fitsRange(size)) return Buffer.from(textOf(bytes), 'latin1').reverse().toString('latin1');
  const range = rangeOf(bytes);
  let low = range.start;
  let high = (low + size) | 0;
  const { codes, view } = area;
  // Four bytes that are read in one order and written in the other are reversed.
  for (; high - low >= 8; low = (low + 4) | 0, high = (high - 4) | 0) {
    const first = view.getInt32(low, true);
    view.setInt32(low, view.getInt32(high - 4, true));
    view.setInt32(high - 4, first);
  }
  for (; low < --high; low++) {
    const first = codes[low] as number;
    codes[low] = codes[high] as number;
    codes[high] = first;
  }
  return range;
}

/** A number is written straight into its field. */
function rightOfValue(value: Value, length: number, pad = ' '): string {
  const fits = typeof value === 'number' && length <= WIDEST && value >= 0 && length > 0 && value < tenTo(length);
  return fits && fastPaths.on ? smallInField(value, length, codeAt(pad, 0)) : right(text(value), length, pad);
}

function strip(bytes: string, side: 'B' | 'L' | 'T' = 'B', unwanted?: string): string {
  const code = unwanted === undefined ? -1 : codeAt(unwanted, 0);
  let start = 0;
  let end = lengthOf(bytes);
  if (side !== 'T') while (start < end && isStripped(codeAt(bytes, start), code)) start++;
  if (side !== 'L') while (start < end && isStripped(codeAt(bytes, end - 1), code)) end--;
  return slice(bytes, start, end);
}

function isStripped(code: number, unwanted: number): boolean {
  return unwanted < 0 ? isSpacing(code) : code === unwanted;
}

function substring(bytes: string, start: number, length: number | undefined, pad = ' '): string {
  if (length === undefined) return slice(bytes, start - 1);
  if (start - 1 + length > lengthOf(bytes)) return left(slice(bytes, start - 1), length, pad);
  return length === 1 ? String.fromCharCode(codeAt(bytes, start - 1)) : slice(bytes, start - 1, start - 1 + length);
}

export const stringFunctions: readonly BuiltinFunction[] = readingOnly('arguments', [
  ...['CENTER', 'CENTRE'].map((name) =>
    defineFunction({
      name,
      parameters: [string('string'), count('length'), optionalPad],
      summary: 'The string padded or cut at both ends to the length. The right end takes an odd character.',
      run: center,
    }),
  ),
  defineFunction({
    name: 'CHANGESTR',
    parameters: [string('needle'), string('haystack'), string('new')],
    summary: 'The haystack with each occurrence of the needle replaced, from left to right.',
    run: changeString,
  }),
  defineFunction({
    name: 'COPIES',
    parameters: [string('string'), count('n')],
    summary: 'The string n times over.',
    run: (bytes, n) => (lengthOf(bytes) === 1 ? padding(bytes, n) : bytes.repeat(n)),
  }),
  defineFunction({
    name: 'DELSTR',
    parameters: [string('string'), position('start'), optional(count('length'))],
    summary: 'The string without the characters from start on: that many, or all.',
    run: (bytes, start, length = lengthOf(bytes)) => slice(bytes, 0, start - 1) + slice(bytes, start - 1 + length),
  }),
  defineFunction({
    name: 'INSERT',
    parameters: [string('new'), string('target'), optional(count('after')), optional(count('length')), optionalPad],
    summary: 'The target with the new string, padded or cut to the length, put in after that many characters (0).',
    run: (added, target, after = 0, length = lengthOf(added), pad = ' ') =>
      left(target, after, pad) + left(added, length, pad) + slice(target, after),
  }),
  defineFunction({
    name: 'LEFT',
    parameters: [string('string'), count('length'), optionalPad],
    summary: 'The string padded or cut on the right to the length.',
    run: (bytes, length, pad = ' ') => left(bytes, length, pad),
    wordTest: (word, constants) =>
      constants.length === 2 && constants[1] === word.length ? (bytes) => standsAt(bytes, 0, word) : undefined,
  }),
  defineFunction({
    name: 'LENGTH',
    parameters: [string('string')],
    summary: 'The number of bytes in the string.',
    run: (bytes) => lengthOf(bytes),
  }),
  defineFunction({
    name: 'OVERLAY',
    parameters: [string('new'), string('target'), optional(position('start')), optional(count('length')), optionalPad],
    summary: 'The target with the new string, padded or cut to the length, written over it from start (1).',
    run: (added, target, start = 1, length = lengthOf(added), pad = ' ') =>
      left(target, start - 1, pad) + left(added, length, pad) + slice(target, start - 1 + length),
  }),
  defineRangeFunction({
    name: 'REVERSE',
    parameters: [stringOrRange('string')],
    summary: 'The bytes of the string from last to first.',
    run: reverse,
  }),
  defineFunction({
    name: 'RIGHT',
    parameters: [anyValue('string'), count('length'), optionalPad],
    summary: 'The string padded or cut on the left to the length.',
    run: rightOfValue,
  }),
  defineFunction({
    name: 'STRIP',
    parameters: [string('string'), optional(option('side', ['B', 'L', 'T'])), optional(character('char'))],
    summary: 'The string without Leading, Trailing or Both (the default) runs of char, or else of blanks and tabs.',
    run: strip,
  }),
  defineFunction({
    name: 'SUBSTR',
    parameters: [string('string'), position('start'), optional(count('length')), optionalPad],
    summary: 'The characters from start on: that many, padded if need be, or all.',
    run: substring,
    wordTest: (word, constants) =>
      constants.length === 3 && constants[2] === word.length
        ? (bytes, start) => standsAt(bytes, start - 1, word)
        : undefined,
  }),
]);
