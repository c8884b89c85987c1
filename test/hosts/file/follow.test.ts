import { appendFileSync, copyFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FileHost } from '../../../src/hosts/file/host.js';
import { fileSettings } from '../../../src/hosts/file/settings.js';
import { eventually } from '../../support/processes.js';
import { scratchFolder } from '../../support/scratch.js';
import { fakeLink, sourceSite, startHost } from '../link.js';

function scratchLog(content, name = 'operlog') {
  const folder = scratchFolder(content === undefined ? {} : { [name]: content });
  const path = join(folder, name);
  const positions = new Map();
  const follow = (settings) =>
    startHost(new FileHost(fileSettings.parse({ file: name, ...settings }), sourceSite(folder)), fakeLink(positions));
  return { path, follow, positions, add: (text) => appendFileSync(path, text) };
}

const record = (type, text) => `${type} 0000000 SYS1     26005 08:00:00.10 JOB00042 00000090  ${text}\n`;
const more = (type, text) => `${type.padEnd(42)}123 00000090  ${text}\n`;

describe('a followed file', () => {
  it('is read from its last whole line, and a half-written one waits', async () => {
    const { add, follow } = scratchLog('OLD1\nHALF');
    const { link } = await follow();
    add(' DONE\r\nNEXT caf\u00e9\nPART');
    await link.sees('NEXT café');
    add('IAL\n');
    await link.sees('PARTIAL');
    expect(link.texts()).toEqual(['HALF DONE', 'NEXT café', 'PARTIAL']);
  });

  it('still knows the names of running jobs after a restart', async () => {
    const { add, follow } = scratchLog(record('N', '$HASP373 PAYROLL  STARTED'));
    const first = await follow({ from: 'start' });
    await first.link.sees('$HASP373 PAYROLL  STARTED');
    await first.host.stop();
    add(record('N', 'PAY001I READY'));
    const { link } = await follow();
    await link.sees('PAY001I READY');
    expect(link.events).toMatchObject([{ text: 'PAY001I READY', job: 'PAYROLL' }]);
  });

  it('may be in UTF-16', async () => {
    const { add, follow } = scratchLog(Buffer.from('\ufeffOLD1\r\n', 'utf16le'));
    const { link } = await follow();
    add(Buffer.from('NEW1 text\r\n', 'utf16le'));
    await link.sees('NEW1 text');
  });

  it('gives whole messages and job ends, under the declared system if there is one', async () => {
    const log =
      record('M', 'IEE112I PENDING 123') +
      more('D', 'ONE') +
      more('E', 'TWO') +
      record('N', '$HASP395 PAY ENDED - RC=0008');
    for (const system of [undefined, 'PRD2']) {
      const { link } = await scratchLog(log).follow({ from: 'start', system });
      await link.sees('PAY 0008', 'EOJ');
      expect(link.events[0]).toMatchObject({ lines: ['IEE112I PENDING', 'ONE', 'TWO'], system: system ?? 'SYS1' });
    }
  });

  it('is waited for, with one message when it is missed and one when it comes', async () => {
    const { path, add, follow } = scratchLog(undefined, 'not/yet');
    const { link, host } = await follow();
    await link.announces(/XDI220W PRD1 .*no such file/);
    expect(host.status().connected).toBe(false);
    mkdirSync(dirname(path));
    add('FIRST\n');
    await link.sees('FIRST');
    expect(link.announced.map((message) => message.slice(0, 7))).toEqual(['XDI220W', 'XDI221I']);
  });

  it('is followed through a rotation whose writer is slow to move', async () => {
    const { path, add, follow } = scratchLog('');
    const { link } = await follow();
    add('ONE\n');
    renameSync(path, `${path}.1`);
    add('');
    await link.sees('ONE');
    appendFileSync(`${path}.1`, 'TWO\nUNENDED');
    add('ONE\n');
    await eventually(() => expect(link.texts()).toEqual(['ONE', 'TWO', 'UNENDED', 'ONE']));
    expect(link.announced).toEqual([]);
  });

  it('is followed through a truncation, even if it has grown again', async () => {
    const { path, add, follow } = scratchLog('');
    const { link } = await follow();
    add('ONE\n');
    await link.sees('ONE');
    writeFileSync(path, 'LONGER THAN BEFORE\n');
    await link.sees('LONGER THAN BEFORE');
    add('ONLY IN THE COPY\n');
    copyFileSync(path, `${path}.1`);
    writeFileSync(path, 'TWO\n');
    await link.sees('TWO');
    expect(link.texts()).toEqual(['ONE', 'LONGER THAN BEFORE', 'ONLY IN THE COPY', 'TWO']);
  });

  it('waits for a busy engine, and loses nothing of a storm', async () => {
    const { add, follow } = scratchLog('');
    const { link } = await follow();
    const lines = Array.from({ length: 50_000 }, (_, index) => `MSG001I ${index}`);
    link.isBusy = true;
    add(`${lines.join('\n')}\n`);
    await link.hasPaused();
    expect(link.events.length).toBeLessThan(lines.length);
    link.becomeReady();
    await link.sees(lines.at(-1));
    expect(link.texts().join()).toBe(lines.join());
  });

  it('reports lines that it cannot read, and a path that is no file', async () => {
    const { link, host } = await scratchLog(`${record('N', 'IEF403I A - STARTED')}what is this\n`).follow({
      from: 'start',
    });
    await link.announces(/XDI223W .*what is this/);
    expect(host.status().detail).toMatch(/lines not understood: 1/);
    const folder = await scratchLog('').follow({ file: '.' });
    await folder.link.announces(/not a regular file/);
  });
});

