/** The Gregorian calendar, from the year 1 to 9999. A day is what DATE('B') gives: a count from 1 January 0001. */

export const UNIX_EPOCH_DAY = 719_162;
const LAST_DAY = 3_652_058;

/** The days before each month of a year that is no leap year, and in all of it. */
const DAYS_BEFORE = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly dayOfMonth: number;
}

/** False for NaN too. */
export function isInCalendar(day: number): boolean {
  return day >= 0 && day <= LAST_DAY;
}

/** The day of 1 January. */
export function yearStart(year: number): number {
  const past = year - 1;
  return past * 365 + (past >> 2) - ((past / 100) | 0) + ((past / 400) | 0);
}

function daysBeforeMonth(year: number, month: number): number {
  const afterLeapDay = month > 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return (DAYS_BEFORE[month - 1] as number) + (afterLeapDay ? 1 : 0);
}

/** Undefined if there is no such date. */
export function dayOf(year: number, month: number, dayOfMonth: number): number | undefined {
  if (year < 1 || month < 1 || month > 12 || dayOfMonth < 1) return undefined;
  const dayOfYear = daysBeforeMonth(year, month) + dayOfMonth;
  return dayOfYear <= daysBeforeMonth(year, month + 1) ? yearStart(year) + dayOfYear - 1 : undefined;
}

export function yearOf(day: number): number {
  // The mean length of a year gives this one or the one before.
  const year = ((day / 365.2425) | 0) + 1;
  return day >= yearStart(year + 1) ? year + 1 : year;
}

export function dateOf(day: number): CalendarDate {
  const year = yearOf(day);
  const daysBefore = day - yearStart(year);
  // No month has 32 days, so this is the month or the one before.
  let month = (daysBefore >> 5) + 1;
  if (daysBefore >= daysBeforeMonth(year, month + 1)) month++;
  return { year, month, dayOfMonth: daysBefore - daysBeforeMonth(year, month) + 1 };
}

/** The year with those last two digits from 50 years before this one to 49 after it. */
export function nearestYear(twoDigits: number, thisYear: number): number {
  const earliest = thisYear - 50;
  return (earliest + ((twoDigits + 100 - (earliest % 100)) % 100)) | 0;
}
