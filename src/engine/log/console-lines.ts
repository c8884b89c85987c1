import type { EngineRecord } from '../record.js';
import { safeText } from '../safe-text.js';
import { formatSeconds, secondAt } from '../time/days.js';
import type { TimeZone } from '../time/zone.js';

/** A record as a console shows it: time, system, job and text. None for one that is suppressed, or is only for the log. */
export function consoleLines(record: EngineRecord, zone: TimeZone): string[] {
  const { suppress, event, lines } = record;
  const text = suppress === 'console' || suppress === 'all' ? undefined : consoleText(record);
  if (text === undefined) return [];
  const source = event?.job ?? event?.jobId ?? record.by ?? '';
  const head = safeText(
    `${formatSeconds(secondAt(zone.toLocal(record.time)))} ${record.system.padEnd(8)} ${source.padEnd(8)} `,
  );
  const first = head + safeText(text);
  return lines ? [first, ...lines.slice(1).map((line) => ' '.repeat(head.length + 1) + safeText(line))] : [first];
}

/** The first column is for the mark: `*` for a request, and `>` for what is done to the system. */
function consoleText({ kind, event, text, replyId }: EngineRecord): string | undefined {
  if (kind === 'reply') return `>R ${replyId},${text}`;
  if (kind === 'rule') return `>START XDIRULE,M=${text}`;
  if (event?.type === 'CMD') return `>${text}`;
  if (kind !== 'wto' && event?.type !== 'MSG') return undefined;
  return replyId === undefined ? ` ${text}` : `*${replyId} ${text}`;
}
