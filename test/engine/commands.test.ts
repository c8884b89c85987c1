import { describe, expect, test } from 'vitest';
import { UserError } from '../../src/base/user-error.js';
import { call, command, entry, fakeHost, rig, rule, seconds } from './rig.js';

const sleeper = {
  *SLEEP() {
    yield ['variable', { name: 'seen', value: 'yes' }];
    yield ['arm', { type: 'EOJ', verb: 'PAY*' }];
    yield ['event'];
    yield ['wto', { text: 'WOKEN' }];
  },
};

describe('routing', () => {
  test('a command that nobody takes is invalid', async () => {
    expect((await rig({ host: null })).type('frob x')).toEqual({
      code: 8,
      lines: ['IEE305I FROB     COMMAND INVALID'],
    });
  });

  test('a system that is away gets 12, and nothing when it comes back', async () => {
    const { type, engine, pass } = await rig();
    const agent = fakeHost('PRD2');
    expect(['D T', 'S X', 'R 1,U', 'S XDIRULE,M=A'].map((text) => type(text, { system: 'prd2' }).code)).toEqual([
      12, 12, 12, 12,
    ]);
    await engine.attach(agent);
    pass(3600);
    expect([type('S Y', { system: 'PRD2' }).code, agent.sent]).toEqual([0, ['S Y']]);
  });

  test('a host that does not answer times out, and one that throws is survived', async () => {
    const answer = (text) => (text === 'THROW' ? JSON.parse('{') : undefined);
    const { engine, pass, type } = await rig({ host: fakeHost('PRD1', { answer }) });
    const response = call(engine.openSession('B'), 'command', { text: 'SLOW', timeoutMs: 2000 });
    pass(2);
    expect(response.result).toEqual({ code: 4, lines: ['XDI013W No response in 2 seconds to: SLOW'] });
    expect(type('THROW').code).toBe(8);
  });

  test.each(['', 'D T\nZ EOD', 'D T\rZ EOD', 'X'.repeat(70_000)])(
    'text that is not one command is refused',
    async (text) => {
      const { type, host } = await rig();
      expect([type(text).code, host.sent]).toEqual([8, []]);
    },
  );

  test('the engine tells the time, unless the system has a console of its own', async () => {
    const zos = fakeHost('ZOS', { native: true });
    const { type } = await rig({ settings: { timezone: 'America/New_York' }, hosts: [zos], at: '2026-01-05 03:04:05' });
    expect(type('d t').lines).toEqual(['IEE136I LOCAL: TIME=22.04.05 DATE=2026.004  UTC: TIME=03.04.05 DATE=2026.005']);
    for (const text of ['D T', 'D R,L', 'R 12,U', 'C JOB']) type(text, { system: 'ZOS' });
    expect(zos.sent).toEqual(['D T', 'D R,L', 'R 12,U', 'C JOB']);
  });

  test("beside a real console, the rules' requests have ids of their own and are listed too", async () => {
    const host = fakeHost('PRD1', { native: true, answer: () => ({ code: 0, lines: ['IEE112I REAL'] }) });
    const { engine, type } = await rig({ host });
    call(engine.openSession('B'), 'wtor', { text: 'MINE' });
    const { lines } = type('D R,L');
    expect([lines[0], lines.at(-1)]).toEqual(['IEE112I REAL', '      9001 R B        *9001 MINE']);
  });

  test("the echo of a command in a real system's log is no second event", async () => {
    const host = fakeHost('PRD1', { native: true });
    const { type, deliver, engine } = await rig({ host, entries: [entry('CMD', 'P', [command('p tso')])] });
    type('P TSO');
    deliver('CMD', 'P TSO');
    expect(engine.entries()[0].hits).toBe(1);
    deliver('CMD', 'P TSO');
    expect(engine.entries()[0].hits).toBe(2);
  });

  test('a rule goes to an agent, and runs here for a system that has none', async () => {
    const started = [];
    const startRule = (request, _origin, respond) => (started.push(request), respond({ code: 0, lines: [] }));
    const hosts = [fakeHost('AGENT', { startRule }), fakeHost('ZOS', { native: true })];
    const { message, texts } = await rig({
      hosts,
      entries: [
        entry('MSG', 'A', [rule('FIX', { system: 'ORIGIN' })]),
        entry('MSG', 'B', [rule('FIX', { system: 'AWAY' })]),
      ],
      rules: {
        *FIX() {
          yield ['command', { text: 'S X' }];
        },
      },
    });
    for (const system of ['AGENT', 'ZOS', 'SENDER']) message('A', { system });
    message('B');
    expect(started).toMatchObject([{ member: 'FIX', argument: 'A', event: { system: 'AGENT' } }]);
    expect(texts('response')).toContainEqual(expect.stringMatching(/^XDI012E System SENDER.*: S X$/));
    expect([hosts[1].sent, texts('error')]).toEqual([['S X'], [expect.stringMatching(/^XDI012E System AWAY/)]]);
  });
});

