import { endOfSymbol, isConstantSymbol } from './symbols.js';
import { endsTerm, isOperator, T, type Token } from './tokens.js';

/**
 * Whether the `--` at `start` begins a comment, as in Regina and ooRexx, or is two minus signs, as in TSO/E.
 * @param previous The token before it, if that is on the same line and in the same clause.
 * @param spaced Whether a blank stands before it.
 * @param inParentheses Whether the clause has a parenthesis open.
 */
export function startsLineComment(
  text: string,
  start: number,
  previous: Token | undefined,
  spaced: boolean,
  inParentheses: boolean,
): boolean {
  if (previous === undefined || previous.tokenType === T.Colon) return true;
  // A comment here would leave the clause unfinished.
  const afterComma = previous.tokenType === T.Comma;
  if (!afterComma && (inParentheses || !(endsTerm(previous) || isOperator(previous, '=')))) return false;

  let next = start;
  while (text[next] === '-' || text[next] === '+') next++;
  const symbol = text.slice(next, endOfSymbol(text, next));
  if (text[next] === '(' || (symbol !== '' && isConstantSymbol(symbol))) return false;
  const touchesOperand = symbol !== '' || text[next] === "'" || text[next] === '"';
  return !touchesOperand || (spaced && !isOperator(previous, '='));
}
