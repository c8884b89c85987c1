import type { Clock } from '../../base/time/clock.js';
import { describeError } from '../../base/user-error.js';
import type { Origin } from '../api/origin.js';
import { replyIn } from '../api/reply-forms.js';
import { requestKey, requestOf } from '../api/request.js';
import type { Caller } from '../api/service.js';
import type { CallName, CallRequest, CallResult, Session } from '../api/session.js';
import type { RequestStatus } from '../api/status.js';
import { DELIBERATE_WAIT_MS } from '../causes/firings.js';
import { nextTrapTurn } from '../causes/trap-turns.js';
import type { Lifecycle } from '../lifecycle.js';
import { Message } from '../messages.js';
import type { Services } from '../services.js';
import type { CallHandlers, Undo } from './calls.js';
import { Inbox, type Caught, type InboxNeeds } from './inbox.js';
import type { Locks } from './locks.js';
import type { Bookmark } from './recent-events.js';

const CATCH_UP_MS = 1000;
const REQUESTS_REMEMBERED = 10_000;

export interface SessionNeeds extends InboxNeeds {
  readonly clock: Clock;
  readonly lifecycle: Lifecycle;
  readonly handlers: CallHandlers;
  readonly services: Pick<Services, 'all' | 'execEnded'>;
  readonly locks: Pick<Locks, 'releaseAll'>;
}

/** The engine's side of a rule's or a batch exec's session. */
export class ExecSession implements Session, Caller {
  /** Set for a rule of the ready message until it first gives way: the IPL state ends after that message's actions. */
  isEndingIpl = false;
  /** When the call in hand ends at the latest, if it is a wait or has a time-out. */
  waitsUntil: number | undefined;
  private ownInbox: Inbox | undefined;
  /** The latest WTOR with each id and system that the exec has taken from its traps, oldest first. */
  private trappedRequests: Map<string, RequestStatus> | undefined;
  /** Counts calls and withdrawals, so that a late answer can be told from the one that is awaited. */
  private callNumber = 0;
  private undo: Undo | undefined;
  private closed = false;
  private readonly openedAt: number;

  /** @param bookmark Where the hosts' events stood at the rule's event. Its first traps catch up from there. */
  constructor(
    private readonly needs: SessionNeeds,
    readonly name: string,
    readonly system: string,
    public origin: Origin,
    private bookmark?: Bookmark,
  ) {
    this.openedAt = needs.clock.now();
  }

  get inbox(): Inbox {
    return (this.ownInbox ??= new Inbox(this.needs, this.name));
  }

  call<Name extends CallName>(
    name: Name,
    request: CallRequest<Name>,
    done: (result: CallResult<Name>) => void,
    fail: (message: string) => void,
  ): void {
    const { lifecycle, clock, services, handlers } = this.needs;
    if (this.closed || lifecycle.phase === 'stopped') return fail(Message.down());
    this.withdraw();
    const { callNumber } = this;
    const calledAt = clock.now();
    const { timeoutMs } = request as { timeoutMs?: number };
    if (timeoutMs !== undefined) this.waitsUntil = calledAt + timeoutMs;
    const refuse = (message: string): void => {
      if (this.conclude(callNumber, calledAt, false)) fail(message);
    };
    const passOn = (from: number, answer: typeof done): void => {
      for (let at = from; at < services.all.length; at++) {
        const intercept = services.all[at]?.interceptors?.[name];
        if (!intercept) continue;
        return intercept({ request, caller: this, done: answer, fail: refuse, proceed: (to) => passOn(at + 1, to) });
      }
      const undo = handlers[name](this, request, answer, refuse) ?? undefined;
      if (this.callNumber === callNumber) this.undo = undo;
      else undo?.();
    };
    try {
      passOn(0, (result) => {
        if (this.conclude(callNumber, calledAt, result === null)) done(result);
      });
    } catch (error) {
      if (this.callNumber !== callNumber) throw error;
      refuse(describeError(error));
    }
  }

  withdraw(): void {
    const { undo } = this;
    this.callNumber++;
    this.undo = undefined;
    this.waitsUntil = undefined;
    undo?.();
  }

  close(): void {
    this.closed = true;
    this.withdraw();
    this.ownInbox?.disarm(undefined);
    this.needs.locks.releaseAll(this);
    this.needs.services.execEnded(this);
  }

  /** To be called before the exec first waits. */
  catchUp(awaited: CallRequest<'event'>): void {
    const { bookmark, ownInbox } = this;
    if (!bookmark) return;
    this.bookmark = undefined;
    const isInTime = this.needs.clock.now() - this.openedAt <= CATCH_UP_MS;
    if (ownInbox && isInTime) ownInbox.catchUp(bookmark.takeEventsSince(), awaited);
    else bookmark.release();
  }

  /** Notes that the exec takes a caught event. Gives the message that cuts it off instead, if that would be a loop. */
  take({ event, trapTurns }: Caught): string | undefined {
    const request = requestOf(event);
    if (request) this.remember(request);
    const next = nextTrapTurn(trapTurns, this.name, event, this.needs.clock.now());
    const isLoop = 'chain' in next;
    this.origin = { ...this.origin, trapTurns: isLoop ? undefined : next };
    return isLoop ? Message.loop(next.chain) : undefined;
  }

  /** The WTOR that a command replies to, if the exec has been given one with that id: the latest, on that system if it can be. */
  requestMeantBy(command: string, system: string | undefined): RequestStatus | undefined {
    const reply = replyIn(command);
    if (!reply) return undefined;
    const given = [this.origin.request, ...(this.trappedRequests?.values() ?? [])];
    const fitting = given.filter((request) => request && Number(request.replyId) === reply.id);
    const named = reply.routedTo ?? reply.givenTo ?? system;
    return fitting.findLast((request) => request?.system === named) ?? fitting.at(-1);
  }

  private remember(request: RequestStatus): void {
    const requests = (this.trappedRequests ??= new Map<string, RequestStatus>());
    const key = requestKey(request.system, request.replyId);
    requests.delete(key);
    requests.set(key, request);
    const [oldest = ''] = requests.keys();
    if (requests.size > REQUESTS_REMEMBERED) requests.delete(oldest);
  }

  /** @param ranOut Whether the call was a wait, or timed out. */
  private conclude(callNumber: number, calledAt: number, ranOut: boolean): boolean {
    if (this.callNumber !== callNumber) return false;
    this.withdraw();
    // Work that takes its time is no part of a loop.
    const tookItsTime = this.needs.clock.now() - calledAt >= DELIBERATE_WAIT_MS;
    const { firing, label, trapTurns } = this.origin;
    if (tookItsTime && (firing || label)) this.origin = { ...this.origin, firing: undefined, label: undefined };
    if (trapTurns && (tookItsTime || ranOut)) this.origin = { ...this.origin, trapTurns: undefined };
    return true;
  }
}
