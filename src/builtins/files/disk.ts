import { constants, mkdirSync, openSync, readdirSync, realpathSync, rmSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** Files by absolute path. Faults are thrown as Node throws them. */
export interface Disk {
  /** Undefined if nothing is there, or it cannot be reached. */
  stat(path: string): Stats | undefined;
  /** The names in a folder; none if it is not one. */
  list(folder: string): string[];
  /** Gives a file descriptor. `flags` are those of open(2). */
  open(path: string, flags: number): number;
  /** Makes its parents too. */
  makeFolder(path: string): void;
  /** Removes a file, or a folder and all in it. */
  remove(path: string): void;
  /** Whether what was read from the path once may be kept without another look. */
  isFrozen(path: string): boolean;
}

export const realDisk: Disk = {
  stat(path) {
    try {
      return statSync(path, { throwIfNoEntry: false });
    } catch {
      return undefined;
    }
  },
  list(folder) {
    try {
      return readdirSync(folder);
    } catch {
      return [];
    }
  },
  open: (path, flags) => openSync(path, flags),
  makeFolder: (path) => void mkdirSync(path, { recursive: true }),
  remove: (path) => rmSync(path, { recursive: true }),
  isFrozen: () => false,
};

export function isForWriting(flags: number): boolean {
  return (flags & (constants.O_WRONLY | constants.O_RDWR)) !== 0;
}

/** The path with the symbolic links followed in as much of it as exists. */
export function followLinks(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(followLinks(parent), basename(path));
  }
}

/** Why a file operation failed, without the code, call and path that Node puts around it. */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  if (message.includes('without null bytes')) return 'the name holds a NUL character';
  return /^E[A-Z0-9]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
