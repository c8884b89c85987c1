/** dist/xdi.cjs, which only loads the bundle. */
import { ChunkLoader } from './chunk-loader.js';

new ChunkLoader(__dirname, require).require('./main.chunk');
