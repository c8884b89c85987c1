import { upper } from '../../../interpreter/bytes.js';
import type { Context } from '../../../interpreter/context.js';
import { after, type Eventual } from '../../../interpreter/pending.js';
import type { Stream, StreamState } from './stream.js';

type StandardName = 'STDIN' | 'STDOUT' | 'STDERR';

const STANDARD_NAME = /^(?:<(STD(?:IN|OUT|ERR))>|(STD(?:IN|OUT|ERR)):?|\/DEV\/(STD(?:IN|OUT|ERR)))$/;

/** Which standard stream a name means, in the spellings of Regina, ooRexx and Unix. */
export function standardName(name: string): StandardName | undefined {
  const match = STANDARD_NAME.exec(upper(name));
  return (match?.[1] ?? match?.[2] ?? match?.[3]) as StandardName | undefined;
}

/** The exec's terminal. It cannot tell how much input is left, only whether any is. */
export class TerminalStream implements Stream {
  state: StreamState = 'READY';
  cause = '';

  constructor(
    private readonly context: Context,
    private readonly isForErrors: boolean,
  ) {}

  readLine(): Eventual<string | undefined> {
    return this.context.terminal.readLine();
  }

  readBytes(count: number): Eventual<string> {
    return this.context.terminal.readBytes(count);
  }

  linesLeft(): Eventual<number> {
    return this.bytesLeft();
  }

  bytesLeft(): Eventual<number> {
    return after(this.context.terminal.hasInput(), Number);
  }

  write(bytes: string): void {
    if (this.isForErrors) this.context.terminal.writeError(bytes);
    else this.context.terminal.write(bytes);
  }

  writeLine(line: string): void {
    this.write(line + '\n');
  }
}
