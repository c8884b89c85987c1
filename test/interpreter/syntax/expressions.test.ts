import { describe, expect, test } from 'vitest';
import { classifySymbol, variableFromSymbol } from '../../../src/interpreter/syntax/symbols.js';
import { outline } from './support.js';

const cases = (rows) =>
  test.each(rows)('%j', (text, expected) =>
    expect(
      outline(text)
        .map(({ value }) => value)
        .join('; '),
    ).toBe(expected),
  );

describe('precedence', () => {
  cases([
    ['a | b & c = d e + f * g ** -h', '(A | (B & (C = (D _ (E + (F * (G ** (-H))))))))'],
    ['-a ** b * c + d || e < f & g && h', '((((((((-A) ** B) * C) + D) || E) < F) & G) && H)'],
    ['2 ** 3 ** 4', '((2 ** 3) ** 4)'],
    ['a - (b - c) - d', '((A - (B - C)) - D)'],
    ['say a -b', '(A - B)'],
    ['say a \\b', '(A _ (\\B))'],
  ]);
});

describe('concatenation and calls', () => {
  cases([
    [`a'b' c||d`, `(((A || 'b') _ C) || D)`],
    ['a/**/b /**/c', '((A || B) _ C)'],
    ['\u00a0say\u00a0a\ufeffb', '(A _ B)'],
    ['f (1)', '(F _ 1)'],
    ['f(1)(2)', '(F[1] || 2)'],
    [`'f'(,g(),,)`, `'f'[,G[]]`],
    ['say(1)', '1'],
  ]);
});

describe('spellings of operators', () => {
  cases([
    ...['\\=', '<>', '><', '/=', '¬=', '^=', '~=', '\\ =', '¬/**/='].map((not) => [`say a ${not} b`, '(A \\= B)']),
    ...['\\==', '/==', '¬==', '^ = ='].map((not) => [`say a ${not} b`, '(A \\== B)']),
    ['say a \\< b ¬>> c', '((A >= B) <<= C)'],
    ['say a | | b * * 2', '(A || (B ** 2))'],
    ['say ¬a ¦ ^b', '((\\A) | (\\B))'],
  ]);
});

describe('symbols and strings', () => {
  cases([
    ['say @a#$.b!?_', '@A#$.B!?_'],
    ['say 1e+5 .5E-3 1.e+2', '((1E+5 _ .5E-3) _ 1.E+2)'],
    ['say a1e+5', '(A1E + 5)'],
    ['say 1e+5x', '(1E + 5X)'],
    [`say 'it''s' "a""b" '/*'`, `(('it's' _ 'a"b') _ '/*')`],
    [`say '41 4243'x '1'X ''x`, `(('ABC' _ '\x01') _ '')`],
    [`say '100 0001'b`, `'A'`],
    [`say '41'xy`, `('41' || XY)`],
    [`say 'é'`, `'\xc3\xa9'`],
    [`say 'over  \n a line'`, `'over a line'`],
  ]);
});

describe('comments and continuations', () => {
  cases([
    ['#!/usr/bin/env xdi\nsay 1', '1'],
    [`say 1 /* a /* it's */\n b */ 2 /*/ */`, '(1 _ 2)'],
    ['say 1,\n2', '(1 _ 2)'],
    ['say 1||, /* a */\n 2', '(1 || 2)'],
    ['say f(1,,\n 2)', 'F[1,2]'],
    ['say 1, /* a\n b */\n 2', '(1 _ 2)'],
    ['say 1, /* a\n b */ 2', '(1 _ 2)'],
    ['say f(1, /* a\n b */ 2)', 'F[1,2]'],
    ['say 1,\n\nsay 2,', '1; 2'],
    [',\n;;say 1;;', '1'],
  ]);
});

describe('two dashes are a comment', () => {
  cases([
    [`-- it's\nsay 1`, '1'],
    ['--------\n--5\nsay 1; --2', '1'],
    ['say 1 -- 2', '1'],
    ['say 1 --why', '1'],
    ['say 1-- why', '1'],
    ['say 1 --', '1'],
    ['say 1 --> why', '1'],
    ['x = -- why', `''`],
    ['say 1, -- why\n 2', '(1 _ 2)'],
    ['say f(1,, -- why\n 2)', 'F[1,2]'],
  ]);
});

describe('two dashes are minus signs', () => {
  cases([
    ['say 5--3', '(5 - (-3))'],
    ['say 5 --3', '(5 - (-3))'],
    ['say 5---3', '(5 - (-(-3)))'],
    ['say a--b', '(A - (-B))'],
    [`say a--'1'`, `(A - (-'1'))`],
    ['say a --(b)', '(A - (-B))'],
    ['x = --y', '(-(-Y))'],
    ['say 2 * -- y', '(2 * (-(-Y)))'],
    ['say (5 -- 3)', '(5 - (-3))'],
    ['say f(1,--y)', 'F[1,(-(-Y))]'],
  ]);
});

test.each([
  ['abc', 'simple'],
  ['@#$!?_', 'simple'],
  ['a.', 'stem'],
  ['a..', 'compound'],
  ['a.b', 'compound'],
  ['.', 'constant'],
  ['1x', 'constant'],
  ['1e+3', 'constant'],
  ...['', ' a', 'a b', '1+3', '1e+', 'a1e+3', '-1', '\xe9'].map((text) => [text, undefined]),
])('classifySymbol(%j) is %s', (text, kind) => expect(classifySymbol(text)).toBe(kind));

test('the constant parts of a tail are not variables', () => {
  const { stem, tail } = variableFromSymbol('A.I..3X', { line: 1, column: 1 });
  expect(stem).toBe('A.');
  expect(tail.map(({ name, variable }) => `${name}:${variable}`)).toEqual(['I:true', ':false', '3X:false']);
});
