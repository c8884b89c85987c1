import { type ChildProcess, spawn } from 'node:child_process';
import { SHELL } from './programs.js';

/** How long a process has between SIGTERM and SIGKILL. */
export const GRACE_SECONDS = 3;

/** Each line lists the groups that are running. The input ends when the engine does, however it does. */
const GUARD_SCRIPT = `
while read -r line; do groups=$line; done
[ -n "$groups" ] || exit 0
for group in $groups; do kill -s TERM -- "-$group"; done
left=${GRACE_SECONDS}
while [ -n "$groups" ] && [ $((left -= 1)) -ge 0 ]; do
  sleep 1
  groups=$(for group in $groups; do kill -s 0 -- "-$group" && echo "$group"; done)
done
for group in $groups; do kill -s KILL -- "-$group"; done`;

/** The process groups of running steps or shell commands. A small shell stands by to end them if the engine is killed. */
export class ProcessGroups {
  private readonly groups = new Set<number>();
  private guard: ChildProcess | undefined;

  /** To be called before a process is started, so that there is no time in which it is unguarded. */
  standGuard(): void {
    if (this.guard) return;
    const guard = spawn(SHELL, ['-c', GUARD_SCRIPT], { detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
    const forget = (): void => {
      if (this.guard === guard) this.guard = undefined;
    };
    guard.on('error', forget).on('exit', forget).stdin.on('error', forget);
    this.guard = guard;
  }

  add(group: number): void {
    this.groups.add(group);
    this.report();
  }

  /** Ends whatever is left of a group whose first process has ended. */
  remove(group: number): void {
    this.signal(group, 'SIGKILL');
    this.forget(group);
  }

  forget(group: number): void {
    this.groups.delete(group);
    this.report();
  }

  signal(group: number, signal: NodeJS.Signals): void {
    try {
      if (this.groups.has(group)) process.kill(-group, signal);
    } catch {
      // Its last process has just ended.
    }
  }

  async close(): Promise<void> {
    const { guard } = this;
    if (!guard) return;
    await new Promise((resolve) => guard.on('close', resolve).stdin?.end());
  }

  private report(): void {
    this.guard?.stdin?.write(`${[...this.groups].join(' ')}\n`);
  }
}
