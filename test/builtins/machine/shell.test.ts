import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually, xdi } from '../../support/processes.js';
import { scratchFolder } from '../../support/scratch.js';
import { runOn, startOn } from './on-machine.js';

const AWAIT_GO = 'until test -s go || ! test -d "$PWD"; do sleep 0.02; done';

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // An orphan stays a zombie where nothing reaps it, as in some containers.
    return !existsSync('/proc/self') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

test('other execs run while one waits for its command', async () => {
  const folder = scratchFolder();
  const waiting = startOn({ folder }, `address system '${AWAIT_GO}; cat go'`);
  expect(waiting.exec.waitingFor).toContain('until test');
  await runOn({ folder }, `call lineout 'go', 'released'`);
  expect((await waiting.ended).output).toBe('released\n');
});

test.each([
  ['halt', ''],
  ['cancel', ''],
  ['cancel', 'trap "" TERM;'],
])('%s ends all that a command started %s', async (stop, prelude) => {
  const folder = scratchFolder();
  const { exec, ended } = startOn({ folder }, `address system '${prelude} sleep 600 & echo $! > p; mv p pid; wait'`);
  const pid = await eventually(() => Number(readFileSync(join(folder, 'pid'), 'utf8')));
  expect(isRunning(pid)).toBe(true);
  exec[stop]('by the test');
  expect((await ended).error.number).toBe(4);
  await eventually(() => expect(isRunning(pid)).toBe(false));
});

test('a command is over when it exits, though what it started goes on', async () => {
  const folder = scratchFolder();
  const { output } = await runOn({ folder }, `address system '(${AWAIT_GO}; touch done) & seq 30000'`);
  expect(output.split('\n')).toHaveLength(30_001);
  writeFileSync(join(folder, 'go'), 'go');
  await eventually(() => expect(existsSync(join(folder, 'done'))).toBe(true));
});

test('environment variables belong to one exec', async () => {
  const settings = { folder: scratchFolder(), variables: { GIVEN: 'given' } };
  const show = `address system 'echo "$GIVEN,$MINE"'`;
  expect((await runOn(settings, `call value 'MINE', 'mine', 'ENVIRONMENT'; ${show}`)).output).toBe('given,mine\n');
  expect((await runOn(settings, show)).output).toBe('given,\n');
});

test('a command need not read its input', async () => {
  const source = `in. = copies('x', 99); in.0 = 20000; address system 'true' with input stem in.; return rc`;
  expect((await runOn({}, source)).value).toBe('0');
});

test('endless output is cut off before it fills the memory', async () => {
  const { value, errors } = await runOn({}, `address system 'yes' copies('y', 9999) with output stem o.; return rc`);
  expect(value).toBe('-3');
  expect(errors).toContain('at most 500 MB');
});

test('under xdi run, output keeps its order and a command reads standard input', async () => {
  const cwd = scratchFolder({ 'a.rexx': `say 1; address system 'cat; echo 3'; say 4` });
  expect(await xdi(['run', 'a.rexx'], { cwd, input: '2\n' })).toMatchObject({ status: 0, stdout: '1\n2\n3\n4\n' });
});
