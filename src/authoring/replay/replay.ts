/** Runs a site against recorded logs: logs → events → the engine, on a virtual clock → actions. */
import { DAY_MS, formatLocal, type Day } from '../../base/time/days.js';
import { TimeZone } from '../../base/time/zone.js';
import { UserError } from '../../base/user-error.js';
import { loadSite, type Site } from '../../config/site.js';
import type { ActionKind } from '../../engine/api/record.js';
import type { EntryStatus, RuleStatus } from '../../engine/api/status.js';
import { ASSUMED_DAY } from '../../formats/logs/reader-state.js';
import type { Dialect } from '../../interpreter/dialect/dialect.js';
import { fastPaths } from '../../interpreter/fast-paths.js';
import type { ReplayAction } from './action.js';
import { readDay } from './date.js';
import { checkLog, type EventSpan, type LogInput, type LogSummary } from './log-feed.js';
import { LogSequence } from './log-sequence.js';
import { ReaderThread } from './reader-thread.js';
import { Sandbox, type Watch } from './sandbox.js';

/** How many actions may gather before the caller must take them. */
const BATCH_ACTIONS = 1000;
/**
 * After the log's end, a wait of any length runs out, but a rule that waits in an endless loop has to be left behind.
 * Waits go on ending for a day, and beyond it until this many have.
 */
const LATE_WAITS = 100;
/** Where that ends at the latest, for rules that loop quickly and rules that multiply. */
const MAX_WAITS = 10_000;
const MAX_FINAL_ACTIONS = 200_000;
const MAX_ERRORS_KEPT = 10;

export interface ReplayOptions {
  /** The site's folder. */
  readonly site: string;
  /** The xx of XDISYSxx. */
  readonly sys?: string;
  /** Overrides that of XDISYSxx. */
  readonly dialect?: Dialect;
  readonly logs: readonly LogInput[];
  /** `YYYY-MM-DD`, for a log that has no date. */
  readonly date?: string;
  /** Begin in the IPL state and issue the startup table. */
  readonly ipl?: boolean;
}

export interface ReplaySummary {
  readonly logs: readonly LogSummary[];
  /** The local times of the first and last events; absent if there were none. */
  readonly period?: { readonly from: string; readonly to: string };
  readonly events: number;
  readonly actions: Readonly<Partial<Record<ActionKind, number>>>;
  readonly entries: readonly EntryStatus[];
  /** The first few errors; `actions.error` counts them all. */
  readonly errors: readonly ReplayAction[];
  /** The rules that were still waiting when the replay ended. */
  readonly waiting: readonly RuleStatus[];
}

/** Replays logs and gives each action to `onAction`, in time order. If that returns a promise, the replay waits for it. */
export async function replay(
  options: ReplayOptions,
  onAction?: (action: ReplayAction) => unknown,
): Promise<ReplaySummary> {
  const run = new Replay(options);
  for await (const batch of run.actions()) for (const action of batch) await onAction?.(action);
  return run.summary;
}

export class Replay {
  readonly site: Site;
  private readonly zone: TimeZone;
  private readonly day: Day | undefined;
  private readonly logs: LogSequence;
  private readonly counts: Partial<Record<ActionKind, number>> = {};
  private readonly errors: ReplayAction[] = [];
  private pending: ReplayAction[] = [];
  private recorded = 0;
  private events = 0;
  private start = 0;
  private end = 0;
  private last: Pick<ReplaySummary, 'entries' | 'waiting'> = { entries: [], waiting: [] };

