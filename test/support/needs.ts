import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));

/** The path of an installed program, for `describe.skipIf(!path)`. CI makes a missing one a failure. */
export function findProgram(name) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/sbin'];
  const path = folders.map((folder) => join(folder, name)).find(existsSync);
  if (!path && process.env.XDI_REQUIRE_PROGRAMS) throw new Error(`${name} is not installed`);
  return path;
}

/** The path of a public console log kept beside the checkout, or undefined where there is none. */
export function findSharedLog(name) {
  const path = join(checkout, '../shared/logs', name);
  return existsSync(path) ? path : undefined;
}