describe('after a restart', () => {
  const rotate = (path, ...suffixes) =>
    suffixes.forEach((to, at) => renameSync(path + (suffixes[at + 1] ?? ''), path + to));

  it.each([
    ['nothing else', ({ add }) => add('THREE\nFOUR\n')],
    ['a rotation', ({ path, add }) => (rotate(path, '.1'), add('THREE\nFOUR\n'))],
    [
      'a rotation to another name',
      ({ path, add }) => (renameSync(path, join(dirname(path), 'saved')), add('THREE\nFOUR\n')),
    ],
    ['two rotations', ({ path, add }) => (rotate(path, '.1'), add('THREE\n'), rotate(path, '.2', '.1'), add('FOUR\n'))],
    [
      'a copy and truncation',
      ({ path }) => (copyFileSync(path, `${path}-20260105`), writeFileSync(path, 'THREE\nFOUR\n')),
    ],
  ])('lines written meanwhile come once, after %s', async (_what, meanwhile) => {
    const log = scratchLog('OLD\n');
    writeFileSync(`${log.path}.9`, 'ANCIENT\n');
    rmSync(log.path);
    log.add('OLD\n');
    const first = await log.follow();
    log.add('ONE\nTW');
    await first.link.sees('ONE');
    await first.host.stop();
    log.add('O\n');
    meanwhile(log);
    const { link } = await log.follow();
    await link.sees('FOUR');
    expect(link.texts()).toEqual(['TWO', 'THREE', 'FOUR']);
    expect(link.announced).toEqual([]);
  });

  it('a file that came meanwhile is read from its start', async () => {
    const { add, follow } = scratchLog();
    await (await follow()).host.stop();
    add('ONE\n');
    await (await follow()).link.sees('ONE');
  });

  it('a possible gap is announced', async () => {
    const { path, follow } = scratchLog('OLD\n');
    await (await follow()).host.stop();
    writeFileSync(path, 'NEW\n');
    const { link } = await follow();
    await link.sees('NEW');
    expect(link.announced).toEqual([expect.stringMatching(/^XDI222W/)]);
  });

  it('a position from a newer release is refused', async () => {
    const { follow, positions } = scratchLog('');
    await (await follow()).host.stop();
    for (const source of positions.keys()) positions.set(source, '{"version":2}');
    await expect(follow()).rejects.toThrow(/newer xdi/);
  });
});
