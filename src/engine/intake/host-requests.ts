import { RecentMap } from '../../base/collections/recent-map.js';
import type { SystemEvent } from '../api/event.js';
import { RECORDED_REPLY } from '../api/reply-forms.js';
import { isSameRequest, requestKey, requestOf } from '../api/request.js';
import type { RequestStatus } from '../api/status.js';
import type { StoredState } from '../api/store.js';
import { isIplMessage } from './ipl.js';

const REQUESTS_KEPT = 10_000;
/** A record may come this long after later ones. One that seems earlier still comes from a clock that was set back. */
const LATEST_RECORD_MS = 10 * 60_000;

/** The messages that end requests, and where their ids stand. */
const REQUEST_ENDS = new Map([
  ['IEE600I', /REPLY TO +(\d+)/],
  ['IEE400I', /CANCELL?ED\W+(\d+(?:,\d+)*)/],
  ['XDI017I', /Request (\d+)/],
]);

export interface HostRequest {
  readonly request: RequestStatus;
  readonly jobId?: string;
  /** Set if an earlier run of the engine saw it, so that its end may have been missed. */
  readonly isInherited?: boolean;
}

/** The WTORs that the hosts have shown and that have no reply yet. They are stored, and so outlast a restart. */
export class HostRequests {
  private readonly open = new Map<string, HostRequest>();
  /** When each id's latest request was seen to end. */
  private readonly ends = new RecentMap<number>(REQUESTS_KEPT);

  constructor(private readonly stored: StoredState) {
    const inherited = stored.entries<HostRequest>().sort(([, a], [, b]) => a.request.time - b.request.time);
    for (const [key, open] of inherited) this.open.set(key, { ...open, isInherited: true });
  }

  get count(): number {
    return this.open.size;
  }

  find(system: string, replyId: string): HostRequest | undefined {
    return this.open.get(requestKey(system, replyId));
  }

  list(): RequestStatus[] {
    return Array.from(this.open.values(), ({ request }) => request);
  }

  /** Follows each request, from its message to its reply, its deletion, its job's end or the next IPL. */
  track(event: SystemEvent): void {
    if (isIplMessage(event.verb)) this.noteIpl(event);
    const request = requestOf(event);
    if (request) this.noteRequest({ request, jobId: event.jobId });
    else if (event.type === 'EOJ') this.noteJobEnd(event);
    else if (event.type === 'CMD') this.noteEnds(RECORDED_REPLY, event);
    else if (mayEndRequests(event.verb)) this.noteEnds(REQUEST_ENDS.get(event.verb), event);
  }

  mayWant(messageVerb: string): boolean {
    return mayEndRequests(messageVerb) && (REQUEST_ENDS.has(messageVerb) || isIplMessage(messageVerb));
  }

  /** Takes a host's word for the requests that are open. Of its own system's, it knows them all. */
  restore(system: string, open: readonly RequestStatus[]): void {
    const keys = new Set(open.map((request) => requestKey(request.system, request.replyId)));
    for (const [key, { request }] of this.open) if (request.system === system && !keys.has(key)) this.forget(key);
    for (const request of open) {
      const known = this.find(request.system, request.replyId);
      if (!known || !isSameRequest(known.request, request)) this.keep({ request });
    }
  }

  remove({ request }: HostRequest): void {
    this.forget(requestKey(request.system, request.replyId));
  }

  /**
   * For a request that may still be open: its reply failed or timed out, or a recovered action is to answer it.
   * It stays out if the log has meanwhile shown its end or the next with its id.
   */
  putBack(open: HostRequest): void {
    const { system, replyId } = open.request;
    if (!this.find(system, replyId)) this.noteRequest(open);
  }

  private noteRequest(open: HostRequest): void {
    const { system, replyId, time } = open.request;
    const key = requestKey(system, replyId);
    if (!cameLate(time, this.open.get(key)?.request.time) && !cameLate(time, this.ends.get(key))) this.keep(open);
  }

  private noteEnds(pattern: RegExp | undefined, event: SystemEvent): void {
    if (!pattern) return;
    const { text, system, time } = event;
    for (const id of pattern.exec(text)?.[1]?.split(',') ?? []) {
      const key = requestKey(system, id);
      if (!cameLate(time, this.ends.get(key))) this.ends.set(key, time);
      if (!cameLate(time, this.open.get(key)?.request.time)) this.forget(key);
    }
  }

  private noteJobEnd(end: SystemEvent): void {
    for (const [key, { request, jobId }] of this.open) {
      const isOfJob = jobId !== undefined && end.jobId !== undefined ? jobId === end.jobId : request.job === end.verb;
      if (isOfJob && request.system === end.system && !cameLate(end.time, request.time)) this.forget(key);
    }
  }

  private noteIpl({ system, time }: SystemEvent): void {
    for (const [key, { request }] of this.open) {
      if (request.system === system && !cameLate(time, request.time)) this.forget(key);
    }
  }

  private keep(open: HostRequest): void {
    const key = requestKey(open.request.system, open.request.replyId);
    this.open.set(key, open);
    this.stored.set(key, open);
    if (this.open.size <= REQUESTS_KEPT) return;
    const [oldest = ''] = this.open.keys();
    this.forget(oldest);
  }

  private forget(key: string): void {
    if (this.open.delete(key)) this.stored.delete(key);
  }
}

/** Every message that ends requests has an id of this length. The test spares most others a look-up. */
function mayEndRequests(verb: string): boolean {
  return verb.length === 7;
}

/** Whether a record of that time was written before one that has been seen already. */
function cameLate(time: number, seenTime: number | undefined): boolean {
  return seenTime !== undefined && time < seenTime && seenTime - time < LATEST_RECORD_MS;
}
