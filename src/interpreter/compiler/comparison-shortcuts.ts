/** Comparisons that need not make the strings that they compare. */
import { compareJoined } from '../numbers/compare.js';
import { isNumber } from '../numbers/parse.js';
import type { Binary, BinaryOperator } from '../syntax/tree.js';
import type { Emitter, Operand } from './emitter.js';
import { knownValue } from './expressions.js';
import { builtinOf, callBuiltin } from './invocations.js';
import { NORMAL_RELATIONS } from './operators.js';
import { asBytes, evaluateForReading, isConcatenation } from './ranges.js';

/** Emits the whole comparison. */
type Shortcut = () => Operand;

export function comparisonShortcut(out: Emitter, comparison: Binary): Shortcut | undefined {
  return out.inlines ? (withWord(out, comparison) ?? ofConcatenations(out, comparison)) : undefined;
}

const HOLDS_IF_EQUAL: Partial<Record<BinaryOperator, boolean>> = { '=': true, '==': true, '\\=': false, '\\==': false };
const WORD = /^[^ \t-\r]+$/;

/** As in `left(line, 3) = 'IEF'`. */
function withWord(out: Emitter, { operator, left, right }: Binary): Shortcut | undefined {
  const holdsIfEqual = HOLDS_IF_EQUAL[operator];
  if (holdsIfEqual === undefined || left.kind !== 'invocation') return undefined;
  const word = knownValue(out, right);
  if (typeof word !== 'string' || isNumber(word) || !WORD.test(word)) return undefined;
  const builtin = builtinOf(out, left);
  const test = builtin?.wordTest?.(
    word,
    left.args.map((argument) => argument && knownValue(out, argument)),
  );
  if (!builtin || !test) return undefined;
  return () => {
    const first = out.registers;
    const isEqual = callBuiltin(out, { ...builtin, run: test as never }, left, 'boolean');
    return holdsIfEqual ? isEqual : out.result(first, out.js`!${isEqual.code}`, 'boolean');
  };
}

/** As in `date time < lastdate lasttime`. */
function ofConcatenations(out: Emitter, { operator, left, right }: Binary): Shortcut | undefined {
  const relation = NORMAL_RELATIONS[operator];
  if (!relation || out.isTso || !isConcatenation(left)) return undefined;
  if (!isConcatenation(right) && right.kind !== 'literal') return undefined;
  return () => {
    const first = out.registers;
    const a = asBytes(out, evaluateForReading(out, left));
    const b = asBytes(out, evaluateForReading(out, right));
    return out.result(first, relation(out, out.js`${compareJoined}(${a}, ${b}, n)`, out.js`0`), 'boolean');
  };
}
