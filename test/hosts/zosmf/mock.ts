import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { makeCertificate } from '../../support/certificate.js';

const UNITS = { s: 1000, m: 60_000, h: 3_600_000 };

/** A z/OSMF on loopback, with the log and console interfaces. Its certificate is `ca.pem` in the folder. */
export async function mockZosmf(folder, { pageSize = 3, clockAheadMs = 0 } = {}) {
  makeCertificate(folder);
  const items = [];
  let later = [];
  const mock = {
    password: 'secret',
    logins: 0,
    readings: 0,
    commands: [],
    /** By command: the pieces of its response, or a function that takes over the HTTP response. */
    responses: {},
    now: () => Date.now() + clockAheadMs,
    write(message, fields) {
      const plain = { jobName: 'PAY     ', system: 'SY1     ', replyId: '0', subType: 'NULL', timestamp: mock.now() };
      items.push({ ...plain, messageId: `${items.length}`, message, ...fields });
      items.sort((a, b) => a.timestamp - b.timestamp);
    },
    listen: (port) => once(server.listen(port, '127.0.0.1'), 'listening'),
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };

  function readLog(query) {
    const at = Number(query.get('timestamp') ?? mock.now());
    if (at > mock.now()) return [400, { 'return-code': 1, 'reason-code': 23, reason: 'The time is in the future' }];
    const [, amount, unit] = /^(\d{1,3})([smh])$/.exec(query.get('timeRange'));
    const [from, to] =
      query.get('direction') === 'forward' ? [at, at + amount * UNITS[unit]] : [at - amount * UNITS[unit], at + 1];
    const found = items.filter(({ timestamp }) => timestamp >= from && timestamp < to);
    mock.readings++;
    return [200, { nextTimestamp: found[pageSize]?.timestamp ?? to, items: found.slice(0, pageSize) }];
  }

  async function answer(request, response) {
    const { pathname, searchParams } = new URL(request.url, 'https://127.0.0.1');
    mock.logins++;
    if (request.headers.authorization !== `Basic ${btoa(`oper:${mock.password}`)}`) return [401, {}];
    if (request.headers['x-csrf-zosmf-header'] === undefined) return [403, {}];
    if (pathname === '/zosmf/restconsoles/v1/log') return readLog(searchParams);
    if (pathname === '/zosmf/restconsoles/consoles/defcn/solmsgs/C1')
      return [200, { 'cmd-response': later.shift() ?? '' }];
    if (pathname !== '/zosmf/restconsoles/consoles/defcn' || request.method !== 'PUT')
      return [400, { reason: 'Bad path' }];
    const { cmd } = await json(request);
    mock.commands.push(cmd);
    const pieces = mock.responses[cmd] ?? [' OK'];
    if (typeof pieces === 'function') return pieces(response);
    later = pieces.slice(1);
    return [200, { 'cmd-response': pieces[0], 'cmd-response-key': 'C1' }];
  }

  const identity = { key: readFileSync(join(folder, 'key.pem')), cert: readFileSync(join(folder, 'ca.pem')) };
  const server = createServer(identity, async (request, response) => {
    const [status, body] = (await answer(request, response)) ?? [];
    if (status) response.writeHead(status, { Date: new Date(mock.now()).toUTCString() }).end(JSON.stringify(body));
  });
  await mock.listen(0);
  mock.port = server.address().port;
  onTestFinished(mock.close);
  return mock;
}
