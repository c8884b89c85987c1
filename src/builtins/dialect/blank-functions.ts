/**
 * The functions that look for blanks. On TSO/E a tab or a line end is a character like any other. Few strings have
 * one, so the standard functions do nearly all the work, and the code here is plain rather than quick.
 */
import { OTHER_BLANKS } from '../../interpreter/dialect/tso-strings.js';
import type { BuiltinFunction } from '../../interpreter/functions.js';
import { text, type Value } from '../../interpreter/value.js';
import { replaced } from './replace.js';

/** A loop that walks a long list of words would otherwise search all of it for each word. */
const LONG_LIST = 200;
let lastPlainList = '';

function hasOtherBlank(argument: unknown): boolean {
  if (typeof argument !== 'string' || argument === lastPlainList) return false;
  if (OTHER_BLANKS.test(argument)) return true;
  if (argument.length >= LONG_LIST) lastPlainList = argument;
  return false;
}

function ifOtherBlanks<A extends unknown[]>(name: string, run: (...args: A) => Value): BuiltinFunction {
  return replaced<[]>(name, (standard) => (...args) => {
    const differs = hasOtherBlank(args[0]) || hasOtherBlank(args[1]);
    return differs ? run(...(args as A)) : standard(...args);
  });
}

function wordsOf(string: string): string[] {
  return string.match(/[^ ]+/g) ?? [];
}

/** The offset of the nth word, or the length of a string that has fewer. */
function offsetOfWord(string: string, n: number): number {
  let count = 0;
  for (const { index } of string.matchAll(/[^ ]+/g)) if (++count === n) return index;
  return string.length;
}

function subword(string: string, n: number, count = Infinity): string {
  const start = offsetOfWord(string, n);
  let end = offsetOfWord(string, n + count);
  while (end > start && string[end - 1] === ' ') end--;
  return string.slice(start, end);
}

function deleteWords(string: string, n: number, count = Infinity): string {
  return string.slice(0, offsetOfWord(string, n)) + string.slice(offsetOfWord(string, n + count));
}

function wordPosition(phrase: string, string: string, start = 1): number {
  const wanted = wordsOf(phrase);
  if (wanted.length === 0) return 0;
  const words = wordsOf(string);
  return words.findIndex((_, at) => at + 1 >= start && wanted.every((word, i) => words[at + i] === word)) + 1;
}

function justify(string: string, length: number, pad = ' '): string {
  const words = wordsOf(wordsOf(string).join(' ').slice(0, length));
  const gaps = words.length - 1;
  if (gaps < 1) return words.join('').padEnd(length, pad);
  const pads = length - words.join('').length;
  const gapAfter = (at: number): number => (at === gaps ? 0 : Math.floor(pads / gaps) + (at < pads % gaps ? 1 : 0));
  return words.map((word, at) => word + pad.repeat(gapAfter(at))).join('');
}

export const blankFunctions: readonly BuiltinFunction[] = [
  ifOtherBlanks('DELWORD', deleteWords),
  ifOtherBlanks('FIND', (string: string, phrase: string, start?: number) => wordPosition(phrase, string, start)),
  ifOtherBlanks('JUSTIFY', justify),
  ifOtherBlanks('SPACE', (string: string, n?: number, pad?: string) =>
    wordsOf(string).join((pad ?? ' ').repeat(n ?? 1)),
  ),
  ifOtherBlanks('SUBWORD', subword),
  ifOtherBlanks('WORD', (string: string, n: number) => subword(string, n, 1)),
  ifOtherBlanks('WORDINDEX', (string: string, n: number) => (offsetOfWord(string, n) + 1) % (string.length + 1)),
  ifOtherBlanks('WORDLENGTH', (string: string, n: number) => subword(string, n, 1).length),
  ifOtherBlanks('WORDPOS', wordPosition),
  ifOtherBlanks('WORDS', (string: string) => wordsOf(string).length),
  replaced<[string, string | undefined, string | undefined]>(
    'STRIP',
    (standard) =>
      (string, side, character = ' ', ...rest) =>
        standard(string, side, character, ...rest),
  ),
  replaced<[Value, string | undefined]>('DATATYPE', (standard) => (value, type, ...rest) => {
    const mayHoldAnyCharacter = type === 'C' || type === 'D';
    if (mayHoldAnyCharacter || !OTHER_BLANKS.test(text(value))) return standard(value, type, ...rest);
    return type === undefined ? 'CHAR' : 0;
  }),
];
