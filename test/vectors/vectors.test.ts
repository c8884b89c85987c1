/** A line of a vector file is clauses that set R, a tab, and `[value]` or the error number. Regina and ooRexx agree on each. */
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { runRexx } from '../support/rexx.js';

const HANDLER = 'syntax: return rc';

// INTERPRET and a program's own clauses take different ways through the compiler.
const PROGRAMS = {
  interpreted: (clauses) => [
    ...clauses.map((code) => `say answer('${code.replaceAll("'", "''")}')`),
    'exit',
    "answer: procedure; signal on syntax; interpret arg(1); return '['r']'",
    HANDLER,
  ],
  compiled: (clauses) => [
    ...clauses.map((_, index) => `say vector${index}()`),
    'exit',
    ...clauses.map((code, index) => `vector${index}: procedure; signal on syntax; ${code}; return '['r']'`),
    HANDLER,
  ],
};

describe.each(['arithmetic', 'builtin', 'calendar', 'template'])('%s vectors', (name) => {
  const lines = readFileSync(new URL(`${name}.tsv`, import.meta.url), 'utf8')
    .trimEnd()
    .split('\n');
  const clauses = lines.map((line) => line.split('\t')[0]);

  it.each(Object.keys(PROGRAMS))('pass when %s', async (way) => {
    const { output, error } = await runRexx(PROGRAMS[way](clauses).join('\n'));
    expect(error).toBeUndefined();
    const answers = output.split('\n');
    const misses = lines.flatMap((line, index) =>
      line === `${clauses[index]}\t${answers[index]}` ? [] : `${line} but got ${answers[index]}`,
    );
    expect(misses).toEqual([]);
  });
});
