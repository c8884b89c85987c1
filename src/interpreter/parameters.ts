/** The kinds of argument that functions share, with the checks of the standard. */
import { upper } from './bytes.js';
import { quoted, RexxError, type ErrorId } from './errors.js';
import type { ArgumentSite, Parameter } from './functions.js';
import type { Numeric } from './numbers/numeric.js';
import { wholeNumber } from './numbers/whole.js';
import { lengthOf } from './string-access.js';
import type { Bytes } from './strings/byte-range.js';
import { text, type Value } from './value.js';

export function argumentError(id: ErrorId, site: ArgumentSite, expected: string, found: Value): RexxError {
  const argument = `argument ${site.position} (${site.parameterName}) of ${site.functionName}`;
  return new RexxError(id, `${argument} must be ${expected}; found ${quoted(text(found))}`);
}

/** Makes a kind of parameter, which a row then names. */
export function parameterKind<T>(
  accepts: string,
  convert: (value: Value, site: ArgumentSite, numeric: Numeric) => T,
  usesNumeric = false,
): (name: string) => Parameter<T> {
  return (name) => ({ name, accepts, presence: 'required', convert, usesNumeric });
}

export function optional<T>(parameter: Parameter<T>): Parameter<T | undefined> {
  return { ...parameter, presence: 'optional' };
}

export function repeated<T>(parameter: Parameter<T>): Parameter<T[]> {
  return { ...parameter, presence: 'repeated', received: undefined };
}

export const string = parameterKind('a string', text);

/** A string that the compiler need not make, since the function reads a range of bytes as well. */
export const stringOrRange = (name: string): Parameter<Bytes> => ({ ...string(name), takesRange: true });

export const unchanged = (value: Value): Value => value;

/** The value as it is, for a function that gains by not formatting a number. */
export const anyValue = parameterKind('a string', unchanged);

function toWhole(value: Value, site: ArgumentSite): number {
  const number = typeof value === 'number' ? value : wholeNumber(value);
  if (number === undefined) throw argumentError('40.12', site, 'a whole number', value);
  return number;
}

function wholeFrom(least: number, accepts: string, id: ErrorId): (name: string) => Parameter<number> {
  const kind = parameterKind(accepts, (value, site) => {
    const number = toWhole(value, site);
    if (number < least) throw argumentError(id, site, `${least} or more`, value);
    return number;
  });
  return (name) => ({ ...kind(name), unchangedFrom: least });
}

export const whole = parameterKind('a whole number', toWhole);
export const count = wholeFrom(0, 'a whole number, 0 or more', '40.13');
export const position = wholeFrom(1, 'a whole number, 1 or more', '40.14');

export const character = parameterKind('one character', (value, site) => {
  const bytes = text(value);
  if (lengthOf(bytes) !== 1) throw argumentError('40.23', site, 'one character', value);
  return bytes;
});

/** An option of which only the first letter counts, in either case. */
export function option<const L extends string>(name: string, letters: readonly L[]): Parameter<L> {
  const accepts = `one of ${letters.join(', ')}`;
  return parameterKind(accepts, (value, site) => {
    const letter = upper(text(value).charAt(0)) as L;
    if (!letters.includes(letter)) throw argumentError(letter === '' ? '40.21' : '40.28', site, accepts, value);
    return letter;
  })(name);
}
