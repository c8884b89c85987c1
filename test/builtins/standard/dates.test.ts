import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { itGives, valueOf } from '../../support/expressions.js';

const HOUR = 3_600_000;
const SUMMER = Date.UTC(2026, 2, 29, 1);

// Central Europe, where it is already Monday 5 January 2026.
const clock = {
  now: () => Date.UTC(2026, 0, 4, 23, 5, 9) + 250.5,
  offsetAt: (time) => (time < SUMMER ? HOUR : 2 * HOUR),
};

describe('DATE', () => {
  itGives(
    `
    date() date('w') date('Month')                      => [5 Jan 2026 Monday January]
    date('B') date('C') date('D') date('J')             => [739620 9502 5 26005]
    date('E') date('O') date('U') date('S') date('I')   => [05/01/26 26/01/05 01/05/26 20260105 2026-01-05]
    date('T')                                           => [1767567909]
    date('S', , , '-') date('N', , , '') date('U', , , '.') => [2026-01-05 5Jan2026 01.05.26]
    date('S', '29 Feb 2024') date('S', '01 Mar 2024')   => [20240229 20240301]
    date('S', '24366', 'J') date('J', '20000229', 'S')  => [20241231 00060]
    date('S', 365, 'D') date('S', 1, 'C')               => [20261231 20000101]
    date('S', '31/12/75', 'E') date('S', '01/01/76', 'U') => [20751231 19760101]
    date('N', '2024.02.09', 'S', '-', '.')              => [9-Feb-2024]
    date('S', '9Feb2024', 'N', , '') date('S', '240209', 'O', , '') => [20240209 20240209]
    date('N', 0, 'B') date('W', 0, 'B') date('I', 3652058, 'B') => [1 Jan 0001 Monday 9999-12-31]
    date('T', '2026-07-01', 'I') date('I', 1782856800, 'T') => [1782856800 2026-07-01]
    date('S', '29 Feb 2100')                            => error 40.19
    date('S', '1 jan 2026')                             => error 40.19
    date('S', '1/2/26', 'U')                            => error 40.19
    date('S', '2026 1 5', 'S')                          => error 40.19
    date('S', '', 'S')                                  => error 40.19
    date('S', '25366', 'J')                             => error 40.19
    date('S', 366, 'D')                                 => error 40.19
    date('S', 3652059, 'B')                             => error 40.19
    date('S', -1, 'B')                                  => error 40.19
    date('S', '00000101', 'S')                          => error 40.19
    date('S', 1e11 * 9, 'T')                            => error 40.19
    date('S', , 'S')                                    => error 40.19
    date('S', 'May', 'M')                               => error 40.28
    date('S', , , 'x')                                  => error 40.43
    date('B', , , '-')                                  => error 40.44
  `,
    { clock },
  );
});

describe('TIME', () => {
  itGives(
    `
    time() time('L') time('C')                          => [00:05:09 00:05:09.250500 12:05am]
    time('H') time('M') time('S') time('O') time('T')   => [0 5 309 3600000000 1767567909]
    time('N', '12:00am', 'C') time('N', '12:30pm', 'C') time('M', '1:01pm', 'C') => [00:00:00 12:30:00 781]
    time('L', 23, 'H') time('S', '00:00:01.999999', 'L') => [23:00:00.000000 1]
    time('N', 1782856800, 'T') time('T', '00:05:09')    => [00:00:00 1767567909]
    time('S', '1:02:03')                                => error 40.19
    time('S', '13:00pm', 'C')                           => error 40.19
    time('N', 86400, 'S')                               => error 40.19
    time('N', -1, 'M')                                  => error 40.19
    time('N', , 'S')                                    => error 40.19
    time('E', '10:00:00')                               => error 40.29
  `,
    { clock },
  );

  it('measures from the first use or the last reset, and stands still within a clause', async () => {
    let now = 0;
    const ticking = { now: () => (now += 1500.25), offsetAt: () => 0 };
    const program = "a = time('E'); b = time('E') time('R'); c = time('E'); a b c";
    expect(await valueOf(program, { clock: ticking })).toBe('0 1.500250 1.500250 1.500250');
  });
});

it("writes and reads every layout as it is cut from JavaScript's own dates", async () => {
  const moments = fc.date({ min: new Date('1976-01-01'), max: new Date('2075-12-31'), noInvalidDate: true });
  const cases = fc.sample(fc.tuple(moments, fc.constantFrom('', '/', '-', ' ')), { seed: 1, numRuns: 150 });
  for (const [moment, between] of cases) {
    const [year, month, day, time] = moment.toISOString().split(/[-T.]/);
    const name = moment.toUTCString().split(' ')[2];
    const yy = year.slice(2);
    const fields = {
      E: [day, month, yy],
      I: [year, month, day],
      N: [Number(day), name, year],
      O: [yy, month, day],
      S: [year, month, day],
      U: [month, day, yy],
    };
    const base = Math.floor(moment / (24 * HOUR)) + 719_162;
    const seconds = Math.floor(moment / 1000) % 86_400;
    const pairs = Object.entries(fields).flatMap(([format, parts]) => [
      [`date('${format}', ${base}, 'B', '${between}')`, parts.join(between)],
      [`date('B', '${parts.join(between)}', '${format}', , '${between}')`, base],
    ]);
    pairs.push([`time('N', ${seconds}, 'S')`, time], [`time('S', '${time}')`, seconds]);
    const value = await valueOf(pairs.map(([call]) => call).join(' '), { clock });
    expect(value).toBe(pairs.map(([, result]) => result).join(' '));
  }
});
