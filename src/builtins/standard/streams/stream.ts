import type { Eventual } from '../../../interpreter/pending.js';

export type StreamState = 'UNKNOWN' | 'READY' | 'NOTREADY' | 'ERROR';

/** What the stream functions need of a file or of the terminal. Whatever a method throws puts it in the ERROR state. */
export interface Stream {
  state: StreamState;
  /** Why it is not ready. */
  cause: string;
  /** Undefined at the end. */
  readLine(): Eventual<string | undefined>;
  /** Fewer than `count` only at the end. */
  readBytes(count: number): Eventual<string>;
  linesLeft(isExact: boolean): Eventual<number>;
  bytesLeft(): Eventual<number>;
  write(bytes: string): void;
  writeLine(line: string): void;
}
