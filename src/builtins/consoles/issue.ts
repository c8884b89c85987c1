/** What CONSOLE, AXRCMD and ISFSLASH share: each is the `command` call, which ties a reply to its request. */
import { Code } from '../../engine/api/codes.js';
import { replyIdIn } from '../../engine/api/reply-forms.js';
import { fromBytes, toBytes } from '../../interpreter/bytes.js';
import type { Context } from '../../interpreter/context.js';
import type { Eventual } from '../../interpreter/pending.js';
import { machineResource } from '../machine.js';
import { InterfaceMessage } from './messages.js';
import { describeResponseTo, engineResource } from '../zj/engine-access.js';

/** What MVS takes, in a command and in a message. */
export const LONGEST_TEXT = 126;
/** An exec's own wait is made for a console on the same machine. It may be too short for one across a network. */
const LEAST_WAIT_MS = 30_000;

/** Lines are byte strings. A command that the system refuses was issued, and the refusal is its response. */
export type Issued = { readonly response: readonly string[] } | { readonly whyNotIssued: string };

const isOurs = (line: string): boolean => /^XDI\d{3}/.test(line);

export function issueCommand(command: string, context: Context, waitMs = 0): Eventual<Issued> {
  const text = fromBytes(command).trim();
  const notIssued = (why: string): Issued => ({ whyNotIssued: toBytes(InterfaceMessage.notIssued(text, why)) });
  return context.use(engineResource).ask(
    'command',
    { text, timeoutMs: Math.max(waitMs, LEAST_WAIT_MS) },
    {
      waitingFor: describeResponseTo(text),
      answer({ code, lines }): Issued {
        const isReplyHeldBack = code === Code.rejected && replyIdIn(text) !== undefined && isOurs(lines[0] ?? '');
        if (code === Code.unreachable || code === Code.engineDown || isReplyHeldBack) return notIssued(lines.join(' '));
        return { response: lines.filter((line) => code !== Code.timedOut || !isOurs(line)).map(toBytes) };
      },
      whenDown: () => notIssued('the engine is not running'),
    },
  );
}

/** On the engine's clock, so that it takes no time in a replay or a scenario. */
export function pause<T>(ms: number, context: Context, result: T): Eventual<T> {
  if (ms === 0) return result;
  return context
    .use(engineResource)
    .ask('wait', { ms }, { waitingFor: `${ms / 1000} s to pass`, answer: () => result });
}

/** Where the exec's commands and jobs go. */
export function systemOf(context: Context): string {
  return context.use(engineResource).system ?? context.use(machineResource).systemName;
}
