/**
 * Runs each NAME.rexx below this folder in a scratch folder, with any NAME.in as its input. NAME.out holds what it
 * prints; then, if there are any, its trace output and the error that ends it.
 */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runRexx } from '../support/rexx.js';
import { scratchFolder } from '../support/scratch.js';

const root = import.meta.dirname;
const scripts = readdirSync(root, { recursive: true }).filter((name) => name.endsWith('.rexx'));

test.each(scripts)('%s', async (name) => {
  const path = (ending) => join(root, name.replace(/\.rexx$/, ending));
  const input = existsSync(path('.in')) ? readFileSync(path('.in'), 'latin1') : '';
  const { output, errors, error } = await runRexx(readFileSync(path('.rexx')), { input, folder: scratchFolder() });
  const transcript = output + errors + (error ? `Error ${error.id} in line ${error.place.line}\n` : '');
  expect(transcript).toBe(readFileSync(path('.out'), 'utf8'));
});
