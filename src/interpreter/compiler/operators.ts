/** The code of each operator. Whole numbers of up to nine digits are done in line, and all else by the run time. */
import * as arithmetic from '../numbers/arithmetic.js';
import { isBlank } from '../bytes.js';
import { compare, equal, isAllSpacing } from '../numbers/compare.js';
import { isNumber } from '../numbers/parse.js';
import { equalsWord, strictlyEqual, type Need } from '../runtime/operations.js';
import type { ArithmeticOperator, BinaryOperator, Prefix } from '../syntax/tree.js';
import { SMALL_LIMIT } from '../value.js';
import type { Code } from './code.js';
import type { Emitter, Operand } from './emitter.js';
import { allSmall, asBoolean, asString, asValue, lengthCode } from './operands.js';

/** An expression and the type of its value. */
export type Computation = Pick<Operand, 'code' | 'type'>;
type Operation = (out: Emitter, left: Operand, right: Operand) => Computation;
export type Relation = (out: Emitter, a: Code, b: Code) => Code;

/** When two numbers can be combined in line, and their result then. `| 0` makes a small integer, and 0 of -0. */
type Shortcut = (out: Emitter, a: Code, b: Code) => readonly [condition: Code, result: Code];

function fits(out: Emitter, value: Code): ReturnType<Shortcut> {
  return [out.js`(t = ${value}) < ${SMALL_LIMIT} && t > ${-SMALL_LIMIT}`, out.js`t | 0`];
}

const SHORTCUTS: Partial<Record<ArithmeticOperator, Shortcut>> = {
  '+': (out, a, b) => fits(out, out.js`${a} + ${b}`),
  '-': (out, a, b) => fits(out, out.js`${a} - ${b}`),
  '*': (out, a, b) => fits(out, out.js`${a} * ${b}`),
  '%': ({ js }, a, b) => [js`${b} > 0`, js`(${a} / ${b}) | 0`],
  '//': ({ js }, a, b) => [js`${a} >= 0 && ${b} > 0`, js`${a} % ${b}`],
};

function arithmeticOperation(operator: ArithmeticOperator, general: typeof arithmetic.add): Operation {
  return (out, left, right) => {
    const [a, b] = [asValue(out, left), asValue(out, right)];
    const code = out.js`${general}(${a}, ${b}, n)`;
    const small = allSmall(out, left, right);
    const shortcut = small && SHORTCUTS[operator]?.(out, a, b);
    return { code: shortcut ? out.js`${small} && ${shortcut[0]} ? ${shortcut[1]} : ${code}` : code, type: 'any' };
  };
}

function ordering(relation: Relation): Operation {
  return (out, left, right) => {
    const [a, b] = [asValue(out, left), asValue(out, right)];
    const code = relation(out, out.js`${compare}(${a}, ${b}, n)`, out.js`0`);
    const small = allSmall(out, left, right);
    return { code: small ? out.js`${small} ? ${relation(out, a, b)} : ${code}` : code, type: 'boolean' };
  };
}

function strictOrdering(relation: Relation): Operation {
  return (out, left, right) => ({ code: relation(out, asString(out, left), asString(out, right)), type: 'boolean' });
}

/** `operand = other`, where `other` is a constant that is no number, so that only text can equal it. */
function equalsText(out: Emitter, operand: Operand, { constant: word }: Operand): Code | undefined {
  if (typeof word !== 'string' || isNumber(word) || !out.takesShortcuts) return undefined;
  const { js } = out;
  const value = asValue(out, operand);
  if (isAllSpacing(word)) return js`${isAllSpacing}(${value})`;
  if (isBlank(word.charCodeAt(0)) || isBlank(word.charCodeAt(word.length - 1))) return undefined;
  const general = js`${equalsWord}(${value}, ${word})`;
  if (word.length > 1 || !out.inlines) return general;
  return js`typeof ${value} === 'string' && (${lengthCode(out, value)} === 1 ? ${value} === ${word} : ${general})`;
}

