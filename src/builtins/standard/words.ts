/** The functions that work on blank-delimited words. */
import { isBlank } from '../../interpreter/bytes.js';
import { defineFunction, type BuiltinFunction } from '../../interpreter/functions.js';
import { character, count, optional, position, string } from '../../interpreter/parameters.js';
import { left, padding } from './byte-strings.js';
import { skipBlanks, skipBlanksBack, skipWord, wordsBefore, wordStart } from './word-index.js';

const optionalPad = optional(character('pad'));

function word(bytes: string, n: number): string {
  const start = wordStart(bytes, n);
  return bytes.slice(start, skipWord(bytes, start));
}

function subword(bytes: string, n: number, length: number | undefined): string {
  const start = wordStart(bytes, n);
  return bytes.slice(start, skipBlanksBack(bytes, length === undefined ? bytes.length : wordStart(bytes, n + length)));
}

function deleteWords(bytes: string, n: number, length: number | undefined): string {
  const kept = bytes.slice(0, wordStart(bytes, n));
  return length === undefined ? kept : kept + bytes.slice(wordStart(bytes, n + length));
}

function space(bytes: string, n = 1, pad = ' '): string {
  const last = skipBlanksBack(bytes, bytes.length);
  let spaced = '';
  // Words that are already spaced as wanted are copied together.
  let from = skipBlanks(bytes, 0);
  for (let end = skipWord(bytes, from); end < last;) {
    const next = skipBlanks(bytes, end);
    if (n !== 1 || next !== end + 1 || bytes.charCodeAt(end) !== pad.charCodeAt(0)) {
      spaced += bytes.slice(from, end) + padding(pad, n);
      from = next;
    }
    end = skipWord(bytes, next);
  }
  return spaced + bytes.slice(from, last);
}

function justify(bytes: string, length: number, pad = ' '): string {
  const fitting = space(space(bytes).slice(0, length));
  const words = fitting.split(' ');
  const gaps = words.length - 1;
  if (gaps === 0) return left(fitting, length, pad);
  const spare = length - fitting.length;
  const width = 1 + Math.floor(spare / gaps);
  return words.reduce((line, next, index) => line + padding(pad, index <= spare % gaps ? width + 1 : width) + next);
}

function wordPosition(phrase: string, bytes: string, start = 1): number {
  const firstStart = skipBlanks(phrase, 0);
  const firstEnd = skipWord(phrase, firstStart);
  if (firstStart === firstEnd) return 0;
  const first = phrase.slice(firstStart, firstEnd);
  let at = bytes.indexOf(first, start === 1 ? 0 : wordStart(bytes, start));
  for (; at >= 0; at = bytes.indexOf(first, skipWord(bytes, at))) {
    const startsWord = at === 0 || isBlank(bytes.charCodeAt(at - 1));
    if (startsWord && continuesAlike(phrase, firstEnd, bytes, at + first.length)) return wordsBefore(bytes, at) + 1;
  }
  return 0;
}

/** Whether a word of `bytes` ends at `offset`, and the words after it are those of `phrase` after `phraseOffset`. */
function continuesAlike(phrase: string, phraseOffset: number, bytes: string, offset: number): boolean {
  let wanted = phraseOffset;
  let at = offset;
  while (at === bytes.length || isBlank(bytes.charCodeAt(at))) {
    wanted = skipBlanks(phrase, wanted);
    if (wanted === phrase.length) return true;
    const next = phrase.slice(wanted, skipWord(phrase, wanted));
    at = skipBlanks(bytes, at);
    if (!bytes.startsWith(next, at)) return false;
    wanted += next.length;
    at += next.length;
  }
  return false;
}

export const wordFunctions: readonly BuiltinFunction[] = [
  defineFunction({
    name: 'DELWORD',
    parameters: [string('string'), position('n'), optional(count('count'))],
    summary: 'The string without the words from the nth on, that many or all, and the blanks after each.',
    run: deleteWords,
  }),
  defineFunction({
    name: 'FIND',
    parameters: [string('string'), string('phrase'), optional(position('start'))],
    summary: 'WORDPOS with the first two arguments exchanged.',
    run: (bytes, phrase, start) => wordPosition(phrase, bytes, start),
  }),
  defineFunction({
    name: 'JUSTIFY',
    parameters: [string('string'), count('length'), optionalPad],
    summary: 'The words, cut to the length if need be, and spread with pads to fill it. Wider gaps come first.',
    run: justify,
  }),
  defineFunction({
    name: 'SPACE',
    parameters: [string('string'), optional(count('n')), optionalPad],
    summary: 'The words with n (1) pads between each two, and none at the ends.',
    run: space,
  }),
  defineFunction({
    name: 'SUBWORD',
    parameters: [string('string'), position('n'), optional(count('count'))],
    summary: 'The words from the nth on, that many or all, with the blanks between them.',
    run: subword,
  }),
  defineFunction({
    name: 'WORD',
    parameters: [string('string'), position('n')],
    summary: 'The nth word, or the empty string.',
    run: word,
  }),
  defineFunction({
    name: 'WORDINDEX',
    parameters: [string('string'), position('n')],
    summary: 'The position of the first character of the nth word, or 0.',
    run: (bytes, n) => {
      const start = wordStart(bytes, n);
      return start < bytes.length ? start + 1 : 0;
    },
  }),
  defineFunction({
    name: 'WORDLENGTH',
    parameters: [string('string'), position('n')],
    summary: 'The length of the nth word, or 0.',
    run: (bytes, n) => word(bytes, n).length,
  }),
  defineFunction({
    name: 'WORDPOS',
    parameters: [string('phrase'), string('string'), optional(position('start'))],
    summary:
      'The number of the first word, from start (1) on, at which the string has the words of the phrase, however spaced; or 0.',
    run: wordPosition,
  }),
  defineFunction({
    name: 'WORDS',
    parameters: [string('string')],
    summary: 'The number of words.',
    run: (bytes) => wordsBefore(bytes, bytes.length),
  }),
];
