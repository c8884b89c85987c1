/** TIME. A time of day is a count of microseconds from midnight. */
import type { Context } from '../../interpreter/context.js';
import { RexxError } from '../../interpreter/errors.js';
import { defineFunction, type BuiltinFunction } from '../../interpreter/functions.js';
import { wholeNumber } from '../../interpreter/numbers/whole.js';
import { option, optional, string } from '../../interpreter/parameters.js';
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

function writeTime(time: number, format: ClockFormat): Value {
  if (format === 'H' || format === 'M' || format === 'S') return Math.floor(time / UNITS[format]);
  const hour = Math.floor(time / UNITS.H);
  const minute = zeroPadded(Math.floor(time / UNITS.M) % 60, 2);
  if (format === 'C') return `${hour % 12 || 12}:${minute}${hour < 12 ? 'am' : 'pm'}`;
  const normal = `${zeroPadded(hour, 2)}:${minute}:${zeroPadded(Math.floor(time / SECOND) % 60, 2)}`;
  return format === 'N' ? normal : `${normal}.${zeroPadded(time % SECOND, 6)}`;
}

const PATTERNS = {
  C: /^(0?[1-9]|1[0-2]):([0-5]\d)[ap]m$/,
  L: /^(\d\d):([0-5]\d):([0-5]\d)\.(\d{6})$/,
  N: /^(\d\d):([0-5]\d):([0-5]\d)$/,
};

/** NaN if the input is not in that format. */
function parseTime(input: string, format: ClockFormat): number {
  if (format === 'H' || format === 'M' || format === 'S') return (wholeNumber(input) ?? NaN) * UNITS[format];
  const [, hour = NaN, minute = 0, second = 0, fraction = 0] = PATTERNS[format].exec(input)?.map(Number) ?? [];
  const hours = format === 'C' ? (hour % 12) + (input.endsWith('pm') ? 12 : 0) : hour;
  return hours * UNITS.H + minute * UNITS.M + second * SECOND + fraction;
}

function readTime(input: string, format: InputFormat, context: Context): number {
  const time = format === 'T' ? timeOfDay(readUnixTime(context.clock, input) ?? NaN) : parseTime(input, format);
  if (time >= 0 && time < DAY) return time;
  throw conversionError('TIME', input, format, text(currentTime(format, context)));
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
  return `${Math.floor(elapsed / SECOND)}.${zeroPadded(elapsed % SECOND, 6)}`;
}

export const timeFunctions: readonly BuiltinFunction[] = [
  defineFunction({
    name: 'TIME',
    parameters: [
      optional(option('format', FORMATS)),
      optional(string('time')),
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
