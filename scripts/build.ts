/** Bundles the executable and the library into dist/, or into the folder named as the argument. */
import { build, type BuildOptions } from 'esbuild';
import { chmodSync, rmSync } from 'node:fs';

const outdir = process.argv[2] ?? 'dist';

// These are native, or large and seldom used, so they stay in node_modules and load on demand.
const external = ['better-sqlite3', 'fastify', 'date-holidays', 'ical.js', '@nats-io/*'];
const common: BuildOptions = { bundle: true, platform: 'node', target: 'node20.19', external, logLevel: 'warning' };

rmSync(outdir, { recursive: true, force: true });
await build({
  ...common,
  entryPoints: ['src/cli/main.ts'],
  outfile: `${outdir}/xdi.cjs`,
  format: 'cjs',
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'importMetaUrl' },
  banner: { js: `#!/usr/bin/env node\nconst importMetaUrl = require('node:url').pathToFileURL(__filename).href;` },
});
chmodSync(`${outdir}/xdi.cjs`, 0o755);
