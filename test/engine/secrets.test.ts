import { join } from 'node:path';
import { expect, test } from 'vitest';
import { requestOf } from '../../src/engine/api/request.js';
import { consoleLines, openSqliteStore } from '../../src/engine/engine.js';
import { SyslogFormat } from '../../src/engine/log/syslog-format.js';
import { scratchFolder } from '../support/scratch.js';
import { call, command, entry, fakeHost, reply, rig } from './rig.js';

const SECRET = 'Hunter2';
const ASK = '*07 IEC301A ENTER PASSWORD';
const echoing = () => fakeHost('PRD1', { answer: (text) => ({ code: 0, lines: [`YOU SAID ${text.toUpperCase()}`] }) });
const marking = entry('MSG', 'IEC301A', [], { secret: true });

/** All that anyone can be shown: the records with their events and causes, the log, the console and the listings. */
function expectHidden({ records, engine, type }, ...more) {
  const log = new SyslogFormat(engine.zone);
  type('.LIST');
  type(`.EXPLAIN ${ASK}`);
  const shown = records.map((record) => [record, log.format(record), consoleLines(record, engine.zone)]);
  const text = JSON.stringify([shown, more]);
  expect(text).not.toMatch(/hunter/i);
  expect(text).toContain('SUPPRESSED');
}

function echo({ deliver, message }, fields) {
  for (const text of [`R 07,${SECRET}`, `REPLY 7,'${SECRET}'`, `07${SECRET}`, `7 ${SECRET}`])
    deliver('CMD', text, fields);
  message(`IEE600I REPLY TO 07 IS;${SECRET}`, fields);
  message(`HHC00013I '/' input entered for console 0:0009: "R 07,${SECRET}"`, fields);
}

test("an entry's secret reply reaches the system alone, and its echo is hidden on every system", async () => {
  const entries = [entry('MSG', 'IEC301A', [reply(SECRET, { secret: true })], { secret: true })];
  const world = await rig({ entries, host: echoing() });
  world.message(ASK);
  echo(world);
  echo(world, { system: 'PRD2' });
  world.message('IEC301A NO REQUEST');
  expect(world.host.sent).toEqual([`R 07,${SECRET}`]);
  expectHidden(world);
});

test.each([
  `R 07,${SECRET}`,
  `reply 7,'${SECRET}'`,
  `7,${SECRET}`,
  `07${SECRET}`,
  `.RCMD PRD1 R 07,${SECRET}`,
  `/R 07,${SECRET}`,
  `RO T=5,PRD1,R 07,${SECRET}`,
  `RO (PRD1,PRD2),R 07,${SECRET}`,
  `.RCMD PRD1 'RO PRD2,R 07,${SECRET}'`,
])("an operator's %s is hidden, and no entry takes it", async (text) => {
  const world = await rig({ entries: [marking, entry('CMD', 'R', [command('TAKEN')])], host: echoing() });
  world.message(ASK);
  expect(world.engine.requests()).toMatchObject([{ isSecret: true }]);
  const response = world.type(text);
  expect(world.host.sent).toEqual([expect.stringContaining(SECRET)]);
  expectHidden(world, response);
});

test.each([`RO (PRD1,PRD2),R 07,${SECRET}`, `.RCMD PRD1 'RO PRD1,R 07,${SECRET}'`, `.RCMD PRD1 '/R 07,${SECRET}'`])(
  'the hidden reply %s does not reach the next request with its id',
  async (text) => {
    const entries = [marking, entry('MSG', 'IEC301A ENTER', [command(text)])];
    const { engine, event, host, texts } = await rig({ entries });
    engine.deliver([event('MSG', ASK), event('MSG', '*07 IEC301A ANOTHER')], { source: 'log', value: '1' });
    expect(host.sent).toEqual([]);
    expect(texts('notice')).toContain('XDI016W Reply SUPPRESSED was not sent: request 07 is no longer outstanding');
  },
);

test('a reply is hidden in the messages that say why it failed', async () => {
  const world = await rig({ entries: [marking], host: fakeHost('PRD1', { answer: () => undefined }) });
  const responses = [];
  world.message(ASK);
  world.message(ASK, { system: 'PRD2' });
  responses.push(world.type(`R 07,${SECRET}`, { system: 'PRD2' }), world.type(`R 07,${SECRET}\nX`));
  world.type(`R 07,${SECRET}`);
  world.pass(60);
  const request = { ...requestOf(world.event('MSG', '*08 GONE')), isSecret: true };
  for (const text of [SECRET, `${SECRET}\nX`]) {
    expect(call(world.engine.openSession('EXEC'), 'reply', { request, text })).toEqual({ result: 8 });
  }
  expect(responses.map(({ code }) => code)).toEqual([12, 8]);
  expectHidden(world, responses);
});

test('an exec gets the reply to its secret request, and nobody else does', async () => {
  const world = await rig();
  const asked = call(world.engine.openSession('EXEC'), 'wtor', { text: 'PASSWORD?', isSecret: true });
  const response = world.type(`R 1,'${SECRET}'`);
  expect(asked.result).toBe(SECRET);
  expect(response.lines).toEqual(['IEE600I REPLY TO 01 IS;SUPPRESSED']);
  expectHidden(world);
});

test('an id is secret with the table set aside and after a restart, until another request has it', async () => {
  const path = join(scratchFolder(), 'engine.db');
  const first = await rig({ entries: [marking], store: await openSqliteStore(path) });
  first.type('.AUTO STOP');
  first.message(ASK);
  await first.engine.stop();
  const world = await rig({ store: await openSqliteStore(path) });
  echo(world);
  expectHidden(world);
  world.message('*07 IEF238D REPLY DEVICE');
  world.type('R 07,WAIT');
  expect(world.texts('operator').at(-1)).toBe('R 07,WAIT');
});
