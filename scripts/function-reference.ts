/** Writes docs/functions.md from the function tables: `npx tsx scripts/function-reference.ts`. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { standardFamilies } from '../src/builtins/standard/index.js';
import { tsoFunctions } from '../src/builtins/tso/index.js';
import { ZJ_FUNCTIONS } from '../src/builtins/zj/functions.js';
import { signature, type BuiltinFunction } from '../src/interpreter/functions.js';
import { string } from '../src/interpreter/parameters.js';

export const PAGE_PATH = fileURLToPath(new URL('../docs/functions.md', import.meta.url));

const FAMILIES = Object.entries({ ...standardFamilies, 'TSO/E': tsoFunctions, Automation: ZJ_FUNCTIONS });

const INTRODUCTION = `<!-- Made from the function tables by scripts/function-reference.ts. -->

# Functions

An argument in brackets may be left out. Its default is in parentheses in the description, and a pad defaults to a blank. An argument takes any string unless it is listed under its function; a bad one is Error 40. Of an option, only the first letter counts, in either case.

Positions count from 1, and lengths count bytes. Words are separated by blanks, tabs and line ends. [Numbers](numbers.md) has the rules of arithmetic.`;

function entry(builtin: BuiltinFunction): string {
  const { name, parameters, summary } = builtin;
  const checked = parameters.filter(({ accepts }) => accepts !== string('').accepts);
  return [
    `### ${name}`,
    `\`${signature(builtin)}\``,
    summary,
    checked.map((parameter) => `- \`${parameter.name}\`: ${parameter.accepts}`).join('\n'),
  ].join('\n\n');
}

function byName(functions: readonly BuiltinFunction[]): BuiltinFunction[] {
  return functions.toSorted((a, b) => (a.name < b.name ? -1 : 1));
}

function contentsRow(heading: string, functions: readonly BuiltinFunction[]): string {
  const links = byName(functions).map(({ name }) => `[${name}](#${name.toLowerCase()})`);
  return `- **${heading}:** ${links.join(', ')}`;
}

export async function functionReference(): Promise<string> {
  const page = [
    INTRODUCTION,
    FAMILIES.map(([heading, functions]) => contentsRow(heading, functions)).join('\n'),
    ...FAMILIES.flatMap(([heading, functions]) => [`## ${heading}`, ...byName(functions).map(entry)]),
  ].join('\n\n');
  return format(page, { ...(await resolveConfig(PAGE_PATH)), filepath: PAGE_PATH });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE_PATH, await functionReference());
