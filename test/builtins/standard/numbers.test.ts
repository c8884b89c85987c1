import { describe, expect, it } from 'vitest';
import { format, truncate } from '../../../src/builtins/standard/format.js';
import { randomResource, RandomSequence } from '../../../src/builtins/standard/random.js';
import { plus } from '../../../src/interpreter/numbers/arithmetic.js';
import { numberSource } from '../../interpreter/numbers/generators.js';
import { itGives, valueOf } from '../../support/expressions.js';

describe('FORMAT and TRUNC', () => {
  itGives(`
    format(2.675, , 2) format(-2.5, , 0)      => [2.68 -3]
    format(-0.04, , 1) trunc(-0.04, 1)        => [0.0 0.0]
    format(0, 3, 8)                           => [  0.00000000]
    format(99.96, , 1, , 2)                   => [1.0E+2]
    format(9.996, , 2, , 0)                   => [1.00E+1]
    format(9.96e-7, , 1)                      => [1.0E-6]
    format(1.5, , , 2, 0)                     => [1.5    ]
    format(0.5, , , , 0)                      => [5E-1]
    format(1.5e20, , , 0)                     => [150000000000000000000]
    format(1e-7, 3, , 2)                      => [  1E-07]
    numeric form engineering; format(12345, , 1, , 0) format(999960, , 1, , 0) => [12.3E+3 1.0E+6]
    format(123, 2)                            => error 40.38
    format(-1, 1)                             => error 40.38
    format(1e20, , , 1)                       => error 40.38
    format(1e999999999, , , 0)                => error 5.1
    format(1e-999999999, , 2, 0)              => [0.00]
    trunc(99999999.99, 2)                     => [100000000.00]
    trunc(1e12) trunc(1e-9, 10)               => [1000000000000 0.0000000010]
    trunc(1e999999999)                        => error 5.1
    trunc(1, 999999999)                       => error 5.1
    trunc(1e-999999999, 1)                    => [0.0]
  `);

  it('give the same by their short paths as by the general ones', () => {
    const source = numberSource(5);
    for (let count = 0; count < 20_000; count++) {
      const numeric = source.numeric();
      const number = plus(source.number(numeric.digits), numeric);
      const places = source.below(8);
      const context = `${number} to ${places} places at ${numeric.digits} digits`;
      // Many more places than the short path takes, cut off again as text.
      const cut = String(truncate(number, 20, numeric)).slice(0, places === 0 ? -21 : places - 20);
      expect(String(truncate(number, places, numeric)), context).toBe(cut.replace(/^-(?=[0.]*$)/, ''));
      if (String(number).includes('E')) continue;
      const general = format(number, undefined, places, 0, undefined, numeric);
      const short = String(format(number, undefined, places, undefined, undefined, numeric));
      expect(short, context).toBe(general);
    }
  });
});

describe('ABS, SIGN, MAX and MIN', () => {
  itGives(`
    abs(-1234567890123) abs('-0.0')           => [1.23456789E+12 0]
    numeric digits 20; abs(-12345678901234567) sign(-12345678901234567) => [12345678901234567 -1]
    max(1, 1.0) max(1.0, 1) min(3, ' 2 ', 4)  => [1 1.0 2]
    max(1, 'a')                               => error 40.11
    max(1, , 2)                               => error 40.5
    sign('1e1234567890')                      => error 40.9
  `);
});

describe('RANDOM', () => {
  itGives(`
    random(7, 7) random(0)                    => [7 0]
    a = random(, , 3) random(); a == random(, , 3) random() => [1]
    random(100001)                            => error 40.31
    random(1, 100002)                         => error 40.32
    random(2, 1)                              => error 40.33
  `);

  it('spreads evenly over its whole range', async () => {
    const program = 'n. = 0; call random , , 1; do 6000; r = random(1, 6); n.r = n.r + 1; end; n.1 n.2 n.3 n.4 n.5 n.6';
    const counts = (await valueOf(program)).split(' ').map(Number);
    expect(counts.reduce((sum, count) => sum + count)).toBe(6000);
    for (const count of counts) expect(Math.abs(count - 1000)).toBeLessThan(100);
  });

  it('is repeatable without a seed only if the exec is given its sequence', async () => {
    const draw = (resources) => valueOf('random(99999) random(99999) random(99999)', { resources });
    const given = (seed) => [[randomResource, new RandomSequence(seed)]];
    expect(await draw(given(1))).toBe(await draw(given(1)));
    expect(await draw(given(1))).not.toBe(await draw(given(2)));
    expect(await draw([])).not.toBe(await draw([]));
  });
});
