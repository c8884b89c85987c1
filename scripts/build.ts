/** Builds the executable, the library and the panel's page into dist/, or into the folder named as the argument. */
import { spawnSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, type InputOptions } from 'rolldown';
import { buildPanel } from './build-panel.js';

const dir = resolve(process.argv[2] ?? 'dist');

const forNode: InputOptions = {
  platform: 'node',
  // These are native, or large and seldom used, so they stay in node_modules and load on demand.
  external: [/^(better-sqlite3|fastify|date-holidays|ical\.js|yaml)$/, /^@nats-io\//],
  tsconfig: 'tsconfig.json',
  optimization: { inlineConst: { mode: 'all' } },
};

/** The commands whose compiled code is kept. */
const WARM_UPS = [
  ['run', 'scripts/warm-up.rexx'],
  ['check', 'scripts/warm-up.rexx'],
  ['replay', 'samples/night-shift.log', '--ipl'],
];

async function buildScript(input: string, file: string): Promise<void> {
  await build({ ...forNode, input, output: { file, format: 'cjs', postBanner: '#!/usr/bin/env node' } });
  chmodSync(file, 0o755);
}

async function buildExecutable(): Promise<void> {
  await build({
    ...forNode,
    input: 'src/cli/main.ts',
    // Rolldown declares classes with `var`, and V8 treats only a `const` as known in optimised code.
    plugins: [{ name: 'const-classes', renderChunk: (code) => code.replace(/^var ([\w$]+ = class )/gm, 'const $1') }],
    output: {
      dir,
      format: 'cjs',
      entryFileNames: '[name].chunk',
      chunkFileNames: '[name].chunk',
      dynamicImportInCjs: false,
      externalLiveBindings: false,
      comments: { legal: true, annotation: false, jsdoc: false },
      minify: { compress: false, mangle: false, codegen: { removeWhitespace: true, asciiOnly: true } },
      postBanner: `(function (exports, require, __filename) { 'use strict';`,
      postFooter: '})',
    },
  });
  await buildScript('src/cli/launcher.ts', `${dir}/xdi.cjs`);

  // A cache is good only under the flags that it was made with, so these run in a plain node.
  const warmer = `${dir}/warm-cache.cjs`;
  await buildScript('scripts/warm-cache.ts', warmer);
  // Their outcome does not matter: a checkout whose sample site is being edited must still build.
  for (const args of WARM_UPS)
    spawnSync(process.execPath, [warmer, ...args], { env: { ...process.env, XDI_SITE: '' } });
  rmSync(warmer);
}

rmSync(dir, { recursive: true, force: true });
await buildExecutable();
await build({ ...forNode, input: 'src/index.ts', output: { dir, format: 'esm', codeSplitting: false } });
await buildPanel(`${dir}/panel`);
