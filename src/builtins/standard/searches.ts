/** The functions that find and compare strings. */
import { defineFunction, readingOnly, type BuiltinFunction } from '../../interpreter/functions.js';
import { character, count, option, optional, position, string, stringOrRange } from '../../interpreter/parameters.js';
import { codeAt, indexOf, lengthOf } from '../../interpreter/string-access.js';
import { textOf, type Bytes } from '../../interpreter/strings/byte-range.js';
import { byteAt, commonSize, sizeOf, standsAt } from '../../interpreter/strings/reading.js';
import { positionsIn } from './byte-strings.js';

const optionalStart = optional(position('start'));

function firstDifference(a: Bytes, b: Bytes, pad = ' '): number {
  const padCode = codeAt(pad, 0);
  const length = sizeOf(a) > sizeOf(b) ? sizeOf(a) : sizeOf(b);
  for (let index = commonSize(a, b); index < length; index++) {
    const aCode = index < sizeOf(a) ? byteAt(a, index) : padCode;
    if (aCode !== (index < sizeOf(b) ? byteAt(b, index) : padCode)) return index + 1;
  }
  return 0;
}

function countString(needle: string, haystack: string): number {
  if (needle === '') return 0;
  let found = 0;
  for (let at = indexOf(haystack, needle, 0); at >= 0; at = indexOf(haystack, needle, at + lengthOf(needle))) found++;
  return found;
}

function firstPosition(needle: string, haystack: string, start = 1): number {
  return needle === '' ? 0 : indexOf(haystack, needle, start - 1) + 1;
}

function lastPosition(needle: string, haystack: Bytes, end = sizeOf(haystack)): number {
  if (lengthOf(needle) !== 1) {
    return needle === '' || lengthOf(needle) > end
      ? 0
      : textOf(haystack).lastIndexOf(needle, end - lengthOf(needle)) + 1;
  }
  // lastIndexOf is a call into the engine's run time, which costs more than this loop on a line of text.
  const code = codeAt(needle, 0);
  let at = end < sizeOf(haystack) ? end : sizeOf(haystack);
  while (at > 0 && byteAt(haystack, at - 1) !== code) at--;
  return at;
}

function verify(bytes: string, reference: string, mode: 'M' | 'N' = 'N', start = 1): number {
  const positions = positionsIn(reference);
  const wantsMatch = mode === 'M';
  for (let index = start - 1; index < lengthOf(bytes); index++) {
    if ((positions[codeAt(bytes, index)] !== 0) === wantsMatch) return index + 1;
  }
  return 0;
}

export const searchFunctions: readonly BuiltinFunction[] = readingOnly('arguments', [
  defineFunction({
    name: 'ABBREV',
    parameters: [string('full'), string('short'), optional(count('length'))],
    summary: '1 if full starts with short, and short has at least that length (0); else 0.',
    run: (full, short, length = 0) => (lengthOf(short) >= length && standsAt(full, 0, short) ? 1 : 0),
  }),
  defineFunction({
    name: 'COMPARE',
    parameters: [stringOrRange('string1'), stringOrRange('string2'), optional(character('pad'))],
    summary: 'The position of the first difference, with the shorter string padded; 0 if there is none.',
    run: firstDifference,
  }),
  defineFunction({
    name: 'COUNTSTR',
    parameters: [string('needle'), string('haystack')],
    summary: 'How often the needle occurs in the haystack, without overlaps.',
    run: countString,
  }),
  defineFunction({
    name: 'INDEX',
    parameters: [string('haystack'), string('needle'), optionalStart],
    summary: 'POS with the first two arguments exchanged.',
    run: (haystack, needle, start) => firstPosition(needle, haystack, start),
  }),
  defineFunction({
    name: 'LASTPOS',
    parameters: [string('needle'), stringOrRange('haystack'), optional(position('end'))],
    summary: 'The position of the last needle in the haystack, or in its characters up to end; 0 if there is none.',
    run: lastPosition,
  }),
  defineFunction({
    name: 'POS',
    parameters: [string('needle'), string('haystack'), optionalStart],
    summary: 'The position of the first needle in the haystack at or after start (1); 0 if there is none.',
    run: firstPosition,
  }),
  defineFunction({
    name: 'VERIFY',
    parameters: [string('string'), string('reference'), optional(option('mode', ['M', 'N'])), optionalStart],
    summary:
      'The position of the first character from start (1) on that is not in the reference, or with Match that is in it; 0 if there is none.',
    run: verify,
  }),
]);
