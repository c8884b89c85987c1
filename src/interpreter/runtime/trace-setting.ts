import { upper } from '../bytes.js';

const TRACE_LETTERS = ['A', 'C', 'E', 'F', 'I', 'L', 'N', 'O', 'R', 'S'] as const;
export const TRACE_OPTIONS = `one of ${TRACE_LETTERS.join(', ')}, after any ? or !`;

export interface TraceSetting {
  readonly letter: (typeof TRACE_LETTERS)[number];
  readonly interactive: boolean;
  /** TSO/E's `!`: commands are traced and not run. */
  readonly inhibitsCommands: boolean;
}

export const NORMAL_TRACE: TraceSetting = { letter: 'N', interactive: false, inhibitsCommands: false };

export function tracesClauses({ letter, interactive }: TraceSetting): boolean {
  return interactive || (letter !== 'N' && letter !== 'O' && 'AILRS'.includes(letter));
}

export function describeTrace({ letter, interactive, inhibitsCommands }: TraceSetting): string {
  return (interactive ? '?' : '') + (inhibitsCommands ? '!' : '') + letter;
}

/** The setting after a request such as `?R`, or undefined if the request is not valid. */
export function changedTrace(current: TraceSetting, request: string): TraceSetting | undefined {
  if (request === '') return NORMAL_TRACE;
  if (request === current.letter && !current.interactive && !current.inhibitsCommands) return current;
  let { letter, interactive, inhibitsCommands } = current;
  for (const character of request) {
    if (character === '?') interactive = !interactive;
    else if (character === '!') inhibitsCommands = !inhibitsCommands;
    else {
      letter = upper(character) as typeof letter;
      if (!TRACE_LETTERS.includes(letter)) return undefined;
      if (letter === 'O') interactive = inhibitsCommands = false;
      break;
    }
  }
  const same =
    letter === current.letter && interactive === current.interactive && inhibitsCommands === current.inhibitsCommands;
  return same ? current : { letter, interactive, inhibitsCommands };
}
