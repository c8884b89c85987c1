import { firstWord } from '../../base/text/words.js';
import type { Clock } from '../../base/time/clock.js';
import { Code, done as succeeded, rejected } from '../api/codes.js';
import { faultInCommand, type Command, type Respond } from '../api/command.js';
import { commandEvent } from '../api/event-from-text.js';
import type { RoutedCommand } from '../api/host.js';
import { invalidCommand } from '../api/messages.js';
import { effectOf, type Origin } from '../api/origin.js';
import { replyIn } from '../api/reply-forms.js';
import { isReplyTo } from '../api/request.js';
import type { Relay } from '../api/service.js';
import type { Automation } from '../dispatch/automation.js';
import type { EventPath } from '../intake/event-path.js';
import type { Hosts } from '../intake/hosts.js';
import type { Notices } from '../intake/notices.js';
import type { Lifecycle } from '../lifecycle.js';
import { Message } from '../messages.js';
import type { Traps } from '../rules/traps.js';
import type { Services } from '../services.js';
import { engineCommandIn, type OperatorCommands } from './operator-commands.js';
import type { ReplyCheck } from './reply-check.js';
import { DEFAULT_TIMEOUT_MS, type Done, type Responses } from './responses.js';
import type { Secrets } from './secrets.js';
import type { Sender } from './sender.js';
import type { SystemCommands } from './system-commands.js';

interface Needs {
  readonly system: string;
  readonly clock: Clock;
  readonly lifecycle: Lifecycle;
  readonly services: Pick<Services, 'relayTo'>;
  readonly replyCheck: Pick<ReplyCheck, 'check'>;
  readonly secrets: Pick<Secrets, 'note' | 'inCommand' | 'guard'>;
  readonly automation: Pick<Automation, 'match'>;
  readonly path: Pick<EventPath, 'raise' | 'show'>;
  readonly traps: Pick<Traps, 'offer'>;
  readonly operatorCommands: Pick<OperatorCommands, 'run'>;
  readonly systemCommands: Pick<SystemCommands, 'answer'>;
  readonly hosts: Pick<Hosts, 'console'>;
  readonly sender: Pick<Sender, 'send'>;
  readonly responses: Pick<Responses, 'await' | 'awaitQuietly' | 'whenJournalled'>;
  readonly notices: Pick<Notices, 'eventOf' | 'notice'>;
}

export interface IssuedCommand extends Command {
  readonly hasPassedTable?: boolean;
  readonly isResponseUnread?: boolean;
  /** Whether its exec has been cancelled. */
  readonly isWithdrawn?: () => boolean;
}

/** Its `text` may be shown. That of a secret reply is not the one that is sent. */
interface ShownCommand extends IssuedCommand {
  readonly sent: string;
  readonly secret?: string;
}

type Kind = 'command' | 'operator';

/** Takes each command to the event table, the engine itself or a host, and its response to the console. */
export class Router {
  constructor(private readonly needs: Needs) {}

  issue(request: IssuedCommand, kind: Kind, origin: Origin, done: Done): void {
    const { lifecycle, services, responses } = this.needs;
    if (lifecycle.phase === 'closing' || lifecycle.phase === 'stopped') {
      return done({ code: Code.engineDown, lines: [Message.down()] });
    }
    const command = this.withSecretHidden(request, origin);
    const fault = faultInCommand(command.sent, command.secret !== undefined);
    if (fault !== undefined) {
      return responses.await(command, origin, (respond) => respond(rejected(Message.badCommandText(fault))), done);
    }
    const relay = services.relayTo(command.system);
    if (relay) this.relay(relay, command, kind, origin, done);
    else this.checkIfReply(command, origin, done, () => this.raiseAndExecute(command, kind, origin, done));
  }

  private withSecretHidden(command: IssuedCommand, { request }: Origin): ShownCommand {
    const { secrets } = this.needs;
    const sent = command.text.trim();
    if (request?.isSecret && isReplyTo(request, sent)) secrets.note(request, true);
    const hidden = secrets.inCommand(sent, command.system);
    // V8 is many times slower to add properties after a spread than before it.
    return { sent, secret: hidden?.secret, ...command, text: hidden?.shown ?? sent };
  }

