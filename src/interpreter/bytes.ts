import { isUtf8 } from 'node:buffer';

const NOT_ASCII = /[\u0080-\uffff]/;
/** Up to this length, looking for a letter to change costs less than asking the engine to change it. */
const SHORT_WORD = 16;
const LOWER_A = 97;

/** Unicode text as the byte string that Rexx sees: its UTF-8. */
export function toBytes(unicode: string): string {
  return NOT_ASCII.test(unicode) ? Buffer.from(unicode, 'utf8').toString('latin1') : unicode;
}

/** A byte string as Unicode text: UTF-8 where it is that, else Latin-1. */
export function fromBytes(bytes: string): string {
  if (!NOT_ASCII.test(bytes)) return bytes;
  const buffer = Buffer.from(bytes, 'latin1');
  return isUtf8(buffer) ? buffer.toString('utf8') : bytes;
}

// Case changes touch a to z alone, so that the bytes of UTF-8 pass through.
export function upper(bytes: string): string {
  const highest = bytes.length <= SHORT_WORD ? highestCode(bytes) : NOT_ASCII.test(bytes) ? 0xff : 0x7f;
  if (highest < LOWER_A) return bytes;
  return highest > 0x7f ? bytes.replace(/[a-z]+/g, (run) => run.toUpperCase()) : bytes.toUpperCase();
}

function highestCode(bytes: string): number {
  let highest = 0;
  for (let index = 0; index < bytes.length; index++) highest = Math.max(highest, bytes.charCodeAt(index));
  return highest;
}

export function lower(bytes: string): string {
  return NOT_ASCII.test(bytes) ? bytes.replace(/[A-Z]+/g, (run) => run.toLowerCase()) : bytes.toLowerCase();
}

/** What separates words: the blank, and the controls from tab to carriage return. */
export function isBlank(code: number): boolean {
  return code <= 32 && (code === 32 || (code >= 9 && code <= 13));
}

/** The first offset from `from` that holds no blank, or else `end`. */
export function wordStart(string: string, from: number, end: number): number {
  while (from < end && isBlank(string.charCodeAt(from))) from++;
  return from;
}

/** The first offset from `from` that holds a blank, or else `end`. */
export function wordEnd(string: string, from: number, end: number): number {
  while (from < end && !isBlank(string.charCodeAt(from))) from++;
  return from;
}

/** Steps back from `end` over blanks. */
export function skipBlanksBack(bytes: string, end: number): number {
  let index = end;
  while (index > 0 && isBlank(bytes.charCodeAt(index - 1))) index--;
  return index;
}
