import { once } from 'node:events';
import { Planner } from '../authoring/plan.js';
import { safeText } from '../base/text/safe-text.js';
import { UserError } from '../base/user-error.js';
import { loadScheduleTable, scheduleMember } from '../config/schedule-table.js';
import { readOrderDate } from '../services/scheduler/calendar.js';
import { runLengthsOf } from '../system/scheduling.js';
import { readSite } from './site.js';

const MOST_DAYS = 3660;

interface PlanOptions {
  readonly site: string;
  readonly sys: string;
  readonly date?: string;
  readonly days: string;
  readonly json?: boolean;
}

export async function plan({ site: folder, sys, date, days, json }: PlanOptions): Promise<number> {
  const given = date === undefined ? undefined : readOrderDate(date);
  if (date !== undefined && given === undefined) throw new UserError(`"${date}" is not a date such as 2026-01-05`);
  const count = /^\d+$/.test(days) ? Number(days) : 0;
  if (count < 1 || count > MOST_DAYS)
    throw new UserError(`--days takes a number from 1 to ${MOST_DAYS}, not "${days}"`);
  const site = readSite(folder, { sys });
  const table = loadScheduleTable(site);
  if (!table) throw new UserError(`the site has no parmlib/${scheduleMember(site)}.yaml, so there is nothing to plan`);
  const planner = new Planner(site, table, runLengthsOf(folder));
  const first = given ?? planner.days.dayAt(Date.now());
  for (let day = first; day < first + count; day++) {
    const planned = planner.plan(day);
    const lines = json
      ? planner.toJson(planned)
      : [...(day > first ? [''] : []), ...planner.toText(planned).map(safeText)];
    if (lines.length > 0 && !process.stdout.write(`${lines.join('\n')}\n`)) await once(process.stdout, 'drain');
  }
  return 0;
}
