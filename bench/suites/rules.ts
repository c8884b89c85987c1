/** What Rexx rules cost the engine: to start, to keep waiting, and to wake. It runs in this process, as the library. */
import { dirname, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type * as Xdi from '../../src/index.js';
import { median, mustAgree, RUNS, XDI } from '../measure.js';
import { waitFor, writeSite } from '../processes.js';
import type { Row } from '../report.js';

const FEW = 10;
const MANY = 10_000;
const EVENTS = 100_000;
const WAKES_EVERY = 20;
const EVENTS_AT_ONCE = 100;
const BYTES_LIMIT = 10_000;

const FILES = {
  'parmlib/XDIEMS00.yaml': `events:
  - {type: MSG, verb: APP001I, actions: [{rule: WATCH}]}
  - {type: MSG, verb: APP002I, actions: [{rule: BRIEF}]}
`,
  'rules/WATCH.rexx': `parse arg . job .
call zjset 'MSG', 'APP003E' job
do count = 1
  parse value zjevent() with . . . reason
  say job 'failed' count 'times, lately with' reason
end
`,
  'rules/BRIEF.rexx': 'parse arg . job .\n',
};

const microseconds = (value: number): string => `${value.toFixed(1)} µs`;
const jobName = (number: number): string => `JOB${String(number).padStart(5, '0')}`;

export async function* rules(site: string): AsyncIterable<Row> {
  const xdi = (await import(resolve(dirname(XDI[1] ?? ''), 'index.js'))) as typeof Xdi;
  writeSite(site, { system: 'PRD1' }, FILES);
  yield { measure: 'a cached rule in a replay, start to end', ours: microseconds(await startCost(xdi, site)) };

  const engine = await xdi.createEngine({ site });
  await engine.start();
  try {
    const watchers = new Watchers(engine);
    await watchers.startUpTo(FEW);
    const withFew = await watchers.eventCost();
    const heapBefore = liveHeap();
    await watchers.startUpTo(MANY);
    const bytes = (liveHeap() - heapBefore) / (MANY - FEW);
    const withMany = await watchers.eventCost();
    yield {
      measure: 'a rule in zjevent, as a share of 10 KB',
      ours: `${(bytes / 1000).toFixed(1)} KB`,
      ratio: bytes / BYTES_LIMIT,
      target: { atMost: 1 },
    };
    yield {
      measure: 'a live event while 10,000 rules wait',
      ours: microseconds(withMany),
      peer: `while 10 wait ${microseconds(withFew)}`,
      ratio: withMany / withFew,
      // The same, within the noise of the disk.
      target: { atMost: 1.25 },
    };
  } finally {
    await engine.stop();
  }
}

/** A replay of messages that each start a rule, less one of messages that start none. */
async function startCost({ replay }: typeof Xdi, site: string): Promise<number> {
  const cost = async (id: string, started: number): Promise<number> => {
    const bytes = [Buffer.from(`${id} PAYROLL IS READY\n`.repeat(EVENTS))];
    const start = performance.now();
    const { actions } = await replay({ site, logs: [{ name: 'log', bytes }] });
    mustAgree('the number of rules started', actions.rule ?? 0, started);
    return ((performance.now() - start) * 1000) / EVENTS;
  };
  const costs: number[] = [];
  for (let run = 0; run < RUNS; run++) costs.push((await cost('APP002I', EVENTS)) - (await cost('APP009I', 0)));
  return median(costs);
}

function liveHeap(): number {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
  return process.memoryUsage().heapUsed;
}

/** Rules that each wait for the failures of one job. */
class Watchers {
  private count = 0;
  private woken = 0;

  constructor(private readonly engine: Xdi.SiteEngine) {
    engine.observe(({ kind }) => (this.woken += Number(kind === 'say')));
  }

  async startUpTo(count: number): Promise<void> {
    await this.raise(count - this.count, () => `APP001I ${jobName(this.count++)} STARTED`);
    await waitFor('the rules', () => this.engine.status().traps === count);
  }

  /** The microseconds that a message takes, where one in twenty wakes a rule. */
  async eventCost(): Promise<number> {
    const message = (at: number): string =>
      at % WAKES_EVERY === 0
        ? `APP003E ${jobName((at / WAKES_EVERY) % this.count)} CODE=8`
        : `APP004I ${jobName(at % MANY)} SERVED A REQUEST`;
    const costs: number[] = [];
    for (let run = 0; run < RUNS; run++) {
      this.woken = 0;
      const start = performance.now();
      await this.raise(EVENTS, message);
      await waitFor('the rules', () => this.woken === EVENTS / WAKES_EVERY, 1);
      costs.push(((performance.now() - start) * 1000) / EVENTS);
    }
    return median(costs);
  }

  private async raise(count: number, message: (at: number) => string): Promise<void> {
    for (let at = 0; at < count; at++) {
      void this.engine.raise('MSG', message(at));
      if (at % EVENTS_AT_ONCE === EVENTS_AT_ONCE - 1) await nextTurn();
    }
  }
}
