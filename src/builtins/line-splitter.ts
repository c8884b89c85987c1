/** Turns output that comes in pieces into lines, without their LF or CRLF. */
export class LineSplitter {
  private partial = '';

  constructor(private readonly onLine: (line: string) => void) {}

  /** Gives the number of lines that these bytes complete. */
  write(bytes: string): number {
    const pieces = bytes.split('\n');
    const last = pieces.pop() ?? '';
    for (const piece of pieces) {
      const line = this.partial + piece;
      this.partial = '';
      this.onLine(line.endsWith('\r') ? line.slice(0, -1) : line);
    }
    this.partial += last;
    return pieces.length;
  }

  /** Gives the last line if it had no line end. */
  end(): void {
    if (this.partial !== '') this.write('\n');
  }
}
