import { Code } from './codes.js';
import type { Respond } from './commands/command.js';
import type { Core } from './core.js';
import { describeAction, describeEvent } from './describe.js';
import { Fifo } from './fifo.js';
import { Message } from './messages.js';
import { OUTSIDE, type Origin } from './origin.js';
import type { JournalledAction } from './store/store.js';
import { splitWord } from './typed-event.js';

const ACTIONS_QUEUED = 100_000;
/** After a restart, an older reply, or action for another system, would meet a system that has moved on. */
const SHELF_LIFE_MS = 5 * 60_000;

type ActionRequest = Pick<JournalledAction, 'kind' | 'text' | 'system' | 'event' | 'argument'>;

interface QueuedAction {
  readonly action: JournalledAction;
  readonly origin: Origin;
  /** How many events the hosts had delivered when it was queued. */
  readonly mark?: number;
  readonly respond?: Respond;
}

/** The actions between their event and their end. None begins before the journal says so, and so none runs twice. */
export class Actions {
  count = 0;
  private readonly queue = new Fifo<QueuedAction>();
  private lastId = 0;
  private refused = 0;
  private held = true;

  constructor(private readonly core: Core) {}

  get queued(): number {
    return this.queue.size;
  }

  get canStart(): boolean {
    return !this.held && this.queue.size > 0;
  }

  get works(): number {
    const { works } = this.core.journal;
    return works?.day === this.core.today() ? works.count : 0;
  }

  /** Held actions are journalled but not begun: before the hosts have started, and while they stop. */
  hold(held: boolean): void {
    this.held = held;
    this.core.work.wake();
  }

  /** `respond` is for a rule that a command starts; all other actions are the table's. */
  add(request: ActionRequest, origin: Origin, respond?: Respond): void {
    const { core } = this;
    if (this.queue.size >= ACTIONS_QUEUED) return this.refuse(request, respond);
    const { kind, text, system, event, argument } = request;
    const ownRequest = kind === 'reply' && event ? core.requests.isOwn(event) : undefined;
    const { wrappers } = origin;
    const action = {
      id: ++this.lastId,
      time: core.clock.now(),
      kind,
      text,
      system,
      event,
      argument,
      ownRequest,
      wrappers,
    };
    core.journal.queue(action);
    this.queue.push({ action, origin, mark: core.traps.received, respond });
    core.work.wake();
  }

  /** Commits the journal and begins the next actions. False if the store cannot be written. */
  startSome(limit: number): boolean {
    const batch = this.canStart ? this.queue.peek(limit) : [];
    if (!this.core.journal.commit(batch.at(-1)?.action.id)) return false;
    for (const queued of batch) {
      this.queue.shift();
      this.perform(queued);
    }
    if (this.refused > 0 && this.queue.size < ACTIONS_QUEUED / 2) {
      const { refused } = this;
      this.refused = 0;
      this.core.events.notice(Message.queueRecovered(refused));
    }
    return true;
  }

  /** Queues what an earlier run had not begun, and reports the rest of what it left. */
  recover(): void {
    const { journal, clock, events, requests, system } = this.core;
    const reports: string[] = [];
    for (const { action, begun } of journal.store.unfinished()) {
      this.lastId = action.id;
      const isPerishable = action.kind === 'reply' || action.system !== system;
      const isStale = action.ownRequest === true || (isPerishable && clock.now() - action.time > SHELF_LIFE_MS);
      if (begun) journal.resume(action.id);
      if (begun || isStale) {
        reports.push((begun ? Message.interrupted : Message.expired)(describeRequest(action)));
        journal.finish(action.id);
      } else {
        if (action.kind === 'reply' && action.event) requests.track(action.event);
        this.queue.push({ action, origin: { ...OUTSIDE, wrappers: action.wrappers } });
      }
    }
    if (this.queue.size > 0) reports.push(Message.resumed(this.queue.size));
    // These are events too, so they wait until their actions can follow the recovered ones.
    for (const report of reports) events.notice(report);
  }

  private refuse(request: ActionRequest, respond: Respond | undefined): void {
    const message = Message.queueFull(ACTIONS_QUEUED, describeRequest(request));
    if (this.refused++ === 0) this.core.complain(message);
    respond?.({ code: Code.rejected, lines: [message] });
  }

  private perform({ action, origin, mark, respond }: QueuedAction): void {
    const { core } = this;
    const { id, kind, text, system, event } = action;
    const finish = (): void => core.journal.finish(id);
    if (!respond) {
      this.count++;
      core.journal.works = { day: core.today(), count: this.works + 1 };
    }
    if (kind === 'command') core.commands.issue({ text, system }, 'command', origin, finish);
    else if (kind === 'reply') core.requests.replyToEvent(event, text, origin, finish);
    else {
      const [member, words] = splitWord(text);
      const argument = action.argument ?? (words || (event?.text ?? ''));
      core.rules.start({ member: member.toUpperCase(), argument, event, system, origin, mark, finish }, respond);
    }
  }
}

function describeRequest(action: ActionRequest): string {
  return `${describeAction(action)} on ${action.system}${action.event ? `, for ${describeEvent(action.event)}` : ''}`;
}
