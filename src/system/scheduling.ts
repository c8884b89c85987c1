/** Gives a site its scheduler. */
import { join, resolve } from 'node:path';
import { Catalog } from '../base/data-sets/catalog.js';
import { realDisk } from '../base/files/disk.js';
import { UserError } from '../base/user-error.js';
import { loadScheduleTable, scheduleMember } from '../config/schedule-table.js';
import type { SiteSettings, Warn } from '../config/site.js';
import { readUserFile } from '../config/user-file.js';
import type { ServiceFactory } from '../engine/api/service.js';
import { outlineJob } from '../formats/jcl/outline.js';
import { Libraries } from '../hosts/local/libraries.js';
import { RunLengths } from '../services/scheduler/lengths.js';
import { Scheduler } from '../services/scheduler/scheduler.js';
import type { JobLibrary, SchedulerSetup } from '../services/scheduler/setup.js';
import { stateFolder } from './control/address.js';

export interface Scheduling {
  readonly service: ServiceFactory;
  /** Once the engine has been made. */
  scheduler?: Scheduler;
}

export function jobLibraryOf({ folder, settings }: Pick<SiteSettings, 'folder' | 'settings'>): JobLibrary {
  const catalog = new Catalog(realDisk, resolve(folder, settings.datasets));
  const library = new Libraries(
    settings.proclib.map((each) => resolve(folder, each)),
    [],
    catalog,
  );
  return {
    read(member) {
      // The usual spelling is tried first, which spares the listing of a large library for every job.
      const file = resolve(folder, settings.proclib[0] ?? '', `${member}.jcl`);
      if (settings.proclib.length > 0 && realDisk.stat(file)?.isFile()) return { file, bytes: readUserFile(file) };
      const text = library.readMember(member, []);
      if (!text) throw new UserError(`there is no member ${member} in ${settings.proclib.join(', ')}`);
      return text;
    },
    outline: (text) => outlineJob(text, library, settings.system),
  };
}

export function runLengthsOf(folder: string): RunLengths {
  return new RunLengths(join(stateFolder(folder), 'job-lengths.json'));
}

/** Throws if the site's table is faulty. A rehearsal passes lengths of its own, so that it neither reads nor keeps any. */
export function schedulingOf(site: SiteSettings, lengths = runLengthsOf(site.folder)): Scheduling {
  const loadTable: SchedulerSetup['loadTable'] = (warn: Warn) => loadScheduleTable(site, warn);
  const setup = {
    member: scheduleMember(site),
    table: loadScheduleTable(site),
    loadTable,
    library: jobLibraryOf(site),
    lengths,
  };
  const scheduling: Scheduling = { service: (link) => (scheduling.scheduler = new Scheduler(link, setup)) };
  return scheduling;
}
