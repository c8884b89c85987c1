import { expect, test } from 'vitest';
import { toBytes } from '../../src/interpreter/bytes.js';
import { describeRexxError, errorText } from '../../src/interpreter/error-catalogue.js';
import { quoted, RexxError } from '../../src/interpreter/errors.js';

/** An error at the first `+` of a line. */
function errorIn(line) {
  const source = { name: 'é.rexx', lines: [toBytes(line)] };
  return new RexxError('41.1', toBytes('"é" is not a number'), {
    source,
    line: 1,
    column: toBytes(line).indexOf('+') + 1,
  });
}

test.each([
  ['41', 'Bad arithmetic conversion'],
  ['41.0', 'Bad arithmetic conversion'],
  ['42.3', 'The divisor is zero'],
  ['12', ''],
  ['constructor', ''],
])('errorText(%j)', (id, text) => expect(errorText(id)).toBe(text));

test('an error shows its number, place, cause and source', () => {
  expect(describeRexxError(errorIn(`\tsay 'é日' + 1`))).toEqual([
    'Error 41.1 running é.rexx, line 1: Bad arithmetic conversion',
    '  "é" is not a number',
    `     1 |         say 'é日' + 1`,
    '       |                   ^',
  ]);
});

test('control characters do not reach the terminal', () => {
  expect(describeRexxError(errorIn(`'\x1b[2J\u202e' +`)).slice(2)).toEqual([
    `     1 | '␛[2J\ufffd' +`,
    '       |         ^',
  ]);
});

test('a long line is cut around the caret', () => {
  const [, , line, caret] = describeRexxError(errorIn('a'.repeat(500) + '+' + 'b'.repeat(500)));
  expect(line).toMatch(/\| \.\.\.a{50}\+b{49}\.\.\.$/);
  expect(caret.indexOf('^')).toBe(line.indexOf('+'));
});

test('a recursion is one line, and the list of callers is bounded', () => {
  const error = errorIn('+');
  const at = (line) => ({ ...error.place, line });
  error.callers = [...Array(5000).fill(at(7)), ...Array.from({ length: 30 }, (_, index) => at(10 + index))];
  const callers = describeRexxError(error).slice(4);
  expect(callers).toHaveLength(11);
  expect(callers[0]).toBe('  called from é.rexx, line 7 (5000 times)');
  expect(callers[10]).toBe('  and 21 more calls');
});

test.each([
  ['a', 57],
  ['é', 28],
  ['日', 19],
  ['😀', 14],
])('a long value of %s is cut between characters', (character, kept) => {
  const error = new RexxError('41.1', quoted(toBytes(character.repeat(61))));
  expect(describeRexxError(error)[1]).toBe(`  "${character.repeat(kept)}..."`);
});
