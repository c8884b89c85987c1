import { Code, rejected } from '../api/codes.js';
import { faultInCommand, type Respond } from '../api/command.js';
import { after, type Origin } from '../api/origin.js';
import { HIDDEN_REPLY } from '../api/request.js';
import type { HostRequests } from '../intake/host-requests.js';
import type { Hosts } from '../intake/hosts.js';
import type { Notices } from '../intake/notices.js';
import type { Recorder } from '../log/recorder.js';
import { Message } from '../messages.js';
import type { OwnRequests } from '../rules/own-requests.js';
import type { ReplyCheck } from './reply-check.js';
import type { Responses } from './responses.js';
import type { Secrets } from './secrets.js';
import { answerOf } from './sender.js';

interface Needs {
  readonly system: string;
  readonly hosts: Pick<Hosts, 'console'>;
  readonly ownRequests: Pick<OwnRequests, 'has' | 'isOpen' | 'reply'>;
  readonly hostRequests: Pick<HostRequests, 'find' | 'remove' | 'putBack'>;
  readonly replyCheck: Pick<ReplyCheck, 'check'>;
  readonly secrets: Pick<Secrets, 'note' | 'isSecret' | 'guard'>;
  readonly responses: Pick<Responses, 'await'>;
  readonly recorder: Pick<Recorder, 'add'>;
  readonly notices: Pick<Notices, 'notice'>;
}

/** Takes replies to the execs and the consoles that wait for them. */
export class Replies {
  constructor(private readonly needs: Needs) {}

  /** A reply action, or zjreply: answers the origin's request, or says why not. */
  answerRequest(text: string, origin: Origin, done: (code: Code) => void, isWithdrawn?: () => boolean): void {
    const { ownRequests, replyCheck, secrets, responses, recorder, notices } = this.needs;
    const { request } = origin;
    const isSecret = request && (request.isSecret ?? secrets.isSecret(request.system, request.replyId));
    const shown = isSecret ? HIDDEN_REPLY : text;
    const refuse = (why: string): void => {
      notices.notice(Message.replyNotSent(shown, why), origin);
      done(Code.rejected);
    };
    if (!request) return refuse('the message asks for none');
    const { system, replyId } = request;
    const command = { text: `R ${replyId},${shown}`, system };
    const fault = ownRequests.isOpen(request) ? undefined : faultInCommand(`R ${replyId},${text}`, isSecret);
    if (fault !== undefined) return refuse(fault);
    const send = (): void => {
      if (isSecret) secrets.note(request, true);
      const replied = after(origin, recorder.add('reply', system, shown, origin, { replyId }));
      const perform = (given: Respond): void => {
        const respond = isSecret ? secrets.guard(given, text, system) : given;
        if (ownRequests.isOpen(request)) ownRequests.reply(replyId, text, respond);
        else this.replyToHost(replyId, text, system, replied, respond);
      };
      responses.await(command, replied, perform, ({ code }) => done(code));
    };
    replyCheck.check({ request, origin, isWithdrawn, send, refuse });
  }

  isOutstanding(replyId: string, system: string): boolean {
    return this.needs.ownRequests.has(system, replyId) || this.needs.hostRequests.find(system, replyId) !== undefined;
  }

  /** The REPLY command, which answers whatever has that id now. */
  reply(replyId: string, text: string, system: string, origin: Origin, respond: Respond): void {
    const { ownRequests, hosts } = this.needs;
    if (ownRequests.has(system, replyId)) return ownRequests.reply(replyId, text, respond);
    const console = hosts.console(system);
    const hostDecides = system !== this.needs.system || console?.native || console?.takesAnyReply;
    if (hostDecides || this.isOutstanding(replyId, system)) this.replyToHost(replyId, text, system, origin, respond);
    else respond(rejected(Message.noSuchRequest(replyId)));
  }

  private replyToHost(replyId: string, text: string, system: string, origin: Origin, respond: Respond): void {
    const { hosts, hostRequests, secrets } = this.needs;
    const console = hosts.console(system);
    if (!console) {
      return respond({ code: Code.unreachable, lines: [Message.unreachable(system, `R ${replyId},${text}`)] });
    }
    const open = hostRequests.find(system, replyId);
    if (open) hostRequests.remove(open);
    const conclude: Respond = (response) => {
      // A reply that may have been taken will be seen in the log.
      if (open && response.code !== Code.done) hostRequests.putBack(open);
      respond(answerOf(console, response));
    };
    const request = open && secrets.isSecret(system, replyId) ? { ...open.request, isSecret: true } : open?.request;
    console.reply(request?.replyId ?? replyId, text, conclude, { ...origin, request });
  }
}
