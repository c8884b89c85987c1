/** The instructions that hold others, and the program as a whole. */
import { EOF } from 'chevrotain';
import { quoted, RexxError } from '../errors.js';
import type { Source } from '../source/source.js';
import { ClauseGrammar } from './clause-grammar.js';
import { endsFlow, inUnusedRoutine } from './dead-code.js';
import { MAX_CHAIN, NO_SOURCE, type Unplaced } from './grammar-base.js';
import { T, type Token } from './tokens.js';
import type { Clause, Expression, Instruction, InstructionOf, LoopControl, When } from './tree.js';

type Loop = InstructionOf<'loop'>;

/** `IF condition THEN body`, or the same with WHEN. */
interface Guarded extends When {
  body: Instruction[];
}

/** The errors of a THEN, ELSE, WHEN, OTHERWISE or END that belongs to nothing. */
const STRAY_KEYWORD = new Set(['8.1', '8.2', '9.1', '9.2', '10.1']);
/** Each one that is let pass costs a look at the whole program. */
const MAX_STRAYS = 10;

export class ProgramGrammar extends ClauseGrammar {
  /** @param validate Whether chevrotain checks the grammar, which only its test needs. */
  constructor(validate = false) {
    super(validate);
    this.performSelfAnalysis();
  }

  /** @param skippedText Receives the first fault of each stretch of text that can never run and is left out. */
  read(source: Source, tokens: Token[], skippedText: RexxError[]): Instruction[] {
    this.begin(source, tokens);
    try {
      return this.readToEnd(tokens, skippedText);
    } finally {
      // This instance lives for ever, and the tokens should not.
      this.begin(NO_SOURCE, []);
    }
  }

  /** A stray keyword in a routine that nothing calls is let pass, as on TSO/E. */
  private readToEnd(tokens: readonly Token[], skippedText: RexxError[]): Instruction[] {
    const body: Instruction[] = [];
    for (let strays = 0; ; strays++) {
      try {
        this.program(body, skippedText);
        return body;
      } catch (error) {
        const isStray = error instanceof RexxError && STRAY_KEYWORD.has(error.id) && strays < MAX_STRAYS;
        if (!isStray || !inUnusedRoutine(this.peek(), body, tokens)) throw error;
        this.skipToLabel(error, skippedText);
      }
    }
  }

  /** program: instruction* */
  private readonly program = this.RULE('program', (body: Instruction[] = [], skippedText: RexxError[] = []): void => {
    let reachable = true;
    this.MANY(() => {
      const instruction = this.SUBRULE(this.instruction);
      body.push(instruction);
      reachable = instruction.kind === 'label' || (reachable && !endsFlow(instruction));
      if (!reachable) this.readUnreachableCommands(body, skippedText);
    });
    if (!this.at(EOF)) this.refuseStrayClause();
  });

  /** block: instruction* */
  private readonly block = this.RULE('block', (): Instruction[] => {
    const body: Instruction[] = [];
    this.MANY(() => body.push(this.SUBRULE(this.instruction)));
    return body;
  });

  /** instruction: Label | if | do | select | (assignment | evaluate | call | ... | NOP | expression) ";" */
  private readonly instruction: () => Instruction = this.RULE('instruction', () => this.OR(this.instructions));

  private readonly instructions = [
    { ALT: (): Instruction => this.label() },
    { ALT: (): Instruction => this.SUBRULE(this.if) },
    { ALT: (): Instruction => this.SUBRULE(this.do) },
    { ALT: (): Instruction => this.SUBRULE(this.select) },
    {
      ALT: (): Instruction => {
        const first = this.peek();
        const unplaced = this.OR1(this.singleClauses);
        const clause = this.endClause(first);
        return this.RECORDING_PHASE ? (unplaced as Instruction) : Object.assign(unplaced, clause);
      },
    },
  ];

  private readonly singleClauses: { ALT: () => Unplaced }[] = [
    ...[
      ...[this.assignment, this.evaluate, this.call, this.signal, this.jump, this.parse, this.shortParse],
      ...[this.procedure, this.drop, this.upper, this.numeric, this.trace, this.address],
    ].map((rule) => ({ ALT: () => this.SUBRULE(rule) })),
    { ALT: () => this.take(T.Nop) && { kind: 'nop' } },
    { ALT: () => ({ kind: 'command', value: this.SUBRULE(this.expression) }) },
  ];

