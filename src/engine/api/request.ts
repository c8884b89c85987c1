/** How WTORs are told apart. A reply id alone never does, since a system gives each id out again and again. */
import type { SystemEvent } from './event.js';
import { replyIdIn } from './reply-forms.js';
import type { RequestStatus } from './status.js';

/** A copy that has crossed a network may have lost the end of its text. */
const TEXT_COMPARED = 200;

/** Stands for a secret reply, as it does in z/OS's own log. */
export const HIDDEN_REPLY = 'SUPPRESSED';

/** The request that an event makes, if it is a WTOR. */
export function requestOf({ system, replyId, text, job, jobId, time }: SystemEvent): RequestStatus | undefined {
  return replyId === undefined ? undefined : { system, replyId, text, job: job ?? jobId, time };
}

/** What at most one open request has at a time. */
export function requestKey(system: string, replyId: string): string {
  return `${system} ${Number(replyId)}`;
}

export function isSameRequest(a: RequestStatus, b: RequestStatus): boolean {
  return (
    a.system === b.system &&
    Number(a.replyId) === Number(b.replyId) &&
    a.time === b.time &&
    a.job === b.job &&
    a.text.slice(0, TEXT_COMPARED) === b.text.slice(0, TEXT_COMPARED)
  );
}

/** Whether a command has the request's id and names no system, so that it belongs on the request's. */
export function isReplyTo(request: RequestStatus | undefined, command: string): request is RequestStatus {
  return request !== undefined && replyIdIn(command) === Number(request.replyId);
}
