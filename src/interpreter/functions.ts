/**
 * A function is a row of a table. Its parameters say how each argument is checked and converted, so the compiler,
 * `xdi check` and the reference page all work from the same row, and `run` sees only good arguments.
 */
import type { Context } from './context.js';
import { RexxError } from './errors.js';
import type { Numeric } from './numbers/numeric.js';
import type { Eventual } from './pending.js';
import { textOf, type Bytes } from './strings/byte-range.js';
import type { Value } from './value.js';

/** Which argument is being converted, for the message of Error 40. */
export interface ArgumentSite {
  readonly functionName: string;
  /** Counts from 1. */
  readonly position: number;
  readonly parameterName: string;
}

export interface Parameter<T> {
  readonly name: string;
  /** What is accepted, for the reference page: `a whole number, 0 or more`. */
  readonly accepts: string;
  /** A `repeated` parameter stands last and takes one or more arguments, which `run` receives as an array. */
  readonly presence: 'required' | 'optional' | 'repeated';
  /** Converts one argument or throws Error 40. It has no effects, so constants are converted while compiling. */
  readonly convert: (value: Value, site: ArgumentSite, numeric: Numeric) => unknown;
  /** Set on a string that `run` takes as a range of bytes too. */
  readonly takesRange?: boolean;
  /** Set where `convert` depends on the NUMERIC settings, which rules that out. */
  readonly usesNumeric?: boolean;
  /** Where set, `convert` gives back unchanged every `number` from this up, at nine DIGITS or more. */
  readonly unchangedFrom?: number;
  /** What `run` receives where a comma leads to this argument and it is left out, as in `RANDOM(100,)`. */
  readonly whenEmpty?: number;
  /** Never set: carries the type that `run` receives. */
  readonly received?: T;
}

type Received<P extends readonly Parameter<unknown>[]> = {
  [I in keyof P]: P[I] extends Parameter<infer T> ? T : never;
};

/**
 * For a call that is only compared with a word, which is no number and has no blank: a function to use in place of
 * `run`, that tells whether the result would be that word. Undefined unless `=` and `==` are sure to agree on that.
 * @param constants For each argument of the call, its value if that is known while compiling.
 */
type WordTest<A extends readonly unknown[]> = (
  word: string,
  constants: readonly (Value | undefined)[],
) => ((...args: A) => boolean) | undefined;

interface Row<P extends readonly Parameter<unknown>[], R> {
  readonly name: string;
  readonly parameters: P;
  /** One or two sentences for the reference page. */
  readonly summary: string;
  /** Receives every parameter, undefined where omitted, and then the context. */
  readonly run: (...args: [...Received<P>, Context]) => R;
  readonly wordTest?: WordTest<Received<P>>;
}

export interface BuiltinFunction {
  readonly name: string;
  readonly parameters: readonly Parameter<unknown>[];
  readonly summary: string;
  /** Whether `run` may return a Pending, or nothing. Calls of other functions compile to less. */
  readonly waits: boolean;
  /**
   * Set where it changes nothing, and reads only its `arguments`, or also the `routine`'s settings and arguments. The
   * compiler takes shortcuts around such calls. A row that replaces one of these must not copy the mark.
   */
  readonly readsOnly?: 'arguments' | 'routine';
  /** Whether `run` gives a string in either form, and so maybe a range of bytes in place of a value. */
  readonly givesRange?: boolean;
  readonly wordTest?: WordTest<never[]>;
  readonly run: (...args: never[]) => Eventual<Value | undefined>;
}

/** A `number` result must be a whole number of at most nine digits. */
export function defineFunction<const P extends readonly Parameter<unknown>[]>(row: Row<P, Value>): BuiltinFunction {
  return { ...row, waits: false } as unknown as BuiltinFunction;
}

export function defineRangeFunction<const P extends readonly Parameter<unknown>[]>(
  row: Row<P, Bytes>,
): BuiltinFunction {
  return { ...row, waits: false, givesRange: true } as unknown as BuiltinFunction;
}

/** `run`, for a caller other than the compiler: it never gives a range. */
export function valueRunOf({ run, givesRange }: BuiltinFunction): BuiltinFunction['run'] {
  return givesRange ? (...args) => textOf(run(...args) as Bytes) : run;
}

export function defineWaitingFunction<const P extends readonly Parameter<unknown>[]>(
  row: Row<P, Eventual<Value | undefined>>,
): BuiltinFunction {
  return { ...row, waits: true } as unknown as BuiltinFunction;
}

export function readingOnly(readsOnly: 'arguments' | 'routine', rows: readonly BuiltinFunction[]): BuiltinFunction[] {
  return rows.map((row) => ({ ...row, readsOnly }));
}

/** The parameter that takes the argument at an index, which `argumentFault` has found to be in range. */
export function parameterAt(
  builtin: BuiltinFunction,
  index: number,
): { parameter: Parameter<unknown>; site: ArgumentSite } {
  const parameter = builtin.parameters[Math.min(index, builtin.parameters.length - 1)] as Parameter<unknown>;
  return { parameter, site: { functionName: builtin.name, position: index + 1, parameterName: parameter.name } };
}

/** How a call is written: `LEFT(string, length [,pad])`. */
export function signature({ name, parameters }: BuiltinFunction): string {
  const written = parameters.map((parameter, index) => {
    if (parameter.presence === 'optional') return index === 0 ? `[${parameter.name}]` : ` [,${parameter.name}]`;
    return (index === 0 ? '' : ', ') + parameter.name + (parameter.presence === 'repeated' ? ', ...' : '');
  });
  return `${name}(${written.join('')})`;
}

/** The error of a call with too many or too few arguments. An omitted argument is undefined. */
export function argumentFault(builtin: BuiltinFunction, args: readonly unknown[]): RexxError | undefined {
  const { name, parameters } = builtin;
  const fault = (id: '40.3' | '40.4' | '40.5', what: string): RexxError =>
    new RexxError(id, `${what}; the form is ${signature(builtin)}`);
  if (args.length > parameters.length && parameters.at(-1)?.presence !== 'repeated') {
    return fault('40.4', `${name} has too many arguments`);
  }
  if (args.length <= parameters.findLastIndex(({ presence }) => presence !== 'optional')) {
    return fault('40.3', `${name} has too few arguments`);
  }
  const gap = args.findIndex(
    (arg, i) => arg === undefined && parameterAt(builtin, i).parameter.presence !== 'optional',
  );
  return gap < 0 ? undefined : fault('40.5', `argument ${gap + 1} of ${name} cannot be omitted`);
}
