import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { eventually, startProcess, startXdi, xdi, xdiCommand } from '../support/processes.js';
import { engineProcess, liveSystem, SETTINGS, siteFolder, TABLE } from '../system/support.js';

describe('an engine process', () => {
  it("carries a batch exec's command to a rule that asks from 50 calls deep, and the answer back", async () => {
    const site = siteFolder({
      [TABLE]: `events:
        - { type: CMD, verb: DIVE, actions: [{ rule: DIVE }] }
        - { type: MSG, verb: DIV001D, actions: [{ reply: 007 }] }`,
      'rules/DIVE.rexx': `
        parse arg . depth
        call zjwto 'DIV002I' dive(depth)
        exit
        dive: procedure
          if arg(1) = 0 then return zjwtor('DIV001D WHO IS THERE?')
          return dive(arg(1) - 1)'.'`,
    });
    const engine = await engineProcess(site);
    const input = "call zjset 'MSG', 'DIV002I'; say zjcmd('DIVE 50'); say zjevent(, , 60)";
    expect(await xdi(['run', '--site', site, '-'], { input })).toMatchObject({
      status: 0,
      stdout: `0\nMSG DIV002I 007${'.'.repeat(50)}\n`,
    });
    await engine.printed(/\*01 DIV001D WHO IS THERE\?.*IEE600I/s);
  });

  it('does not start on a faulty table', async () => {
    const site = siteFolder({ [TABLE]: 'events:\n  - type: MSG\n    vreb: A' });
    expect(await xdi(['start'], { cwd: site })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(
        /^xdi: parmlib\/XDIEMS00.yaml:3:5: error: .*did you mean verb\?\n.*vreb: A\n.*\^\n$/,
      ),
    });
  });

  it('outlives a missing member, a Rexx error and a faulty reload, and so does a waiting rule', async () => {
    const site = siteFolder({
      [TABLE]: 'events: [{ type: CMD, verb: GO, actions: [{ rule: NOSUCH }, { rule: BAD }, { command: .WTO GONE }] }]',
      'rules/BAD.rexx': "nop\nsay 'a' * 2",
      'rules/WAITER.rexx': "call zjwto 'GOT' zjevent('MSG', 'FINISH')",
    });
    const engine = await engineProcess(site);
    engine.type('START XDIRULE,M=WAITER');
    writeFileSync(join(site, TABLE), 'events:\n  - type: NONE');
    const reload = await xdi(['cmd', '.AUTO RELOAD'], { cwd: site });
    expect(reload).toMatchObject({ status: 8, stdout: expect.stringMatching(/XDIEMS00.yaml:2:11: error: type/) });
    engine.type('GO');
    await engine.printed(/IKJ56500I.*NOSUCH/);
    await engine.printed(/BAD\.rexx\D+2.*say 'a' \* 2/s);
    engine.type('.WTO FINISH');
    await engine.printed('GOT MSG FINISH');
  });

  it('halts a rule that loops and one that allocates, and answers meanwhile', async () => {
    const site = siteFolder({
      [SETTINGS]: 'system: PRD1\nlimits: { busy: 2, memory: 16 }',
      [TABLE]: 'events: [{ type: EOT, verb: RUN*, actions: [{ rule: TELL }] }]',
      'rules/TELL.rexx': "call zjwto 'TOLD' arg(1); call zjcmd 'D T'",
      'rules/RUNLOOP.rexx': 'signal on halt; signal on syntax; halt: syntax: do forever; end',
      'rules/RUNFAT.rexx': "do i = 1; kept.i = copies('x', 1000) i; end",
    });
    const engine = await engineProcess(site);
    engine.type('START XDIRULE,M=RUNLOOP\nSTART XDIRULE,M=RUNFAT');
    await engine.printed(/passed 16 MB.*TOLD RUNFAT S878.*IEE136I.*computed for 2 s.*TOLD RUNLOOP S322/s);
  });

  it('refuses a second engine, and takes over from a killed one', async () => {
    const site = siteFolder();
    const first = await engineProcess(site);
    const second = await xdi(['start', '--site', site]);
    expect(second).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(/^xdi: .*engine.*running/) });
    expect((await xdi(['run', '--site', site, '-'], { input: "call zjvar 'kept', 'yes'" })).status).toBe(0);

    await first.stop('SIGKILL');
    expect(await xdi(['cmd', '--site', site, 'D T'])).toMatchObject({
      status: 16,
      stderr: expect.stringMatching(/is down/),
    });
    const rivals = [1, 2].map(() => startXdi(['start', '--site', site]));
    expect((await Promise.race(rivals.map(({ ended }) => ended))).status).toBe(1);
    await rivals.find(({ child }) => child.exitCode === null).printed('DERCMD201I');
    expect((await xdi(['cmd', '--site', site, '.LIST'])).stdout).toMatch(/KEPT .* yes/);
  });

  it('stops in order at SIGTERM, and leaves no process and no socket', async () => {
    const site = siteFolder({
      [SETTINGS]: 'system: PRD1\nstartup: [START SLEEPER, "START XDIRULE,M=SHELL"]',
      'proclib/SLEEPER.jcl': "//SLEEPER PROC\n//A EXEC PGM=BPXBATCH,PARM='SH echo PID $$; exec sleep 600'\n",
      'rules/SHELL.rexx': "address system 'echo $$ >rule.pid; exec sleep 600'",
    });
    const engine = await engineProcess(site, '--ipl');
    await engine.printed(/PID \d+/);
    const rulePid = await eventually(() => /^\d+(?=\n)/.exec(readFileSync(join(site, 'rule.pid'), 'utf8'))[0]);
    const { status, stdout } = await engine.stop('SIGTERM');
    expect(status).toBe(0);
    expect(stdout).toMatch(/\$HASP395 SLEEPER.*has stopped/s);
    expect(readFileSync(join(site, 'state/SYSLOG'), 'utf8')).toMatch(/has stopped/);
    expect(existsSync(join(site, 'state/control.sock'))).toBe(false);
    for (const pid of [/PID (\d+)/.exec(stdout)[1], rulePid]) {
      await eventually(() => expect(() => process.kill(Number(pid), 0)).toThrow('ESRCH'));
    }
  });

  it("takes its rules' shell commands with it when it is killed", async () => {
    const site = siteFolder({ 'rules/SHELL.rexx': "address system 'echo $$ >rule.pid; exec sleep 600'" });
    const engine = await engineProcess(site);
    engine.type('START XDIRULE,M=SHELL');
    const pid = await eventually(() => /^\d+(?=\n)/.exec(readFileSync(join(site, 'rule.pid'), 'utf8'))[0]);
    await engine.stop('SIGKILL');
    await eventually(() => expect(() => process.kill(Number(pid), 0)).toThrow('ESRCH'));
  });

  it('goes on in the room that its store has, when no file can grow', async () => {
    const site = siteFolder();
    const engine = startProcess(['sh', '-c', 'ulimit -f 1000; exec "$@"', 'sh', ...xdiCommand, 'start'], { cwd: site });
    await engine.printed('DERCMD201I');
    const input = `do i = 1 to 300; call zjvar 'N', i; end
      signal on syntax; call zjvar 'N', copies('x', 2000000)
      syntax: say rc zjvar('N')`;
    expect((await xdi(['run', '--site', site, '-'], { input })).stdout).toBe('48 300\n');
  });

  it('says where it took a table for Latin-1, at the start and at a reload', async () => {
    const site = siteFolder();
    writeFileSync(join(site, TABLE), Buffer.from('events:\n  - { type: MSG, verb: \xe9 }', 'latin1'));
    const engine = await engineProcess(site);
    engine.type('.AUTO RELOAD');
    await engine.printed(/(XDI405W \S*XDIEMS00.yaml:2: this is not UTF-8.*){2}DEREVX334I/s);
  });

  it("says so once of the scheduler's table", async () => {
    const site = siteFolder();
    writeFileSync(join(site, 'parmlib/XDISCD00.yaml'), Buffer.from('flows: [] # \xe9', 'latin1'));
    const engine = await engineProcess(site);
    await engine.printed(/XDI405W \S*XDISCD00.yaml:1: this is not UTF-8/);
    expect(engine.stdout.match(/XDI405W/g)).toHaveLength(1);
  });

  it('is not needed by an exec that waits for a time of day', async () => {
    const input = "due = (time('S') + 2) // 86400; say zjwait(due, 'UNTIL') ((time('S') - due + 86400) // 86400 < 600)";
    expect((await xdi(['run', '--site', siteFolder(), '-'], { input })).stdout).toBe('0 1\n');
  });

  it('runs with no input and no reader, and is gone when xdi cmd .SHUTDOWN returns', async () => {
    const site = siteFolder();
    const engine = await engineProcess(site);
    engine.child.stdin.end();
    engine.child.stdout.destroy();
    expect(await xdi(['cmd', '--site', site, 'D', 'T'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^IEE136I/),
    });
    expect((await xdi(['cmd', '--site', site, '.SHUTDOWN'])).status).toBe(0);
    await liveSystem(site);
    expect(await engine.ended).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('xdi console', () => {
  it('shows recent and new lines as text, takes commands, and says when the engine stops', async () => {
    const site = siteFolder();
    const system = await liveSystem(site);
    system.engine.announce('OLD001I \x1b[2J');
    const attached = startXdi(['console', '--site', site], { input: null });
    attached.child.stdin.write('D T\n');
    await attached.printed(/OLD001I ␛\[2J.*IEE136I/s);
    await system.stop();
    expect(await attached.ended).toMatchObject({ status: 16, stderr: expect.stringMatching(/^xdi: .*has stopped\n$/) });
  });
});

describe('xdi submit', () => {
  it('runs Rexx steps with their DDs and the engine, and exits with the highest code', async () => {
    const site = siteFolder({
      'rules/COUNT.rexx': `'EXECIO * DISKR IN (STEM in. FINIS'
        parse pull more
        call zjwto 'CNT001I' in.0 in.2 arg(1) more
        exit 4`,
      'execs/LIST': "say 'LST001I' arg(1); exit arg(1)",
      'job.jcl': [
        '//PAY JOB',
        "//ONE EXEC PGM=IRXJCL,PARM='COUNT Lines'",
        ...['//IN DD *', 'a', 'b', '//SYSTSIN DD *', 'pulled'],
        '//TWO EXEC PGM=IKJEFT01',
        "//SYSEXEC DD PATH='execs'",
        ...['//SYSTSIN DD *', '%LIST 300', '%LIST 6'],
      ].join('\n'),
    });
    const engine = await engineProcess(site);
    expect(await xdi(['submit', 'job.jcl', '--wait'], { cwd: site })).toMatchObject({ status: 6 });
    await engine.printed(/CNT001I 2 b Lines pulled.*CODE 0004.*LST001I 300.*LST001I 6.*CODE 0006/s);
  });

  it('reports a missing exec as code 20, and a JCL error with its line', async () => {
    const site = siteFolder();
    const engine = await engineProcess(site);
    const submit = (input) => xdi(['submit', '-', '--wait'], { cwd: site, input });
    expect((await submit('//A JOB\n//B EXEC PGM=IRXJCL,PARM=NONE')).status).toBe(20);
    await engine.printed(/IKJ56500I COMMAND NONE/);
    expect(await submit('//A JOB\n//B EXCE PGM=X')).toMatchObject({
      status: 255,
      stdout: expect.stringContaining('stdin:2'),
    });
  });
});
