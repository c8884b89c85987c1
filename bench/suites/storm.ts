/** `xdi start` with its journal and SYSLOG, and SEC, each following a file and showing its commands on a pipe. */
import { appendFileSync, mkdtempSync, readFileSync, writeFileSync, cpSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { commandsFor, mustIssue, secCommand, writeEventJob, type EventJob } from '../event-job.js';
import { isInstalled, median, percentile, RUNS, XDI, type CommandLine } from '../measure.js';
import { Processes, waitFor } from '../processes.js';
import { perSecond, skipped, type Row } from '../report.js';

const STORM_LINES = 200_000;
/** Once it has acted on these, a contestant has started. */
const OPENING_LINES = 100;
const STEADY_RATE = 5000;
const STEADY_SECONDS = 10;
const STEADY_LINES_AT_ONCE = 10;

interface Contestant {
  readonly name: string;
  /** Finds the commands in its output. */
  readonly commands: RegExp;
  /** Gives the command that follows the log, and may keep files in the log's folder. */
  prepare(folder: string, log: string): CommandLine;
}

/** Lines that are written together, and when, in milliseconds from the first. */
interface Burst {
  readonly due: number;
  readonly text: string;
}

/** All in milliseconds. A delay is from the writing of a message to the sight of its command. */
interface Outcome {
  readonly whole: number;
  readonly delays: readonly number[];
}

export async function* storm(folder: string): AsyncIterable<Row> {
  const measure = 'live storm, 200,000 lines, 5% act';
  if (!isInstalled('sec')) return yield skipped(measure, 'SEC is not installed');
  const job = writeEventJob(`${folder}/job`, OPENING_LINES + STORM_LINES, 20);
  const lines = readFileSync(job.log, 'latin1').split(/^/m);
  const opening = lines.splice(0, OPENING_LINES).join('');
  const [xdi, sec] = contestants(job);

  const allAtOnce = [{ due: 0, text: lines.join('') }];
  const runs: Outcome[] = [];
  for (let run = 0; run < RUNS; run++) runs.push(await follow(xdi, folder, opening, allAtOnce));
  const ours = { whole: median(runs.map(({ whole }) => whole)), delays: runs.flatMap(({ delays }) => delays) };
  const theirs = await follow(sec, folder, opening, allAtOnce);
  const rate = ({ whole }: Outcome): string => perSecond((STORM_LINES * 1000) / whole);
  const ratio = theirs.whole / ours.whole;
  yield { measure, ours: rate(ours), peer: `SEC ${rate(theirs)}`, ratio, target: { atLeast: 2 } };
  yield* delayRows('in the storm', ours, theirs);

  const steady = Array.from({ length: (STEADY_RATE * STEADY_SECONDS) / STEADY_LINES_AT_ONCE }, (_, burst) => {
    const first = burst * STEADY_LINES_AT_ONCE;
    return { due: (first * 1000) / STEADY_RATE, text: lines.slice(first, first + STEADY_LINES_AT_ONCE).join('') };
  });
  yield* delayRows(
    `at ${perSecond(STEADY_RATE)}`,
    await follow(xdi, folder, opening, steady),
    await follow(sec, folder, opening, steady),
  );
}

function contestants(job: EventJob): [xdi: Contestant, sec: Contestant] {
  const prepare = (site: string, log: string): CommandLine => {
    cpSync(job.site, site, { recursive: true });
    appendFileSync(`${site}/parmlib/XDISYS00.yaml`, `sources: ${JSON.stringify([{ file: log, from: 'start' }])}\n`);
    return [...XDI, 'start', '--site', site];
  };
  return [
    { name: 'the engine', commands: / >([DS] .*)/g, prepare },
    { name: 'SEC', commands: /(.+)/g, prepare: (_folder, log) => secCommand(job, log) },
  ];
}

function delayRows(when: string, ours: Outcome, theirs: Outcome): Row[] {
  return Object.entries({ median: 50, '99th percentile': 99 }).map(([name, percent]) => {
    const delay = ({ delays }: Outcome): string => `${percentile(delays, percent).toFixed(1)} ms`;
    return { measure: `to action ${when}, ${name}`, ours: delay(ours), peer: `SEC ${delay(theirs)}` };
  });
}

async function follow(who: Contestant, scratch: string, opening: string, bursts: readonly Burst[]): Promise<Outcome> {
  const folder = mkdtempSync(`${scratch}/run-`);
  const log = `${folder}/followed.log`;
  writeFileSync(log, opening);
  const wanted = commandsFor(opening);
  const planned = bursts.map((burst) => ({ ...burst, commands: commandsFor(burst.text) }));
  const processes = new Processes();
  try {
    const { stdout } = processes.spawn(who.prepare(folder, log), { output: 'pipe' });
    const seen: { command: string; time: number }[] = [];
    let unfinished = '';
    stdout?.setEncoding('latin1').on('data', (chunk: string) => {
      const time = performance.now();
      const text = unfinished + chunk;
      const end = text.lastIndexOf('\n') + 1;
      unfinished = text.slice(end);
      for (const [, command = ''] of text.slice(0, end).matchAll(who.commands)) seen.push({ command, time });
    });
    await waitFor(who.name, () => seen.length >= wanted.length);

    const start = performance.now();
    const written: number[] = [];
    for (const { due, text, commands } of planned) {
      if (start + due > performance.now()) await pause(start + due - performance.now());
      const time = performance.now();
      appendFileSync(log, text, 'latin1');
      written.push(...commands.map(() => time));
      wanted.push(...commands);
    }
    await waitFor(who.name, () => seen.length >= wanted.length);
    mustIssue(
      who.name,
      seen.map(({ command }) => command),
      wanted,
    );
    const times = seen.slice(-written.length).map(({ time }) => time);
    return { whole: (times.at(-1) ?? NaN) - start, delays: times.map((time, at) => time - (written[at] ?? NaN)) };
  } finally {
    await processes.stop();
  }
}
