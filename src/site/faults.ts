import type { Finding } from '../engine/finding.js';
import { safeText } from '../engine/safe-text.js';
import { UserError } from '../engine/user-error.js';

const MOST_SHOWN = 20;

function describe({ file, line, column, severity, message, sourceLine }: Finding): string[] {
  const source = sourceLine?.trim().slice(0, 200);
  return [`${file}:${line}:${column}: ${severity}: ${message}`, ...(source ? [`    ${source}`] : [])].map(safeText);
}

/** A table or other file that is refused whole. Its message names the file, line and cause of each fault. */
export class FaultyFileError extends UserError {
  constructor(readonly findings: readonly Finding[]) {
    const more =
      findings.length > MOST_SHOWN ? [`and ${findings.length - MOST_SHOWN} more, which xdi check lists`] : [];
    super([...findings.slice(0, MOST_SHOWN).flatMap(describe), ...more].join('\n'));
  }
}
