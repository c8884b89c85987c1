/** Short numbers, a digit at a time. V8's own way to write them is slower, and its cache keeps the results alive. */
import { codeAt } from '../string-access.js';
import { area, SCRATCH, textAt } from '../strings/work-area.js';
import { shortLength } from './powers.js';

const BLANK = 32;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const BILLION = 1_000_000_000;

/** The most characters that a number is asked to be padded to, and the most decimals. */
export const WIDEST = 60;

/** The two digits of each number below 100, with the first as the lower byte. */
const DIGIT_PAIRS = Uint16Array.from({ length: 100 }, (_, n) => (ZERO + ((n / 10) | 0)) | ((ZERO + (n % 10)) << 8));

/** Writes into the work area a number below 100, as two digits. */
export function putPair(at: number, n: number): void {
  area.view.setUint16(at, DIGIT_PAIRS[n] as number, true);
}

/** Writes into the work area the last `count` digits of a whole number below 2 ** 31, with leading zeros. */
export function putDigits(at: number, n: number, count: number): void {
  let rest = n | 0;
  let end = (at + count) | 0;
  for (; end - at >= 2; end -= 2) {
    const hundreds = (rest / 100) | 0;
    putPair(end - 2, (rest - hundreds * 100) | 0);
    rest = hundreds;
  }
  if (end > at) area.codes[at] = ZERO + (rest % 10);
}

/** The value of up to nine characters from that offset, or -1 unless all are digits. */
export function readDigits(string: string, at: number, count: number): number {
  let n = 0;
  for (let index = at | 0, end = (at + count) | 0; index < end; index++) {
    const digit = codeAt(string, index) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    n = (n * 10 + digit) | 0;
  }
  return n;
}

/** Writes a whole number of up to nine digits, and gives the offset after it. */
export function putSmall(at: number, n: number): number {
  const magnitude = n < 0 ? -n | 0 : n | 0;
  if (n < 0) area.codes[at++] = MINUS;
  const count = shortLength(magnitude);
  putDigits(at, magnitude, count);
  return at + count;
}

/** `String(n)`, for a whole number of up to nine digits. */
export function smallText(n: number): string {
  return textAt(SCRATCH, putSmall(SCRATCH, n) - SCRATCH);
}

/** Counters, days and hours are padded with zeros again and again, so each is kept from its first use. */
const KEPT_NUMBERS = 1024;
const KEPT_WIDTHS = 10;
const zeroPadded = new Array<(string | undefined)[] | undefined>(KEPT_WIDTHS).fill(undefined);

/** A whole number from 0 up that has no more digits than `width`, after as many pads as fill that. */
export function smallInField(n: number, width: number, pad: number): string {
  if (pad !== ZERO || n >= KEPT_NUMBERS || width >= KEPT_WIDTHS) return newField(n, width, pad);
  const kept = (zeroPadded[width] ??= new Array<undefined>(KEPT_NUMBERS).fill(undefined));
  return (kept[n | 0] ??= newField(n, width, pad));
}

function newField(n: number, width: number, pad: number): string {
  const pads = pad === ZERO ? 0 : width - shortLength(n | 0);
  const { codes } = area;
  for (let index = 0; index < pads; index++) codes[SCRATCH + index] = pad;
  putDigits(SCRATCH + pads, n, width - pads);
  return textAt(SCRATCH, width);
}

/** A short coefficient with that many decimals, after as many blanks as bring it to `width`. */
export function fixedText(coefficient: number, places: number, width = 0): string {
  let at = SCRATCH;
  const magnitude = Math.abs(coefficient);
  const digits = shortLength(magnitude);
  const count = digits > places ? digits : places + 1;
  const length = count + (places > 0 ? 1 : 0) + (coefficient < 0 ? 1 : 0);
  const { codes } = area;
  for (let pads = width - length; pads > 0; pads--) codes[at++] = BLANK;
  if (coefficient < 0) codes[at++] = MINUS;
  if (count <= 9) putDigits(at, magnitude, count);
  else {
    const billions = Math.floor(magnitude / BILLION);
    putDigits(at, billions, count - 9);
    putDigits(at + count - 9, magnitude - billions * BILLION, 9);
  }
  const end = at + count;
  if (places === 0) return textAt(SCRATCH, end - SCRATCH);
  for (let index = end; index > end - places; index--) codes[index] = codes[index - 1] as number;
  codes[end - places] = POINT;
  return textAt(SCRATCH, end + 1 - SCRATCH);
}
