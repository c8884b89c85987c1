import type { Context } from '../../../interpreter/context.js';
import { FileReader } from '../../files/reader.js';
import { FileWriter, type WriteMode } from '../../files/writer.js';
import { machineResource } from '../../machine.js';
import type { Stream, StreamState } from './stream.js';

export type Side = 'read' | 'write';
export type Unit = 'char' | 'line';

/** A file with a read position and a write position, which count from 1. Each side is opened when first used. */
export class FileStream implements Stream {
  state: StreamState = 'UNKNOWN';
  cause = '';
  private openReader: FileReader | undefined;
  private openWriter: FileWriter | undefined;
  private isReadOnly = false;
  /** Set by positioning: as in Regina, a line written into the middle of a file becomes its last. */
  private nextLineEndsFile = false;
  /** The line that is written next, where that is known, which spares `LINEOUT(f, s, i)` in a loop its counting. */
  private writeLineNumber: number | undefined;

  constructor(
    private readonly context: Context,
    readonly path: string,
  ) {}

  get isOpen(): boolean {
    return this.openReader !== undefined || this.openWriter !== undefined;
  }

  private get reader(): FileReader {
    return (this.openReader ??= new FileReader(this.context.use(machineResource).disk, this.path));
  }

  open(mode: 'read' | 'append' | 'replace'): void {
    this.close();
    if (mode === 'read') this.openReader = this.reader;
    else this.startWriting(mode);
    this.isReadOnly = mode === 'read';
  }

  readLine(): string | undefined {
    return this.reader.readLine();
  }

  readBytes(count: number): string {
    return this.reader.readBytes(count);
  }

  linesLeft(isExact: boolean): number {
    const { reader } = this;
    if (!reader.hasLine()) return 0;
    return isExact && reader.isRegular ? reader.lineStarts().length - reader.lineAt(reader.position) : 1;
  }

  bytesLeft(): number {
    return this.reader.bytesLeft();
  }

  write(bytes: string): void {
    const writer = this.openWriter ?? this.startWriting('append');
    this.writeLineNumber = undefined;
    if (writer.position !== undefined) this.openReader?.forgetLines();
    writer.write(bytes);
  }

  writeLine(line: string): void {
    const number = this.writeLineNumber;
    this.write(line + '\n');
    if (number !== undefined && !line.includes('\n')) this.writeLineNumber = number + 1;
    if (this.nextLineEndsFile) this.openWriter?.truncate();
    this.nextLineEndsFile = false;
  }

  position(side: Side, unit: Unit): number {
    const offset = side === 'read' ? this.reader.position : (this.openWriter?.position ?? this.reader.size);
    return unit === 'char' ? offset + 1 : this.reader.lineAt(offset);
  }

  /** The position just after the last character or line. */
  end(unit: Unit): number {
    return unit === 'char' ? this.reader.size + 1 : this.reader.lineStarts().length;
  }

  seek(side: Side, unit: Unit, position: number): void {
    if (side === 'read') return this.reader.seek(this.offsetOf(unit, position));
    if (unit === 'line' && position === this.writeLineNumber) return;
    const writer = this.openWriter ?? this.startWriting('append');
    const offset = this.offsetOf(unit, position);
    (writer.position === undefined ? this.startWriting('overwrite') : writer).seek(offset);
    this.writeLineNumber = unit === 'line' ? position : undefined;
    this.nextLineEndsFile = true;
  }

  /** Whether positioning goes to the write side too, when a command names neither. */
  get isWriting(): boolean {
    return this.openWriter !== undefined;
  }

  flush(): void {
    this.openWriter?.flush();
  }

  close(): void {
    const { openReader, openWriter } = this;
    this.openReader = this.openWriter = this.writeLineNumber = undefined;
    this.isReadOnly = this.nextLineEndsFile = false;
    openReader?.close();
    openWriter?.close();
  }

  private offsetOf(unit: Unit, position: number): number {
    if (!this.reader.isRegular) throw new Error('only a regular file has positions');
    if (position === 1) return 0;
    const offset = unit === 'char' ? position - 1 : this.reader.lineStarts()[position - 1];
    if (offset === undefined || offset < 0 || offset > this.reader.size) {
      throw new Error(`the file has no ${unit === 'char' ? 'character' : 'line'} ${position}`);
    }
    return offset;
  }

  private startWriting(mode: WriteMode): FileWriter {
    if (this.isReadOnly) throw new Error('the stream was opened for reading only');
    const previous = this.openWriter;
    this.openWriter = new FileWriter(this.context, this.path, mode);
    previous?.close();
    return this.openWriter;
  }
}
