/** The functions that change a string a byte at a time. */
import { defineFunction, defineRangeFunction, readingOnly, type BuiltinFunction } from '../../interpreter/functions.js';
import { character, count, optional, position, string, stringOrRange } from '../../interpreter/parameters.js';
import { codeAt, lengthOf, slice } from '../../interpreter/string-access.js';
import { fitsRange, rangeOf, textOf, type Bytes } from '../../interpreter/strings/byte-range.js';
import { toLower, toUpper } from '../../interpreter/strings/letter-case.js';
import { byteAt, sizeOf } from '../../interpreter/strings/reading.js';
import { area } from '../../interpreter/strings/work-area.js';
import { optionalPad, positionsIn, roomFor, textIn } from './byte-strings.js';

// Twice over, so that a range that wraps round is one slice too.
const ALL_BYTES_TWICE = Buffer.from(Uint8Array.from({ length: 512 }, (_, code) => code)).toString('latin1');
const ALL_BYTES = slice(ALL_BYTES_TWICE, 0, 256);

let lastRange = ALL_BYTES;

function range(first = '\x00', last = '\xff'): string {
  const start = codeAt(first, 0);
  const length = ((codeAt(last, 0) - start) & 0xff) + 1;
  // Giving the very same string again lets VERIFY and TRANSLATE find their table without comparing its bytes.
  if (lengthOf(lastRange) !== length || codeAt(lastRange, 0) !== start) {
    lastRange = slice(ALL_BYTES_TWICE, start, start + length);
  }
  return lastRange;
}

function translate(bytes: Bytes, output?: string, input?: string, pad = ' '): Bytes {
  if (output === undefined && input === undefined) return toUpper(bytes);
  const positions = positionsIn(input ?? ALL_BYTES);
  const size = sizeOf(bytes);
  if (!fitsRange(size)) {
    const buffer = Buffer.from(textOf(bytes), 'latin1');
    for (let index = 0; index < size; index++) {
      const position = positions[buffer[index] as number] as number;
      if (position !== 0) buffer[index] = replacement(output ?? '', position, pad);
    }
    return buffer.toString('latin1');
  }
  const range = rangeOf(bytes);
  const { codes } = area;
  for (let at = range.start | 0, end = (at + size) | 0; at < end; at++) {
    const position = positions[codes[at] as number] as number;
    if (position !== 0) codes[at] = replacement(output ?? '', position, pad);
  }
  return range;
}

function replacement(output: string, position: number, pad: string): number {
  return position <= lengthOf(output) ? codeAt(output, position - 1) : codeAt(pad, 0);
}

function caseFunction(name: string, letters: string, change: (bytes: Bytes) => Bytes): BuiltinFunction {
  return defineRangeFunction({
    name,
    parameters: [stringOrRange('string'), optional(position('start')), optional(count('length'))],
    summary: `The string with ${letters}: all of it, or that many characters from start.`,
    run: (bytes, start = 1, length = sizeOf(bytes)) => {
      if (start === 1 && length >= sizeOf(bytes)) return change(bytes);
      const end = start - 1 + length;
      const all = textOf(bytes);
      return slice(all, 0, start - 1) + textOf(change(slice(all, start - 1, end))) + slice(all, end);
    },
  });
}

type BitOperation = 'AND' | 'OR' | 'exclusive OR';

function combineBits(operation: BitOperation, first: Bytes, second: Bytes = '', pad?: string): string {
  const firstSize = sizeOf(first);
  const secondSize = sizeOf(second);
  const size = firstSize > secondSize ? firstSize : secondSize;
  // Without a pad, one that changes nothing.
  const padCode = pad !== undefined ? codeAt(pad, 0) : operation === 'AND' ? 0xff : 0;
  const room = roomFor(size);
  for (let index = 0; index < size; index++) {
    const a = index < firstSize ? byteAt(first, index) : padCode;
    const b = index < secondSize ? byteAt(second, index) : padCode;
    room[index] = operation === 'AND' ? a & b : operation === 'OR' ? a | b : a ^ b;
  }
  return textIn(room, size);
}

function bitFunction(name: string, operation: BitOperation): BuiltinFunction {
  return defineFunction({
    name,
    parameters: [stringOrRange('string1'), optional(stringOrRange('string2')), optionalPad],
    summary: `The bitwise ${operation} of the strings. Without a pad for the shorter, the rest of the longer is unchanged.`,
    run: (first, second, pad) => combineBits(operation, first, second, pad),
  });
}

export const characterFunctions: readonly BuiltinFunction[] = readingOnly('arguments', [
  bitFunction('BITAND', 'AND'),
  bitFunction('BITOR', 'OR'),
  bitFunction('BITXOR', 'exclusive OR'),
  caseFunction('LOWER', 'A to Z in lower case', toLower),
  caseFunction('UPPER', 'a to z in upper case', toUpper),
  defineRangeFunction({
    name: 'TRANSLATE',
    parameters: [stringOrRange('string'), optional(string('output')), optional(string('input')), optionalPad],
    summary:
      'The string with each character that is in input (all 256) replaced by the one at the same place in output, which is padded. With neither table, the string in upper case.',
    run: translate,
  }),
  defineFunction({
    name: 'XRANGE',
    parameters: [optional(character('first')), optional(character('last'))],
    summary: "The bytes from first ('00'x) to last ('FF'x), wrapping round if last is the lower.",
    run: range,
  }),
]);
