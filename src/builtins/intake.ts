const MOST_BYTES = 500 * 2 ** 20;
const BYTES_PER_LINE = 32;

/**
 * Counts what one command brings into memory. The exec's own limits are not looked at while a command runs, so without
 * this a huge file or an endless program would take the whole process down.
 */
export class Intake {
  static readonly refusal = 'one command may bring in at most 500 MB, at 32 bytes more than its length for each line';
  private bytes = 0;

  /** False once the limit is passed. */
  admits(lines: number, bytes: number): boolean {
    return (this.bytes += bytes + lines * BYTES_PER_LINE) <= MOST_BYTES;
  }
}
