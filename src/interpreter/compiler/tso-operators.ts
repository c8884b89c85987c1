/** The comparisons of the TSO/E dialect, which sort as EBCDIC does. Its other operators are the default ones. */
import { tsoCompare, tsoCompareStrictly } from '../dialect/tso-strings.js';
import type { BinaryOperator } from '../syntax/tree.js';
import type { Emitter, Operand } from './emitter.js';
import { allSmall, asString, asValue } from './operands.js';
import { above, below, notAbove, notBelow, notSame, same, type Computation, type Relation } from './operators.js';

type Comparison = (out: Emitter, left: Operand, right: Operand) => Computation;

function normal(relation: Relation): Comparison {
  return (out, left, right) => {
    const [a, b] = [asValue(out, left), asValue(out, right)];
    const general = out.js`${tsoCompare}(${a}, ${b}, n)`;
    const small = allSmall(out, left, right);
    const difference = small ? out.js`(${small} ? ${a} - ${b} : ${general})` : general;
    return { code: relation(out, difference, out.js`0`), type: 'boolean' };
  };
}

function strict(relation: Relation): Comparison {
  return (out, left, right) => ({
    code: relation(out, out.js`${tsoCompareStrictly}(${asString(out, left)}, ${asString(out, right)})`, out.js`0`),
    type: 'boolean',
  });
}

export const TSO_COMPARISONS: Partial<Record<BinaryOperator, Comparison>> = {
  '=': normal(same),
  '\\=': normal(notSame),
  '<': normal(below),
  '<=': normal(notAbove),
  '>': normal(above),
  '>=': normal(notBelow),
  '<<': strict(below),
  '<<=': strict(notAbove),
  '>>': strict(above),
  '>>=': strict(notBelow),
};
