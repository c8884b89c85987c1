/** Cuts lines into tokens. It is written by hand, since nested comments and continuations are not regular. */
import type { TokenType } from 'chevrotain';
import { isAscii, isBlank, upper } from '../bytes.js';
import type { Dialect } from '../dialect/dialect.js';
import { fromEbcdic } from '../dialect/tso-strings.js';
import type { ErrorId } from '../errors.js';
import { withoutPadding } from '../source/cards.js';
import type { Source } from '../source/source.js';
import { ALIASES, BLANKS, characterAt, describeCharacter } from './characters.js';
import { startsLineComment } from './dashes.js';
import { SyntaxFault } from './fault.js';
import { unmatchedQuote, type LongString } from './long-strings.js';
import { INFIXES } from './operators.js';
import { radixStringValue } from './radix-strings.js';
import { endOfSymbol } from './symbols.js';
import { retype, T, type Token } from './tokens.js';

export class Scanner {
  readonly tokens: Token[] = [];
  readonly longStrings: LongString[] = [];
  firstFault: SyntaxFault | undefined;

  private text = '';
  private isAscii = true;
  private line = 0;
  private at = 0;
  private spaced = false;
  /** The last token of the clause so far. */
  private previous: Token | undefined;
  /** The last token, if it is a comma that a line end would turn into a continuation. */
  private comma: Token | undefined;
  private readonly openParentheses: Token[] = [];
  private endedLongStrings = 0;

  /** @param endsStrings Whether a string that is open at the end of that line is taken to have lost its quote. */
  constructor(
    private readonly source: Source,
    private readonly dialect: Dialect,
    private readonly endsStrings: (line: number) => boolean = () => false,
  ) {}

  scan(): Token[] {
    if (this.source.lines[0]?.startsWith('#!')) this.line++;
    while (this.nextLine()) {
      while (this.at < this.text.length) this.scanToken();
      if (this.comma) this.continueClause();
      else this.endClause();
    }
    this.endClause();
    return this.tokens;
  }

  private nextLine(): boolean {
    const text = this.source.lines[this.line];
    if (text === undefined) return false;
    this.text = text;
    this.isAscii = isAscii(text);
    this.line++;
    this.at = 0;
    return true;
  }

  private scanToken(): void {
    const { text } = this;
    let { at } = this;
    while (isBlank(text.charCodeAt(at))) {
      this.spaced = true;
      this.at = ++at;
      if (at === text.length) return;
    }
    const end = endOfSymbol(text, at);
    if (end === at) return this.scanSpecial(text.charAt(at));
    const symbol = text.slice(at, end);
    // A program is read before V8 has optimised `upper`.
    this.add(T.Symbol, this.isAscii ? symbol.toUpperCase() : upper(symbol), end - at);
  }

  private scanSpecial(character: string): void {
    switch (character) {
      case "'":
      case '"':
        return this.scanString(character);
      case '(':
        this.add(T.Open, character, 1);
        this.openParentheses.push(this.previous as Token);
        return;
      case ')':
        this.openParentheses.pop();
        return this.add(T.Close, character, 1);
      case ',':
        this.add(T.Comma, character, 1);
        this.comma = this.previous;
        return;
      case ':':
        return this.add(T.Colon, character, 1);
      case ';':
        this.endClause();
        this.at++;
        return;
      case '/':
        return this.text[this.at + 1] === '*' ? this.skipComment() : this.addOperator(character, 1);
      case '-':
        return this.text[this.at + 1] === '-' ? this.scanDashes() : this.addOperator(character, 1);
      default:
        return '=+*%|&<>\\'.includes(character) ? this.addOperator(character, 1) : this.scanAlias();
    }
  }

  private add(type: TokenType, image: string, length: number, line = this.line, column = this.at + 1): void {
    this.at += length;
    this.previous = {
      tokenType: type,
      tokenTypeIdx: type.tokenTypeIdx ?? 0,
      image,
      startOffset: 0,
      line,
      column,
      endLine: this.line,
      endColumn: this.at,
      spaced: this.spaced,
    };
    this.tokens.push(this.previous);
    this.spaced = false;
    this.comma = undefined;
  }

  private endClause(): void {
    const last = this.previous;
    if (last === undefined) return;
    const { endLine, endColumn } = last;
    this.add(T.Terminator, '', 0, endLine, endColumn + 1);
    const terminator = this.previous as Token;
    terminator.endLine = endLine;
    terminator.endColumn = endColumn;
    this.previous = undefined;
    for (let open = this.openParentheses.pop(); open; open = this.openParentheses.pop()) open.unclosed = true;
    while (this.endedLongStrings < this.longStrings.length) {
      const string = this.longStrings[this.endedLongStrings++];
      if (string) string.lastLine = this.line;
    }
  }

  private continueClause(): void {
    this.tokens.pop();
    const last = this.tokens.at(-1);
    this.previous = last?.tokenType === T.Terminator ? undefined : last;
    this.comma = undefined;
    this.spaced = true;
  }

