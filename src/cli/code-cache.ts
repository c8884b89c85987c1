/**
 * Loads the bundle with V8's compiled form of it, which `npm run build` stores beside it. That saves most of the time
 * a short command takes. V8 ignores a cache made by another version of itself.
 */
import { existsSync, readFileSync } from 'node:fs';
import { Script } from 'node:vm';

export const cachePath = (bundle: string): string => `${bundle}.cache`;

/** The bundle is one function expression, in ASCII, that takes `require` and its own path. */
export function runBundle(bundle: string, require: NodeJS.Require): Script {
  const cachedData = existsSync(cachePath(bundle)) ? readFileSync(cachePath(bundle)) : undefined;
  const script = new Script(readFileSync(bundle, 'latin1'), { filename: bundle, cachedData });
  (script.runInThisContext() as (require: NodeJS.Require, path: string) => void)(require, bundle);
  return script;
}
