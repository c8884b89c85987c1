/** Strings that are never made, since what they are for can read a range of bytes. See strings/byte-range.ts. */
import { constantValue } from '../numbers/parse.js';
import { joinPieces, MOST_PIECES } from '../strings/byte-range.js';
import type { Binary, Expression } from '../syntax/tree.js';
import { walkExpression } from '../syntax/walk.js';
import { text } from '../value.js';
import { commaList, type Code } from './code.js';
import type { Emitter, Operand } from './emitter.js';
import { evaluate } from './expressions.js';
import { builtinOf, callBuiltin } from './invocations.js';
import { asString, asValue, constant } from './operands.js';

export function isConcatenation(expression: Expression): expression is Binary {
  return expression.kind === 'binary' && (expression.operator === '||' || expression.operator === ' ');
}

/**
 * Evaluates an expression for code that reads a range, in a step that `inlines`. Use the operand's code only once.
 * @param later All that is evaluated between this and that use.
 */
export function evaluateForReading(
  out: Emitter,
  expression: Expression,
  later: readonly (Expression | undefined)[] = [],
): Operand {
  if (isConcatenation(expression)) return joined(out, expression);
  const builtin = expression.kind === 'invocation' ? builtinOf(out, expression) : undefined;
  if (expression.kind !== 'invocation' || !builtin?.givesRange || later.some(mayMakeRange))
    return evaluate(out, expression);
  return callBuiltin(out, builtin, expression, 'bytes');
}

/** Other ranges would in time be written over one that waits in a register, and so would those of another exec. */
function mayMakeRange(expression: Expression | undefined): boolean {
  let may = false;
  if (expression) walkExpression(expression, (part) => (may ||= part.kind === 'invocation' || isConcatenation(part)));
  return may;
}

/** The pieces wait in their registers, and are joined only when the operand's code runs. */
function joined(out: Emitter, concatenation: Binary): Operand {
  const parts: (Expression | ' ')[] = [];
  let leftmost: Expression = concatenation;
  // An operator adds two pieces at most, and all that is left of it is one more.
  while (isConcatenation(leftmost) && parts.length + 3 <= MOST_PIECES) {
    parts.unshift(...(leftmost.operator === ' ' ? ([' ', leftmost.right] as const) : [leftmost.right]));
    leftmost = leftmost.left;
  }
  const pieces: Operand[] = [];
  for (const part of [leftmost, ...parts]) {
    const piece = part === ' ' ? constant(out, ' ') : evaluate(out, part);
    const before = pieces.at(-1)?.constant;
    if (before === undefined || piece.constant === undefined) pieces.push(piece);
    else pieces[pieces.length - 1] = constant(out, constantValue(text(before) + text(piece.constant)));
  }
  if (pieces.length === 1) return pieces[0] as Operand;
  return { code: out.js`${joinPieces}(${commaList(pieces.map((piece) => asValue(out, piece)))})`, type: 'bytes' };
}

/** A string of either form. */
export function asBytes(out: Emitter, operand: Operand): Code {
  return operand.type === 'bytes' ? operand.code : asString(out, operand);
}
