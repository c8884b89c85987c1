/** VALUE, and the pools of variables outside the exec that it can reach. */
import { fromBytes, toBytes, upper } from '../../interpreter/bytes.js';
import type { Context } from '../../interpreter/context.js';
import { quoted, RexxError } from '../../interpreter/errors.js';
import { defineWaitingFunction } from '../../interpreter/functions.js';
import type { VariablePool } from '../../interpreter/library.js';
import { anyValue, optional, string } from '../../interpreter/parameters.js';
import { classifySymbol } from '../../interpreter/syntax/symbols.js';
import { text, type Value } from '../../interpreter/value.js';
import { machineResource } from '../machine.js';

const environmentPool: VariablePool = (name, newValue, context) => {
  const machine = context.use(machineResource);
  const old = machine.variable(fromBytes(name));
  if (newValue !== undefined) machine.setVariable(fromBytes(name), fromBytes(newValue));
  return toBytes(old ?? '');
};

export const standardPools: readonly (readonly [string, VariablePool])[] = ['ENVIRONMENT', 'SYSTEM'].map((name) => [
  name,
  environmentPool,
]);

function ownVariable(name: string, newValue: Value | undefined, { variables, reserved }: Context): Value {
  const old = variables.exchange(name, newValue);
  if (old !== undefined) return old;
  if (newValue === undefined && classifySymbol(name) === 'constant') return reserved[upper(name)] ?? upper(name);
  throw new RexxError('40.26', `argument 1 (name) of VALUE must be a variable's name; found ${quoted(name)}`);
}

export const valueFunction = defineWaitingFunction({
  name: 'VALUE',
  parameters: [string('name'), optional(anyValue('new')), optional(string('pool'))],
  summary:
    'The value of the variable of that name, before any change. The pool ENVIRONMENT holds environment variables, ' +
    'and GLOBAL those of ZJVAR.',
  run: (name, newValue, poolName, context) => {
    if (poolName === undefined) return ownVariable(name, newValue, context);
    const { pools } = context.library;
    const pool = pools.get(upper(poolName));
    if (pool) return pool(name, newValue === undefined ? undefined : text(newValue), context);
    const known = [...pools.keys()].join(', ');
    throw new RexxError('40.37', `argument 3 (pool) of VALUE must be one of ${known}; found ${quoted(poolName)}`);
  },
});
