/** DATE. A day is a count from 1 January 1970 in the Gregorian calendar, which runs here from the year 1 to 9999. */
import type { Context } from '../../interpreter/context.js';
import { RexxError } from '../../interpreter/errors.js';
import { defineFunction, type BuiltinFunction } from '../../interpreter/functions.js';
import { wholeNumber } from '../../interpreter/numbers/whole.js';
import { argumentError, option, optional, parameterKind, string } from '../../interpreter/parameters.js';
import { text, type Value } from '../../interpreter/value.js';
import {
  conversionError,
  DAY_MS,
  localNow,
  missingInputError,
  readUnixTime,
  unixTimeNow,
  unixTimeOf,
  zeroPadded,
} from './local-time.js';

const INPUT_FORMATS = ['B', 'C', 'D', 'E', 'I', 'J', 'N', 'O', 'S', 'T', 'U'] as const;
const FORMATS = ['B', 'C', 'D', 'E', 'I', 'J', 'M', 'N', 'O', 'S', 'T', 'U', 'W'] as const;
type InputFormat = (typeof INPUT_FORMATS)[number];
type Format = (typeof FORMATS)[number];

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** DATE('B') on 1 January 1970, and on the last day of the calendar. */
const EPOCH_BASE = 719_162;
const LAST_BASE = 3_652_058;

type Field = 'd' | 'dd' | 'mm' | 'mon' | 'yy' | 'yyyy';

/** The formats that are three fields and a separator. */
const LAYOUTS = {
  E: { fields: ['dd', 'mm', 'yy'], separator: '/' },
  I: { fields: ['yyyy', 'mm', 'dd'], separator: '-' },
  N: { fields: ['d', 'mon', 'yyyy'], separator: ' ' },
  O: { fields: ['yy', 'mm', 'dd'], separator: '/' },
  S: { fields: ['yyyy', 'mm', 'dd'], separator: '' },
  U: { fields: ['mm', 'dd', 'yy'], separator: '/' },
} as const;

function hasLayout(format: Format): format is keyof typeof LAYOUTS {
  return format in LAYOUTS;
}

function dayOf(year: number, month: number, dayOfMonth: number): number {
  // Date.UTC takes a year under 100 for one after 1900. The calendar repeats after 400 years, or 146,097 days.
  return Date.UTC(year + 400, month - 1, dayOfMonth) / DAY_MS - 146_097;
}

function yearOf(day: number): number {
  return new Date(day * DAY_MS).getUTCFullYear();
}

function centuryStart(year: number): number {
  return dayOf(year - (year % 100), 1, 1);
}

/** The year with those last two digits from 50 years before this one to 49 after it. */
function nearestYear(twoDigits: number, thisYear: number): number {
  return twoDigits + 100 * Math.ceil((thisYear - 50 - twoDigits) / 100);
}

function writeField(field: Field, date: Date): string {
  switch (field) {
    case 'd':
    case 'dd':
      return zeroPadded(date.getUTCDate(), field.length);
    case 'mm':
      return zeroPadded(date.getUTCMonth() + 1, 2);
    case 'mon':
      return (MONTHS[date.getUTCMonth()] as string).slice(0, 3);
    case 'yy':
      return zeroPadded(date.getUTCFullYear() % 100, 2);
    case 'yyyy':
      return zeroPadded(date.getUTCFullYear(), 4);
  }
}

function writeDate(day: number, format: Exclude<Format, 'T'>, separator?: string): Value {
  if (format === 'B') return day + EPOCH_BASE;
  const date = new Date(day * DAY_MS);
  if (hasLayout(format)) {
    const layout = LAYOUTS[format];
    return layout.fields.map((field) => writeField(field, date)).join(separator ?? layout.separator);
  }
  switch (format) {
    case 'C':
      return day - centuryStart(date.getUTCFullYear()) + 1;
    case 'D':
      return day - dayOf(date.getUTCFullYear(), 1, 0);
    case 'J':
      return writeField('yy', date) + zeroPadded(day - dayOf(date.getUTCFullYear(), 1, 0), 3);
    case 'M':
      return MONTHS[date.getUTCMonth()] as string;
    case 'W':
      return WEEKDAYS[(day + EPOCH_BASE) % 7] as string;
  }
}

