import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { toHerculesCommand } from '../../../src/hosts/hercules/commands.js';
import { findProgram } from '../../support/needs.js';
import { startProcess, xdi, xdiCommand } from '../../support/processes.js';
import { scratchFolder } from '../../support/scratch.js';

describe('a command for Hercules', () => {
  it.each([
    ['D T', '/D T'],
    ['/D T', '/D T'],
    ['sh touch x', '/sh touch x'],
    ['.quit', '/.quit'],
    ['HERC devlist', 'devlist'],
    ['herc DEVINIT 480 tape.aws', 'DEVINIT 480 tape.aws'],
  ])('%s is typed as %s', (text, line) => {
    expect(toHerculesCommand(text, ['devinit']).line).toBe(line);
  });

  it.each(['HERC sh touch x', 'HERC quit', 'HERC devlist;sh x', 'D T;sh x', 'HERC devinit 00e |x', 'SE $(HOME)'])(
    '%s is refused',
    (text) => expect(() => toHerculesCommand(text, ['devinit'])).toThrow(),
  );
});

const [hercules, unshare, nsenter, ip] = ['hercules', 'unshare', 'nsenter', 'ip'].map(findProgram);
const canIsolate =
  hercules && unshare && nsenter && ip && spawnSync(unshare, ['-rn', ip, 'link', 'set', 'lo', 'up']).status === 0;

const CONFIGURATION = `
ARCHMODE S/370
MAINSIZE 16
NUMCPU 1
SHCMDOPT DISABLE
CNSLPORT 127.0.0.1:13270
HTTPROOT /usr/share/hercules/
HTTPPORT 8038 AUTH oper secret
0009 3215-C /
`;

/** A guest that starts one endless channel program on its console: read a line, and write it back behind `GOT`. */
const GUEST = `
r 0=0000000000000200
r 48=00000300
r 200=9C00000982000208FE02000000000000
r 300=0A00040460000028090004006000002C0800030000000001
r 400=C7D6E340
restart
`;

const SITE = {
  'parmlib/XDISYS00.yaml': `
system: PRD1
sources:
  - { hercules: "http://127.0.0.1:8038", log: hercules.log, system: TK5, user: oper, passwordEnv: HERCULES_PASSWORD }`,
  'parmlib/XDIEMS00.yaml': 'events: [{ type: MSG, verb: GOT sh, system: TK5, actions: [command: WTO HEARD] }]',
  'send.rexx': `
    do while lines() > 0
      code = zjcmd(linein(), 'line.', 30, 'TK5')
      say code line.1
    end`,
};

describe.skipIf(!canIsolate)('Hercules (needs hercules, and a network namespace)', () => {
  it('takes guest and panel commands one at a time, is heard, and is found again after a restart', async () => {
    const folder = scratchFolder({ ...SITE, 'hercules.cnf': CONFIGURATION, 'hercules.rc': GUEST, 'hercules.log': '' });
    // Its HTTP server binds every address, so it and the engine run where loopback is the only one.
    const network = startProcess([unshare, '-rn', 'sh', '-c', `${ip} link set lo up && echo ready && exec cat`], {
      input: null,
    });
    await network.printed('ready');
    const inside = (command, env) =>
      startProcess([nsenter, '-t', `${network.child.pid}`, '-U', '-n', '--preserve-credentials', ...command], {
        cwd: folder,
        env,
      });
    const startHercules = () => inside(['sh', '-c', `exec ${hercules} -d -f hercules.cnf >hercules.log 2>&1`]);
    const send = async (...commands) => {
      const { stdout, stderr } = await xdi(['run', '--site', folder, join(folder, 'send.rexx')], {
        input: commands.join('\n'),
      });
      return (stdout + stderr).trimEnd().split('\n');
    };

    const engine = inside([...xdiCommand, 'start'], { HERCULES_PASSWORD: 'secret' });
    await engine.printed(/XDI220W TK5[^]*DERCMD201I|DERCMD201I[^]*XDI220W TK5/);
    expect(await send('D T')).toEqual([expect.stringMatching(/^12 XDI231E/)]);

    const first = startHercules();
    await engine.printed('XDI221I TK5');
    await engine.printed('HHC1C001A');
    expect(await send('D T', 'sh touch x', 'a&command=quit+%0A<b>', 'HERC devlist', 'HERC sh touch x')).toEqual([
      '0 GOT D T',
      '0 GOT sh touch x',
      '0 GOT a&command=quit+%0A<b>',
      expect.stringMatching(/^0 .*0009 3215/),
      expect.stringMatching(/^8 XDI230E/),
    ]);
    await engine.printed('HEARD');
    expect(existsSync(join(folder, 'x'))).toBe(false);

    await first.stop('SIGKILL');
    await engine.printed(/XDI221I[^]*XDI220W/);
    const second = startHercules();
    await engine.printed(/XDI221I[^]*XDI221I/);
    await engine.printed(/HHCPN038I[^]*HHCPN038I/);
    expect(await send('AGAIN')).toEqual(['0 GOT AGAIN']);
    await second.stop('SIGKILL');
    expect(engine.stdout).not.toContain('secret');
  });
});