const equality: Operation = (out, left, right) => {
  const { js } = out;
  const asText = equalsText(out, left, right) ?? equalsText(out, right, left);
  if (asText) return { code: asText, type: 'boolean' };
  const [a, b] = [asValue(out, left), asValue(out, right)];
  const code = js`${equal}(${a}, ${b}, n)`;
  const small = allSmall(out, left, right);
  return { code: small ? js`${small} ? ${a} === ${b} : ${code}` : code, type: 'boolean' };
};

const strictEquality: Operation = (out, left, right) => {
  const code =
    left.type === 'string' || right.type === 'string'
      ? out.js`${asString(out, left)} === ${asString(out, right)}`
      : out.js`${strictlyEqual}(${asValue(out, left)}, ${asValue(out, right)})`;
  return { code, type: 'boolean' };
};

function negated(operation: Operation): Operation {
  return (out, left, right) => ({ code: out.js`!(${operation(out, left, right).code})`, type: 'boolean' });
}

/** Both sides are always checked, as Rexx has no short circuit. */
function logical(operator: string, combine: Relation): Operation {
  const leftNeed: Need = { id: '34.5', subject: `the value on the left of ${operator}` };
  const rightNeed: Need = { id: '34.6', subject: `the value on the right of ${operator}` };
  return (out, left, right) => ({
    code: combine(out, asBoolean(out, left, leftNeed), asBoolean(out, right, rightNeed)),
    type: 'boolean',
  });
}

export const same: Relation = ({ js }, a, b) => js`${a} === ${b}`;
export const notSame: Relation = ({ js }, a, b) => js`${a} !== ${b}`;
export const below: Relation = ({ js }, a, b) => js`${a} < ${b}`;
export const notAbove: Relation = ({ js }, a, b) => js`${a} <= ${b}`;
export const above: Relation = ({ js }, a, b) => js`${a} > ${b}`;
export const notBelow: Relation = ({ js }, a, b) => js`${a} >= ${b}`;

/** How each normal comparison tests the difference of its operands against 0. */
export const NORMAL_RELATIONS: Partial<Record<BinaryOperator, Relation>> = {
  '=': same,
  '\\=': notSame,
  '<': below,
  '<=': notAbove,
  '>': above,
  '>=': notBelow,
};

export const BINARY_OPERATIONS: Record<BinaryOperator, Operation> = {
  '+': arithmeticOperation('+', arithmetic.add),
  '-': arithmeticOperation('-', arithmetic.subtract),
  '*': arithmeticOperation('*', arithmetic.multiply),
  '/': arithmeticOperation('/', arithmetic.divide),
  '%': arithmeticOperation('%', arithmetic.integerDivide),
  '//': arithmeticOperation('//', arithmetic.remainder),
  '**': arithmeticOperation('**', arithmetic.power),
  '=': equality,
  '\\=': negated(equality),
  '<': ordering(below),
  '<=': ordering(notAbove),
  '>': ordering(above),
  '>=': ordering(notBelow),
  '==': strictEquality,
  '\\==': negated(strictEquality),
  '<<': strictOrdering(below),
  '<<=': strictOrdering(notAbove),
  '>>': strictOrdering(above),
  '>>=': strictOrdering(notBelow),
  '&': logical('&', ({ js }, a, b) => js`${a} ? ${b} : (${b}, false)`),
  '|': logical('|', ({ js }, a, b) => js`${a} ? (${b}, true) : ${b}`),
  '&&': logical('&&', ({ js }, a, b) => js`${a} !== ${b}`),
  '||': (out, left, right) => ({ code: out.js`${asString(out, left)} + ${asString(out, right)}`, type: 'string' }),
  ' ': (out, left, right) => ({ code: out.js`${asString(out, left)} + ' ' + ${asString(out, right)}`, type: 'string' }),
};

const NOT: Need = { id: '34.6', subject: 'the value after \\' };

export function prefixOperation(out: Emitter, operator: Prefix['operator'], operand: Operand): Computation {
  const { js } = out;
  if (operator === '\\') return { code: js`!${asBoolean(out, operand, NOT)}`, type: 'boolean' };
  const value = asValue(out, operand);
  const code = js`${operator === '-' ? arithmetic.negate : arithmetic.plus}(${value}, n)`;
  const small = allSmall(out, operand);
  return { code: small ? js`${small} ? ${operator === '-' ? js`0 - ${value}` : value} : ${code}` : code, type: 'any' };
}
