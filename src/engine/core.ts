import { Actions } from './actions.js';
import type { Clock } from './clock.js';
import { rejected } from './codes.js';
import type { Respond } from './commands/command.js';
import { Router } from './commands/router.js';
import { newEvent } from './event.js';
import { Events } from './events.js';
import type { RuleRequest } from './host.js';
import { EventTable } from './matching/event-table.js';
import { TimeOfDay } from './matching/time-of-day.js';
import { Message } from './messages.js';
import type { EngineOptions } from './options.js';
import { OUTSIDE, type Origin } from './origin.js';
import { Recorder } from './recorder.js';
import { Requests } from './requests.js';
import { Rules } from './rules.js';
import type { EngineStatus, NetworkStatus } from './status.js';
import { Journal } from './store/journal.js';
import { MemoryStore } from './store/memory-store.js';
import { Systems } from './systems.js';
import type { EngineState, ReckonedTables, Tables } from './table.js';
import { dayAt, type Day } from './time/days.js';
import { TimeZone } from './time/zone.js';
import { Trails } from './trails.js';
import { Traps } from './traps.js';
import type { Uplink } from './uplink.js';
import { Work } from './work.js';

/** While `draining`, the work in hand goes on; while `closing`, the rules and the hosts are ended. */
type Phase = 'new' | 'running' | 'draining' | 'closing' | 'stopped';

/** The parts of an engine, and the state that they share. */
export class Core {
  readonly system: string;
  readonly clock: Clock;
  readonly zone: TimeZone;
  readonly recorder: Recorder;
  readonly journal: Journal;
  readonly work = new Work(this);
  readonly events = new Events(this);
  readonly actions = new Actions(this);
  readonly rules = new Rules(this);
  readonly traps = new Traps(this);
  readonly requests = new Requests(this);
  readonly systems = new Systems(this);
  readonly commands = new Router(this);
  readonly trails = new Trails(this);
  phase: Phase = 'new';
  state: EngineState;
  table: EventTable;
  automating = true;
  network: (() => NetworkStatus) | undefined;
  /** Set on an agent. */
  uplink: Uplink | undefined;
  onTablesChanged: (() => void) | undefined;
  private readonly timeOfDay: TimeOfDay;
  private keepsTime = false;
  private readonly startedAt: number;

  constructor(readonly options: EngineOptions) {
    const { settings, clock, tables = { suffix: '00', entries: [], holidays: [] } } = options;
    this.system = settings.system;
    this.clock = clock;
    this.startedAt = clock.now();
    this.zone = new TimeZone(settings.timezone);
    this.state = options.state ?? 'NORMAL';
    this.table = new EventTable(tables, this.zone, settings.weekend);
    this.recorder = new Recorder(clock);
    this.journal = new Journal(options.store ?? new MemoryStore(), () => this.work.wake());
    this.timeOfDay = new TimeOfDay(clock, this.zone, (live, time) => {
      // Time passes on this system alone, and a table may be shared with others.
      if ((live.entry.system ?? this.system) !== this.system) return;
      const event = newEvent({ type: 'TOD', verb: live.verb, text: live.verb, system: this.system, time });
      this.events.raise(event, 'event', OUTSIDE, [live]);
    });
  }

  today(): Day {
    return dayAt(this.zone.toLocal(this.clock.now()));
  }

  setTables(tables: Tables | ReckonedTables): void {
    this.table =
      'timezone' in tables
        ? new EventTable(tables, new TimeZone(tables.timezone), tables.weekend)
        : new EventTable(tables, this.zone, this.options.settings.weekend);
    this.keepTime(this.keepsTime);
    this.onTablesChanged?.();
  }

  setAutomating(automating: boolean): void {
    this.automating = automating;
    this.keepTime(this.keepsTime);
    this.onTablesChanged?.();
  }

  /** Turns the TOD entries on or off. */
  keepTime(keepsTime: boolean): void {
    this.keepsTime = keepsTime;
    if (keepsTime && this.automating) this.timeOfDay.follow(this.table);
    else this.timeOfDay.stop();
  }

  /** Starts a rule that no entry asked for. It goes through the journal as an entry's would. */
  requestRule({ member, argument, event }: RuleRequest, system: string, origin: Origin, respond: Respond): void {
    const { fault } = this.journal;
    if (fault !== undefined) return respond(rejected(Message.commandFailed(`the store cannot be written: ${fault}`)));
    const text = member.toUpperCase();
    const pass = this.events.enter(origin, text, argument);
    if (!pass) return respond(rejected());
    this.actions.add({ kind: 'rule', text, system, argument, event }, { ...origin, pass }, respond);
    this.commands.whenJournalled(respond);
  }

  /** Reports an overflow in the next turn, for the message is an event and may overflow the same thing. */
  complain(message: string): void {
    this.work.schedule({ run: () => this.events.error([message], OUTSIDE) });
  }

  status(): EngineStatus {
    const { system, state, automating, startedAt, table, actions, rules } = this;
    return {
      system,
      state,
      automating,
      startedAt,
      settingsSuffix: this.options.settings.suffix ?? '00',
      tableSuffix: table.suffix,
      entries: table.entries.length,
      works: actions.works,
      totals: { events: this.events.count, actions: actions.count, failedRules: rules.failed },
      runningRules: rules.count,
      queuedActions: actions.queued,
      traps: this.traps.count,
      requests: this.requests.count,
      hosts: this.systems.list(),
      network: this.network?.(),
      storeFault: this.journal.fault,
    };
  }
}
