/** How entries, events and records are named in messages. */
import type { SystemEvent } from './event.js';
import type { EngineRecord } from './record.js';
import type { Action, Entry } from './table.js';

export function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 3)}...` : text;
}

/** `MSG IST020I (XDIEMS00.yaml:12)` */
export function describeEntry({ type, verb, file, line }: Entry): string {
  const place = file === undefined ? '' : ` (${file.slice(file.lastIndexOf('/') + 1)}:${line ?? 1})`;
  return `${type} ${verb}${place}`;
}

export function describeEvent({ type, text }: SystemEvent): string {
  return `${type} ${clip(text, 120)}`;
}

export function describeAction({ kind, text }: Action): string {
  return `${kind.toUpperCase()} ${text}`;
}

export function describeRecord({ event, kind, text }: EngineRecord): string {
  return event ? describeEvent(event) : `${kind.toUpperCase()} ${clip(text, 120)}`;
}

/** Lays rows out in columns. The last one is left ragged. */
export function tabulate(rows: readonly (readonly (string | number)[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, String(cell).length)));
  return rows.map((row) =>
    row
      .map((cell, at) => String(cell).padEnd(at === row.length - 1 ? 0 : (widths[at] ?? 0)))
      .join('  ')
      .trimEnd(),
  );
}
