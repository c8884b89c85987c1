import { describe, expect, it } from 'vitest';
import { localSystem } from './system.js';

const exits = (name, code, more = '') => `//${name} EXEC PGM=BPXBATCH,PARM='SH exit ${code}'${more}`;
const FOUR_THEN_SKIP = [exits('A', 4), '//B EXEC PGM=IEFBR14', '//SKIP EXEC PGM=IEFBR14,COND=(0,LE)'];
const FOUR_THEN_ABEND = [exits('A', 4), '//BAD EXEC PGM=NOSUCH'];

async function runs(...lines) {
  const { steps } = await (await localSystem()).run(...lines);
  return steps.map((step) => step.split(' ')[0]);
}

describe('COND', () => {
  it.each([
    ['(4,EQ)', false],
    ['(4,LT)', true],
    ['(3,LT)', false],
    ['(4,GT)', false],
    ['(4,GT,A)', true],
    ['(4,GE,A)', false],
    ['(0,NE,B)', true],
    ['(0,LE,SKIP)', true],
    ['((8,EQ),(4,LE,A))', false],
    ['EVEN', true],
    ['ONLY', false],
  ])('%s after codes 4 and 0 lets the step run: %s', async (cond, expected) => {
    expect((await runs(...FOUR_THEN_SKIP, `//X EXEC PGM=IEFBR14,COND=${cond}`)).includes('X')).toBe(expected);
  });

  it.each([
    ['(8,EQ)', false],
    ['EVEN', true],
    ['(ONLY)', true],
    ['((4,EQ),EVEN)', false],
    ['((0,LE,BAD),ONLY)', true],
  ])('%s after an abend lets the step run: %s', async (cond, expected) => {
    expect((await runs(...FOUR_THEN_ABEND, `//X EXEC PGM=IEFBR14,COND=${cond}`)).includes('X')).toBe(expected);
  });

  it('is ignored on the first step', async () => {
    expect(await runs('//A EXEC PGM=IEFBR14,COND=ONLY')).toEqual(['A']);
  });

  it.each([
    ['COND=(4,LE)', ['A 0004']],
    ['RESTART=B', ['B 0000']],
    ['TYPRUN=SCAN', []],
  ])('and the JOB statement: %s', async (parameter, expected) => {
    const { submit, outcomeOf } = await localSystem();
    const job = [`//J JOB ,${parameter}`, exits('A', 4), exits('B', 0, ',COND=EVEN')].join('\n');
    expect((await outcomeOf(submit(job))).steps).toEqual(expected);
  });
});

describe('IF', () => {
  const choice = (condition) => [
    `// IF ${condition} THEN why`,
    '//YES EXEC PGM=IEFBR14',
    '// ELSE',
    '//NO EXEC PGM=IEFBR14',
    '// ENDIF',
  ];

  it.each([
    ['RC = 4', 'YES'],
    ['(B.RC GT 0)', 'NO'],
    ['(A.RC>=4|B.RC=9)', 'YES'],
    ['RC ¬= 4', 'NO'],
    ['RC NG 4 & RC ¬< 4', 'YES'],
    ['SKIP.RC = 0', 'NO'],
    ['SKIP.RC NE 0', 'NO'],
    ['¬SKIP.RUN AND A.RUN = TRUE', 'YES'],
    ['NOT (RC > 0)', 'NO'],
    ['RC = 4 OR RC = 5 AND RC = 6', 'NO'],
    ['(RC = 5 |\n//     RC = 4)', 'YES'],
    ['ABEND', 'NO'],
  ])('%s after codes 4 and 0 chooses %s', async (condition, expected) => {
    expect(await runs(...FOUR_THEN_SKIP, ...choice(condition))).toEqual(['A', 'B', expected]);
  });

  it.each([
    ['RC = 4', []],
    ['ABEND', ['YES']],
    ['¬ABEND', ['NO']],
    ['A.ABEND = FALSE', ['YES']],
    ['ABENDCC = S806', ['YES']],
    ['BAD.ABENDCC = U0100', ['NO']],
  ])('%s after an abend runs %j', async (condition, expected) => {
    expect(await runs(...FOUR_THEN_ABEND, ...choice(condition), '//Z EXEC PGM=IEFBR14')).toEqual([
      'A',
      'BAD',
      ...expected,
    ]);
  });

  it('is decided once, and nests', async () => {
    const steps = await runs(
      exits('A', 0),
      '// IF RC = 0 THEN',
      exits('B', 8),
      ...choice('RC = 8'),
      exits('C', 0),
      '// ELSE',
      exits('D', 0),
      '// ENDIF',
    );
    expect(steps).toEqual(['A', 'B', 'YES', 'C']);
  });
});
