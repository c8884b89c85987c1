/** usage: warm-cache BUNDLE ARGS… Runs an xdi command, and stores all that V8 compiled for it as the bundle's cache. */
import { writeFileSync } from 'node:fs';
import { cachePath, runBundle } from '../src/cli/code-cache.js';

const [bundle = ''] = process.argv.splice(2, 1);
const script = runBundle(bundle, require);
process.on('exit', () => writeFileSync(cachePath(bundle), script.createCachedData()));