  private guarded({ secret, system }: ShownCommand, respond: Respond): Respond {
    return secret === undefined ? respond : this.needs.secrets.guard(respond, secret, system);
  }

  /** A command with the id of the WTOR that caused it is meant for that request. */
  private checkIfReply(command: IssuedCommand, origin: Origin, done: Done, send: () => void): void {
    const { request } = origin;
    const reply = request && replyIn(command.text);
    if (!request || reply?.id !== Number(request.replyId)) return send();
    const { clock, replyCheck, notices } = this.needs;
    const { timeoutMs, isWithdrawn } = command;
    const { givenTo = command.system, routedTo } = reply;
    const refuse = (why: string): void => {
      const message = Message.replyNotSent(reply.text, why);
      notices.notice(message, origin);
      done(rejected(message));
    };
    // ROUTE stays within a sysplex, whose members share their reply ids.
    if (request.system !== givenTo && request.system !== routedTo) {
      return refuse(`request ${request.replyId} is on ${request.system}, not ${routedTo ?? givenTo}`);
    }
    const deadline = timeoutMs === undefined ? undefined : clock.now() + timeoutMs;
    replyCheck.check({ request, origin, givenTo, deadline, isWithdrawn, send, refuse });
  }

  private raiseAndExecute(command: ShownCommand, kind: Kind, origin: Origin, done: Done): void {
    const { clock, automation, path, traps, responses } = this.needs;
    const { text, sent, secret, system, timeoutMs = DEFAULT_TIMEOUT_MS, hasPassedTable, isResponseUnread } = command;
    const event = commandEvent(text, system, clock.now());
    // An entry that took a secret reply could pass on only what is shown of it.
    const matches = hasPassedTable || secret !== undefined ? [] : automation.match(event, origin);
    const issued = hasPassedTable ? path.show(event, kind, origin) : path.raise(event, kind, origin, matches);
    if (hasPassedTable) traps.offer(event);
    const perform = (respond: Respond): void => {
      if (matches.length === 0)
        this.execute(
          { text: sent, system, timeoutMs, origin: issued, isResponseUnread },
          this.guarded(command, respond),
        );
      else
        responses.whenJournalled(
          respond,
          kind === 'operator' ? succeeded(Message.intercepted(event.verb)) : succeeded(),
        );
    };
    responses.await(command, issued, perform, done);
  }

  private execute(request: RoutedCommand, respond: Respond): void {
    const { operatorCommands, systemCommands, hosts, sender } = this.needs;
    const { text, system, origin } = request;
    const isHere = system === this.needs.system;
    const own = isHere ? engineCommandIn(text) : undefined;
    if (own !== undefined) return operatorCommands.run(own, origin, respond);
    if (systemCommands.answer(request, respond)) return;
    const console = hosts.console(system);
    if (console) sender.send(console, request, respond);
    else if (isHere) respond(rejected(invalidCommand(firstWord(text).toUpperCase())));
    else respond({ code: Code.unreachable, lines: [Message.unreachable(system, text)] });
  }

  /** The command and its response are events where they arrive, and here only records. */
  private relay(relay: Relay, command: ShownCommand, kind: Kind, origin: Origin, done: Done): void {
    const { clock, path, notices, responses } = this.needs;
    const { text, system, timeoutMs = DEFAULT_TIMEOUT_MS } = command;
    const issued = path.show(commandEvent(text, system, clock.now()), kind, origin);
    const conclude: Done = ({ code, lines }) => {
      if (lines.length > 0) path.show(notices.eventOf(lines, system), 'response', effectOf(issued));
      done({ code, lines });
    };
    responses.awaitQuietly(
      command,
      (respond) => relay({ text: command.sent, system, timeoutMs }, issued, this.guarded(command, respond)),
      conclude,
    );
  }
}
