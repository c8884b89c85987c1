/** The steps of a repetitive DO. A limit that is constant is in the code; any other is kept in the frame. */
import { coefficientOf } from '../numbers/parse.js';
import { isNegative, fail, neededCount, neededNumber, type Need } from '../runtime/operations.js';
import type { Expression } from '../syntax/tree.js';
import { text, type Value } from '../value.js';
import type { Code } from './code.js';
import type { Emitter, Operand } from './emitter.js';
import { knownValue, resultValue } from './expressions.js';
import { constant } from './operands.js';
import { BINARY_OPERATIONS } from './operators.js';
import type { Loop } from './steps.js';
import { assignVariable, readVariable } from './variables.js';

const STATE = ['TO', 'BY', 'DOWN', 'FOR', 'ACTIVE'] as const;

const PLAIN_DECIMAL = /^(?:[1-9]\d{0,3}\.\d{1,5}|0\.(?=0*[1-9])\d{1,5})$/;

const NEEDS = {
  COUNT: { id: '26.2', subject: 'the count of DO' },
  FOR: { id: '26.3', subject: 'the FOR count of DO' },
  TO: { id: '41.4', subject: 'the TO value of DO' },
  BY: { id: '41.5', subject: 'the BY value of DO' },
  START: { id: '41.6', subject: 'the first value of DO' },
} satisfies Record<string, Need>;

/** How many slots of loop state a frame needs at that depth of nesting. */
function loopStateSize(depth: number): number {
  return (depth + 1) * STATE.length;
}

function state(out: Emitter, loop: Loop, name: (typeof STATE)[number]): Code {
  out.loopState = Math.max(out.loopState, loopStateSize(loop.depth));
  return out.js`l[${loop.depth * STATE.length + STATE.indexOf(name)}]`;
}

function limit(loop: Loop, keyword: 'TO' | 'BY' | 'FOR'): Expression | undefined {
  return loop.instruction.control?.limits.find((written) => written.keyword === keyword)?.value;
}

/** Whether it is a constant that adding zero would leave as it is, under any settings of the fast mode. */
function isRounded(out: Emitter, expression: Expression): boolean {
  const known = out.mode === 'fast' ? knownValue(out, expression) : undefined;
  return known !== undefined && (typeof known === 'number' || PLAIN_DECIMAL.test(text(known)));
}

/** TO or BY as an operand. DO always stores both, as the loop may go on in another mode. */
function limitOperand(out: Emitter, loop: Loop, keyword: 'TO' | 'BY'): Operand {
  const expression = limit(loop, keyword);
  if (!expression) return constant(out, 1);
  if (isRounded(out, expression)) return constant(out, knownValue(out, expression) as Value);
  return out.result(out.registers, state(out, loop, keyword), 'any');
}

/** Undefined if only running it can tell. The answer is the same in every mode. */
function countsDown(out: Emitter, loop: Loop): boolean | undefined {
  const by = limit(loop, 'BY');
  if (!by) return false;
  const negated = by.kind === 'prefix' && by.operator === '-';
  const written = negated ? by.operand : by;
  const size = written.kind === 'literal' ? knownValue(out, written) : undefined;
  if (size === undefined || typeof size === 'string') return undefined;
  return negated ? coefficientOf(size) > 0 : isNegative(size);
}

export function loopStart(out: Emitter, loop: Loop): void {
  const { js } = out;
  const { control, count } = loop.instruction;
  const number = (expression: Expression, need: Need): Code => {
    const value = resultValue(out, expression);
    return isRounded(out, expression) ? value : js`${neededNumber}(${value}, ${need}, n)`;
  };
  const setCount = (expression: Expression, need: Need): void =>
    out.line`${state(out, loop, 'FOR')} = ${neededCount}(${resultValue(out, expression)}, ${need}, Math.max(9, n.digits));`;

  if (count) setCount(count, NEEDS.COUNT);
  if (control) {
    const start = out.result(0, number(control.start, NEEDS.START), 'any');
    for (const { keyword, value } of control.limits) {
      if (keyword === 'FOR') setCount(value, NEEDS.FOR);
      else out.line`${state(out, loop, keyword)} = ${number(value, NEEDS[keyword])};`;
      if (keyword === 'BY' && countsDown(out, loop) === undefined)
        out.line`${state(out, loop, 'DOWN')} = ${isNegative}(${state(out, loop, 'BY')});`;
    }
    assignVariable(out, control.variable, start.code);
  }
  if (loop.holdsLabel) out.line`${state(out, loop, 'ACTIVE')} = true;`;
}

export function loopTest(out: Emitter, loop: Loop): void {
  const { js } = out;
  const { control, count } = loop.instruction;
  if (control && limit(loop, 'TO')) {
    const current = readVariable(out, control.variable);
    const last = limitOperand(out, loop, 'TO');
    const past = (operator: '<' | '>'): Code => BINARY_OPERATIONS[operator](out, current, last).code;
    const down = countsDown(out, loop);
    const test =
      down === undefined ? js`${state(out, loop, 'DOWN')} ? (${past('<')}) : (${past('>')})` : past(down ? '<' : '>');
    out.jump(loop.exit.step, out.result(0, test, 'boolean').code);
  }
  if (count ?? limit(loop, 'FOR')) {
    out.jump(loop.exit.step, out.result(0, js`${state(out, loop, 'FOR')}-- <= 0`, 'boolean').code);
  }
}

export function loopEnd(out: Emitter, loop: Loop): void {
  if (!loop.holdsLabel) return;
  const detail = `the DO on line ${loop.instruction.line} is not active: SIGNAL or CALL came to a label inside it`;
  out.line`if (!${state(out, loop, 'ACTIVE')}) ${fail}('10.1', ${detail});`;
}

export function loopAdvance(out: Emitter, loop: Loop): void {
  const { control } = loop.instruction;
  if (!control) return;
  const sum = BINARY_OPERATIONS['+'](out, readVariable(out, control.variable), limitOperand(out, loop, 'BY'));
  assignVariable(out, control.variable, out.result(0, sum.code, 'any').code);
}

export function enterLoops(out: Emitter, loops: readonly Loop[]): void {
  for (const loop of loops) out.line`${state(out, loop, 'ACTIVE')} = false;`;
}
