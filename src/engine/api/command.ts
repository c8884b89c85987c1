import { clip } from '../../base/text/layout.js';
import type { CommandResponse } from './codes.js';
import type { Origin } from './origin.js';

const COMMAND_LENGTH = 65_536;

export interface Command {
  readonly text: string;
  readonly system: string;
  readonly timeoutMs?: number;
}

export interface Answer extends CommandResponse {
  /** Set if the console gets these lines in another way. */
  readonly shown?: boolean;
}

export type Respond = (answer: Answer) => void;

/** A row of the table of the engine's own commands, which follow `.`, `XDI ` or `F XDI,`. */
export interface OperatorCommand {
  /** In upper case. The first is the one that `.HELP` shows. */
  readonly names: readonly [string, ...string[]];
  /** The form of its operands, as `.HELP` shows it. */
  readonly operands: string;
  readonly summary: string;
  /** Responds, or calls `misused`, once. It may throw a UserError instead. */
  run(call: OperatorCall): void;
}

export interface OperatorCall {
  /** As they were typed. */
  readonly operands: string;
  readonly origin: Origin;
  readonly respond: Respond;
  /** Responds once what the command has changed is on disk. */
  readonly respondWhenStored: (response: CommandResponse) => void;
  /** Rejects the command, and shows its form. */
  readonly misused: () => void;
  /** Writes a message in the name of whoever gave the command. */
  readonly wto: (text: string) => void;
  /** Issues another command in that name, whose response is this one's too. */
  readonly issue: (command: Command) => void;
}

/** Operands that begin with a system's name, and then a blank or a comma. */
export function systemAndRest(operands: string): [system: string, rest: string] {
  const [, system = '', rest = ''] = /^([^\s,]*)\s*,?\s*(.*)$/s.exec(operands) ?? [];
  return [system.toUpperCase(), rest];
}

/** Why a text cannot be given to a console, if it cannot. Of a secret one it gives nothing away. */
export function faultInCommand(text: string, isSecret = false): string | undefined {
  const fault = faultIn(text);
  return isSecret && fault !== undefined ? 'it is not one line of text' : fault;
}

/** A line end would make two commands of one. */
function faultIn(text: string): string | undefined {
  if (text === '') return 'it is empty';
  if (text.length > COMMAND_LENGTH) return `it has more than ${COMMAND_LENGTH} characters`;
  return /[\r\n\0]/.test(text) ? `it holds a line end or a NUL: ${clip(text, 120)}` : undefined;
}
