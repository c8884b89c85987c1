import { describe, expect, test } from 'vitest';
import { command, entry, rig, rule, seconds, utc } from './rig.js';

describe('figure 3.6: an EOJ entry with a timeframe', () => {
  const figure = entry('EOJ', 'MYJOB001', [command('D A')], {
    system: 'SYSPROD1',
    date: { start: { year: 2004, month: 1, day: 1 }, end: { year: 2010, month: 12, day: 31 } },
    time: { start: seconds('08:00:00'), end: seconds('17:30:00') },
    days: ['MON', 'THU'],
  });

  test.each([
    ['2007-03-05 08:10:00', 'SYSPROD1', 1],
    ['2007-03-05 07:59:59', 'SYSPROD1', 0],
    ['2007-03-05 08:00:00', 'SYSPROD1', 1],
    ['2007-03-05 17:30:00.900', 'SYSPROD1', 1],
    ['2007-03-05 17:30:01', 'SYSPROD1', 0],
    ['2007-03-06 08:10:00', 'SYSPROD1', 0],
    ['2007-03-08 08:10:00', 'SYSPROD1', 1],
    ['2007-03-08 08:10:00', 'OTHER', 0],
    ['2003-12-29 08:10:00', 'SYSPROD1', 0],
    ['2011-01-03 08:10:00', 'SYSPROD1', 0],
  ])('at %s on %s it fires %i times, holiday or not', async (at, system, count) => {
    const holidays = [{ date: { month: 3, day: 8 }, name: 'A holiday' }];
    const { deliver, host } = await rig({ entries: [figure], holidays, at });
    deliver('EOJ', 'MYJOB001 0', { system });
    expect(host.sent).toHaveLength(count);
  });
});

test('figure 3.7: MIDNIGHT fires each minute from 23:55, but not on holidays or outside its dates', async () => {
  const midnight = entry('TOD', 'MIDNIGHT', [command('D A')], {
    date: { start: { year: 2007, month: 1, day: 1 }, end: { year: 2010, month: 12, day: 31 } },
    time: { start: seconds('23:55:00'), end: seconds('24:00:00'), interval: 60 },
    holiday: false,
  });
  const holidays = [{ date: { month: 12, day: 30 }, name: 'A holiday' }];
  const { goTo, records } = await rig({ entries: [midnight], holidays, at: '2010-12-29 12:00:00' });
  goTo('2013-01-01 00:00:00');
  const expected = ['29', '31'].flatMap((day) => [55, 56, 57, 58, 59].map((at) => utc(`2010-12-${day} 23:${at}:00`)));
  expect(records.filter(({ kind }) => kind === 'command').map(({ time }) => time)).toEqual(expected);
});

test('a TOD range that ends at 00:00:00 fires at midnight too, if the new day is allowed', async () => {
  const time = { start: seconds('23:59:00'), end: 0, interval: 60 };
  const entries = [entry('TOD', 'MIDNIGHT', [command('D A')], { time, days: ['MON', 'TUE'] })];
  const { goTo, records } = await rig({ entries });
  goTo('2026-01-08 00:00:00');
  const expected = ['05 23:59', '06 00:00', '06 23:59'].map((at) => utc(`2026-01-${at}:00`));
  expect(records.filter(({ kind }) => kind === 'command').map((record) => record.time)).toEqual(expected);
});

test("a TOD entry for another system does not fire by this one's clock", async () => {
  const entries = ['PRD1', 'PRD2'].map((system) => entry('TOD', 'NIGHT', [command(`S ${system}`)], { system }));
  const { goTo, host } = await rig({ entries });
  goTo('2026-01-06 08:00:00');
  expect(host.sent).toEqual(['S PRD1']);
});

test('figure 3.11: IST020I starts TCPIP during the IPL, and not when VTAM is recycled', async () => {
  const { message, host, engine, texts } = await rig({
    state: 'IPL',
    settings: { startup: ['START JES2'], ready: 'IST020I' },
    entries: [
      entry('MSG', '$HASP492', [command('START VTAM')]),
      entry('MSG', 'IST020I', [command('START TCPIP', { states: ['IPL'] })]),
    ],
  });
  message('$HASP492 JES2 MEMBER-PRD1 COLD START HAS COMPLETED');
  expect(engine.status().state).toBe('IPL');
  message('IST020I VTAM INITIALIZATION COMPLETE');
  message('IST020I VTAM INITIALIZATION COMPLETE');
  expect(host.sent).toEqual(['START JES2', 'START VTAM', 'START TCPIP']);
  expect(texts('notice')).toContain('XDI002I The state is now NORMAL');
});

test("the ready message's rule begins in the IPL state", async () => {
  const { message, pass, texts } = await rig({
    state: 'IPL',
    settings: { ready: 'IST020I' },
    entries: [entry('MSG', 'IST020I', [rule('TELL')])],
    rules: {
      *TELL(launch) {
        launch.say(yield ['state']);
        yield ['wait', { ms: 1 }];
        launch.say(yield ['state']);
      },
    },
  });
  for (const text of ['IST020I READY', 'IST020I READY AGAIN']) {
    message(text);
    pass(1);
  }
  expect(texts('say')).toEqual(['IPL', 'NORMAL', 'NORMAL', 'NORMAL']);
});

test('the startup table is for an IPL alone', async () => {
  expect((await rig({ settings: { startup: ['START JES2'] } })).host.sent).toEqual([]);
});

test.each([
  ['September on', { start: { month: 9 }, end: {} }, ['09-01', '10-15', '12-31'], ['08-31', '01-01']],
  ['September alone', { start: { month: 9 }, end: { month: 9 } }, ['09-01', '09-30'], ['08-31', '10-01']],
  ['the 1st to the 10th', { start: { day: 1 }, end: { day: 10 } }, ['01-01', '11-10'], ['01-11', '11-30']],
  [
    'the 1st to the 10th, January to June',
    { start: { month: 1, day: 1 }, end: { month: 6, day: 10 } },
    ['01-01', '03-10', '06-10'],
    ['01-11', '03-20', '06-11', '07-01'],
  ],
  [
    'full dates',
    { start: { year: 2025, month: 11, day: 20 }, end: { year: 2026, month: 6, day: 10 } },
    ['01-01', '03-20', '06-10'],
    ['06-11', '11-25'],
  ],
])('the date ranges of 3.2.2: %s', async (_name, date, inside, outside) => {
  const { message, host } = await rig({ entries: [entry('MSG', 'A', [command('D A')], { date })] });
  const fires = (day) => {
    message('A', { time: utc(`2026-${day} 12:00:00`) });
    return host.sent.splice(0).length === 1;
  };
  expect([...inside, ...outside].filter(fires)).toEqual(inside);
});
