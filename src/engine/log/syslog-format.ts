import { describeEntry, describeEvent, describeRecord } from '../describe.js';
import { Message } from '../messages.js';
import { STARTUP } from '../origin.js';
import type { EngineRecord } from '../record.js';
import { safeText } from '../safe-text.js';
import { dateOf, dayAt, dayOfYear, formatSeconds, secondAt, zeroPad } from '../time/days.js';
import type { TimeZone } from '../time/zone.js';

/** The ident of what a replay of the log would do again, so that a reader can pass over it. */
export const AUTOMATION_IDENT = 'XDIAUTO';

const ROUTING = '0000000';
const FLAGS = '00000000';
const CONNECT_IDS = 999;
const CONNECT_ID_COLUMN = 43;

/**
 * Lays records out as a z/OS SYSLOG does. Messages and commands have their usual record types; all else, and the cause
 * of each action, is of type X, which a reader takes for no event. Outside text is always behind the fixed columns.
 */
export class SyslogFormat {
  private second = NaN;
  private secondStamp = '';
  private connectId = 0;

  constructor(private readonly zone: TimeZone) {}

  /** Whole lines with their line ends; none for a record that is suppressed. */
  format(record: EngineRecord): string {
    const { kind, event, text, suppress, replyId } = record;
    if (suppress === 'log' || suppress === 'all') return '';
    const stamp = `${ROUTING} ${field(record.system)} ${this.stamp(record.time)}`;
    const head = `${stamp} ${field(identOf(record))} ${FLAGS} `;
    const note = (line: string): string => `X ${head} ${safeText(Message.logged(line))}\n`;
    let lines: string;
    if (kind === 'reply') lines = `NC${head} R ${safeText(`${replyId},${text}`)}\n`;
    else if (event?.type === 'CMD') lines = `NC${head} ${safeText(text)}\n`;
    else if (event?.type === 'MSG') lines = this.message(record, head);
    else if (event) return note(describeEvent(event));
    else lines = note(`${kind.toUpperCase()} ${text}${record.argument ? ` ${record.argument}` : ''}`);
    const cause = describeCause(record);
    return cause === undefined ? lines : lines + note(cause);
  }

  private message({ kind, text, lines, replyId }: EngineRecord, head: string): string {
    const request = kind === 'response' ? 'R' : ' ';
    const first = safeText(replyId === undefined ? ` ${text}` : `*${replyId} ${text}`);
    if (!lines || lines.length < 2) return `${replyId === undefined ? 'N' : 'W'}${request}${head}${first}\n`;
    this.connectId = (this.connectId % CONNECT_IDS) + 1;
    const id = zeroPad(this.connectId, 3);
    const rest = lines.slice(1).map((line, index) => {
      const type = index === lines.length - 2 ? 'E' : 'D';
      return `${(type + request).padEnd(CONNECT_ID_COLUMN - 1)}${id} ${FLAGS}  ${safeText(line)}\n`;
    });
    return `M${request}${head}${first} ${id}\n${rest.join('')}`;
  }

  /** `yyddd hh:mm:ss.th` */
  private stamp(time: number): string {
    const second = Math.floor(time / 1000);
    if (second !== this.second) {
      const local = this.zone.toLocal(time);
      const day = dayAt(local);
      this.second = second;
      this.secondStamp = `${zeroPad(dateOf(day).year % 100, 2)}${zeroPad(dayOfYear(day), 3)} ${formatSeconds(secondAt(local))}.`;
    }
    return this.secondStamp + zeroPad(Math.floor((time - second * 1000) / 10), 2);
  }
}

function identOf({ kind, event, by, entry, cause }: EngineRecord): string {
  if (entry || by === STARTUP.by || (kind === 'notice' && cause)) return AUTOMATION_IDENT;
  const ident = event?.jobId ?? event?.job ?? by ?? '';
  return ident === AUTOMATION_IDENT ? `${ident}?` : ident;
}

/** Eight columns, whatever the name holds. */
function field(name: string): string {
  return name
    .slice(0, 8)
    .replace(/[^!-~]/g, '?')
    .padEnd(8);
}

/** A rule's own record tells why it ran, so its SAY lines need not. */
function describeCause({ kind, by, entry, cause }: EngineRecord): string | undefined {
  if (!cause || kind === 'event' || kind === 'response' || kind === 'notice' || kind === 'say') return undefined;
  const doers = [by, entry && `entry ${describeEntry(entry)}`].filter((doer) => doer !== undefined);
  const trigger = cause.kind === 'rule' ? (cause.cause ?? cause) : cause;
  return `CAUSE ${describeRecord(trigger)}${doers.length > 0 ? `; by ${doers.join(', ')}` : ''}`;
}
