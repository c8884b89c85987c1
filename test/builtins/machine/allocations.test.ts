import { existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/scratch.js';
import { runOn } from './on-machine.js';

test("a step's DDs are there when its exec starts", async () => {
  const folder = scratchFolder({ 'in.txt': 'file\n', 'log.txt': 'old\n' });
  const file = (name) => ({ kind: 'file', path: join(folder, name) });
  const dds = new Map([
    ['IN', { parts: [{ kind: 'lines', lines: ['in-stream é'] }, file('in.txt')] }],
    ['LOG', { parts: [file('log.txt')], append: true }],
    ['PRINT', { parts: [{ kind: 'terminal' }] }],
    ['NONE', { parts: [{ kind: 'dummy' }] }],
  ]);
  const source = `'FREE ALL'; 'EXECIO * DISKR IN (STEM r.'
    do i = 1 to 3; 'EXECIO * DISKW' word('LOG PRINT NONE', i) '(STEM r.'; end
    return sysvar('SYSENV') mvsvar('SYMDEF', 'JOBNAME') mvsvar('SYSNAME') userid() sysvar('SYSPREF')`;
  const settings = { folder, dds, jobName: 'NIGHTLY', systemName: 'PRD1', userId: 'batch_user' };
  expect(await runOn(settings, source)).toMatchObject({
    output: 'in-stream é\nfile\n',
    value: 'BACK NIGHTLY PRD1 BATCH_USER BATCH#US',
  });
  expect(readFileSync(join(folder, 'log.txt'), 'utf8')).toBe('old\nin-stream é\nfile\n');
});

test('no symbolic link takes a data set name out of the root', async () => {
  const folder = scratchFolder({ 'outside/SECRET': 'secret\n', 'root/LIB/OK': 'ok\n' });
  const links = { FILE: '../outside/SECRET', FOLDER: '../outside', DANGLING: '../outside/NEW', UP: '..' };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(folder, 'root', name));
  symlinkSync('../../outside/SECRET', join(folder, 'root/LIB/MEMBER'));
  symlinkSync('LIB/OK', join(folder, 'root/ALIAS'));
  symlinkSync('root', join(folder, 'linked-root'));
  const source = `names = 'FILE FOLDER FOLDER(SECRET) FOLDER(NEW) DANGLING UP LIB(MEMBER) ALIAS'
    do i = 1 to words(names)
      name = "'"word(names, i)"'"
      'ALLOC F(X) DA('name') MOD REUSE'; allocated = rc
      if i < words(names) then 'DELETE' name
      say allocated rc sysdsn(name) listdsi(name)
    end`;
  const { output } = await runOn({ folder, dataSetRoot: 'linked-root' }, source);
  expect(output).toBe('12 12 PROTECTED DATASET 16\n'.repeat(7) + '0 0 OK 0\n');
  expect(readdirSync(join(folder, 'outside'))).toEqual(['SECRET']);
});

test('a data set is found whatever the case of its file', async () => {
  const folder = scratchFolder({ 'datasets/my.data': 'found\n' });
  const source = `"ALLOC F(X) DA('MY.DATA') SHR"; 'EXECIO 1 DISKR X (STEM r.'; return r.1`;
  expect((await runOn({ folder }, source)).value).toBe('found');
});

test('PATH keeps its case and honours its options', async () => {
  const folder = scratchFolder({ 'keep/file': '' });
  const source = `call msg 'off'; r.1 = 'x'
    "alloc f(a) path('It''s (Mine).txt') pathopts(owronly,ocreat,oappend) pathmode(sirusr siwusr) filedata(text)"
    do 2; 'EXECIO 1 DISKW A (STEM r. FINIS'; end
    "ALLOC F(B) PATH('It''s (Mine).txt') PATHOPTS(OCREAT,OEXCL)"; codes = rc
    "ALLOC F(B) PATH('missing') PATHOPTS(ORDONLY)"; codes = codes rc
    "ALLOC F(B) PATH('missing')"; 'EXECIO * DISKR B'; codes = codes rc
    "ALLOC F(C) PATH('gone') PATHOPTS(OCREAT) PATHDISP(DELETE)"
    "ALLOC F(D) PATH('keep') PATHDISP(DELETE)"
    return codes`;
  expect((await runOn({ folder }, source)).value).toBe('12 12 20');
  expect(readFileSync(join(folder, "It's (Mine).txt"), 'utf8')).toBe('x\nx\n');
  expect(statSync(join(folder, "It's (Mine).txt")).mode & 0o777).toBe(0o600);
  expect(['gone', 'keep/file'].map((name) => existsSync(join(folder, name)))).toEqual([false, true]);
});

test('an update keeps the encoding of its file, and is written when the exec fails', async () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const folder = scratchFolder({ data: utf16('a\r\nb\r\n') });
  const source = `r.1 = 'été'; "ALLOC F(X) PATH('data') MOD"; 'EXECIO 1 DISKW X (STEM r. FINIS'
    'EXECIO 1 DISKRU X (SKIP'; 'EXECIO 1 DISKW X (STEM r.'; say 1 / 0`;
  expect((await runOn({ folder }, source)).error.number).toBe(42);
  expect(readFileSync(join(folder, 'data'))).toEqual(utf16('été\r\nb\r\nété\r\n'));
});
