/** The MVS commands that the engine answers, because they concern its rules, its requests or its clock. */
import { unquote } from '../../base/text/quoting.js';
import type { Clock } from '../../base/time/clock.js';
import { formatMvsDate, formatMvsTime } from '../../base/time/days.js';
import type { TimeZone } from '../../base/time/zone.js';
import { Code, done, rejected } from '../api/codes.js';
import type { Respond } from '../api/command.js';
import { commandEvent } from '../api/event-from-text.js';
import type { RoutedCommand } from '../api/host.js';
import { FULL_REPLY, SHORT_REPLY } from '../api/reply-forms.js';
import type { RequestStatus } from '../api/status.js';
import { MODIFY_AXR, readModifyAxr } from '../api/system-rexx.js';
import type { ActiveJobs } from '../intake/active-jobs.js';
import type { HostRequests } from '../intake/host-requests.js';
import type { Hosts } from '../intake/hosts.js';
import { Message } from '../messages.js';
import type { OwnRequests } from '../rules/own-requests.js';
import type { RuleRequests } from '../rules/rule-requests.js';
import type { RunningRules } from '../rules/running-rules.js';
import type { Replies } from './replies.js';
import type { Sender } from './sender.js';

interface Needs {
  readonly system: string;
  readonly clock: Clock;
  readonly zone: TimeZone;
  readonly hosts: Pick<Hosts, 'console'>;
  readonly activeJobs: Pick<ActiveJobs, 'has'>;
  readonly ownRequests: Pick<OwnRequests, 'list'>;
  readonly hostRequests: Pick<HostRequests, 'list'>;
  readonly running: Pick<RunningRules, 'named'>;
  readonly ruleRequests: Pick<RuleRequests, 'queue'>;
  readonly replies: Pick<Replies, 'reply' | 'isOutstanding'>;
  readonly sender: Pick<Sender, 'send'>;
}

interface Call extends RoutedCommand {
  readonly needs: Needs;
  readonly respond: Respond;
}

/** A row's function gives false where the command is the host's after all. */
const SYSTEM_COMMANDS: readonly (readonly [RegExp, (call: Call, ...operands: (string | undefined)[]) => boolean])[] = [
  [/^S(?:TART)? +XDIRULE(?:[, ] *(.*))?$/is, startRule],
  [MODIFY_AXR, startSystemRexx],
  [FULL_REPLY, reply],
  [SHORT_REPLY, shortReply],
  [/^C(?:ANCEL)? +(\S+)$/i, cancelRule],
  [/^D(?:ISPLAY)? +T$/i, displayTime],
  [/^D(?:ISPLAY)? +R(?:,(?:L|R|LIST|ALL))?(?:,CN=\(?ALL\)?)?$/i, displayRequests],
];

export class SystemCommands {
  constructor(private readonly needs: Needs) {}

  /** False if the command is for the host. */
  answer(request: RoutedCommand, respond: Respond): boolean {
    for (const [form, answer] of SYSTEM_COMMANDS) {
      const operands = form.exec(request.text);
      if (operands) return answer({ needs: this.needs, respond, ...request }, ...operands.slice(1));
    }
    return false;
  }
}

/** ARG comes last and takes all the rest, so that nothing in its text can name another member. */
const RULE_OPERANDS = /^M=([^\s,]+)(?: *, *ARG=(.*))?$/is;

function startRule({ needs, system, origin, respond }: Call, operands = ''): boolean {
  const [, member, argument = ''] = RULE_OPERANDS.exec(operands) ?? [];
  if (member === undefined) respond(rejected(Message.usage("START XDIRULE,M=member[,ARG='text']")));
  else needs.ruleRequests.queue({ member: unquote(member), argument: unquote(argument) }, system, origin, respond);
  return true;
}

/** z/OS has a System REXX of its own. The rule knows by its event how it was started. */
function startSystemRexx({ needs, text, system, origin, respond }: Call): boolean {
  if (system !== needs.system || !speaksFor(needs, system)) return false;
  const request = readModifyAxr(text);
  const event = commandEvent(text, system, needs.clock.now());
  if (request) needs.ruleRequests.queue({ ...request, event }, system, origin, respond);
  else respond(rejected(Message.usage('F AXR,member [arguments]; .LIST RULES shows those that are running')));
  return true;
}

function reply({ needs, system, origin, respond }: Call, replyId = '', text = ''): boolean {
  needs.replies.reply(replyId, text, system, origin, respond);
  return true;
}

function shortReply(call: Call, replyId = '', text = ''): boolean {
  return call.needs.replies.isOutstanding(replyId, call.system) && reply(call, replyId, text);
}

/** A rule is often named after the job that it looks after, and the job is then the one that is meant. */
function cancelRule({ needs, system, origin, respond }: Call, operand = ''): boolean {
  const name = operand.toUpperCase();
  if (system !== needs.system || name === origin.by || needs.activeJobs.has(name, system)) return false;
  const rules = needs.running.named(name);
  if (rules.length === 0) return false;
  respond(done(Message.cancelAccepted(name, rules.length)));
  for (const rule of rules) rule.cancel(`cancelled by ${origin.by ?? 'an action'}`);
  return true;
}

/** The engine speaks for a system that is there and has no console of its own. */
function speaksFor(needs: Needs, system: string): boolean {
  const console = needs.hosts.console(system);
  return console ? !console.native : system === needs.system;
}

function displayTime({ needs, system, respond }: Call): boolean {
  if (!speaksFor(needs, system)) return false;
  const now = needs.clock.now();
  const stamp = (local: number): string => `TIME=${formatMvsTime(local)} DATE=${formatMvsDate(local)}`;
  respond(done(`IEE136I LOCAL: ${stamp(needs.zone.toLocal(now))}  UTC: ${stamp(now)}`));
  return true;
}

function displayRequests({ needs, respond, ...request }: Call): boolean {
  const { clock, zone, hosts, ownRequests, hostRequests, sender } = needs;
  const { system } = request;
  const display = (requests: RequestStatus[]): string[] => requestLines(requests, zone.toLocal(clock.now()));
  const own = system === needs.system ? ownRequests.list() : [];
  if (speaksFor(needs, system)) {
    const ofHost = hostRequests.list().filter((open) => open.system === system);
    respond({ code: Code.done, lines: display([...own, ...ofHost]) });
    return true;
  }
  const console = hosts.console(system);
  if (!console || own.length === 0) return false;
  // The real system knows nothing of the rules' requests.
  sender.send(console, request, (answer) => respond({ ...answer, lines: [...answer.lines, ...display(own)] }));
  return true;
}

function requestLines(requests: readonly RequestStatus[], local: number): string[] {
  const rows = requests.map(
    ({ replyId, job = '', text }) => `${replyId.padStart(10)} R ${job.padEnd(8)} *${replyId} ${text}`,
  );
  return [
    `IEE112I ${formatMvsTime(local)} PENDING REQUESTS`,
    `RM=${String(rows.length).padEnd(4)} IM=0     CEM=0     EM=0     RU=0    IR=0    NOAMRF`,
    ...(rows.length > 0 ? ['ID:R/K     T JOB ID   MESSAGE TEXT', ...rows] : ['NO MESSAGES OUTSTANDING']),
  ];
}
