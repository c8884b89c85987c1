import { describe, expect, it } from 'vitest';
import { on, siteWith, syslog } from '../authoring/replay/site.js';
import { xdi } from '../support/processes.js';

const LOG = `${syslog(['08:00:00', '*07 APP1D WELL?'], ['08:00:01', 'APP2E FAILED'])}what is this\n`;
const entries = [
  on('MSG', 'APP1D', { reply: 'GO' }),
  on('MSG', 'APP2E', { rule: 'FIX' }),
  on('MSG', 'APP3I', { command: 'D T' }),
];
const siteWhoseRule = (source) => siteWith(entries, { 'rules/FIX.rexx': source, 'night.log': LOG });

describe('xdi replay', () => {
  it('prints a timeline and a summary, with control characters made harmless', async () => {
    const cwd = siteWhoseRule("call zjwait 5; call zjcmd 'S APP'; say '1b'x'[2J'");
    const { status, stdout } = await xdi(['replay', 'night.log'], { cwd });
    expect(stdout.replace(/yaml:\d+/g, 'yaml')).toBe(`MON 2026-01-05
08:00:00  *07 APP1D WELL?  (line 1)
            → reply    GO  (id 07)
08:00:01  APP2E FAILED  (line 2)
            → rule     FIX
08:00:06    → command  S APP  (by FIX)
08:00:06    → say      ␛[2J  (by FIX)

Summary
  night.log: z/OS SYSLOG, 3 lines
  2 events from 2026-01-05 08:00:00 to 2026-01-05 08:00:01
  1 rule run, 1 command, 1 reply, 1 SAY line

Entries fired (2)
        1 × MSG APP1D  XDIEMS00.yaml
        1 × MSG APP2E  XDIEMS00.yaml

Entries never fired (1)
            MSG APP3I  XDIEMS00.yaml

Lines not understood (1)
  night.log:3: not in the layout: what is this
`);
    expect(status).toBe(0);
  });

  it('prints only JSON for standard input, and exits 1 if a rule failed', async () => {
    const { status, stdout, stderr } = await xdi(['replay', '-', '--json', '--site', siteWhoseRule('say 1/0')], {
      input: LOG,
    });
    expect(
      stdout
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { time: '2026-01-05T08:00:00.000', system: 'PRD1', kind: 'reply', text: 'GO', id: '07', line: 1 },
      { kind: 'rule', text: 'FIX' },
      { kind: 'error', text: expect.stringContaining('say 1/0') },
    ]);
    expect(stderr).toContain('stdin:3: not in the layout: what is this');
    expect(status).toBe(1);
  });

  it('shows what another site would have done differently', async () => {
    const cwd = siteWhoseRule("call zjcmd 'D A'; call zjcmd 'S NEW'");
    const old = siteWhoseRule("call zjcmd 'D A'; call zjwait 1; call zjcmd 'S OLD'");
    const people = await xdi(['replay', '-', '--against', old], { cwd, input: LOG });
    expect(people.stdout).toBe(`MON 2026-01-05
08:00:01  APP2E FAILED  (line 2)
            + command  S NEW  (by FIX)
08:00:02    - command  S OLD  (by FIX)

Differences
  + 1 action only with this site
  - 1 action only with ${old}
    3 actions with both
`);
    const { stdout } = await xdi(['replay', 'night.log', '--against', old, '--json'], { cwd });
    expect(
      stdout
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { text: 'S NEW', only: 'site' },
      { text: 'S OLD', only: 'against' },
    ]);
  });

  it('finds no difference in an error that both sites have', async () => {
    const [cwd, other] = [1, 2].map(() => siteWith([on('MSG', 'A', { rule: 'BAD' })], { 'rules/BAD': 'say 1/0' }));
    const { stdout } = await xdi(['replay', '-', '--against', other], { cwd, input: 'A\n' });
    expect(stdout).toMatch(/^No differences\n.*1 rule error/);
  });

  it('refuses a date that is none', async () => {
    const { status, stderr } = await xdi(['replay', 'night.log', '--date', '2026-02-30'], {
      cwd: siteWhoseRule('nop'),
    });
    expect([status, stderr]).toEqual([1, 'xdi: "2026-02-30" is not a date such as 2026-01-05\n']);
  });
});
