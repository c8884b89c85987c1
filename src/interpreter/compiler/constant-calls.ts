/** Calls such as `COPIES('-', 72)` and `XRANGE('A', 'Z')`, which are made once, while compiling. */
import { RexxError } from '../errors.js';
import { argumentFault, parameterAt, valueRunOf, type BuiltinFunction } from '../functions.js';
import { DEFAULT_NUMERIC } from '../numbers/numeric.js';
import { constantValue } from '../numbers/parse.js';
import { text, type Value } from '../value.js';
import type { Operand } from './emitter.js';

/** The call may never be reached, so it must be cheap: no string may be longer than this, and no count larger. */
const LARGEST = 256;

/** Undefined if the call must be left until it is reached, as one that fails must. */
export function constantResult(
  builtin: BuiltinFunction,
  operands: readonly (Operand | undefined)[],
): Value | undefined {
  if (builtin.readsOnly !== 'arguments' || operands.some((operand) => operand && operand.constant === undefined))
    return undefined;
  if (argumentFault(builtin, operands)) return undefined;
  try {
    const args = operands.map((operand, index) => {
      const { parameter, site } = parameterAt(builtin, index);
      return operand && parameter.convert(operand.constant as Value, site, DEFAULT_NUMERIC);
    });
    if (args.some((arg) => (typeof arg === 'number' ? arg : String(arg).length) > LARGEST)) return undefined;
    const result = text(valueRunOf(builtin)(...(args as never[])) as Value);
    if (result.length > LARGEST) return undefined;
    return constantValue(result);
  } catch (error) {
    if (error instanceof RexxError) return undefined;
    throw error;
  }
}
