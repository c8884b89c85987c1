import { describe, expect, it } from 'vitest';
import { RexxError } from '../../../src/interpreter/errors.js';
import * as arithmetic from '../../../src/interpreter/numbers/arithmetic.js';
import { compare, equal } from '../../../src/interpreter/numbers/compare.js';
import { coefficientOf, constantValue, lastRead, partsOf } from '../../../src/interpreter/numbers/parse.js';
import { dropDigits } from '../../../src/interpreter/numbers/powers.js';
import { isWholeNumber, wholeBigInt, wholeNumber } from '../../../src/interpreter/numbers/whole.js';
import { numberSource } from './generators.js';
import { calculate, order, whole } from './model.js';

const CASES = 20_000;

/** Calls `check` with two numbers as text, and again as values in either of their forms. */
function forAllPairs(seed, check, second = (_source, b) => b) {
  const source = numberSource(seed);
  const eitherForm = (text) => (source.below(2) ? text : constantValue(text));
  for (let count = 0; count < CASES; count++) {
    const numeric = source.numeric();
    const [a, other] = source.pair(numeric.digits);
    const b = second(source, other);
    const [actual, expected] = check([eitherForm(a), eitherForm(b)], [a, b], numeric);
    if (actual !== expected) expect({ a, b, numeric, answer: actual }).toEqual({ a, b, numeric, answer: expected });
  }
}

const digitsOf = (value) => {
  const { negative, magnitude, exponent, length } = partsOf(value, 1000);
  return `${negative} ${magnitude} ${exponent} ${length} ${coefficientOf(value)} ${lastRead.exponent}`;
};

/** The text of a result, provided that its form is the one promised and holds the same digits as that text. */
function outcome(run) {
  try {
    const value = run();
    const text = String(value);
    const isSmall = /^-?\d{1,9}$/.test(text);
    if (isSmall !== (typeof value === 'number') || Object.is(value, -0)) return `${text} in the wrong form`;
    return digitsOf(value) === digitsOf(text) ? text : `${text} held as ${digitsOf(value)}`;
  } catch (error) {
    if (error instanceof RexxError) return `error ${error.id}`;
    throw error;
  }
}

describe('every path agrees with the plain model', () => {
  it.each(['add', 'subtract', 'multiply', 'divide', 'integerDivide', 'remainder'])('%s', (name) => {
    forAllPairs(name.length, (values, texts, numeric) => [
      outcome(() => arithmetic[name](...values, numeric)),
      calculate(name, ...texts, numeric),
    ]);
  });

  it.each(['plus', 'negate'])('%s', (name) => {
    forAllPairs(20, ([value], texts, numeric) => [
      outcome(() => arithmetic[name](value, numeric)),
      calculate(name, ...texts, numeric),
    ]);
  });

  it('power', () => {
    forAllPairs(
      21,
      (values, texts, numeric) => [
        outcome(() => arithmetic.power(...values, numeric)),
        calculate('power', ...texts, numeric),
      ],
      (source) => source.below(source.pick([4, 12, 150])) * source.pick([1, 1, -1]) + source.pick(['', '', '.0', '.5']),
    );
  });

  it('compare and equal', () => {
    forAllPairs(22, (values, texts, numeric) => [
      `${Math.sign(compare(...values, numeric))} ${equal(...values, numeric)}`,
      `${order(...texts, numeric)} ${order(...texts, numeric) === 0}`,
    ]);
  });

  it('whole numbers', () => {
    forAllPairs(23, ([value], [text], { digits }) => {
      const n = whole(text, digits);
      const short = n > -(10n ** 15n) && n < 10n ** 15n ? n : undefined;
      return [
        `${isWholeNumber(value, digits)} ${wholeBigInt(value, digits)} ${wholeNumber(value, digits)}`,
        `${n !== undefined} ${n} ${short}`,
      ];
    });
  });
});

it('drops the last digits of a long number exactly, also next to a carry', () => {
  const { below, pick } = numberSource(24);
  const run = (length, alphabet) => Array.from({ length }, () => pick(alphabet)).join('');
  for (let round = 0; round < 500; round++) {
    const kept = '1' + run(below(pick([5, 600])), pick(['0123456789', '9', '0']));
    const dropped = run(below(30), pick('09')) + run(200 + below(900), pick(['0123456789', '9', '0']));
    expect(dropDigits(BigInt(kept + dropped), kept.length + dropped.length, dropped.length)).toBe(BigInt(kept));
  }
});
