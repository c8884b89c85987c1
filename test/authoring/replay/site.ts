import { scratchFolder } from '../../support/scratch.js';

/** A site of system PRD1 with these entries, and rules and other files by path. */
export function siteWith(entries, files = {}) {
  return scratchFolder({
    'parmlib/XDISYS00.yaml': 'system: PRD1\ntimezone: UTC\n',
    'parmlib/XDIEMS00.yaml': JSON.stringify({ events: entries }, null, 1),
    ...files,
  });
}

export const on = (type, verb, ...actions) => ({ type, verb, actions });

export const syslog = (...records) =>
  records
    .map(([time, text, day = '26005']) => `N 4000000 PRD1     ${day} ${time}.00          00000090  ${text}\n`)
    .join('');
