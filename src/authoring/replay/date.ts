import type { Day } from '../../engine/time/days.js';
import { epochDay } from '../../hosts/logs/calendar.js';

/** Reads `2026-01-05` or `2026/1/5`. Undefined for anything else, and for a day that no calendar has. */
export function readDate(text: string): Day | undefined {
  const [, year, month, day] = /^(\d{4})[-/](\d\d?)[-/](\d\d?)$/.exec(text.trim()) ?? [];
  return epochDay(Number(year), Number(month), Number(day));
}
