/** TIME. A time of day is a count of microseconds from midnight. */
import type { Context } from '../../interpreter/context.js';
import { RexxError } from '../../interpreter/errors.js';
import { defineFunction, type BuiltinFunction } from '../../interpreter/functions.js';
import { fixedText, putDigits, putPair, readDigits } from '../../interpreter/numbers/digits.js';
import { wholeNumber } from '../../interpreter/numbers/whole.js';
import { anyValue, option, optional } from '../../interpreter/parameters.js';
import { codeAt, lengthOf } from '../../interpreter/string-access.js';
import { area, SCRATCH, textAt } from '../../interpreter/strings/work-area.js';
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

const INPUT_FORMATS = ['C', 'H', 'L', 'M', 'N', 'S', 'T'] as const;
const FORMATS = ['C', 'E', 'H', 'L', 'M', 'N', 'O', 'R', 'S', 'T'] as const;
type InputFormat = (typeof INPUT_FORMATS)[number];
type ClockFormat = Exclude<InputFormat, 'T'>;

const SECOND = 1_000_000;
const UNITS = { H: 3600 * SECOND, M: 60 * SECOND, S: SECOND };
const DAY = 24 * UNITS.H;

function midnightBefore(local: number): number {
  return Math.floor(local / DAY_MS) * DAY_MS;
}

function timeOfDay(local: number): number {
  return Math.floor((local - midnightBefore(local)) * 1000);
}

const POINT = 46;
const COLON = 58;

function writeTime(time: number, format: ClockFormat): Value {
  const seconds = (time / SECOND) | 0;
  const minutes = (seconds / 60) | 0;
  const hour = (minutes / 60) | 0;
  if (format === 'H' || format === 'M' || format === 'S')
    return format === 'H' ? hour : format === 'M' ? minutes : seconds;
  if (format === 'C') return `${hour % 12 || 12}:${zeroPadded(minutes % 60, 2)}${hour < 12 ? 'am' : 'pm'}`;
  putPair(SCRATCH, hour);
  putPair(SCRATCH + 3, minutes % 60);
  putPair(SCRATCH + 6, seconds % 60);
  const { codes } = area;
  codes[SCRATCH + 2] = codes[SCRATCH + 5] = COLON;
  if (format === 'N') return textAt(SCRATCH, 'hh:mm:ss'.length);
  codes[SCRATCH + 8] = POINT;
  putDigits(SCRATCH + 9, time - seconds * SECOND, 6);
  return textAt(SCRATCH, 'hh:mm:ss.uuuuuu'.length);
}

const CIVIL = /^(?:0?[1-9]|1[0-2]):[0-5]\d[ap]m$/;

/** NaN if the input is not in that format. */
function parseTime(value: Value, format: ClockFormat): number {
  if (format === 'H' || format === 'M' || format === 'S') return (wholeNumber(value) ?? NaN) * UNITS[format];
  return format === 'C' ? parseCivil(text(value)) : parseClock(text(value), format === 'L');
}

function parseCivil(input: string): number {
  if (!CIVIL.test(input)) return NaN;
  const colon = input.indexOf(':');
  const hour = (readDigits(input, 0, colon) % 12) + (input.endsWith('pm') ? 12 : 0);
  return hour * UNITS.H + readDigits(input, colon + 1, 2) * UNITS.M;
}

function parseClock(input: string, isLong: boolean): number {
  if (lengthOf(input) !== (isLong ? 'hh:mm:ss.uuuuuu' : 'hh:mm:ss').length) return NaN;
  if (codeAt(input, 2) !== COLON || codeAt(input, 5) !== COLON || (isLong && codeAt(input, 8) !== POINT)) return NaN;
  const hours = readDigits(input, 0, 2);
  const minutes = readDigits(input, 3, 2);
  const seconds = readDigits(input, 6, 2);
  const fraction = isLong ? readDigits(input, 9, 6) : 0;
  if ((hours | minutes | seconds | fraction) < 0 || minutes > 59 || seconds > 59) return NaN;
  return (hours * 3600 + minutes * 60 + seconds) * SECOND + fraction;
}

function readTime(input: Value, format: InputFormat, context: Context): number {
  const time = format === 'T' ? timeOfDay(readUnixTime(context.clock, text(input)) ?? NaN) : parseTime(input, format);
  if (time >= 0 && time < DAY) return time;
  throw conversionError('TIME', text(input), format, text(currentTime(format, context)));
}

function currentTime(format: InputFormat, context: Context): Value {
  return format === 'T' ? unixTimeNow(context) : writeTime(timeOfDay(localNow(context)), format);
}

function elapsedTime(resets: boolean, context: Context): Value {
  const now = context.clauseTime();
  const since = context.elapsedSince;
  if (resets || since === undefined) context.elapsedSince = now;
  if (since === undefined) return 0;
  const elapsed = Math.max(0, Math.round((now - since) * 1000));
  return fixedText(elapsed, 6);
}

export const timeFunctions: readonly BuiltinFunction[] = [
  defineFunction({
    name: 'TIME',
    parameters: [
      optional(option('format', FORMATS)),
      optional(anyValue('time')),
      optional(option('timeformat', INPUT_FORMATS)),
    ],
    summary:
      'The local time, or the time given in timeformat, as Normal (14:05:09, the default for both), Civil (2:05pm), Long (14:05:09.250000), Hours, Minutes or Seconds since midnight, or T (seconds since 1970 in UTC). Elapsed gives the seconds since the first Elapsed or the last Reset; Offset gives the microseconds that local time is ahead of UTC.',
    run: (format = 'N', input, inputFormat, context) => {
      const { clock } = context;
      if (input === undefined) {
        if (inputFormat !== undefined) throw missingInputError('TIME');
        if (format === 'O') return String(clock.offsetAt(context.clauseTime()) * 1000);
        return format === 'E' || format === 'R' ? elapsedTime(format === 'R', context) : currentTime(format, context);
      }
      if (format === 'E' || format === 'O' || format === 'R') {
        throw new RexxError('40.29', `TIME cannot convert a time to format ${format}`);
      }
      const time = readTime(input, inputFormat ?? 'N', context);
      if (format !== 'T') return writeTime(time, format);
      if (inputFormat === 'T') return input;
      return unixTimeOf(clock, midnightBefore(localNow(context)) + time / 1000);
    },
  }),
];
