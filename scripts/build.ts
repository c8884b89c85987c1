/** Builds the executable and the library into dist/, or into the folder named as the argument. */
import { build, type BuildOptions } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { buildPanel } from './build-panel.js';

const outdir = resolve(process.argv[2] ?? 'dist');

// These are native, or large and seldom used, so they stay in node_modules and load on demand.
const external = ['better-sqlite3', 'fastify', 'date-holidays', 'ical.js', 'yaml', '@nats-io/*'];
const forNode: BuildOptions = { bundle: true, platform: 'node', target: 'node20.19', external, logLevel: 'warning' };
const commonJs: BuildOptions = { ...forNode, format: 'cjs', supported: { 'dynamic-import': false } };

async function buildExecutable(): Promise<void> {
  const bundle = `${outdir}/cli.js`;
  await build({
    ...commonJs,
    entryPoints: ['src/cli/main.ts'],
    outfile: bundle,
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'external',
    define: { 'import.meta.url': 'importMetaUrl' },
    banner: {
      js: `(function (require, path) { 'use strict'; const importMetaUrl = require('node:url').pathToFileURL(path).href;`,
    },
    footer: { js: '})' },
  });
  const executable = `${outdir}/xdi.cjs`;
  await build({
    ...commonJs,
    entryPoints: ['src/cli/launcher.ts'],
    outfile: executable,
    banner: { js: '#!/usr/bin/env node' },
  });
  chmodSync(executable, 0o755);

  // The cache is good only under the flags that it was made with, so this runs in a plain node.
  const warmer = `${outdir}/warm-cache.cjs`;
  await build({ ...commonJs, entryPoints: ['scripts/warm-cache.ts'], outfile: warmer });
  const env = { ...process.env, XDI_SITE: undefined };
  execFileSync(process.execPath, [warmer, bundle, 'run', 'scripts/warm-up.rexx'], { env });
  rmSync(warmer);
}

async function buildLibrary(): Promise<void> {
  await build({ ...forNode, entryPoints: ['src/index.ts'], outfile: `${outdir}/index.js`, format: 'esm' });
}

rmSync(outdir, { recursive: true, force: true });
await buildExecutable();
await buildLibrary();
await buildPanel(`${outdir}/panel`);
