/**
 * The event engine. An event flows one way: host, table, journal, action or rule, host.
 * Everything on that path is synchronous and driven by callbacks, so on a virtual clock it is repeatable.
 * This file is its public face, parts.ts makes its parts, and intake/event-path.ts shows an event's way.
 */
import type { Calendar } from '../base/time/calendar.js';
import type { Clock } from '../base/time/clock.js';
import type { TimeZone } from '../base/time/zone.js';
import type { CommandResponse } from './api/codes.js';
import type { Command } from './api/command.js';
import type { SystemEvent } from './api/event.js';
import type { Host, RuleRequest, SourcePosition } from './api/host.js';
import type { HostJobs, HostOutput } from './api/jobs.js';
import type { EngineOptions } from './api/options.js';
import { after, OUTSIDE, type Origin } from './api/origin.js';
import type { ActionKind, Observer } from './api/record.js';
import type { HostRules } from './api/rule-summary.js';
import type { OperatorRequest, ServiceLink } from './api/service.js';
import type { Session } from './api/session.js';
import type { EngineStatus, EntryStatus, RequestStatus, RuleStatus, TrapStatus } from './api/status.js';
import type { SharedVariable, StateMigration, StoredState } from './api/store.js';
import type { Tables, ZonedTables } from './api/table.js';
import type { Phase } from './lifecycle.js';
import { makeParts, type Parts } from './parts.js';
import { StartAndStop } from './start-and-stop.js';
import { gatherStatus } from './status.js';
import { openState } from './store/stored-state.js';

export { describeVerdicts, explain } from './dispatch/explain.js';
export { consoleLines } from './log/console-lines.js';
export { Syslog } from './log/syslog.js';
export { MemoryStore } from './store/memory-store.js';
export { openSqliteStore, StoreInUseError } from './store/open-sqlite-store.js';
export type { SqliteStore } from './store/sqlite-store.js';
export * from './store/store-file.js';

const VARIABLES_LISTED = 10_000;

type Done = (response: CommandResponse) => void;

export class Engine implements ServiceLink {
  readonly system: string;
  readonly clock: Clock;
  readonly zone: TimeZone;
  private readonly lifecycle: { phase: Phase } = { phase: 'new' };
  private readonly parts: Parts;
  private readonly startedAt: number;
  private readonly startAndStop: StartAndStop;
  private stopping: Promise<void> | undefined;

  constructor(private readonly options: EngineOptions) {
    this.system = options.settings.system;
    this.clock = options.clock;
    this.startedAt = this.clock.now();
    this.parts = makeParts(options, this.lifecycle, () => this.status());
    this.zone = this.parts.zone;
    this.startAndStop = new StartAndStop(options, this.parts, this.lifecycle, (host) => this.attach(host));
    for (const makeService of options.services ?? []) {
      const service = makeService(this);
      this.parts.services.add(service);
      this.parts.operatorCommands.add(service.commands ?? []);
    }
  }

  get calendar(): Calendar {
    return this.parts.automation.table.calendar;
  }

  /** False from the point in a stop at which a new event would no longer act. */
  get takesEvents(): boolean {
    return this.lifecycle.phase !== 'closing' && this.lifecycle.phase !== 'stopped';
  }

  /** Takes over what an earlier run left. Call it before any event that precedes `start`, whose actions would run twice. */
  recover(): void {
    this.startAndStop.recover();
  }

  /** Recovers the journal, starts the hosts and the TOD entries, and in the IPL state issues the startup commands. */
  start(): Promise<void> {
    return this.startAndStop.start();
  }

  /** Lets the work in hand finish, ends the rules, stops the hosts and the services, and closes the store. */
  stop(): Promise<void> {
    return (this.stopping ??= this.startAndStop.stop());
  }

  /** Gives what ends the observation. With `actionsOnly`, an event that causes nothing costs nothing. */
  observe(observer: Observer, { actionsOnly = false } = {}): () => void {
    return this.parts.recorder.observe(observer, actionsOnly);
  }

  async attach(host: Host): Promise<void> {
    this.parts.hosts.add(host);
    try {
      await host.start(this);
    } catch (error) {
      this.parts.hosts.remove(host);
      throw error;
    }
  }

  hasHost(system: string): boolean {
    return this.parts.hosts.of(system).length > 0;
  }

  jobsOf(system: string): HostJobs | undefined {
    return this.parts.hosts.ability('jobs', system);
  }

  outputOf(system: string): HostOutput | undefined {
    return this.parts.hosts.ability('output', system);
  }

  /** Of a system that runs rules itself. */
  rulesOf(system: string): HostRules | undefined {
    return this.parts.hosts.ability('rules', system);
  }

