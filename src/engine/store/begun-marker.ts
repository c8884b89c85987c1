import { closeSync, existsSync, openSync, readFileSync, rmSync, writeFileSync, writeSync } from 'node:fs';

const BOOT_ID = '/proc/sys/kernel/random/boot_id';
const ID_BYTES = 8;

/**
 * The id of the last action that began. The database can afford only an upper bound, a whole batch ahead.
 * This file is exact but never synced, so it is believed only if the machine has stayed up, which Linux alone tells.
 */
export class BegunMarker {
  /** The last action that may have begun before this run. */
  readonly inherited: number;
  private readonly id = Buffer.alloc(ID_BYTES);
  private descriptor: number | undefined;

  constructor(
    private readonly path: string,
    upperBound: number,
  ) {
    const boot = existsSync(BOOT_ID) ? readFileSync(BOOT_ID) : undefined;
    const old = existsSync(path) ? readFileSync(path) : undefined;
    const isBelieved = boot && old?.subarray(ID_BYTES).equals(boot);
    this.inherited = old && isBelieved ? Math.min(old.readDoubleLE(), upperBound) : upperBound;
    if (!boot) return;
    this.id.writeDoubleLE(this.inherited);
    try {
      this.descriptor = openSync(path, 'w', 0o600);
      writeFileSync(this.descriptor, Buffer.concat([this.id, boot]));
    } catch {
      this.abandon();
    }
  }

  mark(id: number): void {
    if (this.descriptor === undefined) return;
    this.id.writeDoubleLE(id);
    try {
      writeSync(this.descriptor, this.id, 0, ID_BYTES, 0);
    } catch {
      this.abandon();
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  /** A marker that lags would have actions run twice. Without one, the upper bound holds. */
  private abandon(): void {
    this.close();
    rmSync(this.path, { force: true });
  }
}