  /** The characters of one operator may have blanks and comments between them. */
  private addOperator(character: string, length: number): void {
    const { previous } = this;
    const follows = previous?.tokenType === T.Operator || previous?.tokenType === T.Not;
    if (!follows || !INFIXES.has(previous.image + character)) {
      return this.add(character === '\\' ? T.Not : T.Operator, character, length);
    }
    this.at += length;
    this.spaced = false;
    retype(previous, T.Operator);
    previous.image += character;
    previous.endLine = this.line;
    previous.endColumn = this.at;
  }

  private scanDashes(): void {
    const onThisLine = this.previous?.endLine === this.line ? this.previous : undefined;
    if (
      this.dialect !== 'tso' &&
      startsLineComment(this.text, this.at, onThisLine, this.spaced, this.openParentheses.length > 0)
    ) {
      this.at = this.text.length;
    }
    while (this.text[this.at] === '-') this.addOperator('-', 1);
  }

  private scanAlias(): void {
    const blank = BLANKS.find((spelling) => this.text.startsWith(spelling, this.at));
    if (blank) {
      this.at += blank.length;
      this.spaced = true;
      return;
    }
    const alias = ALIASES.find(([spelling]) => this.text.startsWith(spelling, this.at));
    if (alias) return this.addOperator(alias[1], alias[0].length);
    // Regina takes a tilde for the not sign. Right after a term it is more likely an Object Rexx message.
    const tilde = this.text[this.at] === '~';
    if (tilde && (this.spaced || this.previous?.tokenType !== T.Symbol || this.text[this.at + 1] === '=')) {
      return this.addOperator('\\', 1);
    }
    const character = characterAt(this.text, this.at);
    const column = this.at + 1;
    this.at += character.length;
    if (this.previous?.tokenType === T.Fault) return;
    const hint = tilde ? '; Object Rexx is not supported' : '';
    const detail = `${describeCharacter(character)} may stand only in a string or a comment${hint}`;
    this.addFault('13.1', detail, this.line, column);
  }

  private skipComment(): void {
    const { line, at: start } = this;
    let depth = 1;
    let from = start + 2;
    while (depth > 0) {
      const star = this.text.indexOf('*', from);
      if (star < 0) {
        const hint = depth > 1 ? ' (comments nest, and there is another "/*" inside it)' : '';
        this.at = this.text.length;
        if (!this.nextLine()) return this.addFault('6.1', `this comment has no closing "*/"${hint}`, line, start + 1);
        from = 0;
      } else if (star > from && this.text[star - 1] === '/') {
        depth++;
        from = star + 1;
      } else if (this.text[star + 1] === '/') {
        depth--;
        from = star + 2;
      } else from = star + 1;
    }
    this.at = from;
    if (this.comma && this.line > line) retype(this.comma, T.LooseComma);
  }

  private scanString(quote: string): void {
    const { line } = this;
    const column = ++this.at;
    let value = '';
    for (;;) {
      const close = this.text.indexOf(quote, this.at);
      if (close < 0) {
        if (this.line === line && this.endsStrings(line)) {
          this.at = unmatchedQuote(this.source, { line, column, quote }).range.endColumn;
          return this.addOpenString(line, column, quote);
        }
        if (this.line === line) this.longStrings.push({ line, column, quote, lastLine: Infinity });
        value += withoutPadding(this.text.slice(this.at));
        this.at = this.text.length;
        if (!this.nextLine()) return this.addOpenString(line, column, quote);
        continue;
      }
      const doubled = this.text[close + 1] === quote;
      value += this.text.slice(this.at, doubled ? close + 1 : close);
      this.at = close + (doubled ? 2 : 1);
      if (!doubled) break;
    }
    const suffix = endOfSymbol(this.text, this.at) === this.at + 1 ? this.text.charAt(this.at).toUpperCase() : '';
    if (suffix !== 'X' && suffix !== 'B') return this.add(T.String, value, 0, line, column);
    this.at++;
    const bytes = radixStringValue(value, suffix);
    if (typeof bytes !== 'string') return this.addFault(bytes.id, bytes.detail, line, column);
    this.add(T.String, this.dialect === 'tso' ? fromEbcdic(bytes) : bytes, 0, line, column);
  }

  /** Adds the text from that place up to here as a token that the grammar refuses. */
  private addFault(id: ErrorId, detail: string, line: number, column: number): void {
    const fault = new SyntaxFault(id, detail, this.source, { line, column, endLine: this.line, endColumn: this.at });
    this.firstFault ??= fault;
    this.add(T.Fault, '', 0, line, column);
    Object.assign(this.previous as Token, { fault });
  }

  private addOpenString(line: number, column: number, quote: string): void {
    const { id, detail } = unmatchedQuote(this.source, { line, column, quote });
    this.addFault(id, detail, line, column);
  }
}