  /** Throws a UserError for a faulty site, date or path. */
  constructor(
    private readonly options: ReplayOptions,
    private readonly watch: Watch = {},
  ) {
    const { site, sys, dialect, logs, date } = options;
    this.day = date === undefined ? undefined : readDay(date);
    if (date !== undefined && this.day === undefined) throw new UserError(`"${date}" is not a date such as 2026-01-05`);
    logs.forEach(checkLog);
    this.site = loadSite(site, { sys, dialect });
    this.zone = new TimeZone(this.site.settings.timezone);
    const { system, timezone } = this.site.settings;
    const thread = fastPaths.on && ReaderThread.isWorthwhile ? new ReaderThread(timezone) : undefined;
    this.logs = new LogSequence(logs, { system, zone: this.zone, day: this.day }, thread);
  }

  get bytesRead(): number {
    return this.logs.feeds.reduce((sum, feed) => sum + feed.bytesRead, 0);
  }

  /** So far. Its entries and waiting rules are known at the end. */
  get summary(): ReplaySummary {
    const local = (time: number): string => formatLocal(this.zone.toLocal(time));
    const period = this.events === 0 ? undefined : { from: local(this.start), to: local(this.end) };
    const logs = this.logs.feeds.map((feed) => feed.summary);
    return { logs, period, events: this.events, actions: this.counts, errors: this.errors, ...this.last };
  }

  /** Runs the replay as its actions are taken. A batch may be empty, which lets the caller show progress. */
  async *actions(): AsyncGenerator<readonly ReplayAction[]> {
    let sandbox: Sandbox | undefined;
    try {
      for await (const span of this.logs.batches()) {
        sandbox ??= await this.openSandbox(span.events.timeAt(span.from));
        for (let next = span.from; next < span.to;) {
          next = this.feed(sandbox, span, next);
          yield this.takePending();
        }
      }
      sandbox ??= await this.openSandbox();
      yield* this.runOut(sandbox);
      this.last = { entries: sandbox.engine.entries(), waiting: sandbox.engine.rules() };
    } finally {
      await sandbox?.close();
    }
  }

  private async openSandbox(start = this.zone.toInstant((this.day ?? ASSUMED_DAY) * DAY_MS)): Promise<Sandbox> {
    this.start = start;
    const state = this.options.ipl ? 'IPL' : 'NORMAL';
    const sandbox = new Sandbox(this.site, {
      start,
      state,
      parse: this.watch.parse,
      onAction: (action) => this.record(action),
    });
    await sandbox.engine.start();
    return sandbox;
  }

  /** Delivers events until enough actions have gathered, and returns the index of the next one. */
  private feed(sandbox: Sandbox, { events, to }: EventSpan, from: number): number {
    let next = from;
    while (next < to && this.pending.length < BATCH_ACTIONS) {
      const time = events.timeAt(next);
      if (sandbox.stepTowards(time)) continue;
      const verb = events.packedVerbAt(next);
      if (verb === undefined || !sandbox.passOver(verb, time)) sandbox.deliver(events.eventAt(next));
      next++;
    }
    this.events += next - from;
    this.end = sandbox.clock.now();
    return next;
  }

  private *runOut(sandbox: Sandbox): Generator<readonly ReplayAction[]> {
    const { engine, clock } = sandbox;
    engine.stopTimersAndServices();
    const horizon = clock.now() + DAY_MS;
    const actionLimit = this.recorded + MAX_FINAL_ACTIONS;
    // However many rules are waiting now, each gets its turn.
    for (let waits = -engine.rules().length; waits < MAX_WAITS && this.recorded < actionLimit; waits++) {
      if (!sandbox.stepTowards(waits < LATE_WAITS ? Infinity : horizon)) break;
      if (this.pending.length >= BATCH_ACTIONS) yield this.takePending();
    }
    yield this.takePending();
  }

  private record(action: ReplayAction): void {
    this.watch.onAction?.(action);
    this.pending.push(action);
    this.recorded++;
    this.counts[action.kind] = (this.counts[action.kind] ?? 0) + 1;
    if (action.kind === 'error' && this.errors.length < MAX_ERRORS_KEPT) this.errors.push(action);
  }

  private takePending(): ReplayAction[] {
    const { pending } = this;
    this.pending = [];
    return pending;
  }
}
