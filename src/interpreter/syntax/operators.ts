import type { BinaryOperator } from './tree.js';

export interface Infix {
  readonly operator: BinaryOperator;
  /** A higher one binds tighter. All operators group from the left. */
  readonly precedence: number;
}

export const ABUTTAL: Infix = { operator: '||', precedence: 4 };
export const BLANK: Infix = { operator: ' ', precedence: 4 };

/** Each row has a precedence, an operator, and the operator's other spellings. */
const SPELLINGS: readonly (readonly [number, BinaryOperator, ...string[]])[] = [
  [1, '|'],
  [1, '&&'],
  [2, '&'],
  [3, '='],
  [3, '\\=', '<>', '><', '/='],
  [3, '<'],
  [3, '>'],
  [3, '<=', '\\>'],
  [3, '>=', '\\<'],
  [3, '=='],
  [3, '\\==', '/=='],
  [3, '<<'],
  [3, '>>'],
  [3, '<<=', '\\>>'],
  [3, '>>=', '\\<<'],
  [4, '||'],
  [5, '+'],
  [5, '-'],
  [6, '*'],
  [6, '/'],
  [6, '%'],
  [6, '//'],
  [7, '**'],
];

export const INFIXES: ReadonlyMap<string, Infix> = new Map(
  SPELLINGS.flatMap(([precedence, operator, ...others]) =>
    [operator, ...others].map((spelling) => [spelling, { operator, precedence }] as const),
  ),
);

/** Whether the operator may stand before `=` in an assignment, as in `+=`. All but the comparisons may. */
export function canAssign(spelling: string): boolean {
  return INFIXES.get(spelling)?.precedence !== 3;
}
