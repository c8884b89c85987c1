/** The lines of a trace, in TSO/E's format. */
import type { Step } from '../compiler/steps.js';
import type { Exec } from '../exec.js';
import { skipBlanksBack } from '../strings/words.js';
import { linesOf } from './fragments.js';
import type { Frame } from './frame.js';

const MARGIN = ' '.repeat(6);
const MAX_INDENT = 40;

export class TraceListing {
  /** Only the first clause traced on a line has its number. */
  private lastShown: { source: readonly string[]; line: number } | undefined;

  constructor(private readonly exec: Exec) {}

  clause(step: Step): void {
    const { line, column, endLine, endColumn } = step.clause;
    const { interpretation, scope } = this.exec.frame;
    const source = interpretation ? linesOf(interpretation.code) : scope.image.program.source.lines;
    // A shared fragment's columns are those of the first string of its shape, so the whole line is shown.
    const whole = this.exec.frame.region.variant.unit.parameters.size > 0;
    const numbered = !interpretation && (this.lastShown?.source !== source || this.lastShown.line !== line);
    if (!interpretation) this.lastShown = { source, line };
    source.slice(line - 1, endLine).forEach((content, i) => {
      const part = whole
        ? content
        : content.slice(i === 0 ? column - 1 : 0, line + i === endLine ? endColumn : undefined);
      // Not `trimEnd`, which takes the last byte of à for a no-break space.
      const shown = part.slice(0, skipBlanksBack(part, part.length));
      const number = numbered && i === 0 ? String(line).padStart(MARGIN.length) : MARGIN;
      this.write(`${number} ${i > 0 ? '*,*' : '*-*'} ${this.indent(step)}${shown}${step.role === 'label' ? ':' : ''}`);
    });
  }

  /** Control characters would act on the terminal, so they show as `?`, as on TSO/E. */
  value(tag: string, value: string): void {
    const printable = value.replace(/[^ -~\x80-\xff]/g, '?');
    this.write(`${MARGIN} ${tag}   ${this.indent(this.exec.frame.currentStep)}"${printable}"`);
  }

  note(text: string): void {
    this.write(`${MARGIN} +++ ${text} +++`);
  }

  private indent({ nesting }: Step): string {
    let width = nesting;
    for (let frame: Frame | undefined = this.exec.frame; frame && width < MAX_INDENT; frame = frame.caller) {
      for (let level = frame.interpretation; level && width < MAX_INDENT; level = level.outer) {
        width += (level.variant.unit.steps[level.step] as Step).nesting + 1;
      }
      if (frame.purpose?.kind === 'program') break;
      width += (frame.caller?.currentStep.nesting ?? 0) + 1;
    }
    return ' '.repeat(Math.min(width, MAX_INDENT));
  }

  private write(line: string): void {
    this.exec.terminal.writeError(`${line}\n`);
  }
}
