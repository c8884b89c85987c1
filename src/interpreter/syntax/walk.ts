/** Visits a tree in the order of its source. No function here recurses, so any tree that parses can be walked. */
import type { Expression, Instruction, Redirection } from './tree.js';

/** Visits each instruction, and then those inside it. */
export function walkInstructions(body: readonly Instruction[], visit: (instruction: Instruction) => void): void {
  const pending = body.toReversed();
  for (let instruction = pending.pop(); instruction; instruction = pending.pop()) {
    visit(instruction);
    const blocks = blocksOf(instruction);
    for (let block = blocks.pop(); block; block = blocks.pop()) pushReversed(pending, block);
  }
}

/** Visits an expression, and then its operands and arguments. */
export function walkExpression(root: Expression, visit: (expression: Expression) => void): void {
  const pending = [root];
  for (let expression = pending.pop(); expression; expression = pending.pop()) {
    visit(expression);
    if (expression.kind === 'binary') pending.push(expression.right, expression.left);
    else if (expression.kind === 'prefix') pending.push(expression.operand);
    else if (expression.kind === 'invocation') pushReversed(pending, expression.args);
  }
}

/** The lists of instructions directly inside one. */
export function blocksOf(instruction: Instruction): (readonly Instruction[])[] {
  switch (instruction.kind) {
    case 'if':
      return present([instruction.then, instruction.otherwise]);
    case 'select':
      return present([...instruction.whens.map((when) => when.body), instruction.otherwise]);
    case 'group':
    case 'loop':
      return [instruction.body];
    default:
      return [];
  }
}

/** The expressions that an instruction itself evaluates. The variables that it sets or names are not among them. */
export function expressionsOf(instruction: Instruction): Expression[] {
  switch (instruction.kind) {
    case 'if':
      return [instruction.condition];
    case 'select':
      return instruction.whens.map((when) => when.condition);
    case 'loop': {
      const { control, count, condition } = instruction;
      return present([control?.start, ...(control?.limits ?? []).map(({ value }) => value), count, condition?.value]);
    }
    case 'call':
      return [instruction.routine];
    case 'signal':
      return [instruction.target];
    case 'parse': {
      const { source, templates } = instruction;
      const parsed = source.kind === 'VALUE' ? source.value : source.kind === 'VAR' ? source.variable : undefined;
      const expressions = parsed ? [parsed] : [];
      for (const items of templates) for (const item of items) if ('value' in item) expressions.push(item.value);
      return expressions;
    }
    case 'address': {
      const { environment, command, connection } = instruction;
      return present([environment, command, ...[connection?.input, connection?.output, connection?.error].map(nameOf)]);
    }
    default:
      return 'value' in instruction && instruction.value ? [instruction.value] : [];
  }
}

function nameOf(redirection: Redirection | undefined): Expression | undefined {
  return redirection && 'name' in redirection ? redirection.name : undefined;
}

function pushReversed<T>(stack: T[], items: readonly (T | undefined)[]): void {
  for (let index = items.length - 1; index >= 0; index--) {
    const item = items[index];
    if (item !== undefined) stack.push(item);
  }
}

function present<T>(items: readonly (T | undefined)[]): T[] {
  return items.filter((item) => item !== undefined);
}
