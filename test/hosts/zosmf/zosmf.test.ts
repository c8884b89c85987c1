import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ZosmfHost } from '../../../src/hosts/zosmf/host.js';
import { zosmfSettings } from '../../../src/hosts/zosmf/settings.js';
import { findProgram } from '../../support/needs.js';
import { eventually, startXdi, xdi } from '../../support/processes.js';
import { scratchFolder } from '../../support/scratch.js';
import { fakeLink, sourceSite, startHost } from '../link.js';
import { mockZosmf } from './mock.js';

async function setUp(options) {
  const folder = scratchFolder({ password: 'secret\r\n' });
  const mock = await mockZosmf(folder, options);
  const positions = new Map();
  const plain = { zosmf: `https://127.0.0.1:${mock.port}`, user: 'oper', passwordFile: 'password', ca: 'ca.pem' };
  const start = (more) => {
    const settings = zosmfSettings.parse({ ...plain, poll: 0.02, system: 'ZOS1', ...more });
    return startHost(new ZosmfHost(settings, sourceSite(folder)), fakeLink(positions));
  };
  async function connect() {
    const started = await start();
    await eventually(() => expect(positions.size).toBe(1));
    return started;
  }
  async function readsAgain() {
    const { readings } = mock;
    await eventually(() => expect(mock.readings).toBeGreaterThan(readings + 10));
  }
  return { folder, mock, start, connect, readsAgain };
}

