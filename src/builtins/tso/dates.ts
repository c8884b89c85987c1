import type { Context } from '../../interpreter/context.js';

const DAY_MS = 86_400_000;

/** A Date whose UTC fields read as the exec's local time. */
export function localTime(time: number, context: Context): Date {
  return new Date(time + context.clock.offsetAt(time));
}

/** `yyyy/ddd` */
export function ordinalDate(date: Date): string {
  const year = date.getUTCFullYear();
  const day = Math.floor((date.getTime() - Date.UTC(year, 0, 1)) / DAY_MS) + 1;
  return `${year}/${String(day).padStart(3, '0')}`;
}
