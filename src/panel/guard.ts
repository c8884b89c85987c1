/** Who may use the panel: a page of its own, reached on loopback, that holds the token. */
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { IncomingHttpHeaders } from 'node:http';
import { join } from 'node:path';
import { HttpStatus, Refusal } from './refusal.js';

const TOKEN_BYTES = 24;
const TOKEN = /^[\w-]{32}$/;
/** The name is what defeats DNS rebinding. The port may be any, for an SSH tunnel can change it. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

export const RESPONSE_HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; '),
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

/** The token outlives the engine, so that an open page finds its way back after a restart. */
export function tokenIn(stateFolder: string): string {
  const file = join(stateFolder, 'panel.token');
  const kept = existsSync(file) ? readFileSync(file, 'utf8').trim() : '';
  if (TOKEN.test(kept)) return kept;
  const token = randomBytes(TOKEN_BYTES).toString('base64url');
  writeFileSync(file, `${token}\n`, { mode: 0o600 });
  return token;
}

export function checkOrigin({ host = '', origin }: IncomingHttpHeaders): void {
  if (!LOOPBACK_HOST.test(host)) {
    throw new Refusal(HttpStatus.forbidden, 'The panel answers only at 127.0.0.1 or localhost');
  }
  if (origin !== undefined && origin !== `http://${host}`) {
    throw new Refusal(HttpStatus.forbidden, 'The panel takes no requests from other pages');
  }
}

export function checkToken({ authorization = '' }: IncomingHttpHeaders, token: string): void {
  // Digests have one length, so the time taken tells nothing of the token.
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  if (!timingSafeEqual(digest(authorization), digest(`Bearer ${token}`))) {
    throw new Refusal(HttpStatus.unauthorized, 'Open the address that xdi start --panel printed, with its token');
  }
}
