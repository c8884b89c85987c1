import type { Finding } from '../../engine/finding.js';
import { excerpt, harmless } from '../../interpreter/source/excerpt.js';

/** `file:line:column: severity: message`, which editors can follow, and then the source line with a caret. */
export function formatFinding({ file, line, column, severity, message, sourceLine }: Finding): string {
  const heading = harmless(`${file}:${line}:${column}: ${severity}: ${message}`);
  return [heading, ...(sourceLine ? excerpt(sourceLine, line, column) : [])].join('\n') + '\n';
}

export function summarise(files: number, findings: readonly Finding[]): string {
  const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  return `${count(files, 'file')} checked: ${count(errors, 'error')}, ${count(findings.length - errors, 'warning')}\n`;
}
