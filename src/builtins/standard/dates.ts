/** DATE. Days are counted as in calendar.ts. */
import type { Context } from '../../interpreter/context.js';
import { RexxError } from '../../interpreter/errors.js';
import { defineFunction, type BuiltinFunction } from '../../interpreter/functions.js';
import { wholeNumber } from '../../interpreter/numbers/whole.js';
import { anyValue, argumentError, option, optional, parameterKind } from '../../interpreter/parameters.js';
import { text, type Value } from '../../interpreter/value.js';
import { dateOf, isInCalendar, nearestYear, UNIX_EPOCH_DAY, yearOf, yearStart } from './calendar.js';
import { LAYOUT_FORMATS, MONTHS, readLayout, writeLayout } from './date-layouts.js';
import {
  conversionError,
  DAY_MS,
  dayAt,
  missingInputError,
  readUnixTime,
  today,
  unixTimeNow,
  unixTimeOf,
  zeroPadded,
} from './local-time.js';

const INPUT_FORMATS = ['B', 'C', 'D', 'E', 'I', 'J', 'N', 'O', 'S', 'T', 'U'] as const;
const FORMATS = ['B', 'C', 'D', 'E', 'I', 'J', 'M', 'N', 'O', 'S', 'T', 'U', 'W'] as const;
type InputFormat = (typeof INPUT_FORMATS)[number];
type Format = (typeof FORMATS)[number];

const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

function centuryStart(year: number): number {
  return yearStart(year - (year % 100));
}

function writeDate(day: number, format: Exclude<Format, 'T'>, separator?: string): Value {
  switch (format) {
    case 'B':
      return day;
    case 'C':
      return day - centuryStart(yearOf(day)) + 1;
    case 'D':
      return day - yearStart(yearOf(day)) + 1;
    case 'J':
      return zeroPadded((yearOf(day) % 100) * 1000 + day - yearStart(yearOf(day)) + 1, 5);
    case 'M':
      return MONTHS[dateOf(day).month - 1] as string;
    case 'W':
      return WEEKDAYS[day % 7] as string;
    default:
      return writeLayout(day, format, separator);
  }
}

/** The formats that are one number. It is good if writing the day that it seems to mean gives it again. */
function readCount(input: Value, format: 'C' | 'D' | 'J', thisYear: number): number | undefined {
  const n = wholeNumber(input);
  if (n === undefined) return undefined;
  const year = format === 'J' ? nearestYear(Math.floor(n / 1000), thisYear) : thisYear;
  const day = (format === 'C' ? centuryStart(year) : yearStart(year)) + (format === 'J' ? n % 1000 : n) - 1;
  return isInCalendar(day) && writeDate(day, format) === (format === 'J' ? text(input) : n) ? day : undefined;
}

function parseDate(
  input: Value,
  format: InputFormat,
  separator: string | undefined,
  context: Context,
): number | undefined {
  if (format === 'B') return wholeNumber(input);
  if (format === 'T') return dayAt(readUnixTime(context.clock, text(input)) ?? NaN);
  if (format === 'C' || format === 'D' || format === 'J') return readCount(input, format, yearOf(today(context)));
  return readLayout(text(input), format, separator, context);
}

function readDate(input: Value, format: InputFormat, separator: string | undefined, context: Context): number {
  const day = parseDate(input, format, separator, context);
  if (day !== undefined && isInCalendar(day)) return day | 0;
  const example = format === 'T' ? unixTimeNow(context) : text(writeDate(today(context), format, separator));
  throw conversionError('DATE', text(input), format, example);
}

const separator = parameterKind('one character that is no letter or digit, or none', (value, site) => {
  const bytes = text(value);
  if (/^[^A-Za-z\d]?$/.test(bytes)) return bytes;
  throw argumentError('40.43', site, 'one character that is no letter or digit, or the empty string', value);
});

function checkTakesSeparator(format: Format): void {
  if ((LAYOUT_FORMATS as readonly string[]).includes(format)) return;
  const formats = LAYOUT_FORMATS.join(', ');
  throw new RexxError('40.44', `DATE takes a separator only for the formats ${formats}; found one for ${format}`);
}

export const dateFunctions: readonly BuiltinFunction[] = [
  defineFunction({
    name: 'DATE',
    parameters: [
      optional(option('format', FORMATS)),
      optional(anyValue('date')),
      optional(option('dateformat', INPUT_FORMATS)),
      optional(separator('separator')),
      optional(separator('dateseparator')),
    ],
    summary:
      'Today, or the date given in dateformat, as Normal (5 Jan 2026, the default for both), Base (days since 1 Jan 0001), Century or Days (the day of the century or year), European (05/01/26), Iso (2026-01-05), Julian (26005), Month, Ordered (26/01/05), Standard (20260105), T (seconds since 1970 in UTC), Usa (01/05/26) or Weekday. A year of two digits lies from 50 years back to 49 ahead.',
    run: (format = 'N', input, inputFormat, outputSeparator, inputSeparator, context) => {
      if (outputSeparator !== undefined) checkTakesSeparator(format);
      if (inputSeparator !== undefined) checkTakesSeparator(inputFormat ?? 'N');
      if (input !== undefined) {
        const day = readDate(input, inputFormat ?? 'N', inputSeparator, context);
        return format === 'T'
          ? unixTimeOf(context.clock, (day - UNIX_EPOCH_DAY) * DAY_MS)
          : writeDate(day, format, outputSeparator);
      }
      if (inputFormat !== undefined || inputSeparator !== undefined) throw missingInputError('DATE');
      if (format === 'T') return unixTimeNow(context);
      return writeDate(today(context), format, outputSeparator);
    },
  }),
];
