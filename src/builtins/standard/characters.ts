/** The functions that change a string a byte at a time. */
import { lower, upper } from '../../interpreter/bytes.js';
import { defineFunction, type BuiltinFunction } from '../../interpreter/functions.js';
import { character, count, optional, position, string } from '../../interpreter/parameters.js';
import { copyOf, left, optionalPad, positionsIn, roomFor, stringOf } from './byte-strings.js';

// Twice over, so that a range that wraps round is one slice too.
const ALL_BYTES_TWICE = Buffer.from(Uint8Array.from({ length: 512 }, (_, code) => code)).toString('latin1');
const ALL_BYTES = ALL_BYTES_TWICE.slice(0, 256);

let lastRange = ALL_BYTES;

function range(first = '\x00', last = '\xff'): string {
  const start = first.charCodeAt(0);
  const length = ((last.charCodeAt(0) - start) & 0xff) + 1;
  // Giving the very same string again lets VERIFY and TRANSLATE find their table without comparing its bytes.
  if (lastRange.length !== length || lastRange.charCodeAt(0) !== start) {
    lastRange = ALL_BYTES_TWICE.slice(start, start + length);
  }
  return lastRange;
}

function translate(bytes: string, output?: string, input?: string, pad?: string): string {
  if (output === undefined && input === undefined) return upper(bytes);
  const positions = positionsIn(input ?? ALL_BYTES);
  const replacements = output ?? '';
  const padCode = (pad ?? ' ').charCodeAt(0);
  const { length } = bytes;
  const room = copyOf(bytes);
  let changes = false;
  for (let index = 0; index < length; index++) {
    const at = positions[room[index] as number] as number;
    if (at === 0) continue;
    room[index] = at <= replacements.length ? replacements.charCodeAt(at - 1) : padCode;
    changes = true;
  }
  return changes ? stringOf(room, length) : bytes;
}

function caseFunction(name: string, letters: string, change: (bytes: string) => string): BuiltinFunction {
  return defineFunction({
    name,
    parameters: [string('string'), optional(position('start')), optional(count('length'))],
    summary: `The string with ${letters}: all of it, or that many characters from start.`,
    run: (bytes, start = 1, length = bytes.length) => {
      if (start === 1 && length >= bytes.length) return change(bytes);
      const end = start - 1 + length;
      return bytes.slice(0, start - 1) + change(bytes.slice(start - 1, end)) + bytes.slice(end);
    },
  });
}

function bitFunction(name: string, operation: string, combine: (a: number, b: number) => number): BuiltinFunction {
  return defineFunction({
    name,
    parameters: [string('string1'), optional(string('string2')), optionalPad],
    summary: `The bitwise ${operation} of the strings. Without a pad for the shorter, the rest of the longer is unchanged.`,
    run: (first, second = '', pad) => {
      const longer = first.length >= second.length ? first : second;
      let shorter = first.length >= second.length ? second : first;
      if (pad !== undefined) shorter = left(shorter, longer.length, pad);
      const room = roomFor(shorter.length);
      for (let index = 0; index < shorter.length; index++) {
        room[index] = combine(longer.charCodeAt(index), shorter.charCodeAt(index));
      }
      return stringOf(room, shorter.length) + longer.slice(shorter.length);
    },
  });
}

export const characterFunctions: readonly BuiltinFunction[] = [
  bitFunction('BITAND', 'AND', (a, b) => a & b),
  bitFunction('BITOR', 'OR', (a, b) => a | b),
  bitFunction('BITXOR', 'exclusive OR', (a, b) => a ^ b),
  caseFunction('LOWER', 'A to Z in lower case', lower),
  caseFunction('UPPER', 'a to z in upper case', upper),
  defineFunction({
    name: 'TRANSLATE',
    parameters: [string('string'), optional(string('output')), optional(string('input')), optionalPad],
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
];
