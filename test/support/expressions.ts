import { expect, it } from 'vitest';
import { runRexx } from './rexx.js';

/** The value of the expression that ends `clauses`, or `error` and its number. */
export async function valueOf(clauses, options) {
  const split = clauses.lastIndexOf('; ') + 1;
  const { value, error } = await runRexx(`${clauses.slice(0, split)} return ${clauses.slice(split)}`, options);
  return error ? `error ${error.id}` : String(value);
}

/** Makes a test of each line: `clauses => [value]`, or `clauses => error 40.12`. */
export function itGives(table, options) {
  const cases = table
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/ +=> /));
  it.each(cases)('%s gives %s', async (clauses, expected) => {
    expect(await valueOf(clauses, options)).toBe(expected.replace(/^\[(.*)\]$/, '$1'));
  });
}
