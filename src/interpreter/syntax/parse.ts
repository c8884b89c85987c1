/**
 * From lines to a tree in three steps: the scanner cuts tokens, a pass over each clause marks its keywords, and a
 * chevrotain grammar builds the tree. The grammar can stop at the first fault, or go on at the next clause.
 */
import type { Dialect } from '../dialect/dialect.js';
import { MAX_SOURCE_BYTES, sourceTooLarge } from '../source/limits.js';
import type { Position, Source } from '../source/source.js';
import { SyntaxFault } from './fault.js';
import { markKeywords } from './keywords.js';
import { holdsFault, unmatchedQuote, type LongString } from './long-strings.js';
import { ProgramGrammar } from './program-grammar.js';
import { Scanner } from './scanner.js';
import type { Token } from './tokens.js';
import type { ProgramTree } from './tree.js';

/** A tree, and what the parser let pass that `xdi check` may want to mention. */
export interface ParsedProgram extends ProgramTree {
  /** At most one for a clause, and none that only follows from another. A faulty clause has its `fault` in the tree. */
  readonly faults: readonly SyntaxFault[];
  /** False if the tree lacks the end of the text, because a comment is not closed or a limit was passed. */
  readonly isWhole: boolean;
  /** The first fault of each stretch of text that can never run and was left out. */
  readonly skippedText: readonly SyntaxFault[];
  /** The strings that run over a line end. */
  readonly longStrings: readonly Position[];
}

interface Reading extends ParsedProgram {
  /** With the types that their places give them, for an editor. */
  readonly tokens: readonly Token[];
  readonly longStrings: readonly LongString[];
}

/** How many strings are tried as having lost a quote, since each costs another reading of the program. */
const MAX_SUSPECTS = 12;

/** Making a parser takes a millisecond, so one instance reads every program. */
let grammar: ProgramGrammar | undefined;

/** Parses a program that is to run. Throws its first fault, unless the dialect leaves faults until they are reached. */
export function parseProgram(source: Source, dialect: Dialect = 'default'): ParsedProgram {
  if (dialect === 'tso') {
    // A program lives long, and its tokens should not.
    const { tokens, ...program } = parseWithFaults(source, dialect);
    const pastLimit = program.faults.find(({ id }) => id === '11.1');
    if (pastLimit) throw pastLimit;
    return program;
  }
  checkSize(source);
  const scanner = new Scanner(source, dialect);
  try {
    const tokens = scanner.scan();
    if (scanner.firstFault) throw scanner.firstFault;
    const tree = (grammar ??= new ProgramGrammar()).read(source, markKeywords(tokens));
    return { source, ...tree, longStrings: scanner.longStrings };
  } catch (error) {
    // Where a clause with a long string is faulty, a forgotten quote is the likely cause.
    const string = error instanceof SyntaxFault && scanner.longStrings.find((long) => holdsFault(long, error));
    throw string ? unmatchedQuote(source, string) : error;
  }
}

/**
 * Parses any text, such as an exec that is half typed, and finds all its faults. Throws only if the source is too large.
 *
 * A forgotten quote turns the rest of a program inside out. So each long string that may be the cause of a fault is
 * ended with its line, and the program is read again.
 */
export function parseWithFaults(source: Source, dialect: Dialect = 'default'): Reading {
  checkSize(source);
  const unclosed = new Set<number>();
  let best = read(source, dialect, () => false);
  for (let tries = 0, lastTried = 0; ; tries++) {
    // The default dialect refuses an unclosed string even in text that is skipped, so there it is best left long.
    const faults = dialect === 'tso' ? [...best.faults, ...best.skippedText] : best.faults;
    if (faults.length === 0) return best;
    const suspect = best.longStrings.find(
      (string) =>
        string.line > lastTried &&
        (string.lastLine > string.line + 1 || faults.some((fault) => holdsFault(string, fault))),
    );
    if (!suspect) return best;
    lastTried = suspect.line;
    const isLastTry = tries === MAX_SUSPECTS;
    const endsStrings = (line: number): boolean =>
      unclosed.has(line) || line === suspect.line || (isLastTry && line > suspect.line);
    const next = read(source, dialect, endsStrings);
    const isBlamed = faults.some((fault) => !fault.isStructural && holdsFault(suspect, fault));
    // If the string was meant to be long, its closing quote now opens another.
    const reopens = next.longStrings.some(({ line }) => line > suspect.line && line <= suspect.lastLine);
    const wasUnclosed = isBlamed
      ? !reopens || suspect.lastLine > suspect.line + 1
      : !reopens && next.faults.length <= best.faults.length;
    if (wasUnclosed) {
      unclosed.add(suspect.line);
      best = next;
    }
    if (isLastTry) return best;
  }
}

function read(source: Source, dialect: Dialect, endsStrings: (line: number) => boolean): Reading {
  const scanner = new Scanner(source, dialect, endsStrings);
  const tokens = markKeywords(scanner.scan());
  const tree = (grammar ??= new ProgramGrammar()).read(source, tokens, { skipsAnyText: dialect === 'tso' });
  const isCutShort = tree.faults.some(({ id }) => id === '6.1');
  // The ENDs that seem to be missing may well be in the comment.
  const faults = isCutShort ? tree.faults.filter(({ number }) => number !== 14) : tree.faults;
  return { source, ...tree, tokens, faults, isWhole: tree.isWhole && !isCutShort, longStrings: scanner.longStrings };
}

function checkSize(source: Source): void {
  if (source.lines.reduce((size, line) => size + line.length, 0) > MAX_SOURCE_BYTES) throw sourceTooLarge(source.name);
}
