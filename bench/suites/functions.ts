/** Each clause of clauses.ts in a hot loop. One program holds them all, so they share the functions as a real exec's do. */
import { writeFileSync } from 'node:fs';
import { standardFunctions } from '../../src/builtins/standard/index.js';
import { FUNCTION_CLAUSES, INSTRUCTION_CLAUSES, SETUP, type Clause } from '../clauses.js';
import { geometricMean, median, mustAgree, rexxPeers, RUNS, timeOnce, XDI } from '../measure.js';
import { skipped, type Row } from '../report.js';

const TURNS = 1_000_000;

const clauses = Object.entries({ ...FUNCTION_CLAUSES, ...INSTRUCTION_CLAUSES }).map(
  ([name, clause]): Clause & { name: string } => ({
    name,
    ...(typeof clause === 'string' ? { code: clause } : clause),
  }),
);

const turnsOf = ({ slowness = 1 }: Clause): number => TURNS / slowness;

/** It says a line for each clause: the seconds that its loop took, and its last result in hexadecimal. */
function timingProgram(): string {
  const calls = clauses.map((clause, index) => `call clause${index} ${turnsOf(clause)}`);
  const routines = clauses.map(
    ({ code, before = '' }, index) => `clause${index}: procedure
  turns = arg(1); ${SETUP}
  ${before}
  call time 'R'
  do i = 1 to turns; ${code}; end
  say time('E') c2x(r)
  return`,
  );
  return [...calls, 'exit', ...routines, ''].join('\n');
}

export function* functions(cwd: string): Iterable<Row> {
  const unmeasured = standardFunctions.filter(({ name }) => !(name in FUNCTION_CLAUSES)).map(({ name }) => name);
  if (unmeasured.length > 0) throw new Error(`bench/clauses.ts has no clause for ${unmeasured.join(', ')}`);
  const [peer] = rexxPeers();
  if (!peer) return yield skipped('functions', 'Regina is not installed');
  const path = `${cwd}/clauses.rexx`;
  writeFileSync(path, timingProgram());
  const linesOf = (command: string[]): string[][] =>
    timeOnce([...command, path], cwd)
      .output.split('\n')
      .map((line) => line.split(' '));
  const rounds = Array.from({ length: RUNS }, () => ({ ours: linesOf([...XDI, 'run']), theirs: linesOf([peer]) }));

  const ratios: number[] = [];
  for (const [index, clause] of clauses.entries()) {
    if (!clause.varies) mustAgree(clause.name, rounds[0]?.ours[index]?.[1], rounds[0]?.theirs[index]?.[1]);
    const nanoseconds = (lines: string[][]): number => (Number(lines[index]?.[0]) * 1e9) / turnsOf(clause);
    const ours = median(rounds.map((round) => nanoseconds(round.ours)));
    const theirs = median(rounds.map((round) => nanoseconds(round.theirs)));
    ratios.push(theirs / ours);
    yield {
      measure: clause.name,
      ours: `${Math.round(ours)} ns`,
      peer: `${peer} ${Math.round(theirs)} ns`,
      ratio: theirs / ours,
      target: { atLeast: 1 },
    };
  }
  yield { measure: `geometric mean of ${ratios.length}`, ratio: geometricMean(ratios), target: { atLeast: 2.5 } };
}
