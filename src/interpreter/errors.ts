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

const LONGEST_QUOTED = 60;

/** A value as an error message shows it: quoted, and cut short if it is long. */
export function quoted(bytes: string): string {
  if (bytes.length <= LONGEST_QUOTED) return `"${bytes}"`;
  let end = LONGEST_QUOTED - '...'.length;
  // Half of a UTF-8 character would make the whole message read as Latin-1.
  for (let back = 0; back < 3 && (bytes.charCodeAt(end) & 0xc0) === 0x80; back++) end--;
  return `"${bytes.slice(0, end)}..."`;
}