/** The day that the input would mean if it were well formed, or NaN. */
function guessDay(input: string, format: Exclude<InputFormat, 'T'>, thisYear: number, separator?: string): number {
  if (!hasLayout(format)) {
    const n = wholeNumber(input) ?? NaN;
    if (format === 'B') return n - EPOCH_BASE;
    if (format === 'C') return centuryStart(thisYear) + n - 1;
    return format === 'D' ? dayOf(thisYear, 1, n) : dayOf(nearestYear(Math.floor(n / 1000), thisYear), 1, n % 1000);
  }
  const layout = LAYOUTS[format];
  const gap = (separator ?? layout.separator).length;
  let [year, month, dayOfMonth, at] = [NaN, NaN, NaN, 0];
  for (const field of layout.fields) {
    const width = field === 'd' ? input.length - 'monyyyy'.length - 2 * gap : field.length;
    const part = input.slice(at, at + width);
    at += width + gap;
    if (field === 'd' || field === 'dd') dayOfMonth = Number(part);
    else if (field === 'mm') month = Number(part);
    else if (field === 'mon') month = MONTHS.findIndex((name) => name.startsWith(part)) + 1;
    else year = field === 'yy' ? nearestYear(Number(part), thisYear) : Number(part);
  }
  return dayOf(year, month, dayOfMonth);
}

function isInCalendar(day: number): boolean {
  return day >= -EPOCH_BASE && day <= LAST_BASE - EPOCH_BASE;
}

/** The input is good if writing the day that it seems to mean gives the input again. */
function readDate(input: string, format: InputFormat, separator: string | undefined, context: Context): number {
  if (format === 'T') {
    const day = Math.floor((readUnixTime(context.clock, input) ?? NaN) / DAY_MS);
    if (isInCalendar(day)) return day;
    throw conversionError('DATE', input, format, unixTimeNow(context));
  }
  const today = Math.floor(localNow(context) / DAY_MS);
  const day = guessDay(input, format, yearOf(today), separator);
  if (isInCalendar(day)) {
    const written = writeDate(day, format, separator);
    if (written === (typeof written === 'number' ? wholeNumber(input) : input)) return day;
    if (format === 'N' && /^0\d\D/.test(input) && '0' + text(written) === input) return day;
  }
  throw conversionError('DATE', input, format, text(writeDate(today, format, separator)));
}

const separator = parameterKind('one character that is no letter or digit, or none', (value, site) => {
  const bytes = text(value);
  if (/^[^A-Za-z\d]?$/.test(bytes)) return bytes;
  throw argumentError('40.43', site, 'one character that is no letter or digit, or the empty string', value);
});

function checkSeparator(given: string | undefined, format: Format): void {
  if (given === undefined || hasLayout(format)) return;
  const formats = Object.keys(LAYOUTS).join(', ');
  throw new RexxError('40.44', `DATE takes a separator only for the formats ${formats}; found one for ${format}`);
}

export const dateFunctions: readonly BuiltinFunction[] = [
  defineFunction({
    name: 'DATE',
    parameters: [
      optional(option('format', FORMATS)),
      optional(string('date')),
      optional(option('dateformat', INPUT_FORMATS)),
      optional(separator('separator')),
      optional(separator('dateseparator')),
    ],
    summary:
      'Today, or the date given in dateformat, as Normal (5 Jan 2026, the default for both), Base (days since 1 Jan 0001), Century or Days (the day of the century or year), European (05/01/26), Iso (2026-01-05), Julian (26005), Month, Ordered (26/01/05), Standard (20260105), T (seconds since 1970 in UTC), Usa (01/05/26) or Weekday. A year of two digits lies from 50 years back to 49 ahead.',
    run: (format = 'N', input, inputFormat, outputSeparator, inputSeparator, context) => {
      checkSeparator(outputSeparator, format);
      checkSeparator(inputSeparator, inputFormat ?? 'N');
      if (input !== undefined) {
        const day = readDate(input, inputFormat ?? 'N', inputSeparator, context);
        return format === 'T' ? unixTimeOf(context.clock, day * DAY_MS) : writeDate(day, format, outputSeparator);
      }
      if (inputFormat !== undefined || inputSeparator !== undefined) throw missingInputError('DATE');
      if (format === 'T') return unixTimeNow(context);
      return writeDate(Math.floor(localNow(context) / DAY_MS), format, outputSeparator);
    },
  }),
];
