/** Shows a place in a line of source on a terminal. All text here is Unicode. */

const WINDOW = 100;
const TAB_STOP = 8;

/** Controls, line separators and the marks that reorder text, any of which could disguise what a terminal shows. */
// eslint-disable-next-line no-control-regex
const HARMFUL = /[\x00-\x1f\x7f-\x9f\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;
const ZERO_WIDTH = /[\u0300-\u036f\u200b-\u200d\ufeff]|[\ufe00-\ufe0f]/;
const DOUBLE_WIDTH = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{1f300}-\u{3ffff}]/u;

/** Replaces each control character by its picture, or else by U+FFFD. */
export function harmless(text: string): string {
  return text.replace(HARMFUL, (character) =>
    character < ' ' ? String.fromCharCode(0x2400 + character.charCodeAt(0)) : '\ufffd',
  );
}

/** The line with its number, and below it a caret at `column`, which counts UTF-16 units from 1. */
export function excerpt(text: string, line: number, column: number): [string, string] {
  const trimmed = text.trimEnd();
  const caret = Math.min(Math.max(column - 1, 0), trimmed.length);
  const start = Math.max(0, Math.min(caret - WINDOW / 2, trimmed.length - WINDOW));
  const end = start + WINDOW;
  const before = layOut((start > 0 ? '...' : '') + trimmed.slice(start, caret), 0);
  const after = layOut(trimmed.slice(caret, end) + (end < trimmed.length ? '...' : ''), before.width);
  const number = String(line).padStart(6);
  return [`${number} | ${before.shown}${after.shown}`, `${' '.repeat(number.length)} | ${' '.repeat(before.width)}^`];
}

function layOut(text: string, startWidth: number): { shown: string; width: number } {
  let shown = '';
  let width = startWidth;
  for (const character of text) {
    const cells = character === '\t' ? TAB_STOP - (width % TAB_STOP) : cellsOf(character);
    shown += character === '\t' ? ' '.repeat(cells) : harmless(character);
    width += cells;
  }
  return { shown, width };
}

function cellsOf(character: string): number {
  if (ZERO_WIDTH.test(character)) return 0;
  return DOUBLE_WIDTH.test(character) ? 2 : 1;
}
