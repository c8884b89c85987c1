import type { Context } from '../../interpreter/context.js';
import type { Command, CommandOutcome } from '../../interpreter/library.js';
import { Pending, type Eventual } from '../../interpreter/pending.js';
import type { Session } from './session.js';

/** A row of the command table. */
export interface TsoCommand {
  /** Its name, then its abbreviations. */
  readonly names: readonly string[];
  /** The return code when an operand is wrong or a file cannot be used. */
  readonly failureCode: number;
  run(operands: string, call: CommandCall): Eventual<CommandOutcome>;
}

export interface CommandCall {
  readonly context: Context;
  readonly session: Session;
  readonly command: Command;
  /** A line of the command's output. */
  print(line: string): void;
  /** A message, which MSG('OFF') silences. */
  complain(line: string): void;
}

/** Ends a command with a message, a byte string, and the command's `failureCode`. */
export class CommandFailure {
  constructor(readonly message: string) {}
}

/** A try and catch that also catches what goes wrong after a wait. */
export function recover<T>(run: () => Eventual<T>, onError: (error: unknown) => T): Eventual<T> {
  let result: Eventual<T>;
  try {
    result = run();
  } catch (error) {
    return onError(error);
  }
  if (!(result instanceof Pending)) return result;
  const waited = result;
  const recovered = new Pending<T>(waited.reason, () => waited.withdraw?.());
  waited.listen(
    (value) => recovered.resolve(value),
    (error) => {
      try {
        recovered.resolve(onError(error));
      } catch (unhandled) {
        recovered.reject(unhandled);
      }
    },
  );
  return recovered;
}
