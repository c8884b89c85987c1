/** Reads and writes the formats of DATE that are three fields and a separator. */
import { putDigits, readDigits } from '../../interpreter/numbers/digits.js';
import { codeAt, lengthOf, slice } from '../../interpreter/string-access.js';
import { area, SCRATCH, textAt } from '../../interpreter/strings/work-area.js';
import { dateOf, dayOf, nearestYear } from './calendar.js';

export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
const SHORT_MONTHS = MONTHS.map((name) => name.slice(0, 3));

type Field = 'd' | 'dd' | 'mm' | 'mon' | 'yy' | 'yyyy';

export interface Layout {
  readonly fields: readonly Field[];
  readonly separator: string;
}

/** By the format's letter. */
export const LAYOUTS: ReadonlyMap<string, Layout> = new Map([
  ['E', { fields: ['dd', 'mm', 'yy'], separator: '/' }],
  ['I', { fields: ['yyyy', 'mm', 'dd'], separator: '-' }],
  ['N', { fields: ['d', 'mon', 'yyyy'], separator: ' ' }],
  ['O', { fields: ['yy', 'mm', 'dd'], separator: '/' }],
  ['S', { fields: ['yyyy', 'mm', 'dd'], separator: '' }],
  ['U', { fields: ['mm', 'dd', 'yy'], separator: '/' }],
]);

export function writeLayout(day: number, layout: Layout, separator = layout.separator): string {
  const { year, month, dayOfMonth } = dateOf(day);
  let at = SCRATCH;
  const { codes } = area;
  for (let index = 0; index < 3; index++) {
    if (index > 0 && separator !== '') codes[at++] = codeAt(separator, 0);
    const field = layout.fields[index] as Field;
    const width = field === 'd' && dayOfMonth > 9 ? 2 : field.length;
    if (field !== 'mon') {
      putDigits(at, field === 'mm' ? month : field === 'yy' || field === 'yyyy' ? year : dayOfMonth, width);
    } else for (let letter = 0; letter < 3; letter++) codes[at + letter] = codeAt(MONTHS[month - 1] as string, letter);
    at += width;
  }
  return textAt(SCRATCH, at - SCRATCH);
}

/**
 * Undefined unless the input is a date in just that layout, though a day of one digit may have a zero before it.
 * @param thisYear Called only for a year of two digits, since to read the clock takes as long as all the rest.
 */
export function readLayout(
  input: string,
  layout: Layout,
  separator = layout.separator,
  thisYear: () => number,
): number | undefined {
  const length = lengthOf(input);
  const gap = lengthOf(separator);
  let year = 0;
  let month = 0;
  let dayOfMonth = 0;
  let at = 0;
  for (let index = 0; index < 3; index++) {
    if (index > 0 && gap > 0 && (at === length || codeAt(input, at++) !== codeAt(separator, 0))) return undefined;
    const field = layout.fields[index] as Field;
    const width = field === 'd' && length > 'dmonyyyy'.length + 2 * gap ? 2 : field.length;
    if (at + width > length) return undefined;
    const n = field === 'mon' ? SHORT_MONTHS.indexOf(slice(input, at, at + 3)) + 1 : readDigits(input, at, width);
    if (n < 0) return undefined;
    if (field === 'mm' || field === 'mon') month = n;
    else if (field === 'yyyy') year = n;
    else if (field === 'yy') year = nearestYear(n, thisYear());
    else dayOfMonth = n;
    at += width;
  }
  return at === length ? dayOf(year, month, dayOfMonth) : undefined;
}
