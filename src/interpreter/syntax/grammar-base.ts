/**
 * What all productions share. The grammar is LL(1) and builds the tree as it goes. Each production checks the next
 * token before it commits, so that a fault gets the standard's number and chevrotain never builds an error of its own.
 * To analyse the grammar, chevrotain runs each production with dummy tokens; `ACTION` skips what must not run then.
 */
import { EmbeddedActionsParser, EOF, type ILookaheadStrategy, type TokenType } from 'chevrotain';
import { quoted, type ErrorId } from '../errors.js';
import type { Position, Source } from '../source/source.js';
import { SyntaxFault } from './fault.js';
import { isConstantSymbol, isNumberSymbol, variableFromSymbol } from './symbols.js';
import { retype, T, type Token } from './tokens.js';
import type { Clause, Instruction, Literal, Variable } from './tree.js';

/** Of DO, IF, SELECT, parentheses and prefix operators, all together. It bounds the parser's own recursion. */
const MAX_NESTING = 200;
/** Of the operators in a clause and the ELSE IFs that lead to it. It bounds the depth of the tree. */
export const MAX_CHAIN = 2000;

export const NO_SOURCE: Source = { name: '', lines: [] };

type WithoutClause<I> = I extends unknown ? Omit<I, keyof Clause> : never;
/** An instruction whose clause has not been read to its end. */
export type Unplaced = WithoutClause<Instruction>;

export function literal(value: string, { line, column }: Position, isQuoted = false): Literal {
  return { kind: 'literal', value, quoted: isQuoted, line, column };
}

export function describeToken(token: Token): string {
  if (token.tokenType === EOF) return 'the end of the program';
  if (token.tokenType === T.Terminator) return 'the end of the clause';
  return token.tokenType === T.String ? `the string ${quoted(token.image)}` : quoted(token.image);
}

export function oneOf(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words.join('');
}

export abstract class GrammarBase extends EmbeddedActionsParser {
  private source = NO_SOURCE;
  private blocks = 0;
  /** The parentheses and prefix operators that are open in this clause. */
  private nesting = 0;
  private operators = 0;
  protected elseIfs = 0;

  constructor(lookaheadStrategy: ILookaheadStrategy | undefined) {
    super(Object.values(T), lookaheadStrategy ? { lookaheadStrategy } : {});
  }

  protected begin(source: Source, tokens: Token[]): void {
    this.source = source;
    this.input = tokens;
    this.resetCounts();
  }

  protected resetCounts(): void {
    this.blocks = this.nesting = this.operators = this.elseIfs = 0;
  }

  protected peek(distance = 1): Token {
    return this.LA(distance) as Token;
  }

  protected at(type: TokenType): boolean {
    return this.LA(1).tokenType === type;
  }

  protected atVariable(): boolean {
    return this.at(T.Symbol) && !isConstantSymbol(this.peek().image);
  }

  /** Whether the next token can start an operand. */
  protected atOperand(): boolean {
    const { tokenType: type, image } = this.peek();
    if (type === T.Operator) return image === '+' || image === '-';
    return type === T.Symbol || type === T.String || type === T.Open || type === T.Not;
  }

  /** CONSUME, for our own kind of token. `index` tells apart the uses of one type in a production. */
  protected take(type: TokenType, index = 0): Token {
    return this.consume(index, type) as Token;
  }

  protected faultAt(id: ErrorId, detail: string, token: Token = this.peek()): SyntaxFault {
    return new SyntaxFault(id, detail, this.source, token);
  }

  protected unexpected(id: ErrorId, what: string): SyntaxFault {
    const next = this.peek();
    const detail = `expected ${what}; found ${describeToken(next)}`;
    return this.faultAt(id, detail, next.tokenType === EOF ? this.peek(0) : next);
  }

  protected fail(id: ErrorId, detail: string, token?: Token): void {
    if (!this.RECORDING_PHASE) throw this.faultAt(id, detail, token);
  }

  protected expected(id: ErrorId, what: string): void {
    if (!this.RECORDING_PHASE) throw this.unexpected(id, what);
  }

  /** Makes the next token a Subkeyword if it is one of the words. */
  protected recognise(words: readonly string[]): boolean {
    const next = this.peek();
    if (next.tokenType === T.Symbol && words.includes(next.image)) retype(next, T.Subkeyword);
    return next.tokenType === T.Subkeyword;
  }

  /** Takes one of the words. `after` says what stands before it, for the error. */
  protected subkeyword<const W extends string>(words: readonly W[], id: ErrorId, after: string, index = 0): W {
    if (!this.recognise(words)) this.expected(id, `${oneOf(words)} after ${after}`);
    return this.take(T.Subkeyword, index).image as W;
  }

  /** Takes the name of a variable. */
  protected variableName(id: ErrorId, where: string, index = 0): Variable {
    if (!this.atVariable()) this.expected(id, `the name of a variable ${where}`);
    const token = this.take(T.Symbol, index);
    return variableFromSymbol(token.image, token);
  }

  /** Takes the symbol before the `=` of an assignment or a loop. */
  protected target(): Variable {
    const token = this.take(T.Target);
    const { image } = token;
    if (isConstantSymbol(image)) {
      const id = isNumberSymbol(image) ? '31.1' : image.startsWith('.') ? '31.3' : '31.2';
      this.fail(
        id,
        `${quoted(image)} is a constant; a variable's name starts with neither a digit nor a period`,
        token,
      );
    }
    return variableFromSymbol(image, token);
  }

  protected enterBlock(keyword: Token): void {
    this.blocks++;
    this.checkDepth(keyword);
  }

  protected leaveBlock(): void {
    this.blocks--;
  }

  protected enter(token: Token): void {
    this.nesting++;
    this.checkDepth(token);
  }

  protected leave(): void {
    this.nesting--;
  }

  private checkDepth(token: Token): void {
    if (this.blocks + this.nesting > MAX_NESTING) {
      this.fail('11.1', `instructions and parentheses are nested deeper than the limit of ${MAX_NESTING}`, token);
    }
  }

  protected countOperator(): void {
    if (++this.operators + this.elseIfs > MAX_CHAIN) {
      this.fail('11.1', `the clause has more operators than the limit of ${MAX_CHAIN}; split it`);
    }
  }

  /** The extent of the clause from `first` to the last token taken. */
  protected clauseFrom(first: Token): Clause {
    const { endLine, endColumn } = this.peek(0);
    this.operators = this.nesting = 0;
    return { line: first.line, column: first.column, endLine, endColumn };
  }

  /** Takes the Terminator of the clause that began at `first`. */
  protected endClause(first: Token, index = 0): Clause {
    const clause = this.clauseFrom(first);
    if (!this.at(T.Terminator)) {
      this.refuseStrayPunctuation();
      this.expected('21.1', 'the end of the clause');
    }
    this.take(T.Terminator, index);
    return clause;
  }

  protected refuseStrayPunctuation(): void {
    if (this.at(T.Fault)) throw this.peek().fault;
    if (this.at(T.Comma)) this.fail('37.1', 'a comma may only separate arguments or templates, or continue a line');
    if (this.at(T.Close)) this.fail('37.2', 'this ")" has no "(" before it');
    if (this.at(T.Colon)) this.fail('35.1', 'a colon may only follow a label; put it in quotes if it is text');
  }
}
