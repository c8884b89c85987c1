import { valueRunOf, type BuiltinFunction } from '../../interpreter/functions.js';
import type { Value } from '../../interpreter/value.js';
import { standardFunctions } from '../standard/index.js';

/** A function's `run`, with the types of its leading arguments. The context is among the rest. */
export type Run<A extends unknown[]> = (...args: [...A, ...unknown[]]) => Value;

/**
 * A row that checks its arguments as the standard function of that name does, and then runs differently. It has nothing
 * else of the standard row, such as the compiler's shortcuts.
 */
export function replaced<A extends unknown[]>(name: string, change: (standard: Run<A>) => Run<A>): BuiltinFunction {
  const standard = standardFunctions.find((row) => row.name === name) as BuiltinFunction;
  return {
    name,
    parameters: standard.parameters.map((parameter) => ({ ...parameter, takesRange: false })),
    summary: standard.summary,
    waits: false,
    run: change(valueRunOf(standard) as unknown as Run<A>) as unknown as BuiltinFunction['run'],
  };
}
