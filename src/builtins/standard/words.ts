/** The functions that work on blank-delimited words. */
import { isBlank, wordEnd, wordStart } from '../../interpreter/bytes.js';
import { defineFunction, defineRangeFunction, readingOnly, type BuiltinFunction } from '../../interpreter/functions.js';
import { count, optional, position, string, stringOrRange } from '../../interpreter/parameters.js';
import { lengthOf, slice } from '../../interpreter/string-access.js';
import type { Bytes } from '../../interpreter/strings/byte-range.js';
import { byteAt, find, sizeOf, standsAt, textBetween } from '../../interpreter/strings/reading.js';
import { skipBlanks, skipBlanksBack, skipWord } from '../../interpreter/strings/words.js';
import { optionalPad } from './byte-strings.js';
import { justify, space } from './spacing.js';
import { offsetAfterWords, offsetOfWord, wordsBefore } from './word-index.js';

function word(bytes: Bytes, n: number): string {
  const start = offsetOfWord(bytes, n);
  return textBetween(bytes, start, skipWord(bytes, start, sizeOf(bytes)));
}

function isWordAt(bytes: Bytes, offset: number, wanted: string): boolean {
  const end = offset + lengthOf(wanted);
  return standsAt(bytes, offset, wanted) && (end === sizeOf(bytes) || isBlank(byteAt(bytes, end)));
}

function subword(bytes: Bytes, n: number, length: number | undefined): string {
  const start = offsetOfWord(bytes, n);
  const end = length === undefined ? sizeOf(bytes) : offsetAfterWords(bytes, n, start, length);
  return textBetween(bytes, start, skipBlanksBack(bytes, end));
}

function deleteWords(bytes: Bytes, n: number, length: number | undefined): string {
  const start = offsetOfWord(bytes, n);
  const kept = textBetween(bytes, 0, start);
  if (length === undefined) return kept;
  return kept + textBetween(bytes, offsetAfterWords(bytes, n, start, length), sizeOf(bytes));
}

function wordPosition(phrase: string, bytes: Bytes, start = 1): number {
  const firstStart = wordStart(phrase, 0, lengthOf(phrase));
  const firstEnd = wordEnd(phrase, firstStart, lengthOf(phrase));
  if (firstStart === firstEnd) return 0;
  const first = slice(phrase, firstStart, firstEnd);
  let at = find(bytes, first, start === 1 ? 0 : offsetOfWord(bytes, start));
  for (; at >= 0; at = find(bytes, first, skipWord(bytes, at, sizeOf(bytes)))) {
    const startsWord = at === 0 || isBlank(byteAt(bytes, at - 1));
    if (startsWord && continuesAlike(phrase, firstEnd, bytes, at + lengthOf(first))) return wordsBefore(bytes, at) + 1;
  }
  return 0;
}

/** Whether a word of `bytes` ends at `offset`, and the words after it are those of `phrase` after `phraseOffset`. */
function continuesAlike(phrase: string, phraseOffset: number, bytes: Bytes, offset: number): boolean {
  let wanted = phraseOffset;
  let at = offset;
  while (at === sizeOf(bytes) || isBlank(byteAt(bytes, at))) {
    wanted = wordStart(phrase, wanted, lengthOf(phrase));
    if (wanted === lengthOf(phrase)) return true;
    const next = slice(phrase, wanted, wordEnd(phrase, wanted, lengthOf(phrase)));
    at = skipBlanks(bytes, at, sizeOf(bytes));
    if (!standsAt(bytes, at, next)) return false;
    wanted += lengthOf(next);
    at += lengthOf(next);
  }
  return false;
}

export const wordFunctions: readonly BuiltinFunction[] = readingOnly('arguments', [
  defineFunction({
    name: 'DELWORD',
    parameters: [stringOrRange('string'), position('n'), optional(count('count'))],
    summary: 'The string without the words from the nth on, that many or all, and the blanks after each.',
    run: deleteWords,
  }),
  defineFunction({
    name: 'FIND',
    parameters: [stringOrRange('string'), string('phrase'), optional(position('start'))],
    summary: 'WORDPOS with the first two arguments exchanged.',
    run: (bytes, phrase, start) => wordPosition(phrase, bytes, start),
  }),
  defineRangeFunction({
    name: 'JUSTIFY',
    parameters: [stringOrRange('string'), count('length'), optionalPad],
    summary: 'The words, cut to the length if need be, and spread with pads to fill it. Wider gaps come first.',
    run: justify,
  }),
  defineRangeFunction({
    name: 'SPACE',
    parameters: [stringOrRange('string'), optional(count('n')), optionalPad],
    summary: 'The words with n (1) pads between each two, and none at the ends.',
    run: space,
  }),
  defineFunction({
    name: 'SUBWORD',
    parameters: [stringOrRange('string'), position('n'), optional(count('count'))],
    summary: 'The words from the nth on, that many or all, with the blanks between them.',
    run: subword,
  }),
  defineFunction({
    name: 'WORD',
    parameters: [stringOrRange('string'), position('n')],
    summary: 'The nth word, or the empty string.',
    run: word,
    wordTest: (wanted) => (bytes, n) => isWordAt(bytes, offsetOfWord(bytes, n), wanted),
  }),
  defineFunction({
    name: 'WORDINDEX',
    parameters: [stringOrRange('string'), position('n')],
    summary: 'The position of the first character of the nth word, or 0.',
    run: (bytes, n) => {
      const start = offsetOfWord(bytes, n);
      return start < sizeOf(bytes) ? start + 1 : 0;
    },
  }),
  defineFunction({
    name: 'WORDLENGTH',
    parameters: [stringOrRange('string'), position('n')],
    summary: 'The length of the nth word, or 0.',
    run: (bytes, n) => {
      const start = offsetOfWord(bytes, n);
      return skipWord(bytes, start, sizeOf(bytes)) - start;
    },
  }),
  defineFunction({
    name: 'WORDPOS',
    parameters: [string('phrase'), stringOrRange('string'), optional(position('start'))],
    summary:
      'The number of the first word, from start (1) on, at which the string has the words of the phrase, however spaced; or 0.',
    run: wordPosition,
  }),
  defineFunction({
    name: 'WORDS',
    parameters: [stringOrRange('string')],
    summary: 'The number of words.',
    run: (bytes) => wordsBefore(bytes, sizeOf(bytes)),
  }),
]);
