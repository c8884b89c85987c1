import { describe, expect, it } from 'vitest';
import { add, multiply, power } from '../../../src/interpreter/numbers/arithmetic.js';
import { compare } from '../../../src/interpreter/numbers/compare.js';
import { LostDigits, Numeric } from '../../../src/interpreter/numbers/numeric.js';
import { constantValue } from '../../../src/interpreter/numbers/parse.js';
import { itGives } from '../../support/expressions.js';

describe('results', () => {
  itGives(`
    0.1 + 0.2                                   => [0.3]
    1.10 * 3                                    => [3.30]
    1 + 0.00                                    => [1]
    1 + 1e-20                                   => [1.00000000]
    1 - 0.999999995                             => [1E-8]
    1 - 0.999999999                             => [0]
    999999999 + 1                               => [1.00000000E+9]
    0 * -5                                      => [0]
    -4 // 2                                     => [0]
    2 / 3                                       => [0.666666667]
    1e10 / 1                                    => [1E+10]
    (1e3 + 0) * 1.0                             => [1000.0]
    3.6 // 1.3                                  => [1.0]
    5 // 7.00                                   => [5]
    1.10 ** 2                                   => [1.21]
    10 ** 10                                    => [1E+10]
    2 ** -2                                     => [0.25]
    0.000001 * 1                                => [0.000001]
    0.0000001 * 1                               => [1E-7]
    numeric form engineering; 1e10 * 1          => [10E+9]
    numeric form engineering; 1.2e-7 * 1        => [120E-9]
    numeric digits 20; 9007199254740993 + 2     => [9007199254740995]
    numeric digits 20; (2147483647 * 1103515245 + 12345) // 2147483648 => [1043980748]
    numeric digits 200; right(1 / 7, 6) length(1 / 7) => [285714 202]
    numeric digits 3; x = 1 / 3 * 1e4; numeric digits 9; x => [3.33E+3]
  `);
});

describe('errors', () => {
  itGives(`
    'a' + 1                => error 41.1
    1 * ''                 => error 41.2
    1 ** '1 1'             => error 41.2
    -'1e'                  => error 41.3
    '.' + 1                => error 41.1
    '1e1234567890' + 1     => error 41.7
    9e999999999 * 10       => error 42.1
    1e-999999999 / 10      => error 42.2
    1e999999999 ** -2      => error 42.2
    1e-999999999 ** -2     => error 42.1
    1 / 0                  => error 42.3
    1 // 0.0               => error 42.3
    0 ** -1                => error 42.3
    2 ** 0.5               => error 26.8
    1e9 % 1                => error 26.11
    1e9 // 1               => error 26.12
  `);
});

describe('huge operands cost little', () => {
  itGives(`
    1e999999999 + 1e-999999999          => [1.00000000E+999999999]
    1e-999999999 < 1e999999999          => [1]
    1e999999999 // 7                    => error 26.12
    7 // 1e999999999                    => [7]
    2 ** 999999999                      => [2.306488E+301029995]
    copies(7, 5000000) + 0              => [7.77777778E+4999999]
    numeric digits 10000000; 1 / 8 + 2 ** 70 => [1180591620717411303424.125]
  `);
});

describe('comparisons', () => {
  itGives(`
    ' 1.0 ' = '+1'                       => [1]
    '1e2' = 100                          => [1]
    '10' > '9'                           => [1]
    '10' > '9a'                          => [0]
    1000000001 = 1000000002              => [1]
    numeric fuzz 1; 123456788 = 123456789 => [1]
    'IEF450I' = ' IEF450I  '             => [1]
    'IEF450I' = 'IEF451I'                => [0]
    'a' || '09'x = 'a'                   => [1]
    '0a'x = '0d'x                        => [0]
    'a' > 'a' || '00'x                   => [1]
    '' = ' '                             => [1]
  `);
});

describe('LOSTDIGITS', () => {
  const trapping = new Numeric(3, 0, false, true);

  it.each([add, multiply, power, compare])('is raised by %o for an operand with too many digits', (operation) => {
    for (const operand of [1234, '1.234', '1234567890123456789', constantValue('1234567890123456789')]) {
      expect(() => operation(operand, 1, trapping)).toThrow(LostDigits);
      expect(() => operation(1, operand, trapping)).toThrow(LostDigits);
    }
  });

  it('is not raised for zeros, or for a long result', () => {
    expect(String(add('1.2300000000000000000', '123000', trapping))).toBe('1.23E+5');
    expect(String(power(999, 2, trapping))).toBe('9.98E+5');
  });
});

describe('constantValue', () => {
  it.each(['12', '-5', '0', '-0', '007', '1.10', '+1', ' 7', '1e3', '1000000000', '1'.repeat(30), 'abc', ''])(
    'keeps the text of "%s"',
    (literal) => {
      const value = constantValue(literal);
      expect(String(value)).toBe(literal);
      expect(typeof value === 'number').toBe(['12', '-5', '0'].includes(literal));
    },
  );
});
