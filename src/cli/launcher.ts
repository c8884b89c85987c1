/** dist/xdi.cjs, which only loads the bundle. */
import { runBundle } from './code-cache.js';

runBundle(`${__dirname}/cli.js`, require);
