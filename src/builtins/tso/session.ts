import type { Resource } from '../../interpreter/context.js';
import { closeAll } from '../files/writer.js';
import { machineResource, type Dd, type Machine } from '../machine.js';
import type { OpenDd } from './open-dd.js';

export interface RecordFormat {
  readonly recfm: string;
  readonly lrecl: number;
  readonly blksize: number;
}

/** What a text file is reported as: records of any length that z/OS allows. */
export const TEXT_FORMAT: RecordFormat = { recfm: 'VB', lrecl: 32756, blksize: 32760 };

export interface Allocation extends Dd {
  readonly format?: RecordFormat | undefined;
  /** Whether its files go when it is freed. */
  readonly isDeleted?: boolean;
  /** It has no name to be found by, so nothing can keep it. */
  readonly isTemporary?: boolean;
  /** Set from EXECIO's first use to its FINIS. */
  open?: OpenDd | undefined;
}

/** What TSO/E keeps for a logged-on user. Here each exec has its own, which it shares with the execs that it calls. */
export class Session {
  readonly allocations = new Map<string, Allocation>();
  /** By path. A text file has no record format of its own, so this is only what the session's ALLOCs have said. */
  readonly formats = new Map<string, RecordFormat>();
  /** The folders of each ALTLIB ACTIVATE that is in force. */
  readonly applicationLibraries: string[][] = [];
  /** What MSG, PROMPT and TRAPMSG set. */
  switches = { messages: true, prompt: false, trapsErrors: false };
  /** How the running exec was started by another: by its name, or by EXEC. */
  invocation: { readonly implicitName: string } | undefined;
  lastCommand = 'EXEC';
  private chosenPrefix: string | undefined;

  constructor(readonly machine: Machine) {
    for (const [name, dd] of machine.settings.dds ?? []) this.allocations.set(name, { ...dd });
  }

  /** What goes before a data set name that is not quoted: by default the user id, made a valid qualifier. */
  get prefix(): string {
    return (this.chosenPrefix ??= this.machine.userId.replace(/^[^A-Z@#$]|[^A-Z0-9@#$-]/g, '#').slice(0, 8));
  }

  set prefix(prefix: string) {
    this.chosenPrefix = prefix;
  }

  execLibraries(): string[] {
    const allocated = ['SYSEXEC', 'SYSPROC'].flatMap((name) => pathsOf(this.allocations.get(name)));
    return [...(this.applicationLibraries.at(-1) ?? []), ...allocated];
  }

  closeFile(allocation: Allocation): void {
    const { open } = allocation;
    allocation.open = undefined;
    open?.close();
  }

  free(name: string, isDeleted = this.allocations.get(name)?.isDeleted): void {
    const allocation = this.allocations.get(name);
    if (!allocation) return;
    this.allocations.delete(name);
    try {
      this.closeFile(allocation);
    } finally {
      const { disk } = this.machine;
      for (const part of isDeleted ? allocation.parts : []) {
        if (part.kind !== 'file') continue;
        // A folder goes only if it is a partitioned data set, never one that PATH named.
        const stats = disk.stat(part.path);
        if (stats?.isFile() || (stats && part.dataSet !== undefined)) disk.remove(part.path);
      }
    }
  }

  /** Frees everything, as a logoff does. */
  close(): void {
    const entries = [...this.allocations];
    closeAll(entries.map(([name, dd]) => ({ path: pathsOf(dd)[0] ?? name, close: () => this.free(name) })));
  }
}

export function pathsOf(dd: Dd | undefined): string[] {
  return dd?.parts.flatMap((part) => (part.kind === 'file' ? [part.path] : [])) ?? [];
}

export const sessionResource: Resource<Session> = {
  open: (context) => new Session(context.use(machineResource)),
  close: (session) => session.close(),
};