  /** if: IF guarded (ELSE IF guarded)* (ELSE branch)?. The loop keeps a long ELSE IF chain off the stack. */
  private readonly if = this.RULE('if', (): Instruction => {
    const outerElseIfs = this.elseIfs;
    this.enter(this.peek());
    const earlier: [Guarded, Token][] = [];
    let last = this.SUBRULE(this.guarded, { ARGS: [this.take(T.If)] });
    this.MANY({
      GATE: () => this.peek(2).tokenType === T.If,
      DEF: () => {
        earlier.push([last, this.take(T.Else)]);
        if (++this.elseIfs > MAX_CHAIN)
          this.fail('11.1', `ELSE IF follows itself more than ${MAX_CHAIN} times; use SELECT`);
        last = this.SUBRULE1(this.guarded, { ARGS: [this.take(T.If, 1)] });
      },
    });
    const afterThen = this.peek();
    const otherwise = this.OPTION(() => this.SUBRULE(this.branch, { ARGS: [this.take(T.Else, 1)] }));
    this.leave();
    this.elseIfs = outerElseIfs;
    return earlier.reduceRight(
      (rest, [link, keyword]) => ifInstruction(link, keyword, [rest]),
      ifInstruction(last, afterThen, otherwise),
    );
  });

  /** guarded: expression ";"? THEN branch */
  private readonly guarded = this.RULE('guarded', (keyword: Token = this.peek()): Guarded => {
    const condition = this.SUBRULE(this.expression);
    const { line, column, endLine, endColumn } = this.clauseFrom(keyword);
    if (!this.at(T.Then)) this.refuseStrayPunctuation();
    this.OPTION(() => this.take(T.Terminator));
    if (!this.at(T.Then)) {
      this.expected(keyword.image === 'IF' ? '18.1' : '18.2', `THEN for the ${keyword.image} on line ${line}`);
    }
    const then = this.take(T.Then);
    const body = this.SUBRULE(this.branch, { ARGS: [then] });
    return { condition, thenAt: extentOf(then), body, line, column, endLine, endColumn };
  });

  /** branch: Label* instruction */
  private readonly branch = this.RULE('branch', (keyword: Token = this.peek()): Instruction[] => {
    const body: Instruction[] = [];
    this.MANY(() => body.push(this.label()));
    const afterThen = keyword.image === 'THEN';
    if (this.at(EOF)) this.fail(afterThen ? '14.3' : '14.4', `${keyword.image} needs an instruction after it`, keyword);
    if (this.at(T.End))
      this.expected(afterThen ? '10.5' : '10.6', `an instruction after ${keyword.image}, if only NOP`);
    this.refuseStrayClause();
    body.push(this.SUBRULE(this.instruction));
    return body;
  });

  /** select: SELECT ";" (Label | WHEN guarded)+ (OTHERWISE block)? end */
  private readonly select = this.RULE('select', (): Instruction => {
    const keyword = this.take(T.Select);
    const clause = this.endClause(keyword);
    this.enter(keyword);
    const whens: Guarded[] = [];
    let labels: Instruction[] = [];
    this.MANY(() =>
      this.OR([
        { ALT: () => void labels.push(this.label()) },
        {
          ALT: () => {
            const when = this.SUBRULE(this.guarded, { ARGS: [this.take(T.When)] });
            whens.push(labels.length === 0 ? when : this.ACTION(() => ({ ...when, body: labels.concat(when.body) })));
            labels = [];
          },
        },
      ]),
    );
    const last = whens.at(-1);
    if (last && labels.length > 0) last.body = last.body.concat(labels);
    if (!this.at(EOF) && !(last && (this.at(T.Otherwise) || this.at(T.End)))) {
      if (this.at(T.Else) || this.at(T.Then)) this.refuseStrayClause();
      const words = last ? 'WHEN, OTHERWISE or END' : 'WHEN';
      this.expected(last ? '7.2' : '7.1', `${words} for the SELECT on line ${keyword.line}`);
    }
    const afterWhens = this.peek();
    const otherwise = this.OPTION(() => this.take(T.Otherwise) && this.SUBRULE(this.block));
    const end = this.SUBRULE(this.end, { ARGS: [keyword] });
    this.leave();
    return { kind: 'select', whens, otherwise, otherwiseAt: otherwise && extentOf(afterWhens), end, ...clause };
  });

  /** do: DO (control | FOREVER | expression)? ((WHILE | UNTIL) expression)? ";" block end */
  private readonly do = this.RULE('do', (): Instruction => {
    const keyword = this.take(T.Do);
    const repeats = !this.at(T.Terminator);
    const control = this.OPTION(() => this.loopControl());
    if (control === undefined && this.recognise(['FOREVER'])) this.checkAfterForever();
    this.OPTION1(() => this.take(T.Subkeyword));
    const count = this.OPTION2(this.someExpression);
    const condition = this.OPTION3(() => this.loopCondition());
    if (this.at(T.LoopLimit) || this.at(T.LoopCondition)) this.misplacedLoopKeyword();
    const { line, column, endLine, endColumn } = this.endClause(keyword);
    this.enter(keyword);
    const body = this.SUBRULE(this.block);
    const end = this.SUBRULE(this.end, { ARGS: [keyword, this.ACTION(() => control?.variable.name)] });
    this.leave();
    if (!repeats) return { kind: 'group', body, end, line, column, endLine, endColumn };
    return { kind: 'loop', control, count, condition, body, end, line, column, endLine, endColumn };
  });

