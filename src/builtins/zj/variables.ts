import { fromBytes, toBytes } from '../../interpreter/bytes.js';
import type { Context } from '../../interpreter/context.js';
import { defineWaitingFunction } from '../../interpreter/functions.js';
import { RexxError } from '../../interpreter/errors.js';
import type { VariablePool } from '../../interpreter/library.js';
import { optional, string } from '../../interpreter/parameters.js';
import type { Eventual } from '../../interpreter/pending.js';
import { engineResource } from './engine-access.js';
import { argumentOf, filled, toFilled } from './parameters.js';

// The engine stores Unicode, but a value may be any bytes. Those of one that is not UTF-8 go as private-use characters.
const ESCAPE_BASE = 0xf700;
const ESCAPED = /[\uf780-\uf7ff]/g;

const shift = (by: number) => (character: string) => String.fromCharCode(character.charCodeAt(0) + by);

function toStored(bytes: string | undefined): string | undefined {
  if (bytes === undefined) return undefined;
  const unicode = fromBytes(bytes);
  const isText = toBytes(unicode) === bytes && unicode.search(ESCAPED) < 0;
  return isText ? unicode : bytes.replace(/[\x80-\xff]/g, shift(ESCAPE_BASE));
}

function fromStored(stored: string): string {
  return stored.search(ESCAPED) < 0 ? toBytes(stored) : stored.replace(ESCAPED, shift(-ESCAPE_BASE));
}

function exchange(
  name: string,
  value: string | undefined,
  expected: string | undefined,
  context: Context,
): Eventual<string> {
  const request = { name, value: toStored(value), expected: toStored(expected) };
  return context.use(engineResource).ask('variable', request, { waitingFor: `variable ${name}`, answer: fromStored });
}

/** The same variables through VALUE. */
export const globalPool: VariablePool = (name, value, context) =>
  exchange(toFilled(name, argumentOf('VALUE', 1, 'name')), value, undefined, context);

export const zjvar = defineWaitingFunction({
  name: 'ZJVAR',
  parameters: [filled('name'), optional(string('new')), optional(string('expected'))],
  summary:
    "Gives a shared variable's old value ('' if unset) and stores any new one, on disk. " +
    'With expected it stores only if the old value equals that.',
  run(name, value, expected, context) {
    if (value === undefined && expected !== undefined) {
      throw new RexxError('40.5', 'ZJVAR needs a new value (argument 2) to go with the expected one');
    }
    return exchange(name, value, expected, context);
  },
});
