/** SPACE and JUSTIFY: in the work area for a short string, and else on a list of its words. */
import { isBlank } from '../../interpreter/bytes.js';
import { codeAt } from '../../interpreter/string-access.js';
import { fitsRange, rangeOf, take, textOf, type ByteRange, type Bytes } from '../../interpreter/strings/byte-range.js';
import { firstMarked, sizeOf } from '../../interpreter/strings/reading.js';
import { blanksAt, countBlanks, countWords } from '../../interpreter/strings/words.js';
import { area, reserve } from '../../interpreter/strings/work-area.js';

export function space(bytes: Bytes, n = 1, pad = ' '): Bytes {
  const longest = n > 1 ? n * sizeOf(bytes) : sizeOf(bytes);
  return fitsRange(longest) ? layOut(rangeOf(bytes), n, 0, codeAt(pad, 0)) : spaceWords(wordsOf(bytes), n, pad);
}

export function justify(bytes: Bytes, width: number, pad = ' '): Bytes {
  if (fitsRange(sizeOf(bytes)) && fitsRange(width)) {
    const range = rangeOf(bytes);
    const gaps = countWords(range, range.size) - 1;
    const pads = width - range.size + countBlanks(range);
    if (gaps > 0 && pads >= gaps) return layOut(range, (pads / gaps) | 0, pads % gaps, codeAt(pad, 0));
  }
  return justifyWords(wordsOf(bytes), width, pad);
}

/** The words with `gap` pads between each two, and one more in the first `wider` gaps. */
function layOut({ start, size }: ByteRange, gap: number, wider: number, pad: number): ByteRange {
  const { codes, view } = area;
  const to = reserve();
  const stop = (start + size) | 0;
  let end = to | 0;
  for (let at = start | 0; at < stop;) {
    if (isBlank(codes[at] as number)) {
      at++;
      continue;
    }
    if (end > to) for (let pads = wider-- > 0 ? gap + 1 : gap; pads > 0; pads--) codes[end++] = pad;
    // Four bytes at a time, of which the last turn keeps those before the blank.
    for (let kept = 4; kept === 4; at = (at + kept) | 0, end = (end + kept) | 0) {
      const blanks = blanksAt(at);
      if (blanks !== 0) kept = firstMarked(blanks);
      if (kept > stop - at) kept = stop - at;
      view.setInt32(end, view.getInt32(at, true), true);
    }
  }
  return take(to, end - to);
}

function wordsOf(bytes: Bytes): string[] {
  return textOf(bytes).match(/[^ \t-\r]+/g) ?? [];
}

export function spaceWords(words: readonly string[], n = 1, pad = ' '): string {
  return words.length < 2 ? (words[0] ?? '') : words.join(pad.repeat(n));
}

/** Wider gaps come first. */
export function justifyWords(all: readonly string[], width: number, pad = ' '): string {
  const words = all.join(' ').slice(0, width).match(/[^ ]+/g) ?? [];
  const gaps = words.length - 1;
  if (gaps < 1) return words.join('').padEnd(width, pad);
  const pads = width - words.join('').length;
  const gapAfter = (at: number): number => (at === gaps ? 0 : Math.floor(pads / gaps) + (at < pads % gaps ? 1 : 0));
  return words.map((word, at) => word + pad.repeat(gapAfter(at))).join('');
}