describe("the engine's own commands", () => {
  test.each(['.STATE', 'xdi state', 'F XDI,STATE', 'modify xdi, state', '. state'])(
    'can be typed as %s',
    async (text) => {
      expect((await rig()).type(text)).toEqual({ code: 0, lines: ['XDI001I The state is NORMAL'] });
    },
  );

  test('STATUS has true figures', async () => {
    const { type, message } = await rig({ rules: sleeper, entries: [entry('MSG', 'A', [rule('SLEEP')])] });
    message('A');
    expect(type('.STATUS').lines).toEqual([
      'Component-  Stat- -Agent-- Tbl Works',
      'Sekar (EMS) UP    ACT(SSI) IN  00001',
      'Puspa (SCD) DOWN  INACTIVE N/A',
      'AutoXfer    DOWN  INACTIVE N/A',
      'Net-Server  DOWN  INACTIVE N/A',
      'XDI statistics:',
      'Config: SSN=XDI System=PRD1 Started=2026-01-05 08:00:00',
      'Totals: Events=3 Actions=1 Entries=1',
      'Rules: Running=00001 Abn=00000',
      'Queues: ARQs=00000 Traps=00001 WTORs=00000',
      'State: NORMAL Parm: SYS=00 EMS=00',
      'Host:  PRD1  fake  UP  in memory',
    ]);
  });

  test('LIST shows entries, rules, traps and variables', async () => {
    const { type, message } = await rig({ rules: sleeper, entries: [entry('MSG', 'A', [rule('SLEEP')])] });
    message('A');
    const rows = (text) => type(text).lines.map((line) => line.replace(/ +/g, ' '));
    expect(rows('.LIST')).toEqual(
      expect.arrayContaining([
        '1 MSG A * 1 0 RULE SLEEP',
        'RUL00001 SLEEP 2026-01-05 08:00:00 3 event',
        'SLEEP 1 EOJ PAY* * 0',
        'SEEN SLEEP 2026-01-05 08:00:00 yes',
      ]),
    );
    expect(rows('.list vars x')).toEqual(['XDI050I VARIABLES: 0']);
    expect(type('.LIST NONSENSE').code).toBe(8);
  });

  test('AUTO STOP sets the whole table aside until AUTO START', async () => {
    const entries = [entry('MSG', 'A', [command('X')]), entry('CMD', 'P'), entry('TOD', 'T', [command('Y')])];
    const { type, message, pass, host } = await rig({ entries });
    expect(type('.AUTO STOP').lines[0]).toMatch(/^DERSIP040I/);
    message('A');
    type('P TSO');
    pass(86_400);
    expect(type('F XDI,AUTO SSI').lines[0]).toMatch(/^DERSIP035I/);
    message('A');
    pass(86_400);
    expect(host.sent).toEqual(['P TSO', 'X', 'Y']);
  });

  test('a reload is whole or nothing, and running rules go on', async () => {
    const loadTables = (suffix) => {
      if (suffix !== '07') throw new UserError('XDIEMS09.yaml:3:5: no verb\nXDIEMS09.yaml:9:1: no type');
      return { suffix, entries: [entry('MSG', 'A', [command('NEW')])], holidays: [] };
    };
    const entries = [entry('MSG', 'A', [rule('SLEEP')])];
    const { type, message, deliver, actions, engine } = await rig({ rules: sleeper, entries, loadTables });
    expect(type('.AUTO RELOAD,TAB=09')).toMatchObject({
      code: 8,
      lines: { length: 3, 1: 'XDIEMS09.yaml:3:5: no verb' },
    });
    message('A');
    expect([type('.auto load,tab=7').code, type('.AUTO RELOAD').code, engine.status().tableSuffix]).toEqual([
      0,
      0,
      '07',
    ]);
    message('A');
    deliver('EOJ', 'PAYROLL 0');
    expect(actions()).toEqual(['rule SLEEP', 'command NEW', 'wto WOKEN']);
    expect(type('.AUTO RELOAD,TAB=../x').lines[0]).toMatch(/^XDI010E/);
  });

  test('WTO is an event, and SHUTDOWN is answered before it is done', async () => {
    let stops = 0;
    const { type, host, engine } = await rig({
      entries: [entry('MSG', 'Hi', [command('X')])],
      onShutdown: () => stops++,
    });
    expect([type('.MSG hi there').code, host.sent]).toEqual([0, ['X']]);
    expect([type('.SHUTDOWN').code, type('P XDI').code, stops]).toEqual([0, 0, 2]);
    await engine.stop();
    expect(type('D T').code).toBe(16);
  });

  test('can be added to, and HELP lists them', async () => {
    expect((await rig()).type('.PING A').lines[0]).toBe('IEE305I PING     COMMAND INVALID');
    const run = ({ operands, respond }) => respond({ code: 0, lines: [operands] });
    const commands = [{ names: ['PING'], operands: 'system text', summary: 'Sends it', run }];
    const { type } = await rig({ services: [() => ({ name: 'PINGER', commands })] });
    expect(type('XDI PING PRD2 d t').lines).toEqual(['PRD2 d t']);
    expect(type('.HELP').lines.join('\n')).toMatch(/\.STATUS .*\.PING system text +Sends it/s);
  });
});

