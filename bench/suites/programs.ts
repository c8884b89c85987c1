/** Rexx programs, whole process, against the other interpreters. */
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { checkout, median, mustAgree, race, rexxPeers, RUNS, timeOnce, XDI } from '../measure.js';
import { milliseconds, perSecond, skipped, type Row } from '../report.js';

const folder = `${checkout}bench/programs`;

export function* programs(): Iterable<Row> {
  const peers = rexxPeers();
  if (peers.length === 0) return yield skipped('programs', 'Regina is not installed');
  const ratios: number[] = [];
  for (const name of readdirSync(folder)) {
    const path = `${folder}/${name}`;
    const [ours, ...theirs] = race([[...XDI, 'run', path], ...peers.map((peer) => [peer, path])]);
    for (const { output } of theirs) mustAgree(name, ours.output, output);
    const best = Math.min(...theirs.map(({ seconds }) => seconds));
    const peer = `${peers[theirs.findIndex(({ seconds }) => seconds === best)]} ${milliseconds(best)}`;
    ratios.push(best / ours.seconds);
    yield { measure: name, ours: milliseconds(ours.seconds), peer, ratio: ratios.at(-1), target: { atLeast: 2 } };
  }
  const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
  yield { measure: 'geometric mean', ratio: mean, target: { atLeast: 5 } };
}

export function* rexxcps(): Iterable<Row> {
  const measure = 'REXXCPS, clauses';
  if (!process.env.XDI_BENCH_REXXCPS) return yield skipped(measure, 'set XDI_BENCH_REXXCPS to the path of rexxcps.rex');
  const path = resolve(process.env.XDI_BENCH_REXXCPS);
  const rate = (command: string[]): number =>
    median(Array.from({ length: RUNS }, () => Number(/Performance: (\S+)/.exec(timeOnce(command).output)?.[1])));
  const ours = rate([...XDI, 'run', path]);
  for (const peer of rexxPeers()) {
    const theirs = rate([peer, path]);
    const target = { atLeast: 3 };
    yield { measure, ours: perSecond(ours), peer: `${peer} ${perSecond(theirs)}`, ratio: ours / theirs, target };
  }
}
