import { describe, expect, it } from 'vitest';
import { on, siteWith } from '../authoring/replay/site.js';
import { xdi } from '../support/processes.js';

const ENTRIES = [
  on('MSG', 'IST020I', { command: 'S TCPIP' }),
  on('MSG', 'IEF403I WEB', { command: 'D A' }),
  on('MSG', 'BKP010D', { reply: 'GO' }),
  on('EOJ', 'WEB', { command: 'S WEB' }),
  { ...on('MSG', '*', { command: 'D R' }), wtor: true },
];
const explain = (...args) => xdi(['explain', ...args], { cwd: siteWith(ENTRIES) });

describe('xdi explain', () => {
  it.each([
    ['IST021I READY', /the verb is IST021I, the entry is for IST020I/],
    ['IEF403I WEX - STARTED', /the verb is IEF403I WEX, the entry is for IEF403I WEB/],
    ['BKP010D MOUNT', /REPLY GO is skipped: the message has no reply id/],
    ['*07 BKP010D MOUNT', /2 entries fire\n.*\n {2}REPLY GO\n/],
    ['$HASP395 WEB ENDED - ABEND=S0C7', /^MSG .*no entry fires.*\nEOJ WEB S0C7 .*1 entry fires.*COMMAND S WEB/s],
    [
      'N 4000000 SYSA     26030 21:40:18.77 STC04101 00000090  IST020I READY',
      /^MSG IST020I READY on SYSA, FRI 2026-01-30 21:40:18: 1 entry fires/,
    ],
  ])('explains %s', async (text, pattern) => expect((await explain(text)).stdout).toMatch(pattern));

  it('lets its options outrank the stamps of a line', async () => {
    const line = 'N 4000000 SYSA     26030 21:40:18.77 STC04101 00000090  IST020I READY';
    const { stdout } = await explain(line, '--at', '2026-01-05 08:00', '--system', 'sysb');
    expect(stdout).toContain('on SYSB, MON 2026-01-05 08:00:00');
  });

  it('refuses an empty text', async () => {
    expect(await explain(' ')).toMatchObject({ status: 1, stderr: expect.stringContaining('needs the text') });
  });
});
