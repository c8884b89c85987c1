/** The job that events.mjs writes, for xdi and for SEC. */
import { checkout, mustAgree, timeOnce } from './measure.js';

export interface EventJob {
  readonly site: string;
  readonly secRules: string;
  readonly log: string;
}

export function writeEventJob(folder: string, lines: number, entries: number): EventJob {
  timeOnce([process.execPath, `${checkout}bench/events.mjs`, folder, `${lines}`, `${entries}`]);
  return { site: `${folder}/site`, secRules: `${folder}/sec.conf`, log: `${folder}/syslog.log` };
}

export function secCommand({ secRules }: EventJob, log: string): string[] {
  return ['sec', `--conf=${secRules}`, `--input=${log}`, '--fromstart', '--debug=1'];
}

/** The commands that these lines of its log call for, in order. */
export function commandsFor(lines: string): string[] {
  return Array.from(lines.matchAll(/(APP(\d+)E) (\S+) FAILED (CODE=\d+)/g), ([, id, entry, job, code]) =>
    Number(entry) % 2 === 0 ? `D A,${id}` : `S ${job},${code}`,
  );
}

export function mustIssue(who: string, issued: readonly string[], wanted: readonly string[]): void {
  mustAgree(`the number of commands of ${who}`, issued.length, wanted.length);
  wanted.forEach((command, at) => mustAgree(`command ${at + 1} of ${who}`, issued[at], command));
}
