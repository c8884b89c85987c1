/**
 * From lines to a tree in three steps: the scanner cuts tokens, a pass over each clause marks its keywords, and a
 * chevrotain grammar builds the tree. The first fault ends it with a RexxError.
 */
import { RexxError } from '../errors.js';
import { MAX_SOURCE_BYTES, sourceTooLarge } from '../source/limits.js';
import type { Source } from '../source/source.js';
import { markKeywords } from './keywords.js';
import { ProgramGrammar, type ParsedProgram } from './program-grammar.js';
import { Scanner, unmatchedQuote } from './scanner.js';

/** Analysing the grammar takes milliseconds, so one instance reads every program. */
let grammar: ProgramGrammar | undefined;

export function parseProgram(source: Source): ParsedProgram {
  if (source.lines.reduce((size, line) => size + line.length, 0) > MAX_SOURCE_BYTES) throw sourceTooLarge(source.name);
  const scanner = new Scanner(source);
  try {
    const tokens = markKeywords(scanner.scan());
    grammar ??= new ProgramGrammar();
    return grammar.read(source, tokens);
  } catch (error) {
    throw error instanceof RexxError ? blameOpenString(error, scanner, source) : error;
  }
}

/** A string may run over a line end, but where its clause is faulty, a forgotten quote is the likely cause. */
function blameOpenString(error: RexxError, scanner: Scanner, source: Source): RexxError {
  const line = error.place?.line ?? 0;
  const string = scanner.longStrings.find((candidate) => candidate.line <= line && line <= candidate.lastLine);
  return string ? unmatchedQuote(source, string) : error;
}
