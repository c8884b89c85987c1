import { expect, test } from 'vitest';
import { xdi } from '../support/processes.js';
import { scratchFolder } from '../support/scratch.js';

test('an error shows its place and source, and nothing runs', async () => {
  const cwd = scratchFolder({ 'a.rexx': `say 'ran'\nsay left('a')\n` });
  expect(await xdi(['check', 'a.rexx', 'none.rexx'], { cwd })).toMatchObject({
    status: 1,
    stderr: '',
    stdout: [
      'a.rexx:2:5: error: LEFT has too few arguments; the form is LEFT(string, length [,pad])',
      `     2 | say left('a')`,
      '       |     ^',
      'none.rexx:1:1: error: cannot read it: no such file or directory\n',
    ].join('\n'),
  });
});

test('a folder gives its execs, and warnings alone give status 0', async () => {
  const cwd = scratchFolder({ 'lib/MEMBER': '/* REXX */\nsay x', 'lib/notes': 'not (Rexx', 'good.rex': 'say 1' });
  const { status, stdout } = await xdi(['check', '--json', '.'], { cwd });
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual([
    {
      file: 'lib/MEMBER',
      line: 2,
      column: 5,
      severity: 'warning',
      message: expect.stringContaining('X is never set'),
      sourceLine: 'say x',
    },
  ]);
});

test('with neither a path nor a site it says so', async () => {
  const { status, stderr } = await xdi(['check'], { cwd: scratchFolder() });
  expect(status).toBe(1);
  expect(stderr).toContain('has no parmlib/XDISYS00.yaml');
});
