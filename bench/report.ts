/** A suite yields the rows of one table, and is given a scratch folder. */
export type Suite = (folder: string) => Iterable<Row> | AsyncIterable<Row>;

export interface Row {
  readonly measure: string;
  readonly ours?: string;
  readonly peer?: string;
  readonly ratio?: number;
  readonly target?: { readonly atLeast: number } | { readonly atMost: number };
}

const WIDTHS = [44, 22, 28, 7];

export const HEADING = columns(['measure', 'xdi', 'peer', 'ratio', 'target']);

export function formatRow({ measure, ours = '', peer = '', ratio, target }: Row): string {
  return columns([measure, ours, peer, ratio === undefined ? '' : `${ratio.toFixed(2)}x`, verdict(ratio, target)]);
}

function verdict(ratio: number | undefined, target: Row['target']): string {
  if (ratio === undefined || !target) return '';
  if ('atLeast' in target) return `at least ${target.atLeast}x: ${ratio >= target.atLeast ? 'met' : 'MISSED'}`;
  return `at most ${target.atMost}x: ${ratio <= target.atMost ? 'met' : 'MISSED'}`;
}

function columns(cells: readonly string[]): string {
  return cells
    .map((cell, i) => cell.padEnd(WIDTHS[i] ?? 0))
    .join('  ')
    .trimEnd();
}

export const milliseconds = (seconds: number): string => `${Math.round(seconds * 1000).toLocaleString('en')} ms`;

export const perSecond = (rate: number): string => `${Math.round(rate).toLocaleString('en')}/s`;

export const skipped = (measure: string, reason: string): Row => ({ measure, ours: `skipped: ${reason}` });
