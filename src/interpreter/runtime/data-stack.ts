import { flatten } from '../string-access.js';
import { valueFootprint } from './stem.js';

/** An empty record of a file. It is pulled as an empty line, but is not the null line that ends a list of lines. */
const EMPTY_RECORD = null;

type Entry = string | typeof EMPTY_RECORD;

/** So few are likely to be pulled soon, and cost the collector little until then. */
const FEW_LINES = 32;

/** A double-ended queue on a ring, so that QUEUE and PULL cost the same at any length. */
class Buffer {
  private ring: (Entry | undefined)[] = [undefined, undefined, undefined, undefined];
  private top = 0;
  size = 0;

  push(line: Entry): void {
    this.makeRoomFor(line);
    this.top = (this.top - 1) & (this.ring.length - 1);
    this.ring[this.top] = line;
    this.size++;
  }

  queue(line: Entry): void {
    this.makeRoomFor(line);
    this.ring[(this.top + this.size++) & (this.ring.length - 1)] = line;
  }

  pull(): Entry | undefined {
    if (this.size === 0) return undefined;
    const line = this.ring[this.top];
    this.ring[this.top] = undefined;
    this.top = (this.top + 1) & (this.ring.length - 1);
    this.size--;
    return line;
  }

  lines(): string[] {
    return Array.from({ length: this.size }, (_, i) => this.ring[(this.top + i) & (this.ring.length - 1)] ?? '');
  }

  footprint(): number {
    return this.ring.reduce<number>((bytes, line) => bytes + valueFootprint(line ?? undefined), 0);
  }

  private makeRoomFor(line: Entry): void {
    if (line !== null && this.size >= FEW_LINES) flatten(line);
    if (this.size < this.ring.length) return;
    const room = new Array<undefined>(this.size).fill(undefined);
    this.ring = this.ring.slice(this.top).concat(this.ring.slice(0, this.top), room);
    this.top = 0;
  }
}

interface Stack {
  newest: Buffer;
  readonly older: Buffer[];
  size: number;
}

const emptyStack = (): Stack => ({ newest: new Buffer(), older: [], size: 0 });

/** The data stack, with TSO/E's buffers (MAKEBUF) and private stacks (NEWSTACK). */
export class DataStack {
  private current = emptyStack();
  private readonly hidden: Stack[] = [];

  /** The lines in all buffers of the current stack. */
  get size(): number {
    return this.current.size;
  }

  get stackCount(): number {
    return this.hidden.length + 1;
  }

  /** The buffers made by `makeBuffer`; buffer 0 is always there and is not counted. */
  get bufferCount(): number {
    return this.current.older.length;
  }

  get newestBufferSize(): number {
    return this.current.newest.size;
  }

  push(line: string): void {
    this.current.newest.push(line);
    this.current.size++;
  }

  queue(line: string): void {
    this.current.newest.queue(line);
    this.current.size++;
  }

  addEmptyRecord(how: 'push' | 'queue'): void {
    this.current.newest[how](EMPTY_RECORD);
    this.current.size++;
  }

  /** The top line, or undefined from an empty stack. Reading past a buffer removes it. */
  pull(): string | undefined {
    const entry = this.pullEntry();
    return entry === EMPTY_RECORD ? '' : entry;
  }

  /** Like `pull`, but gives null for what `addEmptyRecord` added. */
  pullEntry(): Entry | undefined {
    const stack = this.current;
    if (stack.size === 0) return undefined;
    while (stack.newest.size === 0) this.dropBuffers(this.bufferCount);
    stack.size--;
    return stack.newest.pull();
  }

  makeBuffer(): void {
    this.current.older.push(this.current.newest);
    this.current.newest = new Buffer();
  }

  /** Removes buffer `first` and all later ones. 0 empties the stack. */
  dropBuffers(first: number): void {
    if (first === 0) this.current = emptyStack();
    const stack = this.current;
    for (const below of stack.older.splice(Math.max(first - 1, 0)).reverse()) {
      stack.size -= stack.newest.size;
      stack.newest = below;
    }
  }

  /** The current stack, in the order in which it would be pulled. */
  lines(): string[] {
    return [...this.current.older, this.current.newest].reverse().flatMap((buffer) => buffer.lines());
  }

  /** Roughly the bytes that all stacks take. */
  footprint(): number {
    const buffers = [this.current, ...this.hidden].flatMap((stack) => [stack.newest, ...stack.older]);
    return buffers.reduce((bytes, buffer) => bytes + buffer.footprint(), 0);
  }

  newStack(): void {
    this.hidden.push(this.current);
    this.current = emptyStack();
  }

  /** Returns to the stack before the last `newStack`, or empties the only one. */
  deleteStack(): void {
    this.current = this.hidden.pop() ?? emptyStack();
  }
}
