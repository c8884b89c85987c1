const REDRAW_MS = 200;
const ERASE_LINE = '\r\x1b[K';

/** One line on standard error that is rewritten as work goes on, if that is a terminal and the work takes a while. */
export class ProgressLine {
  private drawnAt = performance.now();
  private isShown = false;

  constructor(private readonly describe: () => string) {}

  update(): void {
    const { stderr } = process;
    if (!stderr.isTTY || performance.now() - this.drawnAt < REDRAW_MS) return;
    stderr.write(ERASE_LINE + this.describe().slice(0, (stderr.columns || 80) - 1));
    this.drawnAt = performance.now();
    this.isShown = true;
  }

  clear(): void {
    if (this.isShown) process.stderr.write(ERASE_LINE);
    this.isShown = false;
  }
}
