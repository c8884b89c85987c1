/** SPACE and JUSTIFY: in the work area for a short string, and else in a buffer of their own. */
import { isBlank } from '../../interpreter/bytes.js';
import { codeAt, lengthOf, slice } from '../../interpreter/string-access.js';
import { fitsRange, rangeOf, take, textOf, type ByteRange, type Bytes } from '../../interpreter/strings/byte-range.js';
import { firstMarked, sizeOf } from '../../interpreter/strings/reading.js';
import { blanksAt, countBlanks, countWords, skipBlanksBack } from '../../interpreter/strings/words.js';
import { area, reserve } from '../../interpreter/strings/work-area.js';
import { bufferFor, left } from './byte-strings.js';

export function space(bytes: Bytes, n = 1, pad = ' '): Bytes {
  const longest = n > 1 ? n * sizeOf(bytes) : sizeOf(bytes);
  return fitsRange(longest) ? layOut(rangeOf(bytes), n, 0, codeAt(pad, 0)) : layOutPlainly(textOf(bytes), n, 0, pad);
}

/** Wider gaps come first. */
export function justify(bytes: Bytes, width: number, pad = ' '): Bytes {
  if (fitsRange(sizeOf(bytes)) && fitsRange(width)) {
    const range = rangeOf(bytes);
    const gaps = countWords(range, range.size) - 1;
    const pads = width - range.size + countBlanks(range);
    if (gaps > 0 && pads >= gaps) return layOut(range, (pads / gaps) | 0, pads % gaps, codeAt(pad, 0));
  }
  const cut = slice(textOf(space(bytes)), 0, width);
  const words = slice(cut, 0, skipBlanksBack(cut, lengthOf(cut)));
  const gaps = countWords(words, lengthOf(words)) - 1;
  if (gaps < 1) return left(words, width, pad);
  const pads = width - lengthOf(words) + gaps;
  return layOutPlainly(words, (pads / gaps) | 0, pads % gaps, pad);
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

/** `layOut`, for a string of any length. */
function layOutPlainly(string: string, gap: number, wider: number, pad: string): string {
  const length = lengthOf(string);
  const growth = gap > 1 ? Math.max(countWords(string, length) - 1, 0) * (gap - 1) : 0;
  const room = bufferFor(length + growth + wider);
  let end = 0;
  let afterBlank = false;
  for (let at = 0; at < length; at++) {
    const code = codeAt(string, at);
    if (isBlank(code)) afterBlank = end > 0;
    else {
      if (afterBlank) for (let pads = wider-- > 0 ? gap + 1 : gap; pads > 0; pads--) room[end++] = codeAt(pad, 0);
      afterBlank = false;
      room[end++] = code;
    }
  }
  return room.toString('latin1', 0, end);
}
