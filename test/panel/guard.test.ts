import { once } from 'node:events';
import { readFileSync, rmSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { eventually, startXdi, xdi } from '../support/processes.js';
import { siteWith, startPanel } from './support.js';

const ROUTES = ['update', 'chain', 'listing', 'command', 'reply', 'rows', 'validate', 'save'];
const body = JSON.stringify({ text: '.WTO GOT THROUGH' });

async function expectNothingDone(panel) {
  expect((await panel.update({ filter: 'THROUGH' })).lines).toEqual([]);
}

describe('the guards', () => {
  it('want the token on every route, and in no other place than its header', async () => {
    const panel = await startPanel();
    const wrong = [undefined, 'Bearer ', `Bearer ${panel.token}x`, `Bearer ${panel.token.slice(1)}`, panel.token];
    for (const route of [...ROUTES, 'unknown', `command?token=${panel.token}`]) {
      for (const authorization of wrong) {
        expect((await panel.send(`/api/${route}`, { body, headers: { authorization } })).status).toBe(401);
      }
    }
    await expectNothingDone(panel);
  });

  it('refuse another Host or Origin, even with the token', async () => {
    const panel = await startPanel();
    const strangers = [
      { host: 'panel.example' },
      { host: `localhost.example:${panel.port}` },
      { host: `127.0.0.1.example:${panel.port}` },
      { origin: 'http://panel.example' },
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
    ];
    for (const headers of strangers) {
      expect((await panel.send('/api/command', { body, headers })).status).toBe(403);
      expect((await panel.send('/', { method: 'GET', headers })).status).toBe(403);
    }
    await expectNothingDone(panel);
  });

  it('let a tunnel change the port', async () => {
    const panel = await startPanel();
    const headers = { host: 'localhost:9000', origin: 'http://localhost:9000' };
    expect((await panel.send('/api/command', { body, headers })).status).toBe(200);
  });

  it('serve the page under a strict policy, with nothing of the site in it', async () => {
    const panel = await startPanel();
    for (const path of ['/', '/main.js', '/panel.css', '/icon.svg']) {
      const { status, headers, text } = await panel.send(path, {
        method: 'GET',
        headers: { authorization: undefined },
      });
      expect(status).toBe(200);
      expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self'; /);
      expect(headers['content-security-policy']).not.toMatch(/unsafe|\*|http/);
      expect(headers).toMatchObject({ 'referrer-policy': 'no-referrer', 'x-content-type-options': 'nosniff' });
      expect(text).not.toContain(panel.token);
      expect(text).not.toContain('PRD1');
    }
    expect((await panel.send('/state/panel.token', { method: 'GET' })).status).toBe(404);
  });

  it('refuse a body that is too large, broken or of the wrong shape, with no stack trace', async () => {
    const panel = await startPanel();
    const tooLarge = await panel.send('/api/command', { headers: { 'content-length': 1 << 20 }, body: '{' });
    expect(tooLarge.status).toBe(413);
    const deep = `{"table":"events","value":${'['.repeat(20_000)}${']'.repeat(20_000)}}`;
    for (const route of ROUTES) {
      for (const bad of ['{', '[]', '{"text":1}', '{"__proto__":{}}', deep]) {
        const { status, text } = await panel.send(`/api/${route}`, { body: bad });
        expect([route, status]).toEqual([route, 400]);
        expect(Object.keys(JSON.parse(text))).toEqual(['message']);
      }
    }
  });

  it('keep the engine going, and let it stop, while a client reads nothing', async () => {
    const panel = await startPanel();
    panel.deliver(Array(300).fill('X'.repeat(500)));
    const watch = JSON.stringify({ scope: 'all', filter: '', ruleFilter: '', span: 120, waits: false });
    const headers = `Host: localhost\r\nAuthorization: Bearer ${panel.token}\r\nContent-Type: application/json`;
    const stuck = connect(Number(panel.port), '127.0.0.1').on('error', () => undefined);
    onTestFinished(() => void stuck.destroy());
    stuck.write(
      `POST /api/update HTTP/1.1\r\n${headers}\r\nContent-Length: ${watch.length}\r\n\r\n${watch}`.repeat(60),
    );
    await once(stuck, 'readable');

    expect(await panel.command('.STATE')).toEqual({ code: 0, lines: ['XDI001I The state is NORMAL'] });
    await panel.system.stop();
    await eventually(() => expect(panel.send('/', { method: 'GET' })).rejects.toThrow('ECONNREFUSED'));
  });
});

describe('the token', () => {
  it('is private to the owner, outlives a restart, and is made anew when its file is removed', async () => {
    const first = await startPanel();
    const file = join(first.folder, 'state/panel.token');
    expect(statSync(file).mode & 0o777).toBe(0o600);
    await first.system.stop();
    const second = await startPanel(first.folder);
    expect(second.token).toBe(first.token);
    await second.system.stop();
    rmSync(file);
    expect((await startPanel(first.folder)).token).not.toBe(first.token);
  });
});

describe('xdi start --panel', () => {
  it('prints an address on loopback, keeps the token out of the SYSLOG, and ends with the engine', async () => {
    const folder = siteWith();
    const engine = startXdi(['start', '--panel', '--site', folder]);
    await engine.printed('DERCMD201I');
    const [, origin, token] = /^Control panel: (http:\/\/127\.0\.0\.1:\d+)\/#token=(\S{32})$/m.exec(engine.stdout);
    expect(await (await fetch(`${origin}/main.js`)).text()).toContain('Chain of causes');

    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    await fetch(`${origin}/api/command`, { method: 'POST', headers, body: '{"text":".SHUTDOWN"}' });
    expect(await engine.ended).toMatchObject({ status: 0, stderr: '' });
    const log = readFileSync(join(folder, 'state/SYSLOG'), 'utf8');
    expect(log).toMatch(/PANEL.*\.SHUTDOWN/);
    expect(log).not.toContain(token);
  });

  it('says that a port is taken, and starts nothing', async () => {
    const { port } = await startPanel();
    const { status, stdout, stderr } = await xdi(['start', '--panel', port, '--site', siteWith()]);
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toContain(`cannot have port ${port}: it is in use`);
  });

  it('finds another port for a second site', async () => {
    const [first, second] = [await startPanel(siteWith(), true), await startPanel(siteWith(), true)];
    expect(second.port).not.toBe(first.port);
  });

  it.each(['web', '-1', '65536', '80.5', ''])('refuses the port "%s"', async (port) => {
    await expect(startPanel(siteWith(), port)).rejects.toThrow('--panel takes a port from 1 to 65535');
  });
});
