/** A site running for real: its engine with the store, the hosts, the SYSLOG and the control socket. */
import { chmodSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Engine } from '../engine/engine.js';
import { Syslog } from '../engine/log/syslog.js';
import { openSqliteStore } from '../engine/store/sqlite-store.js';
import { RealClock } from '../engine/time/real-clock.js';
import { UserError } from '../engine/user-error.js';
import type { LocalHost } from '../hosts/local/host.js';
import { assembleEngine, type Assembly } from './assemble.js';
import { ConsoleFeed } from './console-feed.js';
import { stateFolder } from './control/address.js';
import { ControlServer } from './control/server.js';
import { localHostOf, sourceHostsOf } from './hosts.js';
import type { Site } from './site.js';

export type LiveOptions = Pick<Assembly, 'state' | 'library' | 'forward'>;

export class LiveSystem {
  readonly engine: Engine;
  readonly feed: ConsoleFeed;
  /** Settles when the system has stopped, whether by `stop` or by `.SHUTDOWN`. */
  readonly stopped: Promise<void>;
  private readonly syslog: Syslog;
  private readonly control: ControlServer;
  private starting: Promise<void> | undefined;
  private requestStop = (): void => undefined;

  private constructor(
    readonly site: Site,
    local: LocalHost,
    assembly: Assembly,
  ) {
    const engine = assembleEngine(site, { ...assembly, onShutdown: () => void this.stop() });
    this.engine = engine;
    this.feed = new ConsoleFeed(engine);
    this.syslog = new Syslog(join(stateFolder(site.folder), 'SYSLOG'), engine.zone, (fault) => engine.announce(fault));
    engine.observe((record) => this.syslog.write(record));
    this.control = new ControlServer(site.folder, { engine, feed: this.feed, submit: local.submit.bind(local) });
    this.stopped = new Promise<void>((resolve) => (this.requestStop = resolve)).then(() => this.stopInOrder());
  }

  /** Takes the site, or throws if another engine has it. Subscribe to the feed, and then call `start`. */
  static async open(site: Site, options: LiveOptions = {}): Promise<LiveSystem> {
    const local = localHostOf(site);
    // A system's commands go to the first host that takes any, and a real console outranks the local jobs.
    const hosts = [...(await sourceHostsOf(site)), local];
    const store = await openSqliteStore(join(claimStateFolder(site.folder), 'engine.db'));
    try {
      return new LiveSystem(site, local, { ...options, clock: new RealClock(), store, hosts });
    } catch (error) {
      store.close();
      throw error;
    }
  }

  /** If it fails, the system is stopped again. */
  async start(): Promise<void> {
    try {
      await (this.starting ??= this.startInOrder());
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  stop(): Promise<void> {
    this.requestStop();
    return this.stopped;
  }

  /** The socket comes first, since the jobs of the startup table may call the engine at once. */
  private async startInOrder(): Promise<void> {
    await this.control.listen();
    await this.engine.start();
    this.control.serve();
  }

  private async stopInOrder(): Promise<void> {
    await Promise.allSettled([this.starting]);
    this.control.stopListening();
    try {
      await this.engine.stop();
    } finally {
      this.syslog.close();
      this.feed.flush();
      this.control.disconnectAll();
    }
  }
}

/** Whoever can enter this folder can command the engine, so only its owner may. */
function claimStateFolder(site: string): string {
  const folder = stateFolder(site);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (statSync(folder).uid !== process.getuid?.()) {
    throw new UserError(`${folder} belongs to another user; start the engine as the site's owner`);
  }
  chmodSync(folder, 0o700);
  return folder;
}
