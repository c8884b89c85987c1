/**
 * Loads the chunks of the bundle with V8's compiled form of each, which `npm run build` stores beside it. That saves
 * most of the time that a short command takes. V8 ignores a cache made by another version of itself.
 */
import { existsSync, readFileSync } from 'node:fs';
import { Script } from 'node:vm';

export const cachePath = (chunk: string): string => `${chunk}.cache`;

type Chunk = (exports: object, require: (name: string) => unknown, filename: string, folder: string) => void;

export class ChunkLoader {
  /** By path. */
  readonly scripts = new Map<string, Script>();
  private readonly exports = new Map<string, object>();

  constructor(
    private readonly folder: string,
    private readonly requirePackage: NodeJS.Require,
  ) {}

  /** A chunk is one function expression in ASCII, and all lie in one folder. */
  readonly require = (name: string): unknown => {
    if (!name.startsWith('./')) return this.requirePackage(name);
    const filename = this.folder + name.slice(1);
    let exports = this.exports.get(filename);
    if (exports) return exports;
    this.exports.set(filename, (exports = {}));
    const cachedData = existsSync(cachePath(filename)) ? readFileSync(cachePath(filename)) : undefined;
    const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
    this.scripts.set(filename, script);
    (script.runInThisContext() as Chunk)(exports, this.require, filename, this.folder);
    return exports;
  };
}
