/** Function calls and CALL. A name is a label, else a built-in function, else an external routine. */
import { RexxError } from '../errors.js';
import { argumentFault, parameterAt, type BuiltinFunction } from '../functions.js';
import { DEFAULT_NUMERIC } from '../numbers/numeric.js';
import { unchanged } from '../parameters.js';
import { callExternal, noResult } from '../runtime/calls.js';
import { fail } from '../runtime/operations.js';
import { textOf } from '../strings/byte-range.js';
import type { Invocation } from '../syntax/tree.js';
import { text } from '../value.js';
import { commaList, type Code } from './code.js';
import { constantResult } from './constant-calls.js';
import type { Emitter, Operand } from './emitter.js';
import { evaluate, evaluateResult } from './expressions.js';
import { asValue, constant } from './operands.js';
import { asBytes, evaluateForReading } from './ranges.js';

type CalledAs = 'FUNCTION' | 'SUBROUTINE';
type Operands = readonly (Operand | undefined)[];

export function callFunction(out: Emitter, invocation: Invocation): Operand {
  const { operand, mayBeAbsent } = invoke(out, invocation, 'FUNCTION');
  if (mayBeAbsent) out.line`if (${operand.code} === undefined) ${noResult}(${invocation.name});`;
  return operand;
}

export function callRoutine(out: Emitter, invocation: Invocation): void {
  const { code } = invoke(out, invocation, 'SUBROUTINE').operand;
  if (out.mode === 'traced') out.line`if (${code} !== undefined) x.tracer.value('>>>', ${code});`;
  out.line`${out.write('RESULT', code)};`;
  out.setReserved('.RESULT', code);
}

/** The built-in function that is called, unless a label of that name hides it. */
export function builtinOf(out: Emitter, invocation: Invocation): BuiltinFunction | undefined {
  return callsLabel(out, invocation) ? undefined : out.scope.image.functions.get(invocation.name);
}

function callsLabel(out: Emitter, { name, quoted }: Invocation): boolean {
  return !quoted && out.scope.image.program.unit.labels.has(name);
}

function invoke(out: Emitter, invocation: Invocation, calledAs: CalledAs): { operand: Operand; mayBeAbsent: boolean } {
  const { js, scope } = out;
  const builtin = builtinOf(out, invocation);
  if (builtin) return { operand: callBuiltin(out, builtin, invocation, 'any', calledAs), mayBeAbsent: builtin.waits };
  const { name, args } = invocation;
  const first = out.registers;
  const evaluateArgument = calledAs === 'FUNCTION' ? evaluate : evaluateResult;
  const operands = args.map((argument) => argument && evaluateArgument(out, argument));
  const values = out.array(operands.map((operand) => (operand ? asValue(out, operand) : js`undefined`)));
  if (callsLabel(out, invocation)) {
    out.setSigl();
    out.suspend(first, enter(out, js`${scope.routine(name)}.call(x, f, ${values}, f.settings)`));
  } else out.suspend(first, js`return ${callExternal}(x, ${name}, ${values}, ${calledAs});`);
  return { operand: out.result(first, js`f.result`, 'any'), mayBeAbsent: true };
}

/** @param type What `run` gives, if that is wanted as it is. With `any`, the operand is a value. */
export function callBuiltin(
  out: Emitter,
  builtin: BuiltinFunction,
  { args, commas }: Invocation,
  type: 'any' | 'bytes' | 'boolean',
  calledAs: CalledAs = 'FUNCTION',
): Operand {
  const { js } = out;
  const first = out.registers;
  if (!builtin.readsOnly && !out.readsClock) {
    out.line`f.clauseTime = undefined;`;
    out.readsClock = true;
  }
  const operands = args.map((argument, index) => {
    if (!argument) return undefined;
    if (out.inlines && builtin.parameters[index]?.takesRange)
      return evaluateForReading(out, argument, args.slice(index + 1));
    return calledAs === 'FUNCTION' ? evaluate(out, argument) : evaluateResult(out, argument);
  });
  const known = out.inlines && type !== 'boolean' ? constantResult(builtin, operands) : undefined;
  if (known !== undefined) return constant(out, known);
  const call = builtinCall(out, builtin, operands, commas);
  if (!builtin.readsOnly) out.held.forget();
  if (builtin.givesRange && type === 'any') return out.result(first, js`${textOf}(${call})`, 'string');
  if (!builtin.waits) return out.result(first, call, type);
  out.await(first, call);
  return out.result(first, js`f.result`, 'any');
}

/** One call in this many goes through the exec's loop, which keeps the JavaScript stack short. */
const DIRECT_CALLS = 32;

/**
 * Pushes the frame of an internal routine. The shortcut then runs the routine's code itself, and goes straight on if
 * that returns. All is in the frames by then, so in any other event it leaves the rest to the exec's loop.
 */
function enter(out: Emitter, frame: Code): Code {
  if (!out.inlines) return out.js`return ${frame};`;
  return out.js`t = ${frame};
    if (--x.fuel <= 0 || t.depth % ${DIRECT_CALLS} === 0) return;
    t.region.run(x, t);
    if (x.frame !== f || x.fuel <= 0) return;`;
}

function builtinCall(out: Emitter, builtin: BuiltinFunction, operands: Operands, commas = 0): Code {
  const { js } = out;
  const fault = argumentFault(builtin, operands);
  if (fault) return js`${fail}(${fault.id}, ${fault.detail})`;
  const converted = operands.map((operand, index) => operand && argument(out, builtin, index, operand));
  const args = builtin.parameters.map(({ presence, whenEmpty }, index) =>
    presence === 'repeated'
      ? out.array(converted.slice(index) as Code[])
      : (converted[index] ?? js`${index <= commas ? whenEmpty : undefined}`),
  );
  return js`${builtin.run}(${commaList([...args, js`x`])})`;
}

function argument(out: Emitter, builtin: BuiltinFunction, index: number, operand: Operand): Code {
  const { js } = out;
  const { parameter, site } = parameterAt(builtin, index);
  const { convert, unchangedFrom } = parameter;
  if (convert === text) return asBytes(out, operand);
  if (operand.constant !== undefined && !parameter.usesNumeric) {
    try {
      return js`${convert(operand.constant, site, DEFAULT_NUMERIC)}`;
    } catch (error) {
      // A bad constant is an error only if the call is reached.
      if (!(error instanceof RexxError)) throw error;
    }
  }
  const value = asValue(out, operand);
  if (convert === unchanged) return value;
  const general = js`${convert}(${value}, ${site}, n)`;
  if (unchangedFrom === undefined || !out.takesShortcuts) return general;
  return js`typeof ${value} === 'number' && ${value} >= ${unchangedFrom} ? ${value} : ${general}`;
}
