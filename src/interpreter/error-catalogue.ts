/** The texts of ERRORTEXT, and how an error is shown to a user. */
import { fromBytes, toBytes } from './bytes.js';
import type { Terminal } from './context.js';
import { ERROR_TEXTS } from './error-texts.js';
import type { ErrorPlace, RexxError } from './errors.js';
import { excerpt, harmless } from './source/excerpt.js';

const MAX_CALLERS = 10;
const FAILED_EXEC_RC = 20_000;

/** The text for `'41'` or `'41.1'`, or the empty string if there is no such error. */
export function errorText(id: string): string {
  const key = id.replace(/\.0*$/, '');
  return Object.hasOwn(ERROR_TEXTS, key) ? (ERROR_TEXTS[key] ?? '') : '';
}

/** Lines of Unicode: the number, file and line, the cause, the source with a caret, and the callers. */
export function describeRexxError(error: RexxError): string[] {
  const { place } = error;
  const where = place ? ` running ${harmless(place.source.name)}, line ${place.line}` : '';
  const lines = [`Error ${error.id}${where}: ${errorText(String(error.number))}`];
  if (error.detail !== '') lines.push(`  ${harmless(fromBytes(error.detail))}`);
  const text = place?.source.lines[place.line - 1];
  if (place && text !== undefined) {
    lines.push(...excerpt(fromBytes(text), place.line, fromBytes(text.slice(0, place.column - 1)).length + 1));
  }
  return [...lines, ...describeCallers(error.callers)];
}

export function showError(error: RexxError, terminal: Terminal): void {
  terminal.writeError(toBytes(`${describeRexxError(error).join('\n')}\n`));
}

/** Shows the error of an exec that was run as a command, and gives the RC that TSO/E has for it. */
export function reportFailedExec(error: RexxError, terminal: Terminal): number {
  showError(error, terminal);
  return FAILED_EXEC_RC + error.number;
}

/** A recursion shows as one line with a count. */
function describeCallers(callers: readonly ErrorPlace[]): string[] {
  const runs: { place: ErrorPlace; times: number }[] = [];
  for (const place of callers) {
    const last = runs.at(-1);
    if (last?.place.source === place.source && last.place.line === place.line) last.times++;
    else runs.push({ place, times: 1 });
  }
  const lines = runs.slice(0, MAX_CALLERS).map(({ place, times }) => {
    return `  called from ${harmless(place.source.name)}, line ${place.line}${times > 1 ? ` (${times} times)` : ''}`;
  });
  const omitted = runs.slice(MAX_CALLERS).reduce((sum, { times }) => sum + times, 0);
  return omitted > 0 ? [...lines, `  and ${omitted} more ${omitted === 1 ? 'call' : 'calls'}`] : lines;
}
