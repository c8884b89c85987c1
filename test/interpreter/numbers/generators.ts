import { RandomSequence } from '../../../src/builtins/standard/random.js';
import { Numeric } from '../../../src/interpreter/numbers/numeric.js';

/** Seeded numbers that crowd the edges: nines and zeros, halves, lengths near DIGITS, and near neighbours. */
export function numberSource(seed) {
  const sequence = new RandomSequence(seed);
  const below = (n) => sequence.below(n);
  const pick = (choices) => choices[below(choices.length)];

  function numeric() {
    const digits = pick([1, 2, 3, 5, 8, 9, 9, 9, 10, 12, 14, 15, 15, 16, 20, 31, 90]);
    return new Numeric(digits, below(4) === 0 ? below(digits) : 0, below(5) === 0, false);
  }

  function number(digits) {
    const length = Math.max(1, pick([1 + below(3), 1 + below(digits), digits - 1, digits, digits, digits + below(4)]));
    const alphabet = pick(['0123456789', '0123456789', '9', '09', '0', '0005', '9994', '45']);
    let text = pick('1123456789999');
    while (text.length < length) text += pick(alphabet);
    if (below(25) === 0) text = '0'.repeat(length);
    const point = below(length + 1);
    if (below(2)) text = `${text.slice(0, point)}.${text.slice(point)}`;
    if (below(4) === 0) text += `E${pick('+-')}${below(pick([3, 12, 40]))}`;
    return pick(['', '', '', '-', '-', ' - ', '+0']) + text;
  }

  function pair(digits) {
    const a = number(digits);
    if (below(8) > 0) return [a, number(digits)];
    return [a, a.replace(/\d(?=\.?(E|$))/, pick('0123456789') + pick(['', '', '4', '5']))];
  }

  return { below, pick, numeric, number, pair };
}
