/** The small operations that generated code calls for expressions, loops, PARSE and settings. */
import { isBlank, upper } from '../bytes.js';
import { quoted, RexxError, type ErrorId } from '../errors.js';
import type { Exec } from '../exec.js';
import { plus } from '../numbers/arithmetic.js';
import { compare, equal } from '../numbers/compare.js';
import { MAX_DIGITS } from '../numbers/limits.js';
import { DEFAULT_NUMERIC, Numeric } from '../numbers/numeric.js';
import { isNumber } from '../numbers/parse.js';
import { wholeNumber } from '../numbers/whole.js';
import type { Eventual } from '../pending.js';
import { text, type Value } from '../value.js';
import type { Frame } from './frame.js';
import { listedNames } from './references.js';

/** What a value is needed for: the error to raise if it will not do, and that error's subject. */
export interface Need {
  readonly id: ErrorId;
  readonly subject: string;
}

function unmet({ id, subject }: Need, expected: string, value: Value): RexxError {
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

const DIGITS: Need = { id: '26.5', subject: 'NUMERIC DIGITS' };
const FUZZ: Need = { id: '26.6', subject: 'NUMERIC FUZZ' };

export function setNumeric(frame: Frame, setting: 'DIGITS' | 'FUZZ' | 'FORM', value: Value | undefined): void {
  const current = frame.settings.numeric;
  let { digits, fuzz, engineering } = current;
  if (setting === 'DIGITS') digits = neededCount(value ?? DEFAULT_NUMERIC.digits, DIGITS);
  else if (setting === 'FUZZ') fuzz = neededCount(value ?? 0, FUZZ);
  else {
    const form = upper(text(value ?? 'S').charAt(0));
    if (form !== 'E' && form !== 'S') {
      throw unmet({ id: '33.3', subject: 'NUMERIC FORM' }, 'ENGINEERING or SCIENTIFIC', value ?? '');
    }
    engineering = form === 'E';
  }
  if (digits === 0) throw unmet(DIGITS, 'a whole number, 1 or more', digits);
  if (digits > MAX_DIGITS) fail('33.2', `NUMERIC DIGITS is at most ${MAX_DIGITS}; found ${digits}`);
  if (digits <= fuzz) fail('33.1', `NUMERIC DIGITS (${digits}) must be greater than NUMERIC FUZZ (${fuzz})`);
  frame.settings = frame.settings.with({ numeric: new Numeric(digits, fuzz, engineering, current.trapsLostDigits) });
}