describe('EXPLAIN', () => {
  const entries = [
    entry('MSG', 'IST020I', [command('S TCPIP', { states: ['IPL'] }), rule('NET')], {
      suppress: 'log',
      file: '/p/XDIEMS00.yaml',
      line: 2,
    }),
    entry('MSG', 'IST020I', [], {
      days: ['MON'],
      system: 'PRD2',
      time: { start: seconds('09:00:00') },
      holiday: false,
    }),
    entry('MSG', 'IST021I'),
    entry('EOJ', 'PAYROLL', [], { date: { start: { day: 25 } } }),
    entry('TOD', 'NOON', [], { time: { start: seconds('12:00:00') } }),
  ];
  const explain = async (text) => {
    const holidays = [{ date: { month: 1, day: 6 }, name: 'Epiphany' }];
    const { type, actions } = await rig({ entries, holidays, at: '2026-01-06 08:00:00' });
    const { lines } = type(`.EXPLAIN ${text}`);
    expect(actions()).toEqual([]);
    return lines;
  };

  test('gives what fires, and each filter that stops a near miss', async () => {
    expect(await explain('IST020I VTAM IS UP')).toEqual([
      'XDI052I MSG IST020I VTAM IS UP on PRD1, TUE 2026-01-06 08:00:00: 1 entry fires',
      'Entry 1, MSG IST020I (XDIEMS00.yaml:2), fires:',
      '  suppresses the message (log)',
      '  COMMAND S TCPIP is skipped: the state is NORMAL, the action allows IPL',
      '  RULE NET',
      'Entry 2, MSG IST020I, does not fire:',
      '  the system is PRD1, the entry allows PRD2',
      '  the time is 08:00:00, the entry allows 09:00:00 to 24:00:00',
      '  the day is TUE, the entry allows MON',
      '  the day is a holiday (Epiphany), the entry allows none',
    ]);
  });

  test.each([
    ['PAYROLL', '  the type is MSG, the entry is for EOJ'],
    ['EOJ PAYROL', '  the verb is PAYROL, the entry is for PAYROLL'],
    ['eoj payroll s0c7', '  the date is 2026/01/06, the entry allows ****/**/25 to ****/**/**'],
    ['TOD NOON', '  the time is 08:00:00, the entry next fires at 2026-01-06 12:00:00'],
  ])('%s', async (text, reason) => {
    expect(await explain(text)).toContain(reason);
  });
});
