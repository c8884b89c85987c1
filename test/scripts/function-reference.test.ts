import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { functionReference, PAGE_PATH } from '../../scripts/function-reference.js';

it('docs/functions.md is current (if not, run `npx tsx scripts/function-reference.ts`)', async () => {
  expect(readFileSync(PAGE_PATH, 'utf8')).toBe(await functionReference());
});