  /** end: END name? ";" */
  private readonly end = this.RULE('end', (opener: Token = this.peek(), variable?: string): Clause => {
    const isDo = opener.image === 'DO';
    if (this.at(EOF)) this.fail(isDo ? '14.1' : '14.2', `this ${opener.image} has no END`, opener);
    if (!this.at(T.End)) this.refuseStrayClause();
    const keyword = this.take(T.End);
    if (!this.at(T.Terminator) && !this.atVariable()) this.expected('21.1', "a loop's variable or nothing after END");
    const name = this.OPTION(() => this.take(T.Symbol));
    if (name && name.image !== variable) {
      const has = variable === undefined ? 'has no variable' : `has the variable ${variable}`;
      const detail = `END names ${quoted(name.image)}, but its ${opener.image} on line ${opener.line} ${has}`;
      this.fail(!isDo ? '10.4' : variable === undefined ? '10.3' : '10.2', detail, name);
    }
    return this.endClause(keyword);
  });

  /** TSO/E parses only what it runs, so execs keep panels and data after an EXIT. Such text is skipped to a label. */
  private readUnreachableCommands(body: Instruction[], skippedText: RexxError[]): void {
    try {
      while (!startsWithKeyword(this.peek())) {
        this.refuseStrayPunctuation();
        body.push(this.SUBRULE(this.instruction));
      }
    } catch (error) {
      if (!(error instanceof RexxError)) throw error;
      this.skipToLabel(error, skippedText);
    }
  }

  private skipToLabel(fault: RexxError, skippedText: RexxError[]): void {
    skippedText.push(fault);
    while (!this.at(T.Label) && !this.at(EOF)) this.SKIP_TOKEN();
    this.resetCounts();
  }

  private label(): Instruction {
    const { image, line, column, endLine, endColumn } = this.take(T.Label);
    return { kind: 'label', name: image, line, column, endLine, endColumn };
  }

  /** control: Target "=" expression ((TO | BY | FOR) expression)*, each keyword at most once */
  private loopControl(): LoopControl {
    const variable = this.target();
    this.take(T.Operator);
    const start = this.SUBRULE1(this.expression);
    const limits: { keyword: 'TO' | 'BY' | 'FOR'; value: Expression }[] = [];
    this.MANY(() => {
      if (limits.some(({ keyword }) => keyword === this.peek().image)) this.misplacedLoopKeyword();
      const keyword = this.take(T.LoopLimit).image as 'TO' | 'BY' | 'FOR';
      limits.push({ keyword, value: this.SUBRULE2(this.expression) });
    });
    return { variable, start, limits };
  }

  /** condition: (WHILE | UNTIL) expression */
  private loopCondition(): Loop['condition'] {
    const keyword = this.take(T.LoopCondition).image as 'WHILE' | 'UNTIL';
    return { keyword, value: this.SUBRULE3(this.expression) };
  }

  private checkAfterForever(): void {
    const next = this.peek(2);
    if (next.tokenType === T.Terminator || next.tokenType === T.LoopCondition) return;
    this.fail('25.16', `only WHILE or UNTIL may follow FOREVER; found ${quoted(next.image)}`, next);
  }

  private misplacedLoopKeyword(): void {
    const form = 'DO name = start TO end BY step FOR count, each at most once, and then WHILE or UNTIL';
    this.fail('27.1', `${this.peek().image} is out of place; the form is ${form}`);
  }

  /** Refuses a clause that can start no instruction. */
  private refuseStrayClause(): void {
    if (this.at(T.Then)) this.fail('8.1', 'this THEN belongs to no IF or WHEN');
    if (this.at(T.Else)) this.fail('8.2', 'this ELSE belongs to no IF; THEN takes one instruction, or DO ... END');
    if (this.at(T.When)) this.fail('9.1', 'this WHEN is not directly in a SELECT; an END may be missing before it');
    if (this.at(T.Otherwise)) this.fail('9.2', 'this OTHERWISE follows no WHEN; an END may be missing before it');
    if (this.at(T.End)) this.fail('10.1', 'this END belongs to no DO or SELECT');
    this.refuseStrayPunctuation();
  }
}

function startsWithKeyword({ tokenType }: Token): boolean {
  return ![T.Symbol, T.String, T.Operator, T.Not, T.Open, T.Close, T.Comma, T.Colon].includes(tokenType);
}

function extentOf({ line, column, endLine, endColumn }: Token): Clause {
  return { line, column, endLine, endColumn };
}

/** @param next The token after the THEN branch, which is ELSE if there is an `otherwise`. */
function ifInstruction(link: Guarded, next: Token, otherwise: Instruction[] | undefined): Instruction {
  const { condition, thenAt, body, line, column, endLine, endColumn } = link;
  const otherwiseAt = otherwise && extentOf(next);
  return { kind: 'if', condition, thenAt, then: body, otherwiseAt, otherwise, line, column, endLine, endColumn };
}
