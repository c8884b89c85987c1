/** The console on standard output, with a command line below it where there is a keyboard. */
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { clearScreenDown, createInterface, cursorTo, moveCursor, type Interface } from 'node:readline';
import { mayHoldReply } from '../engine/api/reply-forms.js';
import { skippedLine } from '../system/console-feed.js';
import { stateFolder } from '../system/control/address.js';
import type { ConsoleLine } from '../system/control/protocol.js';

const COLOURS = { plain: '', alarm: '1;31', request: '1;33', action: '32', engine: '36' } as const;
/** A terminal is painted this often at most, and with this many lines: nobody reads more, and writing to it blocks. */
const FRAME_MS = 40;
const FRAME_LINES = 500;
/** A pipe that is this many bytes behind misses lines until it catches up. */
const MOST_UNWRITTEN = 64 * 1024 * 1024;
const HISTORY_SIZE = 500;

interface Keyboard {
  readonly prompt: string;
  /** Whose history to keep. */
  readonly site: string;
  onCommand(text: string): void;
  onInterrupt(): void;
  onEnd(): void;
}

export class ConsoleScreen {
  private readonly hasColour = process.stdout.isTTY && process.stdout.hasColors();
  private editor: Interface | undefined;
  private waiting: ConsoleLine[] = [];
  private skipped = 0;
  private frame: NodeJS.Timeout | undefined;

  print(lines: readonly ConsoleLine[]): void {
    this.waiting.push(...lines);
    const { stdout } = process;
    const room = stdout.isTTY ? FRAME_LINES : stdout.writableLength > MOST_UNWRITTEN ? 0 : Infinity;
    this.skipped += this.waiting.splice(0, this.waiting.length - room).length;
    if (stdout.isTTY) this.frame ??= setTimeout(() => this.paint(), FRAME_MS);
    else this.paint();
  }

  /** Takes commands from standard input, with editing and history if that and the output are a terminal. */
  listen(keyboard: Keyboard): void {
    const { stdin: input, stdout } = process;
    const terminal = Boolean(input.isTTY && stdout.isTTY);
    const historyFile = join(stateFolder(keyboard.site), 'history');
    const history = terminal ? readHistory(historyFile) : [];
    const output = terminal ? stdout : undefined;
    const { prompt } = keyboard;
    const editor = createInterface({ input, output, terminal, prompt, history, historySize: HISTORY_SIZE });
    this.editor = editor;
    editor.on('line', (line) => {
      const text = line.trim();
      if (terminal) {
        // The engine echoes the command, with its time.
        moveCursor(stdout, 0, -Math.ceil((prompt.length + line.length + 1) / (stdout.columns || Infinity)) || -1);
        clearScreenDown(stdout);
        editor.prompt();
        // Replies may be passwords.
        if (text !== '' && !mayHoldReply(text)) quietly(() => appendFileSync(historyFile, `${text}\n`));
      }
      if (text !== '') keyboard.onCommand(text);
    });
    editor.on('SIGINT', () => {
      if (editor.line === '') return keyboard.onInterrupt();
      editor.write(null, { ctrl: true, name: 'e' });
      editor.write(null, { ctrl: true, name: 'u' });
    });
    editor.on('error', () => editor.close());
    editor.on('close', () => {
      if (this.editor !== editor) return;
      this.closeEditor();
      keyboard.onEnd();
    });
    if (terminal) editor.prompt();
  }

  /** Gives the keyboard back. Lines can still be printed. */
  closeEditor(): void {
    const { editor } = this;
    this.paint();
    this.eraseCommandLine();
    this.editor = undefined;
    editor?.close();
    if (editor) process.stdin.destroy();
  }

  private eraseCommandLine(): void {
    if (!this.editor?.terminal) return;
    moveCursor(process.stdout, 0, -this.editor.getCursorPos().rows);
    cursorTo(process.stdout, 0);
    clearScreenDown(process.stdout);
    // Otherwise readline, in redrawing a command that had wrapped, would go up over the lines printed meanwhile.
    Object.assign(this.editor, { prevRows: 0 });
  }

  private paint(): void {
    this.frame = undefined;
    if (this.waiting.length === 0) return;
    const lines = this.skipped > 0 ? [skippedLine(this.skipped), ...this.waiting] : this.waiting;
    this.waiting = [];
    this.skipped = 0;
    const painted = lines.map(({ text, tone }) =>
      this.hasColour && tone !== 'plain' ? `\x1b[${COLOURS[tone]}m${text}\x1b[0m` : text,
    );
    this.eraseCommandLine();
    process.stdout.write(`${painted.join('\n')}\n`);
    if (this.editor?.terminal) this.editor.prompt(true);
  }
}

/** History is a convenience: a missing file or a full disk must not cost a command. */
function quietly<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}

/** The newest first. The file is cut back to them. */
function readHistory(file: string): string[] {
  const all = quietly(() => readFileSync(file, 'utf8').split('\n').filter(Boolean)) ?? [];
  const kept = all.slice(-HISTORY_SIZE);
  if (kept.length < all.length) quietly(() => writeFileSync(file, `${kept.join('\n')}\n`));
  return kept.reverse();
}
