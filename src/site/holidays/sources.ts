/** Where holidays can be imported from. The libraries are large, so each loads only when it is used. */
import { decodeText } from '../../engine/decode-text.js';
import { dayOf, type Day } from '../../engine/time/days.js';
import { describeError, UserError } from '../../engine/user-error.js';

export interface ImportedDay {
  readonly day: Day;
  readonly name: string;
}

/** Both ends are included. */
export interface Years {
  readonly first: number;
  readonly last: number;
}

const HOUR_MS = 3_600_000;
const LONGEST_HOLIDAY_DAYS = 366;
const MOST_OCCURRENCES = 100_000;

const span = (first: Day, count: number, name: string): ImportedDay[] =>
  Array.from({ length: Math.max(count, 1) }, (_, index) => ({ day: first + index, name }));

/** `place` is a country with an optional state and region: `ID`, `DE-BY`, `DE-BY-A`. */
export async function publicHolidays(place: string, years: Years): Promise<ImportedDay[]> {
  const { default: Holidays } = await import('date-holidays');
  const [country = '', state, region] = place.toUpperCase().split('-');
  const calendar = new Holidays();
  const check = (kind: string, code: string | undefined, known: Record<string, string> | undefined): void => {
    if (code === undefined || Object.keys(known ?? {}).some((key) => key.toUpperCase() === code)) return;
    const codes = Object.keys(known ?? {}).join(' ') || 'none';
    throw new UserError(`${place} is no file, and ${code} is no known ${kind}. Known: ${codes}`);
  };
  check('country', country, calendar.getCountries());
  check(`state of ${country}`, state, calendar.getStates(country));
  check(`region of ${state}`, region, calendar.getRegions(country, state ?? ''));
  calendar.init({ country, state, region }, { types: ['public'], timezone: 'UTC' });

  const days: ImportedDay[] = [];
  for (let year = years.first; year <= years.last; year++) {
    for (const { date, start, end, name } of calendar.getHolidays(year, 'en')) {
      const hours = (end.getTime() - start.getTime()) / HOUR_MS;
      // A free afternoon is still a working day.
      if (hours < 23) continue;
      const [, month = 0, day = 0] = date.slice(0, 10).split('-').map(Number);
      days.push(...span(dayOf({ year: parseInt(date, 10), month, day }), Math.round(hours / 24), name));
    }
  }
  return days;
}

/** Every day of every event. `years` bounds only the events that repeat, unless `isStrict`. */
export async function calendarHolidays(
  file: string,
  bytes: Uint8Array,
  years: Years,
  isStrict: boolean,
): Promise<ImportedDay[]> {
  const { default: ICAL } = await import('ical.js');
  const [from, until] = [
    dayOf({ year: years.first, month: 1, day: 1 }),
    dayOf({ year: years.last, month: 12, day: 31 }),
  ];
  const days: ImportedDay[] = [];
  type Time = InstanceType<typeof ICAL.Time>;
  const add = (start: Time, end: Time, event: InstanceType<typeof ICAL.Event>, isBounded: boolean): void => {
    if (event.component.getFirstPropertyValue('status') === 'CANCELLED') return;
    // An end at midnight belongs to the day before.
    const count = dayOf(end) - dayOf(start) + (end.hour + end.minute > 0 ? 1 : 0);
    if (count > LONGEST_HOLIDAY_DAYS) throw new Error(`"${event.summary}" lasts more than a year`);
    const all = span(dayOf(start), count, event.summary || 'Holiday');
    days.push(...all.filter(({ day }) => !isBounded || (day >= from && day <= until)));
  };

  try {
    const text = decodeText(bytes).trim();
    if (!/^BEGIN:VCALENDAR/i.test(text)) throw new Error('it does not start with BEGIN:VCALENDAR');
    const parsed = ICAL.parse(text.replace(/^((?:BEGIN|END|DT\w+|RRULE)\b.*?)[ \t]+$/gim, '$1')) as unknown[];
    const calendars = (parsed[0] === 'vcalendar' ? [parsed] : parsed) as unknown[][];
    for (const calendar of calendars) {
      const components = new ICAL.Component(calendar).getAllSubcomponents('vevent');
      const exceptions = components.filter((component) => component.hasProperty('recurrence-id'));
      for (const component of components.filter((candidate) => !exceptions.includes(candidate))) {
        const uid = component.getFirstPropertyValue('uid');
        const own = exceptions.filter((exception) => exception.getFirstPropertyValue('uid') === uid);
        const event = new ICAL.Event(component, { exceptions: own });
        if (!component.hasProperty('dtstart')) throw new Error(`"${event.summary}" has no DTSTART`);
        if (!event.isRecurring()) {
          add(event.startDate, event.endDate, event, isStrict);
          continue;
        }
        const occurrences = event.iterator();
        for (let count = 0, next = occurrences.next(); next && next.year <= years.last; next = occurrences.next()) {
          if (++count > MOST_OCCURRENCES) throw new Error(`"${event.summary}" repeats too often`);
          const { startDate, endDate, item } = event.getOccurrenceDetails(next);
          add(startDate, endDate, item, true);
        }
      }
    }
  } catch (error) {
    throw new UserError(`${file} cannot be read as iCalendar: ${describeError(error)}`);
  }
  return days;
}
