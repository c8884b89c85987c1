/** Stands in for dist/xdi.cjs, and stores all that V8 compiled for the command as the caches of its chunks. */
import { writeFileSync } from 'node:fs';
import { cachePath, ChunkLoader } from '../src/cli/chunk-loader.js';

const loader = new ChunkLoader(__dirname, require);
loader.require('./main.chunk');
process.on('exit', () => {
  for (const [chunk, script] of loader.scripts) writeFileSync(cachePath(chunk), script.createCachedData());
});
