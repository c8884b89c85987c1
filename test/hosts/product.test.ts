import { appendFileSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { eventually, startXdi, xdi } from '../support/processes.js';
import { scratchFolder } from '../support/scratch.js';
import { isRunning } from './local/system.js';

async function startEngine(site) {
  const engine = startXdi(['start', '--site', site]);
  await engine.printed('DERCMD201I');
  return engine;
}

describe('jobs under a running engine', () => {
  it('run Rexx with their DDs, and are waited for', async () => {
    const site = scratchFolder({
      'parmlib/XDISYS00.yaml': 'system: PRD1',
      'parmlib/XDIEMS00.yaml': 'events: [{ type: EOS, verb: SUM.ADD, actions: [rule: TELL] }]',
      'rules/TELL.rexx': `call zjcmd "START SAY,TEXT='"changestr("'", zjinfo('CC') "'; $(exit)", "''")"'"`,
      'rules/ADD.rexx': `
        'EXECIO * DISKR IN (STEM n. FINIS'
        total.1 = n.1 + n.2 + arg(1)
        'EXECIO 1 DISKW OUT (STEM total. FINIS'
        call zjwto 'SUM001I' total.1
        exit 300`,
      'datasets/MY.EXECS/SHOW': "'EXECIO 1 DISKR IN (FINIS'; pull total; say 'SUM002I' total arg(1)",
      'proclib/SAY.jcl': '//SAY PROC TEXT=\n//S EXEC PGM=BPXBATCH,PARM=\'SH echo "SAID &TEXT"\'',
      'sum.jcl': [
        ...['//SUM JOB', "//ADD EXEC PGM=IRXJCL,PARM='ADD 100'", '//IN DD *', '1', '20'],
        '//OUT DD DSN=MY.TOTAL,DISP=(NEW,CATLG)',
        ...['// IF ADD.RC = 300 THEN', '//SHOW EXEC PGM=IKJEFT01', '//SYSEXEC DD DSN=MY.EXECS,DISP=SHR'],
        ...['//IN DD DSN=MY.TOTAL,DISP=SHR', '//SYSTSPRT DD SYSOUT=*', '//SYSTSIN DD *', ' %SHOW again', '// ENDIF'],
      ].join('\n'),
      'four.jcl': "//FOUR JOB\n//S EXEC PGM=BPXBATCH,PARM='SH exit 4'",
      'bad.jcl': '//BAD JOB\n//S EXEC PGM=A,PRAM=B',
    });
    const engine = await startEngine(site);
    const submit = (file) => xdi(['submit', '--site', site, '--wait', join(site, file)]);
    const [sum, four, bad] = await Promise.all(['sum.jcl', 'four.jcl', 'bad.jcl'].map(submit));
    expect([sum.status, four.status, bad.status]).toEqual([255, 4, 255]);
    expect(bad.stdout + bad.stderr).toContain('bad.jcl:2:16: PRAM is not a keyword');
    await engine.printed(/SUM001I 121[^]*COND CODE 0300[^]*SUM002I 121 again/);
    await engine.printed("SAID 0300 '; $(exit)");
    expect(readFileSync(join(site, 'datasets/MY.TOTAL'), 'utf8')).toBe('121\n');
  });

  it.each(['SIGTERM', 'SIGKILL'])('leave no process behind after %s', async (signal) => {
    const site = scratchFolder({
      'parmlib/XDISYS00.yaml': 'system: PRD1',
      'proclib/WEB.jcl': "//S EXEC PGM=BPXBATCH,PARM='SH sleep 1000 & echo PID $!; wait'",
    });
    const engine = await startEngine(site);
    await xdi(['cmd', '--site', site, 'S WEB']);
    await engine.printed(/PID \d+\s/);
    const pid = Number(/PID (\d+)/.exec(engine.stdout)[1]);
    await engine.stop(signal);
    await eventually(() => expect(isRunning(pid)).toBe(false));
    if (signal === 'SIGTERM') expect(engine.stdout).toContain('IEF404I WEB - ENDED');
    else await (await startEngine(site)).printed('XDI217W WEB WAS INTERRUPTED');
  });
});

describe('a followed file', () => {
  it('has each line acted on once, through a crash and a rotation meanwhile', async () => {
    const site = scratchFolder({
      'parmlib/XDISYS00.yaml': 'system: PRD1\nsources:\n  - file: operlog',
      'parmlib/XDIEMS00.yaml': 'events: [{ type: MSG, verb: APP001I, actions: [rule: NOTE] }]',
      'rules/NOTE.rexx': "call zjvar 'SEEN', zjvar('SEEN') word(arg(1), 2); call zjwto 'NOTED'zjvar('SEEN')'.'",
      operlog: 'APP001I old\n',
    });
    const log = join(site, 'operlog');
    const first = await startEngine(site);
    appendFileSync(log, 'APP001I one\nAPP001I t');
    await first.printed('NOTED one.');
    await first.stop('SIGKILL');
    appendFileSync(log, 'wo\n');
    renameSync(log, `${log}.1`);
    appendFileSync(log, 'APP001I three\n');
    await (await startEngine(site)).printed('NOTED one two three.');
  });

  it('says why a request in it cannot be answered', async () => {
    const site = scratchFolder({
      'parmlib/XDISYS00.yaml': 'system: PRD1\nsources: [{ file: operlog, from: start }]',
      'parmlib/XDIEMS00.yaml': 'events: [{ type: MSG, verb: IKT012D, actions: [reply: U] }]',
      operlog: '*05 IKT012D REPLY U\n',
    });
    await (await startEngine(site)).printed('XDI225E REPLY 05 NOT SENT');
  });
});
