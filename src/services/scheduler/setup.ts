/** What the scheduler needs of its site. */
import type { LibraryMember } from '../../formats/jcl/members.js';
import type { JobOutline } from '../../formats/jcl/outline.js';
import type { RunLengths } from './lengths.js';
import type { ScheduleTable } from './table.js';

export interface JobLibrary {
  /** Throws a UserError if the member is missing or cannot be read. */
  read(member: string): LibraryMember;
  outline(text: LibraryMember): JobOutline;
}

export interface SchedulerSetup {
  /** Such as XDISCD00. */
  readonly member: string;
  /** Undefined where the site has none. */
  readonly table: ScheduleTable | undefined;
  /** Throws a UserError if the table is faulty. */
  loadTable(warn: (message: string) => void): ScheduleTable | undefined;
  readonly library: JobLibrary;
  readonly lengths: RunLengths;
}
