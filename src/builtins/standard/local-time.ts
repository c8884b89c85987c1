/** Moments on the wall clock, for the functions that tell dates and times: milliseconds since 1970 as if the local zone were UTC. */
import type { Context, ExecClock } from '../../interpreter/context.js';
import { quoted, RexxError } from '../../interpreter/errors.js';
import { smallInField } from '../../interpreter/numbers/digits.js';
import { wholeNumber } from '../../interpreter/numbers/whole.js';
import { UNIX_EPOCH_DAY } from './calendar.js';

export const DAY_MS = 86_400_000;

const ZERO = 48;

/** Enough for the seconds from 1970 to the end of the year 9999. */
const UNIX_TIME_DIGITS = 12;

export function localTime(clock: ExecClock, time: number): number {
  return time + clock.offsetAt(time);
}

export function localNow(context: Context): number {
  return localTime(context.clock, context.clauseTime());
}

/** The day as calendar.ts counts them. */
export function dayAt(local: number): number {
  return Math.floor(local / DAY_MS) + UNIX_EPOCH_DAY;
}

export function today(context: Context): number {
  return dayAt(localNow(context)) | 0;
}

/** Seconds since 1970 in UTC, the format T. */
export function unixTimeNow(context: Context): string {
  return String(Math.floor(context.clauseTime() / 1000));
}

export function unixTimeOf(clock: ExecClock, local: number): string {
  return String(Math.floor((local - clock.offsetAt(local - clock.offsetAt(local))) / 1000));
}

export function readUnixTime(clock: ExecClock, input: string): number | undefined {
  const seconds = wholeNumber(input, UNIX_TIME_DIGITS);
  return seconds === undefined ? undefined : localTime(clock, seconds * 1000);
}

export function zeroPadded(n: number, width: number): string {
  return smallInField(n, width, ZERO);
}

/** `yyyy/ddd` */
export function ordinalDate(time: number): string {
  const year = new Date(time).getUTCFullYear();
  return `${year}/${zeroPadded(Math.floor((time - Date.UTC(year, 0, 1)) / DAY_MS) + 1, 3)}`;
}

export function conversionError(functionName: string, input: string, format: string, example: string): RexxError {
  const expected = `a ${functionName.toLowerCase()} in format ${format}, such as ${quoted(example)}`;
  return new RexxError('40.19', `argument 2 of ${functionName} must be ${expected}; found ${quoted(input)}`);
}

export function missingInputError(functionName: string): RexxError {
  return new RexxError('40.19', `${functionName} was told the format of argument 2, but that argument is missing`);
}
