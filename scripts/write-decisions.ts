/** Writes the parser's table of decisions anew. */
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { analyseGrammar } from './grammar-decisions.js';

const filepath = 'src/interpreter/syntax/decisions.ts';
const source = `/** Made from the grammar by \`npm run grammar\`. */
import type { Decision } from './lookahead.js';

export const DECISIONS: readonly Decision[] = ${JSON.stringify(analyseGrammar())};
`;
writeFileSync(filepath, await format(source, { ...(await resolveConfig(filepath)), filepath }));