  deliver<Event extends SystemEvent>(
    events: readonly Event[],
    position?: SourcePosition,
    originOf?: (event: Event) => Origin | undefined,
  ): boolean {
    const { path, backlogs, journal, turns } = this.parts;
    if (this.lifecycle.phase === 'stopped') return false;
    // The ends of the jobs that a stop cancels must not set off their recovery at the next start.
    const mayAct = this.lifecycle.phase !== 'closing' || position !== undefined;
    if (position) backlogs.noteDelivery(position.source, events);
    for (const event of events) {
      path.receive(event, mayAct, originOf?.(event));
      // What comes with a position is one transaction, and is acted on as a whole.
      if (!position) this.clock.settle();
    }
    if (position) journal.setPosition(position);
    if (position && events.length > 0) this.clock.settle();
    return !turns.isCongested && !this.stopping;
  }

  /** Counts a message that asks for no reply, if its verb shows that nothing can want it. Otherwise deliver it. */
  passOver(verb: string): boolean {
    if (!this.parts.path.passOver(verb)) return false;
    this.clock.settle();
    return true;
  }

  whenReady(resume: () => void): void {
    if (!this.stopping) this.parts.turns.whenReady(resume);
  }

  whenStored(acknowledge: () => void): void {
    this.parts.journal.whenStored(acknowledge);
  }

  storedPosition(source: string): string | undefined {
    return this.parts.journal.position(source);
  }

  storedSources(prefix: string): string[] {
    return this.parts.store.sources().filter((source) => source.startsWith(prefix));
  }

  noteBacklog(system: string, source: string, isBehind: boolean): void {
    this.parts.backlogs.note(system, source, isBehind);
  }

  openState(name: string, migrations?: readonly StateMigration[]): StoredState {
    return openState(this.parts.journal, `service ${name}`, migrations);
  }

  announce(message: string, origin?: Origin): void {
    this.parts.notices.notice(message, origin);
    this.settleIfOutside();
  }

  record({ kind, system, text }: { kind: ActionKind; system: string; text: string }, origin: Origin): Origin {
    return after(origin, this.parts.recorder.add(kind, system, text, origin));
  }

  issue(command: Command, origin: Origin, respond: Done): void {
    this.parts.router.issue(command, 'command', origin, respond);
  }

  command(request: OperatorRequest, respond: Done): void {
    const { text, system = this.system, timeoutMs, by = 'OPERATOR', origin = OUTSIDE, hasPassedTable } = request;
    const command = { text, system: system.toUpperCase(), timeoutMs, hasPassedTable };
    this.parts.router.issue(command, 'operator', { ...origin, by }, respond);
    this.settleIfOutside();
  }

  startRule(request: RuleRequest & { system?: string; origin?: Origin }, respond: Done): void {
    const { responses, ruleRequests } = this.parts;
    const { member, system = this.system, origin = OUTSIDE } = request;
    const command = { text: `START XDIRULE,M=${member}`, system };
    responses.await(command, origin, (answer) => ruleRequests.queue(request, system, origin, answer), respond);
    this.settleIfOutside();
  }

  openSession(name: string, origin = OUTSIDE): Session {
    return this.parts.openSession(name, origin);
  }

  offerToTraps(event: SystemEvent): void {
    this.parts.traps.offer(event);
  }

  tablesInForce(): ZonedTables {
    const { automation } = this.parts;
    const { timezone = Intl.DateTimeFormat().resolvedOptions().timeZone, weekend } = this.options.settings;
    return { ...automation.table.tables, entries: automation.entriesInForce(), timezone, weekend };
  }

  setTables(tables: Tables | ZonedTables): void {
    this.parts.automation.setTables(tables);
  }

  /** Neither begins anything new from then on, so that the waits after a log's last record can run out. */
  stopTimersAndServices(): void {
    this.startAndStop.stopTimersAndServices();
  }

  status(): EngineStatus {
    const { settings } = this.options;
    return gatherStatus(this.parts, { system: this.system, startedAt: this.startedAt, suffix: settings.suffix });
  }

  entries(): EntryStatus[] {
    return this.parts.automation.statusOfEntries();
  }

  rules(): RuleStatus[] {
    return this.parts.running.list();
  }

  traps(): TrapStatus[] {
    return this.parts.traps.list();
  }

  requests(): RequestStatus[] {
    const { ownRequests, hostRequests, secrets } = this.parts;
    return [...ownRequests.list(), ...hostRequests.list()].map((request) =>
      secrets.isSecret(request.system, request.replyId) ? { ...request, isSecret: true } : request,
    );
  }

  restoreRequests(system: string, open: readonly RequestStatus[]): void {
    this.parts.hostRequests.restore(system, open);
  }

  variables(prefix = '', limit = VARIABLES_LISTED): (SharedVariable & { readonly expiresAt?: number })[] {
    const { store, lifetimes } = this.parts;
    const found = store.variables(prefix.toUpperCase(), limit);
    return found.map((variable) => ({ ...variable, expiresAt: lifetimes.endOf(variable.name) }));
  }

  /** A service may call in the middle of an event's way, and no turn may begin there. */
  private settleIfOutside(): void {
    if (!this.parts.services.isHearing) this.clock.settle();
  }
}
