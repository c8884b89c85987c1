export const MAX_MESSAGE_BYTES = 64 * 1024;

/** A count is only taken for one if a priority follows, since a plain line may begin with a number. */
const OCTET_COUNT = /^([1-9]\d{0,8}) </;
const LONGEST_COUNT = 11;
const LF = 0x0a;

/** Cuts a TCP stream into messages, each framed by a count or ended by LF or NUL (RFC 6587). Long ones are cut short. */
export class FrameSplitter {
  private unfinished: Buffer = Buffer.alloc(0);
  /** What is left to skip of a message that was too long. */
  private excess: number | 'line' = 0;

  constructor(private readonly take: (message: Buffer) => void) {}

  push(chunk: Buffer): void {
    let bytes = this.unfinished.length === 0 ? chunk : Buffer.concat([this.unfinished, chunk]);
    while (bytes.length > 0) {
      const used = this.excess === 0 ? this.takeFrame(bytes) : this.skip(bytes, this.excess);
      if (used === 0) break;
      bytes = bytes.subarray(used);
    }
    this.unfinished = bytes;
  }

  /** A sender may close without ending its last line. A counted message that is not whole is no message. */
  end(): void {
    const { unfinished } = this;
    if (unfinished.length > 0 && !OCTET_COUNT.test(unfinished.toString('latin1', 0, LONGEST_COUNT))) {
      this.take(unfinished);
    }
  }

  /** Gives the bytes used: none if the message is not whole yet. */
  private takeFrame(bytes: Buffer): number {
    const count = OCTET_COUNT.exec(bytes.toString('latin1', 0, LONGEST_COUNT))?.[1];
    if (count !== undefined) {
      const kept = Math.min(Number(count), MAX_MESSAGE_BYTES);
      const end = count.length + 1 + kept;
      if (bytes.length < end) return 0;
      this.take(bytes.subarray(count.length + 1, end));
      this.excess = Number(count) - kept;
      return end;
    }
    const end = findLineEnd(bytes);
    if (end < 0 && bytes.length <= MAX_MESSAGE_BYTES) return 0;
    this.take(bytes.subarray(0, Math.min(end < 0 ? Infinity : end, MAX_MESSAGE_BYTES)));
    if (end < 0) this.excess = 'line';
    return end < 0 ? bytes.length : end + 1;
  }

  private skip(bytes: Buffer, excess: number | 'line'): number {
    if (excess === 'line') {
      const end = findLineEnd(bytes);
      if (end >= 0) this.excess = 0;
      return end < 0 ? bytes.length : end + 1;
    }
    const used = Math.min(excess, bytes.length);
    this.excess = excess - used;
    return used;
  }
}

function findLineEnd(bytes: Buffer): number {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === LF || bytes[at] === 0) return at;
  return -1;
}
