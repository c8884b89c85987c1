import { Buffer, isUtf8 } from 'node:buffer';
import { fastPaths } from './fast-paths.js';
import { codeAt, lengthOf } from './string-access.js';
import { area, SCRATCH, textAt } from './strings/work-area.js';

const NOT_ASCII = /[\u0080-\uffff]/;
/** Up to this length, looking for a letter to change costs less than asking the engine to change it. */
const SHORT_WORD = 20;
const UPPER_A = 65;
const UPPER_Z = 90;
const LOWER_A = 97;
const LOWER_Z = 122;
const CASE_BIT = 32;
const { toLowerCase, toUpperCase } = String.prototype;

export function isAscii(string: string): boolean {
  return !NOT_ASCII.test(string);
}

/** Unicode text as the byte string that Rexx sees: its UTF-8. */
export function toBytes(unicode: string): string {
  return isAscii(unicode) ? unicode : Buffer.from(unicode, 'utf8').toString('latin1');
}

/** A byte string as Unicode text: UTF-8 where it is that, else Latin-1. */
export function fromBytes(bytes: string): string {
  if (isAscii(bytes)) return bytes;
  const buffer = Buffer.from(bytes, 'latin1');
  return isUtf8(buffer) ? buffer.toString('utf8') : bytes;
}

// Case changes touch a to z alone, so that the bytes of UTF-8 pass through.
export function upper(bytes: string): string {
  const quick = shortInOtherCase(bytes, LOWER_A, LOWER_Z) ?? ifAscii(toUpperCase.call(bytes), bytes);
  return quick ?? bytes.replace(/[a-z]+/g, (run) => run.toUpperCase());
}

export function lower(bytes: string): string {
  const quick = shortInOtherCase(bytes, UPPER_A, UPPER_Z) ?? ifAscii(toLowerCase.call(bytes), bytes);
  return quick ?? bytes.replace(/[A-Z]+/g, (run) => run.toLowerCase());
}

/** Changes the case of the letters from `first` to `last`. Undefined for anything but a short string of bytes. */
function shortInOtherCase(bytes: string, first: number, last: number): string | undefined {
  const length = lengthOf(bytes);
  if (length > SHORT_WORD || !fastPaths.on) return undefined;
  let changes = false;
  const { codes } = area;
  for (let index = 0; index < length; index++) {
    const code = codeAt(bytes, index);
    if (code > 0xff) return undefined;
    const isLetter = code >= first && code <= last;
    codes[SCRATCH + index] = isLetter ? code ^ CASE_BIT : code;
    changes ||= isLetter;
  }
  return changes ? textAt(SCRATCH, length) : bytes;
}

/** Any byte above 127 makes the UTF-8 of the result longer than the original. The result is the quicker to measure. */
function ifAscii(changed: string, original: string): string | undefined {
  return Buffer.byteLength(changed) === lengthOf(original) ? changed : undefined;
}

/** What separates words: the blank, and the controls from tab to carriage return. */
export function isBlank(code: number): boolean {
  return code <= 32 && (code === 32 || (code >= 9 && code <= 13));
}

/** The first offset from `from` that holds no blank, or else `end`. */
export function wordStart(string: string, from: number, end: number): number {
  while (from < end && isBlank(codeAt(string, from))) from++;
  return from;
}

/** The first offset from `from` that holds a blank, or else `end`. */
export function wordEnd(string: string, from: number, end: number): number {
  while (from < end && !isBlank(codeAt(string, from))) from++;
  return from;
}
