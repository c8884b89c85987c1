/** Events a second from 20 agents to one engine. All are real processes on this machine, with the journal on. */
import { appendFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { isInstalled, median, mustAgree, RUNS, XDI } from '../measure.js';
import { Processes, writeSite } from '../processes.js';
import { perSecond, skipped, type Row } from '../report.js';

const AGENTS = 20;
const LINES_EACH = 20_000;
const ACTS_EVERY = 20;
const TABLE = 'events: [{type: MSG, verb: APP001E, actions: [{command: .WTO NOTED}]}]';

export async function* agents(folder: string): AsyncIterable<Row> {
  const measure = `${AGENTS} agents, ${100 / ACTS_EVERY}% of events act`;
  if (!isInstalled('nats-server')) return yield skipped(measure, 'nats-server is not installed');
  const processes = new Processes();
  const estate = new Estate(folder, processes);
  try {
    await estate.start();
    const [whole, drained]: [number[], number[]] = [[], []];
    for (let run = 0; run < RUNS; run++) {
      whole.push(await estate.rate(async () => estate.writeLines()));
      await estate.backlog();
      drained.push(await estate.rate(() => estate.operate('.NET START')));
    }
    yield { measure: `${measure}, log to action`, ours: perSecond(median(whole)) };
    yield { measure: 'the engine alone, on their backlog', ours: perSecond(median(drained)) };
  } finally {
    await processes.stop();
  }
}

class Estate {
  private readonly names = Array.from({ length: AGENTS }, (_, at) => `SYS${at + 1}`);
  private rounds = 0;

  constructor(
    private readonly folder: string,
    private readonly processes: Processes,
  ) {}

  async start(): Promise<void> {
    const network = { servers: [await this.startNats()] };
    this.startSite('start', { system: 'ENGINE', network });
    for (const system of this.names)
      this.startSite('agent', { system, network, sources: [{ file: 'app.log', from: 'start' }] });
    await this.processes.until(this.site('ENGINE'), (status) => status.network?.agents.length === AGENTS);
  }

  writeLines(): void {
    const line = (at: number): string =>
      at % ACTS_EVERY === ACTS_EVERY - 1
        ? `APP001E REQUEST ${at} FAILED\n`
        : `APP002I REQUEST ${at} WAS SERVED IN 12 MS\n`;
    const lines = Array.from({ length: LINES_EACH }, (_, at) => line(at)).join('');
    for (const name of this.names) appendFileSync(`${this.site(name)}/app.log`, lines);
    this.rounds++;
  }

  /** Has the agents read a round of lines while the engine takes none. */
  async backlog(): Promise<void> {
    await this.operate('.NET STOP');
    this.writeLines();
    for (const name of this.names)
      await this.processes.until(this.site(name), ({ totals }) => totals.events >= this.rounds * LINES_EACH);
  }

  /** From `begin` to the last action of the round. */
  async rate(begin: () => Promise<void>): Promise<number> {
    const start = performance.now();
    await begin();
    const actions = (this.rounds * AGENTS * LINES_EACH) / ACTS_EVERY;
    const { totals } = await this.processes.until(this.site('ENGINE'), (status) => status.totals.actions >= actions);
    mustAgree('the number of actions', totals.actions, actions);
    return (AGENTS * LINES_EACH * 1000) / (performance.now() - start);
  }

  async operate(text: string): Promise<void> {
    await (await this.processes.client(this.site('ENGINE'))).ask('operate', { text });
  }

  private async startNats(): Promise<string> {
    const { stderr } = this.processes.spawn(['nats-server', '-a', '127.0.0.1', '-p', '-1', '-js', '-sd', this.folder], {
      errors: 'pipe',
    });
    for await (const line of stderr ? createInterface(stderr) : []) {
      const address = /client connections on (\S+)/.exec(line)?.[1];
      if (address !== undefined) return `nats://${address}`;
    }
    throw new Error('nats-server did not start');
  }

  private startSite(command: string, settings: { system: string } & Record<string, unknown>): void {
    const site = this.site(settings.system);
    writeSite(site, settings, { 'parmlib/XDIEMS00.yaml': TABLE, 'app.log': '' });
    this.processes.spawn([...XDI, command, '--site', site]);
  }

  private site(name: string): string {
    return `${this.folder}/${name}`;
  }
}
