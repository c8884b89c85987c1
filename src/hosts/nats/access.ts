import { credsAuthenticator, nkeyAuthenticator, type NodeConnectionOptions } from '@nats-io/transport-node';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { decodeText } from '../../engine/decode-text.js';
import { describeError, UserError } from '../../engine/user-error.js';
import { readPassword } from '../credentials.js';
import type { NetworkSite } from './settings.js';

type FileSetting = 'tokenFile' | 'nkeyFile' | 'credsFile' | 'ca' | 'cert' | 'key';

/** Reads the files anew for each connection, so that a renewed secret or certificate needs no restart. */
export function accessTo(server: URL, { settings, system, folder }: NetworkSite): NodeConnectionOptions {
  const read = (setting: FileSetting): string | undefined => {
    const path = settings[setting];
    try {
      return path === undefined
        ? undefined
        : decodeText(readFileSync(resolve(folder, path))).replace(/\s*$|\s*\n/g, '\n');
    } catch (error) {
      throw new UserError(`cannot read ${setting}: ${describeError(error)}`);
    }
  };
  const firstLine = (setting: FileSetting): string | undefined => read(setting)?.split('\n')[0];

  const [ca, cert, key, creds] = [read('ca'), read('cert'), read('key'), read('credsFile')];
  const seed = firstLine('nkeyFile');
  const needsTls = (ca ?? cert) !== undefined || server.protocol === 'tls:';
  // Without `host`, the certificate of a server that is named by its IP address is held against "localhost".
  const tls = { ca, cert, key, host: server.hostname.replace(/^\[|\]$/g, '') };
  const hasPassword = (settings.passwordEnv ?? settings.passwordFile) !== undefined;
  return {
    servers: server.host,
    token: firstLine('tokenFile'),
    ...(hasPassword && { user: settings.user ?? system, pass: readPassword(settings, folder) }),
    ...(seed !== undefined && { authenticator: nkeyAuthenticator(Buffer.from(seed)) }),
    ...(creds !== undefined && { authenticator: credsAuthenticator(Buffer.from(creds)) }),
    ...(needsTls && { tls }),
  };
}
