import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { decodeText } from '../engine/decode-text.js';
import { describeError, UserError } from '../engine/user-error.js';
import type { CredentialSettings } from './credential-settings.js';

const takenFromEnvironment = new Map<string, string>();

/** Reads the password anew each time, so that a changed file takes effect without a restart. */
export function readPassword({ passwordEnv, passwordFile }: CredentialSettings, folder: string): string {
  if (passwordFile === undefined) return takeFromEnvironment(passwordEnv ?? '');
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

/** Jobs and shell commands must not inherit it, since what they print goes to the console and the log. */
function takeFromEnvironment(name: string): string {
  const password = process.env[name] ?? takenFromEnvironment.get(name);
  // Its name is not shown, in case someone has put the password itself there.
  if (!password) throw new UserError('the environment variable that passwordEnv names is not set');
  takenFromEnvironment.set(name, password);
  Reflect.deleteProperty(process.env, name);
  return password;
}
