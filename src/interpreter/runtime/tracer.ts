/** What each TRACE setting shows, and when interactive tracing pauses. */
import type { Step } from '../compiler/steps.js';
import { showError } from '../error-catalogue.js';
import { quoted, RexxError } from '../errors.js';
import type { Exec } from '../exec.js';
import { isNumber } from '../numbers/parse.js';
import { wholeNumber } from '../numbers/whole.js';
import { after } from '../pending.js';
import { text, type Value } from '../value.js';
import { finishInterpreting, startInterpreting } from './fragments.js';
import type { Frame, Interpretation } from './frame.js';
import { TraceListing } from './trace-listing.js';
import { changedTrace, TRACE_OPTIONS } from './trace-setting.js';

const UNPAUSED = new Set(['call', 'signal', 'return', 'exit', 'interpret', 'trace']);

/** A pause after `step`, before `nextStep`, with the line that was typed at it. */
interface Pause {
  readonly frame: Frame;
  readonly step: number;
  readonly nextStep: number;
  input?: Interpretation | undefined;
  /** Set when the typed line changed the tracing, which ends the pause. */
  over?: boolean;
}

export class Tracer {
  private clauseShown = false;
  private pausesAfter: { frame: Frame; step: number } | undefined;
  private pause: Pause | undefined;
  /** Pauses to skip, or if negative, clauses to leave untraced. */
  private skips = 0;
  private announced = false;
  private readonly listing: TraceListing;

  constructor(private readonly exec: Exec) {
    this.listing = new TraceListing(exec);
  }

  /** Whether a line typed at a pause is running. It is not traced, and leaves RC alone. */
  get readsInput(): boolean {
    const { pause } = this;
    if (!pause) return false;
    let frame: Frame | undefined = this.exec.frame;
    while (frame && frame !== pause.frame) frame = frame.caller;
    let level = frame?.interpretation;
    while (level && level !== pause.input) level = level.outer;
    // The line may have gone elsewhere, by SIGNAL or RETURN.
    if (!level) this.pause = undefined;
    return level !== undefined;
  }

  /** The TRACE instruction. A program cannot take interactive tracing away from the person at it. */
  instruction(value: Value): void {
    if (this.exec.frame.settings.trace.interactive && !this.readsInput) return;
    if (!isNumber(value)) return this.change(text(value));
    const count = wholeNumber(value);
    if (count === undefined) throw new RexxError('26.7', `TRACE needs a whole number; found ${quoted(text(value))}`);
    this.skips = count;
    if (this.pause) this.pause.over = true;
  }

  change(request: string): void {
    const { exec } = this;
    const { settings } = exec.frame;
    const trace = changedTrace(settings.trace, request);
    if (!trace) throw new RexxError('24.1', `TRACE takes ${TRACE_OPTIONS}; found ${quoted(request)}`);
    if (this.pause) this.pause.over = true;
    if (trace === settings.trace) return;
    exec.frame.settings = settings.with({ trace });
    exec.interrupted = true;
    if (trace.letter === 'S') this.scan();
  }

  /** Reports the step that starts. */
  clause(): void {
    const { frame } = this.exec;
    const step = frame.currentStep;
    const { letter } = frame.settings.trace;
    this.clauseShown = false;
    if (this.readsInput || !('ARI'.includes(letter) || (letter === 'L' && step.role === 'label'))) return;
    if (this.skips < 0) return void this.skips++;
    this.showClause(step);
    const flows = step.kind === 'instruction' ? UNPAUSED.has(step.instruction.kind) : step.kind !== 'branch';
    if (!flows || letter === 'L') this.pauseAfterClause();
  }

  /** The labels and PROCEDURE that a call has just passed. */
  procedureHeading(from: number, to: number): void {
    const { frame } = this.exec;
    for (frame.step = from; frame.step < to; frame.step++) this.clause();
    this.pausesAfter = undefined;
  }