describe.skipIf(!findProgram('openssl'))('z/OSMF (needs openssl)', () => {
  it('makes events of new log items', async () => {
    const { mock, connect } = await setUp({ pageSize: 100 });
    mock.write(' OLD001I before the first contact');
    const { link } = await connect();
    mock.write('*07 IKT012D REPLY U', { replyId: '07', subType: 'WTOR' });
    mock.write(' IEE112I PENDING\r  ONE  \r  TWO');
    mock.write(' gone', { subType: 'DOM' });
    mock.write(' $HASP395 PAY      ENDED - RC=0008');
    await link.sees('PAY 0008', 'EOJ');
    expect(link.events).toMatchObject([
      { verb: 'IKT012D', text: 'IKT012D REPLY U', replyId: '07', system: 'ZOS1', job: 'PAY' },
      { lines: ['IEE112I PENDING', '  ONE', '  TWO'], replyId: undefined },
      { verb: '$HASP395' },
      { type: 'EOJ' },
    ]);
  });

  it.each([0, -3_600_000, 3_600_000])(
    'pages with no gap or double, across a restart, with its clock %d ms ahead',
    async (clockAheadMs) => {
      const { mock, connect, readsAgain } = await setUp({ clockAheadMs });
      const written = [];
      const burst = (name) => {
        const start = mock.now();
        // Pairs share an instant, which pages of three cut through, and the last two are alike in everything.
        [1, 2, 3, 4, 5, 6, 7, 7].forEach((number, index) => {
          written.push(`${name} ${number}`);
          mock.write(` ${name} ${number}`, { timestamp: start + (index >> 1) });
        });
      };
      const first = await connect();
      burst('A');
      await first.link.sees('A 7');
      await readsAgain();
      await first.host.stop();
      burst('B');
      const { link } = await connect();
      await link.sees('B 7');
      await readsAgain();
      expect([...first.link.texts(), ...link.texts()]).toEqual(written);
    },
  );

  it('catches up over quiet hours, and takes an item that reaches the log late', async () => {
    const { mock, connect } = await setUp();
    await (await connect()).host.stop();
    const stopped = mock.now();
    mock.now = () => stopped + 3_600_000;
    mock.write(' MEANWHILE', { timestamp: stopped + 1_800_000 });
    mock.write(' NOW');
    const { link } = await connect();
    await link.sees('NOW');
    mock.write(' LATE', { timestamp: mock.now() - 1000 });
    await link.sees('LATE');
    expect(link.texts()).toEqual(['MEANWHILE', 'NOW', 'LATE']);
  });

  it('sends commands and replies in order, and collects their responses', async () => {
    const { mock, connect } = await setUp();
    const { command, reply } = await connect();
    mock.responses = {
      'D A,L': ['', ' IEE114I\r ONE', ' TWO\r\n'],
      FROB: [' IEE305I FROB     COMMAND INVALID'],
      BAD: () => [400, { reason: 'No' }],
    };
    const all = [
      command('D A,L'),
      command('FROB'),
      command('BAD'),
      reply('07', 'U'),
      reply('08', "it's;Z EOD"),
      command('D T\nZ EOD'),
    ];
    const responses = await Promise.all(all);
    expect(responses.map(({ code }) => code)).toEqual([0, 8, 8, 0, 0, 8]);
    expect(responses[0].lines).toEqual([' IEE114I', ' ONE', ' TWO']);
    expect(mock.commands).toEqual(['D A,L', 'FROB', 'BAD', 'R 07,U', "R 08,'it''s;Z EOD'"]);
  });

  it('never sends a command twice, or after its time', async () => {
    const { mock, connect } = await setUp();
    const { command } = await connect();
    let hanging;
    mock.responses = {
      CUT: (response) => void response.destroy(),
      FAILS: () => [500, {}],
      SLOW: (response) => void (hanging = response),
    };
    const doubtful = { code: 4, lines: [expect.stringMatching(/MAY HAVE RUN/)] };
    expect([await command('CUT'), await command('FAILS')]).toEqual([doubtful, doubtful]);
    const slow = command('SLOW');
    expect(await command('LATE', 10)).toEqual({ code: 4, lines: [expect.stringMatching(/NOT SENT/)] });
    await eventually(() => hanging.destroy());
    await Promise.all([slow, command('LAST')]);
    expect(mock.commands).toEqual(['CUT', 'FAILS', 'SLOW', 'LAST']);
  });

  it('comes back by itself, and keeps no command meanwhile', async () => {
    const { mock, connect } = await setUp();
    const { link, command, host } = await connect();
    await mock.close();
    mock.write(' MEANWHILE');
    expect((await command('S WEB')).code).toBe(12);
    expect(host.status().connected).toBe(false);
    await mock.listen(mock.port);
    await link.sees('MEANWHILE');
    expect(link.announced.map((message) => message.slice(0, 12))).toEqual(['XDI220W ZOS1', 'XDI221I ZOS1']);
    expect(mock.commands).toEqual([]);
  });

  it('sends nothing to a server that it does not trust', async () => {
    const { mock, start } = await setUp();
    const { link, command } = await start({ ca: undefined });
    await link.announces(/self.signed certificate/);
    expect((await command('D T')).code).toBe(12);
    expect(mock.logins).toBe(0);
  });

  it('tries a wrong password once, never shows it, and takes a new one', async () => {
    const { folder, mock, start } = await setUp();
    mock.password = 'changed';
    const { link, command, host } = await start();
    await link.announces(/the login was refused/);
    const response = await command('D T');
    expect([response.code, mock.logins]).toEqual([12, 1]);
    expect(JSON.stringify([response, link.announced, host.status()])).not.toContain('secret');
    writeFileSync(join(folder, 'password'), 'changed');
    await link.announces(/XDI221I/);
  });

  it('has its WTOR answered by a running engine, whose jobs cannot print the password', async () => {
    const folder = scratchFolder({
      'parmlib/XDIEMS00.yaml': 'events: [{ type: MSG, verb: IKT012D, actions: [reply: U] }]',
      'proclib/ENV.jcl': "//S EXEC PGM=BPXBATCH,PARM='SH echo PASSWORD=$ZOS_PASSWORD.'",
    });
    const mock = await mockZosmf(folder);
    const login = { user: 'oper', passwordEnv: 'ZOS_PASSWORD', ca: 'ca.pem' };
    const sources = [{ zosmf: `https://127.0.0.1:${mock.port}`, ...login, system: 'ZOS1', poll: 0.05 }];
    writeFileSync(join(folder, 'parmlib/XDISYS00.yaml'), JSON.stringify({ system: 'PRD1', sources }));
    const engine = startXdi(['start', '--site', folder], { env: { ZOS_PASSWORD: mock.password } });
    await eventually(() => expect(mock.readings).toBeGreaterThan(0));
    mock.write('*07 IKT012D REPLY U', { replyId: '07', subType: 'WTOR' });
    await eventually(() => expect(mock.commands).toEqual(['R 07,U']));
    await xdi(['cmd', '--site', folder, 'START ENV']);
    await engine.printed('PASSWORD=.');
  });
});

describe('the settings of z/OSMF', () => {
  const plain = { zosmf: 'https://127.0.0.1:1', user: 'oper', passwordEnv: 'XDI_TEST_UNSET' };

  it.each([
    { zosmf: 'http://127.0.0.1:1' },
    { zosmf: 'https://a:b@127.0.0.1:1' },
    { password: 'x' },
    { passwordEnv: undefined },
  ])('refuse %j', (fault) => expect(zosmfSettings.safeParse({ ...plain, ...fault }).success).toBe(false));

  it('need the password at the start', () => {
    expect(() => new ZosmfHost(zosmfSettings.parse(plain), sourceSite('.'))).toThrow(/passwordEnv names is not set/);
  });
});
