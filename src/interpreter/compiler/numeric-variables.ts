/** The simple variables that are computed with somewhere, which PARSE does well to give as numbers. */
import type { Expression, Instruction } from '../syntax/tree.js';
import { expressionsOf, walkExpression, walkInstructions } from '../syntax/walk.js';

const NUMERIC_OPERATORS = new Set(['+', '-', '*', '/', '%', '//', '**', '<', '<=', '>', '>=']);

/** A guess, which decides only speed: a `number` stands for its text anywhere. */
export function numericVariables(body: readonly Instruction[]): ReadonlySet<string> {
  const numeric = new Set<string>();
  const note = (operand: Expression): void => void (operand.kind === 'simple' && numeric.add(operand.name));
  const visit = (expression: Expression): void => {
    if (expression.kind !== 'binary' || !NUMERIC_OPERATORS.has(expression.operator)) return;
    note(expression.left);
    note(expression.right);
  };
  walkInstructions(body, (instruction) => expressionsOf(instruction).forEach((root) => walkExpression(root, visit)));
  return numeric;
}
