/** Expressions become statements that leave each operand in a register, in Rexx's order of evaluation. */
import { constantValue } from '../numbers/parse.js';
import { RESERVED_SYMBOLS } from '../syntax/symbols.js';
import type { Binary, Expression, Literal } from '../syntax/tree.js';
import type { Value } from '../value.js';
import type { Code } from './code.js';
import { comparisonShortcut } from './comparison-shortcuts.js';
import { Concatenation } from './concatenation.js';
import type { Emitter, Operand } from './emitter.js';
import { callFunction } from './invocations.js';
import { asString, asValue, constant } from './operands.js';
import { BINARY_OPERATIONS, prefixOperation, type Computation } from './operators.js';
import { TSO_COMPARISONS } from './tso-operators.js';
import { readVariable } from './variables.js';

const isReserved = ({ quoted, value }: Literal): boolean => !quoted && RESERVED_SYMBOLS.has(value);

/** The value of an expression that is known while compiling. */
export function knownValue(out: Emitter, expression: Expression): Value | undefined {
  if (expression.kind === 'literal') {
    return out.unit.parameters.has(expression) || isReserved(expression) ? undefined : constantValue(expression.value);
  }
  if (expression.kind !== 'prefix' || expression.operator !== '-' || out.mode !== 'fast') return undefined;
  const operand = knownValue(out, expression.operand);
  return typeof operand === 'number' ? 0 - operand : undefined;
}

export function evaluate(out: Emitter, expression: Expression): Operand {
  const first = out.registers;
  const known = knownValue(out, expression);
  if (known !== undefined) return traced(out, '>L>', constant(out, known));
  switch (expression.kind) {
    case 'literal': {
      const value = out.parameter(expression) ?? out.js`x.reserved[${expression.value}] ?? ${expression.value}`;
      return traced(out, isReserved(expression) ? '>V>' : '>L>', out.result(first, value, 'any'));
    }
    case 'invocation':
      return traced(out, '>F>', callFunction(out, expression));
    case 'prefix':
      return computed(out, first, '>P>', prefixOperation(out, expression.operator, evaluate(out, expression.operand)));
    case 'binary':
      return binary(out, expression);
    default:
      return readVariable(out, expression);
  }
}

/** Evaluates the whole expression of a clause, which TRACE R shows. */
export function evaluateResult(out: Emitter, expression: Expression): Operand {
  const operand = evaluate(out, expression);
  if (out.mode === 'traced') out.line`x.tracer.result(${asValue(out, operand)});`;
  return operand;
}

export function resultValue(out: Emitter, expression: Expression | undefined): Code {
  return expression ? asValue(out, evaluateResult(out, expression)) : out.js`undefined`;
}

export function resultString(out: Emitter, expression: Expression | undefined): Code {
  return expression ? asString(out, evaluateResult(out, expression)) : out.js`''`;
}

/** `a b c d` leans to the left without bound, so that side is a loop. */
function binary(out: Emitter, expression: Binary): Operand {
  const first = out.registers;
  const replaced = out.isTso ? TSO_COMPARISONS : {};
  const chain: Binary[] = [];
  let leftmost: Expression = expression;
  let shortcut: (() => Operand) | undefined;
  for (; leftmost.kind === 'binary' && !(shortcut = comparisonShortcut(out, leftmost)); leftmost = leftmost.left)
    chain.push(leftmost);
  let left = shortcut ? shortcut() : evaluate(out, leftmost);
  let run: Concatenation | undefined;
  for (const { operator, right } of chain.reverse()) {
    if (out.takesShortcuts && (operator === '||' || operator === ' ')) {
      (run ??= new Concatenation(out, first, left)).add(operator, evaluate(out, right));
      continue;
    }
    left = run?.finish() ?? left;
    run = undefined;
    const operation = replaced[operator] ?? BINARY_OPERATIONS[operator];
    left = computed(out, first, '>O>', operation(out, left, evaluate(out, right)));
  }
  return run?.finish() ?? left;
}

function computed(out: Emitter, first: number, tag: string, { code, type }: Computation): Operand {
  return traced(out, tag, out.result(first, code, type));
}

function traced(out: Emitter, tag: string, operand: Operand): Operand {
  if (out.mode === 'traced') out.trace(tag, asValue(out, operand));
  return operand;
}
