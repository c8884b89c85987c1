/** The small operations that generated code calls for expressions, loops, PULL and DROP. */
import { isBlank } from '../bytes.js';
import { quoted, RexxError, type ErrorId } from '../errors.js';
import type { Exec } from '../exec.js';
import { plus } from '../numbers/arithmetic.js';
import { compare, equal } from '../numbers/compare.js';
import { DEFAULT_NUMERIC, type Numeric } from '../numbers/numeric.js';
import { isNumber } from '../numbers/parse.js';
import { wholeNumber } from '../numbers/whole.js';
import type { Eventual } from '../pending.js';
import { text, type Value } from '../value.js';
import { listedNames } from './references.js';

/** What a value is needed for: the error to raise if it will not do, and that error's subject. */
export interface Need {
  readonly id: ErrorId;
  readonly subject: string;
}

export function unmet({ id, subject }: Need, expected: string, value: Value): RexxError {
  return new RexxError(id, `${subject} must be ${expected}; found ${quoted(text(value))}`);
}

export function fail(id: ErrorId, detail: string): never {
  throw new RexxError(id, detail);
}

export function truth(value: Value, need: Need): boolean {
  const digit = text(value);
  if (digit !== '1' && digit !== '0') throw unmet(need, '0 or 1', value);
  return digit === '1';
}

export function neededCount(value: Value, need: Need, digits?: number): number {
  const count = typeof value === 'number' ? value : wholeNumber(value, digits);
  if (count === undefined || count < 0) throw unmet(need, 'a whole number, 0 or more', value);
  return count;
}

export function neededNumber(value: Value, need: Need, numeric: Numeric): Value {
  if (typeof value === 'string' && !isNumber(value)) throw unmet(need, 'a number', value);
  return plus(value, numeric);
}

export function isNegative(number: Value): boolean {
  return compare(number, 0, DEFAULT_NUMERIC) < 0;
}

export function strictlyEqual(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a === b : text(a) === text(b);
}

/** `value = word`, for a constant that is no number and has no blank at either end. */
export function equalsWord(value: Value, word: string): boolean {
  if (typeof value !== 'string') return false;
  if (value.length < word.length) return false;
  if (value.length === word.length) {
    // Message ids share their first letters, and `===` on two strings that differ is a call out of optimised code.
    const probe = (word.length * 3) >> 2;
    return word.length === 0 || (value.charCodeAt(probe) === word.charCodeAt(probe) && value === word);
  }
  const padded = isBlank(value.charCodeAt(0)) || isBlank(value.charCodeAt(value.length - 1));
  return padded && equal(value, word, DEFAULT_NUMERIC);
}

export function pull(exec: Exec): Eventual<string | undefined> {
  return exec.stack.pull() ?? exec.terminal.readLine();
}

export function dropListed(exec: Exec, list: Value): void {
  for (const name of listedNames(list)) exec.variables.drop(name);
}
