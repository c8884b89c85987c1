/** Finds text that no run of a program can reach. TSO/E parses only what it runs, so faults there go unseen for years. */
import { upper } from '../bytes.js';
import { T, type Token } from './tokens.js';
import type { Instruction } from './tree.js';

export function endsFlow({ kind }: Instruction): boolean {
  return kind === 'exit' || kind === 'return' || kind === 'signal';
}

/**
 * Whether a token is in a routine that nothing leads to: no label between it and the last unconditional EXIT, RETURN
 * or SIGNAL is named anywhere, and the program cannot make up a name.
 * @param body The program's outermost instructions, as far as they have been read.
 */
export function inUnusedRoutine(token: Token, body: readonly Instruction[], tokens: readonly Token[]): boolean {
  const exit = body.findLast(endsFlow);
  if (!exit || tokens.some((_, index) => computesName(tokens, index))) return false;
  const named = new Set(tokens.filter(({ tokenType }) => tokenType !== T.Label).map(({ image }) => upper(image)));
  const labels = tokens.filter(
    ({ tokenType, line }) => tokenType === T.Label && line >= exit.line && line <= token.line,
  );
  return labels.length > 0 && !labels.some(({ image }) => named.has(upper(image)));
}

/** INTERPRET, SIGNAL VALUE, or SIGNAL with an expression and no VALUE. */
function computesName(tokens: readonly Token[], index: number): boolean {
  const next = tokens[index + 1];
  const keyword = tokens[index]?.image;
  if (keyword !== 'SIGNAL') return keyword === 'INTERPRET';
  return next?.image !== 'ON' && next?.image !== 'OFF' && tokens[index + 2]?.tokenType !== T.Terminator;
}
