/** Times as a scenario writes them. */
import { z } from 'zod';
import type { Day } from '../../engine/time/days.js';
import { readDate } from '../replay/date.js';

const UNIT_SECONDS: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400 };
const AMOUNT = /(\d+(?:\.\d+)?) *(?:(s)(?:ec(?:ond)?s?)?|(m)(?:in(?:ute)?s?)?|(h)(?:ours?)?|(d)(?:ays?)?) */gi;
const MAX_DAYS = 3660;

/** A time of day in milliseconds, on a given day or on any. */
export interface Moment {
  readonly day?: Day;
  readonly time: number;
}

function readSeconds(text: string): number | undefined {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  const [, hours, minutes, seconds] = /^(\d+):([0-5]\d):([0-5]\d)$/.exec(text) ?? [];
  if (hours !== undefined) return Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  if (text === '' || text.replace(AMOUNT, '') !== '') return undefined;
  return [...text.matchAll(AMOUNT)].reduce(
    (sum, [, amount, ...unit]) => sum + Number(amount) * (UNIT_SECONDS[unit.join('').toLowerCase()] ?? 0),
    0,
  );
}

function readMoment(text: string): Moment | undefined {
  const match = /^(\d{4}\S\d+\S\d+)?(?:(?:^|[ T]+)([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?)?$/.exec(text);
  if (!match || text === '') return undefined;
  const [, date, hours = 0, minutes = 0, seconds = 0] = match;
  const day = date === undefined ? undefined : readDate(date);
  if (date !== undefined && day === undefined) return undefined;
  return { day, time: Math.round((Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * 1000) };
}

/** In milliseconds. */
export const duration = z.union([z.string(), z.number()]).transform((written, context) => {
  const seconds = readSeconds(String(written).trim());
  if (seconds !== undefined && seconds <= MAX_DAYS * 86_400) return Math.round(seconds * 1000);
  context.addIssue(`expected seconds, hh:mm:ss or a time such as 90s, 5m or 1h30m, up to ${MAX_DAYS} days`);
  return z.NEVER;
});

export const moment = z.string().transform((written, context) => {
  const read = readMoment(written.trim());
  if (read) return read;
  context.addIssue('expected a time such as 22:30, or a date and time such as 2026-01-30 22:30:00');
  return z.NEVER;
});
