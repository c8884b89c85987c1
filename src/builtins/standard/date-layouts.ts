/** Reads and writes the formats of DATE that are three fields and a separator. */
import type { Context } from '../../interpreter/context.js';
import { putPair, readDigits } from '../../interpreter/numbers/digits.js';
import { codeAt, lengthOf, slice } from '../../interpreter/string-access.js';
import { area, SCRATCH, textAt } from '../../interpreter/strings/work-area.js';
import { dateOf, dayOf, nearestYear, yearOf } from './calendar.js';
import { today } from './local-time.js';

export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
const SHORT_MONTHS = MONTHS.map((name) => name.slice(0, 3));

/** The place of each field, from 0 to 2, with the month as a number. */
interface Layout {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  /** A year of four digits comes first. */
  readonly yearDigits: 2 | 4;
  readonly separator: string;
}

const EUROPEAN: Layout = { year: 2, month: 1, day: 0, yearDigits: 2, separator: '/' };
const ISO: Layout = { year: 0, month: 1, day: 2, yearDigits: 4, separator: '-' };
const ORDERED: Layout = { year: 0, month: 1, day: 2, yearDigits: 2, separator: '/' };
const STANDARD: Layout = { year: 0, month: 1, day: 2, yearDigits: 4, separator: '' };
const USA: Layout = { year: 2, month: 0, day: 1, yearDigits: 2, separator: '/' };

export const LAYOUT_FORMATS = ['E', 'I', 'N', 'O', 'S', 'U'] as const;
type LayoutFormat = (typeof LAYOUT_FORMATS)[number];

function layoutOf(format: Exclude<LayoutFormat, 'N'>): Layout {
  return format === 'S' ? STANDARD : format === 'U' ? USA : format === 'E' ? EUROPEAN : format === 'I' ? ISO : ORDERED;
}

/** Where the field at a place starts. Place 3 is where another would. */
function offsetOf(place: number, { yearDigits }: Layout, gap: number): number {
  return place === 0 ? 0 : yearDigits - 2 + place * (2 + gap);
}

export function writeLayout(day: number, format: LayoutFormat, separator?: string): string {
  if (format === 'N') return writeNormal(day, separator ?? ' ');
  const layout = layoutOf(format);
  const between = separator ?? layout.separator;
  const gap = lengthOf(between);
  const { year, month, dayOfMonth } = dateOf(day);
  const { codes } = area;
  if (gap > 0)
    codes[SCRATCH + offsetOf(1, layout, 1) - 1] = codes[SCRATCH + offsetOf(2, layout, 1) - 1] = codeAt(between, 0);
  if (layout.yearDigits === 4) putPair(SCRATCH, (year / 100) | 0);
  putPair(SCRATCH + offsetOf(layout.year, layout, gap) + layout.yearDigits - 2, year % 100);
  putPair(SCRATCH + offsetOf(layout.month, layout, gap), month);
  putPair(SCRATCH + offsetOf(layout.day, layout, gap), dayOfMonth);
  return textAt(SCRATCH, offsetOf(3, layout, gap) - gap);
}

/** As in 5 Jan 2026. */
function writeNormal(day: number, separator: string): string {
  const { year, month, dayOfMonth } = dateOf(day);
  const { codes } = area;
  const name = MONTHS[month - 1] as string;
  const gap = lengthOf(separator);
  if (gap > 0) codes[SCRATCH + 2] = codes[SCRATCH + 6] = codeAt(separator, 0);
  putPair(SCRATCH, dayOfMonth);
  for (let letter = 0; letter < 3; letter++) codes[SCRATCH + 2 + gap + letter] = codeAt(name, letter);
  const yearAt = SCRATCH + 5 + 2 * gap;
  putPair(yearAt, (year / 100) | 0);
  putPair(yearAt + 2, year % 100);
  const start = dayOfMonth < 10 ? SCRATCH + 1 : SCRATCH;
  return textAt(start, yearAt + 4 - start);
}

/** Undefined unless the input is a date in just that layout. */
export function readLayout(
  input: string,
  format: LayoutFormat,
  separator: string | undefined,
  context: Context,
): number | undefined {
  if (format === 'N') return readNormal(input, separator ?? ' ');
  const layout = layoutOf(format);
  const between = separator ?? layout.separator;
  const gap = lengthOf(between);
  if (lengthOf(input) !== offsetOf(3, layout, gap) - gap) return undefined;
  if (gap > 0 && !isSeparated(input, offsetOf(1, layout, 1) - 1, offsetOf(2, layout, 1) - 1, between)) return undefined;
  const written = readDigits(input, offsetOf(layout.year, layout, gap), layout.yearDigits);
  if (written < 0) return undefined;
  const year = layout.yearDigits === 4 ? written : nearestYear(written, yearOf(today(context)));
  const month = readDigits(input, offsetOf(layout.month, layout, gap), 2);
  return dayOf(year, month, readDigits(input, offsetOf(layout.day, layout, gap), 2));
}

/** A day of one digit may have a zero before it. */
function readNormal(input: string, separator: string): number | undefined {
  const gap = lengthOf(separator);
  const dayDigits = lengthOf(input) - 'monyyyy'.length - 2 * gap;
  if (dayDigits !== 1 && dayDigits !== 2) return undefined;
  const monthAt = dayDigits + gap;
  if (gap > 0 && !isSeparated(input, dayDigits, monthAt + 3, separator)) return undefined;
  const month = SHORT_MONTHS.indexOf(slice(input, monthAt, monthAt + 3)) + 1;
  return dayOf(readDigits(input, monthAt + 3 + gap, 4), month, readDigits(input, 0, dayDigits));
}

function isSeparated(input: string, first: number, second: number, separator: string): boolean {
  return codeAt(input, first) === codeAt(separator, 0) && codeAt(input, second) === codeAt(separator, 0);
}
