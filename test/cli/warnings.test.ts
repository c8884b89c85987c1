import { describe, expect, it } from 'vitest';
import { on, siteWith } from '../authoring/replay/site.js';
import { xdi } from '../support/processes.js';

describe('a guessed code page', () => {
  const latin1 = (text) => Buffer.from(`# größer\n${text}`, 'latin1');
  const files = {
    'parmlib/XDISYS00.yaml': latin1('system: PRD1\n'),
    'parmlib/HOLIDAYS.yaml': latin1('holidays: []\n'),
    'parmlib/XDISCD00.yaml': latin1('flows: []\n'),
    'parmlib/XDIXFR00.yaml': latin1(''),
    'rules/A.rexx': 'exit',
    'rules/A.test.yaml': latin1('scenarios: [{ name: a, steps: [{ msg: HELLO }] }]\n'),
    'night.log': 'HELLO\n',
  };

  it.each([
    ['replay night.log --json', ['XDISYS00', 'HOLIDAYS', 'XDISCD00', 'XDIXFR00']],
    ['explain HELLO', ['XDISYS00', 'HOLIDAYS', 'XDISCD00', 'XDIXFR00']],
    ['test', ['XDISYS00', 'HOLIDAYS', 'XDISCD00', 'XDIXFR00', 'A.test']],
    ['holidays', ['XDISYS00', 'HOLIDAYS', 'XDISCD00', 'XDIXFR00']],
    ['plan', ['XDISYS00', 'HOLIDAYS', 'XDISCD00', 'XDIXFR00']],
    ['run --site . A', ['XDISYS00']],
    ['doctor', ['XDISYS00']],
  ])('is warned of by xdi %s', async (command, tables) => {
    const { stderr } = await xdi(command.split(' '), { cwd: siteWith([], files) });
    const warned = stderr.matchAll(/^xdi: XDI405W .*?([\w.]+)\.yaml:1: this is not UTF-8/gm);
    expect(Array.from(warned, ([, table]) => table)).toEqual(tables);
  });
});

it('message ids behind a prefix are warned of, with --json too', async () => {
  const cwd = siteWith([on('MSG', 'IEF403I', { command: 'D T' })], { 'night.log': '[prd1] IEF403I A - STARTED\n' });
  const warning = /night\.log:1: \[prd1\] IEF403I.*\n.*IEF403I stands further right/;
  expect((await xdi(['replay', 'night.log'], { cwd })).stdout).toMatch(warning);
  expect(await xdi(['replay', 'night.log', '--json'], { cwd })).toMatchObject({
    stdout: '',
    stderr: expect.stringMatching(warning),
  });
});
