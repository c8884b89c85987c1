/** Rexx programs, whole process, against the other interpreters. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import {
  checkout,
  geometricMean,
  isInstalled,
  median,
  mustAgree,
  race,
  rexxPeers,
  RUNS,
  timeOnce,
  XDI,
} from '../measure.js';
import { milliseconds, perSecond, skipped, type Row } from '../report.js';

const folder = `${checkout}bench/programs`;
const DEBIAN_REXXCPS = '/usr/share/doc/regina-rexx/examples/rexxcps.rexx';
/** Its measures and iterations: 60 million clauses. */
const REXXCPS_SIZE = ['100', '600'];
const GNU_TIME = '/usr/bin/time';

export function* programs(cwd: string): Iterable<Row> {
  const peers = rexxPeers();
  if (peers.length === 0) return yield skipped('programs', 'Regina is not installed');
  const ratios: number[] = [];
  for (const name of readdirSync(folder)) {
    const path = `${folder}/${name}`;
    const [ours, ...theirs] = race([[...XDI, 'run', path], ...peers.map((peer) => [peer, path])], { cwd });
    for (const { output } of theirs) mustAgree(name, ours.output, output);
    const best = Math.min(...theirs.map(({ seconds }) => seconds));
    const peer = `${peers[theirs.findIndex(({ seconds }) => seconds === best)]} ${milliseconds(best)}`;
    ratios.push(best / ours.seconds);
    yield { measure: name, ours: milliseconds(ours.seconds), peer, ratio: ratios.at(-1), target: { atLeast: 2 } };
  }
  yield { measure: 'geometric mean', ratio: geometricMean(ratios), target: { atLeast: 5 } };
}

/** GNU time reports the peak of any program, so both sides are measured alike. */
export function* memory(cwd: string): Iterable<Row> {
  const measure = 'report.rexx, peak memory';
  const [peer] = rexxPeers();
  if (!peer || !isInstalled(GNU_TIME)) return yield skipped(measure, 'it needs Regina and GNU time');
  const megabytes = (command: string[]): number => {
    timeOnce([GNU_TIME, '--format=%M', '--output=peak', ...command, `${folder}/report.rexx`], cwd);
    return Number(readFileSync(`${cwd}/peak`, 'utf8')) / 1024;
  };
  const ours = median(Array.from({ length: RUNS }, () => megabytes([...XDI, 'run'])));
  const theirs = megabytes([peer]);
  yield {
    measure,
    ours: `${Math.round(ours)} MB`,
    peer: `${peer} ${Math.round(theirs)} MB`,
    ratio: ours / theirs,
    target: { atMost: 2.5 },
  };
}

export function* rexxcps(): Iterable<Row> {
  const measure = 'REXXCPS, clauses';
  const path = resolve(process.env.XDI_BENCH_REXXCPS ?? DEBIAN_REXXCPS);
  if (!existsSync(path)) return yield skipped(measure, 'set XDI_BENCH_REXXCPS to the path of rexxcps.rex');
  const rate = (command: string[]): number =>
    Number(/Performance: (\S+)/.exec(timeOnce([...command, path, ...REXXCPS_SIZE]).output)?.[1]);
  for (const peer of rexxPeers()) {
    const rounds = Array.from({ length: RUNS }, () => ({ ours: rate([...XDI, 'run']), theirs: rate([peer]) }));
    const ours = median(rounds.map((round) => round.ours));
    const theirs = median(rounds.map((round) => round.theirs));
    const target = { atLeast: 3 };
    yield { measure, ours: perSecond(ours), peer: `${peer} ${perSecond(theirs)}`, ratio: ours / theirs, target };
  }
}
