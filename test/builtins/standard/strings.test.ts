/** What the vectors leave out: the extensions, subcodes, binary data and huge arguments. */
import { describe } from 'vitest';
import { itGives } from '../../support/expressions.js';

describe('strings', () => {
  itGives(`
    centre('abc', 6, '*')                     => [*abc**]
    index('abcabc', 'c', 4)                   => [6]
    lastpos('bc', 'abcabc', 5)                => [2]
    c2x(strip('09 20 61 0a 20'x))             => [610A]
    length(left('a', 300, '.'))               => [300]
    reverse(copies('ab', 3000) || 'c') == 'c' || copies('ba', 3000) => [1]
    upper('abcdef', 2, 3) lower('ABC', 2)     => [aBCDef Abc]
    c2x(upper('61 e9 ff'x) || lower('41 c9'x)) => [41E9FF61C9]
    translate('abc', , , '*')                 => [ABC]
    translate('abca', '12', 'aabc', '.')      => [1..1]
    c2x(translate('00 01 02'x, 'ab'))         => [616220]
    translate('cab', 'xyz', 'abc') translate('cab', 'xyz', 'aXc') => [zxy zxb]
    verify('a-c', 'abc') verify('a-c', 'a-c') => [2 0]
    c2x(xrange('fe'x, '01'x)) length(xrange()) => [FEFF0001 256]
    c2x(bitand('1234'x, 'f0'x))               => [1034]
    c2x(bitor('12'x, '0102'x, 'f0'x))         => [13F2]
    c2x(bitxor('1234'x, , 'ff'x))             => [EDCB]
  `);
});

describe('DATATYPE', () => {
  itGives(`
    datatype('1e1234567890') datatype(' - 1. ') => [CHAR NUM]
    datatype('1.0000000001', 'W') datatype('1e9', 'W') datatype('12e1', 'w') => [1 0 1]
    numeric digits 30; datatype('1e29', 'W') datatype('1e30', 'W') => [1 0]
    datatype('1e-999999999', 'W') datatype('1e999999999', 'W') => [0 0]
    datatype('$a.1', 'S') datatype('1e+3', 'S') datatype('a b', 'S') => [1 1 0]
    datatype('1 0000', 'B') datatype('1 000', 'B') datatype('', 'B') => [1 0 1]
    datatype('abc' || '0a'x, 'L')             => [0]
  `);
});

describe('conversions', () => {
  itGives(`
    c2x(d2c(0)) d2x(0) d2x(-1, 3) d2x(-256, 4) d2x(-16, 1) => [00 0 FFF FF00 0]
    x2d('ff', 2) x2d('ff', 3) x2d('80', 1) x2d('') => [-1 255 0 0]
    c2d(copies('ff'x, 100), 100)              => [-1]
    numeric digits 10; d2x(4294967295) d2x(4294967296) c2d('ffffffff'x) => [FFFFFFFF 100000000 4294967295]
    numeric digits 30; d2x(2 ** 64) x2d('10000000000000001') => [10000000000000000 18446744073709551617]
    numeric digits 30; x2d('ff0000000000000000', 18) d2x(-(2 ** 64), 18) => [-18446744073709551616 FF0000000000000000]
    b2x('1 0000 1111') x2b('a 0f')            => [10F 101000001111]
    c2d('ffffffff'x)                          => error 40.35
    d2x(1e9)                                  => error 40.12
    d2c(-1)                                   => error 40.13
    b2x('10 01')                              => error 40.24
    x2c('ab ')                                => error 40.25
  `);
});

describe('huge arguments', () => {
  itGives(`
    copies('ab', 999999999)                   => error 5.1
    left('a', 999999999)                      => error 5.1
    center('a', 999999999)                    => error 5.1
    space('a b', 999999999)                   => error 5.1
    justify('a b', 999999999)                 => error 5.1
    x2b(copies('f', 2000)) == copies(1, 8000) => [1]
    changestr('a', copies('ab', 99999), 'cd') == copies('cdb', 99999) => [1]
    d2c(1, 999999999)                         => error 5.1
    space(' a ', 999999999)                   => [a]
    copies('', 999999999)                     => []
    substr('abc', 999999999) || word('a b', 999999999) || subword('a b', 2, 999999999) => [b]
    c2d('a', 999999999)                       => [97]
    x2d(copies('7', 1000000))                 => error 40.35
    left('a', 1e9)                            => error 40.12
  `);
});
