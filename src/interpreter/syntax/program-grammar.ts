/** The program as a whole, and the text in it that can never run. */
import { EOF, type ILookaheadStrategy } from 'chevrotain';
import type { Source } from '../source/source.js';
import { BlockGrammar } from './block-grammar.js';
import { endsFlow, inUnusedRoutine } from './dead-code.js';
import { DECISIONS } from './decisions.js';
import { SyntaxFault } from './fault.js';
import { NO_SOURCE } from './grammar-base.js';
import { useDecisions } from './lookahead.js';
import { T, type Token } from './tokens.js';
import type { Instruction } from './tree.js';

/** The errors of a THEN, ELSE, WHEN, OTHERWISE or END that belongs to nothing. */
const STRAY_KEYWORD = new Set(['8.1', '8.2', '9.1', '9.2', '10.1']);
/** Each one that may be let pass costs a look at the whole program. */
const MAX_STRAYS = 10;

/** Given to go on after a fault, and not to throw it. */
interface Recovery {
  /** Whether text that can never run may also hold what the scanner refuses, such as a lone quote. */
  readonly skipsAnyText: boolean;
}

interface Outcome {
  readonly body: Instruction[];
  readonly faults: SyntaxFault[];
  readonly skippedText: SyntaxFault[];
  readonly isWhole: boolean;
}

/** Thrown to leave all the instructions around a fault that is let pass. */
class UnusedRoutine {
  constructor(readonly fault: SyntaxFault) {}
}

export class ProgramGrammar extends BlockGrammar {
  private body: Instruction[] = [];
  private skippedText: SyntaxFault[] = [];
  private skipsAnyText = false;
  private strays = 0;

  /** @param analysis Has chevrotain check and analyse the grammar, in place of using the decisions that are stored. */
  constructor(analysis?: ILookaheadStrategy) {
    super(analysis);
    if (analysis) this.performSelfAnalysis();
    else useDecisions(this, DECISIONS);
  }

  read(source: Source, tokens: Token[], recovery?: Recovery): Outcome {
    this.start(source, tokens, recovery);
    try {
      const isWhole = this.readToEnd();
      return { body: this.body, faults: this.faults ?? [], skippedText: this.skippedText, isWhole };
    } finally {
      // This instance lives for ever, and the program should not.
      this.start(NO_SOURCE, []);
    }
  }

  private start(source: Source, tokens: Token[], recovery?: Recovery): void {
    this.begin(source, tokens);
    this.body = [];
    this.skippedText = [];
    this.faults = recovery && [];
    this.skipsAnyText = recovery?.skipsAnyText ?? false;
    this.strays = this.openSelects = this.excusedEnds = 0;
    this.missingEnds = recovery ? countMissingEnds(tokens) : 0;
  }

  /** False if a limit ended the reading. */
  private readToEnd(): boolean {
    for (;;) {
      try {
        this.program();
        return true;
      } catch (thrown) {
        if (thrown instanceof UnusedRoutine) this.skipToLabel(thrown.fault);
        else if (thrown instanceof SyntaxFault && this.faults) {
          this.faults.push(thrown);
          return false;
        } else throw thrown;
      }
    }
  }

  /** A stray keyword in a routine that nothing calls is let pass, as on TSO/E. */
  protected override report(fault: SyntaxFault): void {
    const mayPass = STRAY_KEYWORD.has(fault.id) && this.strays++ < MAX_STRAYS;
    if (mayPass && inUnusedRoutine(this.peek(), this.body, this.input as Token[])) throw new UnusedRoutine(fault);
    super.report(fault);
  }

  /** program: instruction* */
  private readonly program = this.RULE('program', (): void => {
    for (;;) {
      let reachable = true;
      this.MANY(() => {
        const instruction = this.SUBRULE(this.instruction);
        if (this.RECORDING_PHASE) return;
        this.append(this.body, instruction);
        reachable = instruction.kind === 'label' || (reachable && !endsFlow(instruction));
        if (!reachable) this.readUnreachableCommands();
      });
      if (this.at(EOF)) return;
      this.readStrayClause(this.body);
    }
  });

  /** TSO/E parses only what it runs, so execs keep panels and data after an EXIT. Such text is skipped to a label. */
  private readUnreachableCommands(): void {
    const { faults } = this;
    this.faults = undefined;
    try {
      while (!startsWithKeyword(this.peek())) {
        this.refuseStrayPunctuation();
        this.body.push(this.SUBRULE(this.instruction));
      }
      this.faults = faults;
    } catch (thrown) {
      this.faults = faults;
      if (!(thrown instanceof SyntaxFault)) throw thrown;
      this.skipToLabel(thrown);
    }
  }

  private skipToLabel(fault: SyntaxFault): void {
    let refused: SyntaxFault | undefined;
    for (; !this.at(T.Label) && !this.at(EOF); this.SKIP_TOKEN()) {
      const { fault: unscanned } = this.peek();
      // An open comment may hide routines that do run.
      if (!this.skipsAnyText || unscanned?.id === '6.1') refused ??= unscanned;
    }
    if (refused) this.report(refused);
    else this.skippedText.push(fault);
    this.resetCounts();
    this.openSelects = 0;
  }
}

function countMissingEnds(tokens: readonly Token[]): number {
  let count = 0;
  for (const { tokenType } of tokens) {
    if (tokenType === T.Do || tokenType === T.Select) count++;
    else if (tokenType === T.End) count--;
  }
  return count;
}

function startsWithKeyword({ tokenType }: Token): boolean {
  return ![T.Symbol, T.String, T.Operator, T.Not, T.Open, T.Close, T.Comma, T.Colon, T.Fault].includes(tokenType);
}
