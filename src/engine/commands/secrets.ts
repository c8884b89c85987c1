import { unquote } from '../../base/text/quoting.js';
import { firstWord } from '../../base/text/words.js';
import type { Respond } from '../api/command.js';
import type { SystemEvent } from '../api/event.js';
import { possibleRepliesIn } from '../api/reply-forms.js';
import { HIDDEN_REPLY } from '../api/request.js';
import type { RequestStatus } from '../api/status.js';
import type { StoredState } from '../api/store.js';

/** A reply as a message quotes it. */
const QUOTED_REPLY = /\bREPLY TO (\d+) IS[;:]?|\bR *(\d+) *[, ]|\bREPLY +(\d+) *,|(?<=[/"'])(\d+),/i;
/** The messages in which z/OS, MVS and Hercules repeat what they were given. */
const ECHO_ID = /^(?:IEE600I$|HHC|\/)/;
/** A shorter secret is not looked for on its own, since the gaps that it left in other words would give it away. */
const SHORTEST_SOUGHT = 4;
const LONGEST_SOUGHT = 1000;

/** For each system that has given out one reply id: the text of the request if that is secret, or else null. */
type Uses = Record<string, string | null>;

/**
 * Knows which reply ids belong to secret requests, and hides their replies. An id stays secret until its system gives it
 * to another request, since a log may show the reply long after it was given, even after a restart.
 */
export class Secrets {
  private readonly ids: Map<number, Uses>;

  constructor(private readonly stored: StoredState) {
    this.ids = new Map(stored.entries<Uses>().map(([id, uses]) => [Number(id), uses]));
  }

  /** To be told of each new request, and of one that has become secret. */
  note({ system, replyId, text }: Pick<RequestStatus, 'system' | 'replyId' | 'text'>, isSecret: boolean): void {
    const id = Number(replyId);
    const known = this.ids.get(id);
    // The same text again may be the same request, from a second source.
    if (known?.[system] === text || (!isSecret && (!known || known[system] === null))) return;
    const uses = { ...known, [system]: isSecret ? text : null };
    if (Object.values(uses).some((use) => use !== null)) {
      this.ids.set(id, uses);
      this.stored.set(String(id), uses);
    } else {
      this.ids.delete(id);
      this.stored.delete(String(id));
    }
  }

  /** In a sysplex a reply may show on any system, so an id is secret wherever it is not known to be another's. */
  isSecret(system: string, replyId: string): boolean {
    const uses = this.ids.get(Number(replyId));
    return uses !== undefined && uses[system] !== null;
  }

  /** The command as it may be shown, and its secret, if it has one. */
  inCommand(text: string, system: string): { shown: string; secret: string } | undefined {
    if (this.ids.size === 0) return undefined;
    const idEnd = possibleRepliesIn(text).find((reply) => this.isSecret(reply.system ?? system, reply.id))?.idEnd;
    if (idEnd === undefined) return undefined;
    return { shown: `${text.slice(0, idEnd)},${HIDDEN_REPLY}`, secret: text.slice(idEnd).replace(/^[\s,]+/, '') };
  }

  /** A host's event, without any secret reply that it echoes. */
  hideIn(event: SystemEvent): SystemEvent {
    if (this.ids.size === 0) return event;
    const { type, verb, system } = event;
    if (type === 'CMD') {
      const shown = this.inCommand(event.text, system)?.shown;
      if (shown === undefined || shown === event.text) return event;
      return { ...event, verb: firstWord(shown).toUpperCase(), text: shown, lines: undefined };
    }
    const text = type === 'MSG' && ECHO_ID.test(verb) ? this.hideQuoted(event.text, system) : event.text;
    return text === event.text ? event : { ...event, verb: firstWord(text), text, lines: undefined };
  }

  /** Takes the secret out of the response to the command that gave it. */
  guard(respond: Respond, secret: string, system: string): Respond {
    const sought = unquote(secret).replace(/'$/, '').slice(0, LONGEST_SOUGHT);
    const anywhere = new RegExp(sought.replace(/[^\w\s]/g, '\\$&'), 'gi');
    const hide = (line: string): string =>
      this.hideQuoted(sought.length < SHORTEST_SOUGHT ? line : line.replace(anywhere, HIDDEN_REPLY), system);
    return (answer) => respond({ ...answer, lines: answer.lines.map(hide) });
  }

  private hideQuoted(line: string, system: string): string {
    const quoted = QUOTED_REPLY.exec(line);
    const id = quoted?.slice(1).find((group) => group !== undefined);
    if (!quoted || id === undefined || !this.isSecret(system, id)) return line;
    return line.slice(0, quoted.index + quoted[0].length) + HIDDEN_REPLY;
  }
}
