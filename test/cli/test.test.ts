import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { on, siteWith } from '../authoring/replay/site.js';
import { startXdi, xdi } from '../support/processes.js';

const RULE = `if zjinfo('CC') = '0000' then do
  say 'fine'
  exit
end
call zjcmd 'S WEB'
`;
const SCENARIOS = `scenarios:
  - name: restarts
    steps: [{ eoj: WEB S0C7 }, { expect: { command: S WEB } }]
  - name: says <sorry>
    steps:
      - eoj: WEB S0C7
      - expect: { command: S APP }
`;
const site = () =>
  siteWith([on('EOJ', 'WEB', { rule: 'FIX' })], {
    'rules/FIX.rexx': RULE,
    'rules/IDLE.rexx': 'say 1',
    'rules/FIX.test.yaml': SCENARIOS,
  });

describe('xdi test', () => {
  it("takes a rule's name for its scenarios", async () => {
    const cwd = site();
    const [found, missing] = await Promise.all([xdi(['test', 'fix'], { cwd }), xdi(['test', 'FAX'], { cwd })]);
    expect(found.stdout).toContain('1 passed, 1 failed');
    expect(missing).toMatchObject({ status: 1, stderr: 'xdi: there is no file or folder FAX\n' });
  });

  it('shows a failure with its place, exits 1 and writes JUnit', async () => {
    const cwd = site();
    const { status, stdout } = await xdi(['test', '--junit', 'out/junit.xml'], { cwd });
    expect(stdout).toBe(`rules/FIX.test.yaml
  ✓ restarts
  ✗ says <sorry>
    rules/FIX.test.yaml:7: this did not happen
      expected      │ happened
                    │ 08:00:00 rule FIX
    ✗ command S APP │ 08:00:00 command S WEB

1 passed, 1 failed
`);
    expect(status).toBe(1);
    const junit = readFileSync(join(cwd, 'out/junit.xml'), 'utf8');
    expect(junit).toContain('<testsuite name="rules/FIX.test.yaml" tests="2" failures="1" errors="0">');
    expect(junit).toMatch(/<testcase name="says &#60;sorry&#62;".*>\n<failure message="this did not happen">/);
  });

  it("picks a rule's scenarios by name, and tells which lines did not run", async () => {
    const cwd = site();
    const args = ['test', 'rules/FIX.rexx', '--name', 'RESTARTS', '--coverage', '--lcov', 'lcov.info'];
    const { status, stdout } = await xdi(args, { cwd });
    expect(stdout).toMatch(/rules\/FIX.rexx +50% +2\/4 {2}not run: 2-3\n +rules\/IDLE.rexx +0% +0\/1 {2}not run: 1\n/);
    expect(status).toBe(0);
    expect(readFileSync(join(cwd, 'lcov.info'), 'utf8')).toContain(
      'SF:rules/IDLE.rexx\nDA:1,0\nLF:1\nLH:0\nend_of_record\n',
    );
  });

  it('fails on a faulty file, and when there is nothing to run', async () => {
    const faulty = await xdi(['test'], { cwd: siteWith([], { 'tests/A.test.yaml': 'scenarios: 1' }) });
    expect(faulty).toMatchObject({ status: 1, stdout: expect.stringContaining('tests/A.test.yaml:1:12: error') });
    const empty = await xdi(['test'], { cwd: siteWith([]) });
    expect(empty).toMatchObject({ status: 1, stderr: expect.stringContaining('there are no scenarios') });
  });

  it('runs again after each edit, also one that breaks a table', async () => {
    const cwd = site();
    const watcher = startXdi(['test', '--watch'], { cwd });
    await watcher.printed('1 passed, 1 failed');
    writeFileSync(join(cwd, 'rules/FIX.rexx'), `${RULE}call zjcmd 'S APP'`);
    await watcher.printed('2 passed, 0 failed');
    writeFileSync(join(cwd, 'parmlib/XDIEMS00.yaml'), 'evnts: []');
    await watcher.printed(/unknown key "evnts"[^]*Waiting for a change/);
  });
});
