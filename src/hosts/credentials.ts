import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { decodeText } from '../engine/decode-text.js';
import { describeError, UserError } from '../engine/user-error.js';
import type { CredentialSettings } from './credential-settings.js';

/** Reads the password anew each time, so that a changed file takes effect without a restart. */
export function readPassword({ passwordEnv, passwordFile }: CredentialSettings, folder: string): string {
  if (passwordFile === undefined) {
    const password = process.env[passwordEnv ?? ''];
    // Its name is not shown, in case someone has put the password itself there.
    if (!password) throw new UserError('the environment variable that passwordEnv names is not set');
    return password;
  }
  try {
    return (
      decodeText(readFileSync(resolve(folder, passwordFile)))
        .split('\n')[0]
        ?.trimEnd() ?? ''
    );
  } catch (error) {
    throw new UserError(`cannot read passwordFile: ${describeError(error)}`);
  }
}
