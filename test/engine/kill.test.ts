import fc from 'fast-check';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually, startXdi, xdi } from '../support/processes.js';
import { scratchFolder } from '../support/scratch.js';

const KILLS = 5;
const EVENTS_A_ROUND = 400;

/** The first line proves that the action ran, and the second that its write was confirmed. */
const RULE = `parse arg . n .
call note 'BEGAN' n
call zjvar 'SEEN.'n, 'value' n
call note 'CONFIRMED' n
exit
note: file = value('WITNESS', , 'ENVIRONMENT')
  call lineout file, arg(1)
  call lineout file
  return
`;

test('an engine that is killed under load loses no confirmed write, and doubles or drops no action', async () => {
  const site = scratchFolder({
    'parmlib/XDISYS00.yaml': 'system: PRD1\nsources:\n  - file: feed.log\n',
    'parmlib/XDIEMS00.yaml': 'events:\n  - { type: MSG, verb: EVT001I, actions: [{ rule: NOTE }] }\n',
    'rules/NOTE.rexx': RULE,
    'dump.rexx': "do n = 0 to arg(1) - 1; say zjvar('SEEN.'n); end\n",
    'feed.log': '',
    witness: '',
  });
  const witness = join(site, 'witness');
  const numbersAfter = (word, text) => Array.from(text.matchAll(RegExp(`${word} (\\d+)`, 'g')), ([, n]) => Number(n));
  const witnessed = (word) => numbersAfter(word, readFileSync(witness, 'utf8'));
  const start = async () => {
    const engine = startXdi(['start', '--site', site], { env: { WITNESS: witness } });
    await engine.printed('DERCMD201I');
    return engine;
  };
  let fed = 0;
  const feed = (count) => {
    const lines = Array.from({ length: count }, () => `IEF196I NOISE\nEVT001I ${fed++} HAPPENED\n`);
    appendFileSync(join(site, 'feed.log'), lines.join(''));
  };

  for (const share of fc.sample(fc.noBias(fc.integer({ min: 1, max: 90 })), { seed: 7, numRuns: KILLS })) {
    const engine = await start();
    const moment = fed + (EVENTS_A_ROUND * share) / 100;
    feed(EVENTS_A_ROUND);
    await expect.poll(() => witnessed('BEGAN').at(-1) ?? -1, { interval: 1, timeout: 60_000 }).toBeGreaterThan(moment);
    await engine.stop('SIGKILL');
    feed(10);
  }

  await start();
  const interrupted = () => numbersAfter('XDI040W .* EVT001I', readFileSync(join(site, 'state/SYSLOG'), 'utf8'));
  await eventually(() => expect(new Set([...witnessed('CONFIRMED'), ...interrupted()]).size).toBe(fed));
  const began = witnessed('BEGAN');
  expect(began).toEqual([...new Set(began)].sort((a, b) => a - b));
  const values = (await xdi(['run', '--site', site, join(site, 'dump.rexx'), String(fed)])).stdout.split('\n');
  expect(witnessed('CONFIRMED').filter((n) => values[n] !== `value ${n}`)).toEqual([]);
  expect(witnessed('CONFIRMED').length).toBeGreaterThanOrEqual(10);
});
