import type { Position, Source } from './source/source.js';

/** An error number of the standard, with its subcode where it has one: `'40.5'`, `'11'`. */
export type ErrorId = `${number}`;

export interface ErrorPlace extends Position {
  readonly source: Source;
}

/**
 * What the SYNTAX condition carries. It is no JavaScript Error, since programs trap these in loops and a stack trace
 * would cost more than the rest of the clause.
 */
export class RexxError {
  readonly number: number;
  /** Set by the parser, or by the run time as the error leaves its clause. */
  place: ErrorPlace | undefined;
  /** The calls that led there, innermost first. */
  callers: readonly ErrorPlace[] = [];

  /** @param detail What is wrong and what would be right, as a byte string. */
  constructor(
    readonly id: ErrorId,
    readonly detail: string,
    place?: ErrorPlace,
  ) {
    this.number = parseInt(id, 10);
    this.place = place;
  }
}

/** A value as an error message shows it: quoted, and cut short if it is long. */
export function quoted(bytes: string): string {
  return `"${bytes.length > 60 ? bytes.slice(0, 57) + '...' : bytes}"`;
}
