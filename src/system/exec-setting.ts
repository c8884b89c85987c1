/** What an exec sees of its site, alike in a rule, a batch exec and a job step. */
import { resolve } from 'node:path';
import type { TimeZone } from '../base/time/zone.js';
import type { MachineSettings } from '../builtins/machine.js';
import type { SiteSettings } from '../config/site.js';
import type { ExecClock } from '../interpreter/context.js';

export function machineOf({ folder, libraries, dataSetRoot, settings }: SiteSettings): MachineSettings {
  const variables = { XDI_SITE: resolve(folder) };
  const { system, dialect } = settings;
  return { folder: resolve(folder), libraries, dialect, dataSetRoot, systemName: system, variables };
}

/** The machine's time with the microseconds that TIME('L') and TIME('E') show. */
export function preciseNow(): () => number {
  // The global `process` is a getter, which takes as long as to read the clock.
  const { hrtime } = process;
  let startedAt = 0;
  let checkedAt = -Infinity;
  return () => {
    const time = hrtime();
    const uptime = time[0] * 1000 + time[1] / 1e6;
    if (uptime - checkedAt >= 1) {
      checkedAt = uptime;
      // The first call finds the two clocks apart, and so does one after the machine's clock was set.
      if (Math.abs(startedAt + uptime - Date.now()) > 2) startedAt = Date.now() - uptime;
    }
    return startedAt + uptime;
  };
}

export function execClock(now: () => number, zone: TimeZone): ExecClock {
  return { now, offsetAt: (time) => zone.offsetAt(time) };
}