  /** `>>>` and `>.>` show under TRACE R and I; the other tags under I alone. */
  value(tag: string, value: Value): void {
    const { letter } = this.exec.frame.settings.trace;
    const shown = letter === 'I' || (letter === 'R' && (tag === '>>>' || tag === '>.>'));
    if (shown && this.clauseShown && !this.readsInput) this.listing.value(tag, text(value));
  }

  /** The result of a whole expression, which TRACE I has shown already as its last step. */
  result(value: Value): void {
    if (this.exec.frame.settings.trace.letter === 'R') this.value('>>>', value);
  }

  command(command: string): void {
    const { letter } = this.exec.frame.settings.trace;
    if (this.readsInput || (letter !== 'C' && letter !== 'A')) return;
    if (letter === 'C') this.showClause(this.exec.frame.currentStep);
    this.listing.value('>>>', command);
    this.pauseAfterClause();
  }

  commandFailed(command: string, rc: string | number, condition: 'ERROR' | 'FAILURE'): void {
    const { letter } = this.exec.frame.settings.trace;
    if (letter === 'O' || letter === 'L' || (condition === 'ERROR' && (letter === 'N' || letter === 'F'))) return;
    if ('NFE'.includes(letter) && !this.readsInput) {
      this.showClause(this.exec.frame.currentStep);
      this.listing.value('>>>', command);
      this.pauseAfterClause();
    }
    this.listing.note(`RC(${rc})`);
  }

  /** Called between clauses; pauses if the one before asks for it. */
  beforeStep(nextStep: number): void {
    const { frame } = this.exec;
    const due = this.pausesAfter;
    this.pausesAfter = undefined;
    if (due?.frame !== frame || !frame.settings.trace.interactive) return;
    if (this.skips > 0) return void this.skips--;
    if (!this.announced) this.listing.note('Interactive trace. TRACE OFF to end debug, ENTER to continue.');
    this.announced = true;
    this.prompt({ ...due, nextStep });
  }

  /** Called as interpreted code ends, which may be the line typed at a pause. */
  finishFragment(): void {
    const { pause } = this;
    const { frame } = this.exec;
    const typed = pause?.input === frame.interpretation;
    finishInterpreting(frame);
    if (!typed || !pause) return;
    this.pause = undefined;
    if (!pause.over) this.prompt({ ...pause, input: undefined });
  }

  /** A mistake in a line typed at a pause is shown, and the program stays paused. */
  recovers(error: RexxError): boolean {
    const { pause, exec } = this;
    if (!pause || !this.readsInput) return false;
    showError(error, this.exec.terminal);
    exec.frame = pause.frame;
    pause.frame.interpretation = pause.input;
    this.finishFragment();
    return true;
  }

  private prompt(pause: Pause): void {
    const { exec } = this;
    exec.awaits(after(exec.terminal.readLine(), (line) => this.obey(pause, line?.trim() ?? '')));
  }

  private obey(pause: Pause, line: string): void {
    if (line === '') return;
    if (line === '=') return pause.frame.goTo(pause.step);
    try {
      startInterpreting(pause.frame, line, pause.nextStep);
      this.pause = { ...pause, input: pause.frame.interpretation };
    } catch (error) {
      if (!(error instanceof RexxError)) throw error;
      showError(error, this.exec.terminal);
      this.prompt(pause);
    }
  }

  private pauseAfterClause(): void {
    const { frame } = this.exec;
    if (!frame.settings.trace.interactive) return;
    this.pausesAfter = { frame, step: frame.step };
    this.exec.interrupted = true;
  }

  /** TRACE SCAN lists the rest of the program and runs none of it. */
  private scan(): void {
    const { frame } = this.exec;
    const rest = frame.region.variant.unit.steps.slice(frame.step + 1);
    for (const step of rest.filter(({ role }) => role !== 'hidden')) this.showClause(step);
    this.exec.exit(undefined);
  }

  private showClause(step: Step): void {
    this.listing.clause(step);
    this.clauseShown = true;
  }
}
