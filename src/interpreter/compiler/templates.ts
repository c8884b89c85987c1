/** PARSE. Each template is unrolled into searches and slices. */
import { lower, upper, wordEnd, wordStart } from '../bytes.js';
import { tsoWordEnd, tsoWordStart } from '../dialect/tso-strings.js';
import { fieldValue } from '../numbers/parse.js';
import { describeNumeric, describeSource, VERSION } from '../runtime/identity.js';
import { neededCount, pull, type Need } from '../runtime/operations.js';
import { indexOf, slice } from '../string-access.js';
import { toLower, toUpper } from '../strings/letter-case.js';
import { sizeOf, textBetween } from '../strings/reading.js';
import { skipBlanks, skipWord } from '../strings/words.js';
import type { InstructionOf, ParseSource, TemplateItem, Variable } from '../syntax/tree.js';
import { text } from '../value.js';
import type { Code } from './code.js';
import type { Emitter, Operand } from './emitter.js';
import { evaluate, evaluateResult } from './expressions.js';
import { asString, asValue, constant, lengthCode } from './operands.js';
import { evaluateForReading } from './ranges.js';
import { assignVariable, readVariable } from './variables.js';

type Receiver = Extract<TemplateItem, { kind: 'target' | 'placeholder' }>;
type Trigger = Exclude<TemplateItem, Receiver>;

const POSITION: Need = { id: '26.4', subject: 'a position in a template' };

const receives = (item: TemplateItem): item is Receiver => item.kind === 'target' || item.kind === 'placeholder';

export function parse(out: Emitter, { source, templates, letterCase, caseless }: InstructionOf<'parse'>): void {
  (templates.length > 0 ? templates : [[]]).forEach((template, index) => {
    out.registers = 0;
    const isWords = template.every(receives);
    let subject = constant(out, '');
    if (source.kind === 'ARG') subject = argument(out, index);
    else if (index === 0) subject = read(out, source, isWords && template.length > 1 && !out.isTso);
    if (template.length === 0) return;
    // To change the case of the one word that is wanted costs less than to change the whole line.
    const word = letterCase && out.takesShortcuts ? loneWord(template) : undefined;
    if (letterCase && !word) subject = inCase(out, subject, letterCase);
    if (isWords) wordsOnly(out, subject, template);
    else withTriggers(out, subject, template, caseless);
    if (letterCase && word) assignVariable(out, word, inCase(out, readVariable(out, word), letterCase).code);
  });
}

/** The variable of a template such as `. verb .` */
function loneWord(template: readonly TemplateItem[]): Variable | undefined {
  const [item, another] = template.filter(({ kind }) => kind !== 'placeholder');
  const isLone = item?.kind === 'target' && !another && item !== template.at(-1);
  return isLone && item.variable.kind === 'simple' ? item.variable : undefined;
}

function inCase(out: Emitter, operand: Operand, letterCase: 'UPPER' | 'LOWER'): Operand {
  if (operand.type === 'bytes') {
    return out.result(0, out.js`${letterCase === 'UPPER' ? toUpper : toLower}(${operand.code})`, 'bytes');
  }
  const value = asValue(out, operand);
  const changed = out.js`${letterCase === 'UPPER' ? upper : lower}(${text}(${value}))`;
  return out.result(0, out.js`typeof ${value} === 'number' ? ${value} : ${changed}`, 'any');
}

function argument(out: Emitter, index: number): Operand {
  const value = out.newRegister();
  out.line`if (f.args.length <= ${index} || (${value} = f.args[${index}]) === undefined) ${value} = '';`;
  return { code: value, type: 'any' };
}

function read(out: Emitter, source: ParseSource, takesRange: boolean): Operand {
  const { js } = out;
  switch (source.kind) {
    case 'VAR':
      return readVariable(out, source.variable);
    case 'VALUE':
      if (!source.value) return constant(out, '');
      return takesRange && out.inlines ? evaluateForReading(out, source.value) : evaluateResult(out, source.value);
    case 'VERSION':
      return constant(out, VERSION);
    case 'SOURCE':
    case 'NUMERIC':
      return out.result(0, js`${source.kind === 'SOURCE' ? describeSource : describeNumeric}(f)`, 'string');
    case 'LINEIN':
      return evaluate(out, { kind: 'invocation', name: 'LINEIN', quoted: true, args: [], line: 1, column: 1 });
    default:
      out.await(0, source.kind === 'PULL' ? js`${pull}(x)` : js`x.terminal.readLine()`);
      return out.result(0, js`f.result ?? ''`, 'string');
  }
}

function receive(out: Emitter, receiver: Receiver, value: Code): void {
  if (receiver.kind === 'target') assignVariable(out, receiver.variable, value);
  out.trace(receiver.kind === 'target' ? '>>>' : '>.>', value);
}

/** A number is one word, and is handed on unformatted: `parse arg n .` is how routines take their arguments. */
function wordsOnly(out: Emitter, subject: Operand, receivers: readonly Receiver[]): void {
  const { js } = out;
  if (subject.type === 'bytes') {
    const bytes = out.result(0, subject.code, 'bytes').code;
    return distribute(out, receivers, bytes, js`0`, js`${sizeOf}(${bytes})`, RANGE_READERS);
  }
  const value = asValue(out, subject);
  if (receivers.length === 1) return receive(out, receivers[0] as Receiver, value);
  const mayBeNumber = subject.type !== 'string';
  if (mayBeNumber) {
    out.line`if (typeof ${value} === 'number') {`;
    // Both branches come to hold the same variables.
    out.held.inBranch(() =>
      receivers.forEach((receiver, index) => receive(out, receiver, index === 0 ? value : js`''`)),
    );
    out.line`} else {`;
  }
  const string = out.result(out.registers, asString(out, subject), 'string').code;
  distribute(out, receivers, string, js`0`, lengthCode(out, string));
  if (mayBeNumber) out.line`}`;
}

/** What generated code calls to take words from a subject. */
type Readers = Record<'findStart' | 'findEnd' | 'cut', object>;

const STRING_READERS: Readers = { findStart: wordStart, findEnd: wordEnd, cut: slice };
const TSO_READERS: Readers = { findStart: tsoWordStart, findEnd: tsoWordEnd, cut: slice };
const RANGE_READERS: Readers = { findStart: skipBlanks, findEnd: skipWord, cut: textBetween };

function isNumeric(out: Emitter, receiver: Receiver): boolean {
  if (!out.takesShortcuts || receiver.kind !== 'target' || receiver.variable.kind !== 'simple') return false;
  return out.scope.image.program.numericVariables.has(receiver.variable.name);
}

/** Gives a word each to all receivers but the last, which takes the rest. */
function distribute(
  out: Emitter,
  receivers: readonly Receiver[],
  string: Code,
  start: Code,
  end: Code,
  { findStart, findEnd, cut } = out.isTso ? TSO_READERS : STRING_READERS,
): void {
  const { js } = out;
  const needed =
    out.mode === 'traced' ? receivers.length : receivers.findLastIndex(({ kind }) => kind === 'target') + 1;
  if (needed === 0) return;
  const inUse = out.registers;
  const from = out.result(inUse, start, 'small').code;
  receivers.slice(0, needed).forEach((receiver, index) => {
    const field = cut === slice && isNumeric(out, receiver) ? fieldValue : cut;
    if (index === receivers.length - 1) return receive(out, receiver, js`${field}(${string}, ${from}, ${end})`);
    out.line`${from} = ${findStart}(${string}, ${from}, ${end});`;
    out.line`t = ${from} < ${end} ? ${findEnd}(${string}, ${from} + 1, ${end}) : ${from};`;
    receive(out, receiver, js`${field}(${string}, ${from}, t)`);
    out.line`${from} = t < ${end} ? t + 1 : t;`;
  });
  out.registers = inUse;
}

/** The registers of a template: the last match runs from `match` to `cursor`, and a section from `start` to `end`. */
interface Scan {
  readonly string: Code;
  readonly match: Code;
  readonly cursor: Code;
  readonly start: Code;
  readonly end: Code;
}

function withTriggers(out: Emitter, subject: Operand, template: readonly TemplateItem[], caseless: boolean): void {
  const string = out.result(0, asString(out, subject), 'string').code;
  const position = (): Code => out.result(out.registers, out.js`0`, 'small').code;
  const scan: Scan = { string, match: position(), cursor: position(), start: position(), end: position() };
  let receivers: Receiver[] = [];
  for (const item of template) {
    if (receives(item)) receivers.push(item);
    else {
      advance(out, scan, item, caseless);
      distribute(out, receivers, string, scan.start, scan.end);
      receivers = [];
    }
  }
  distribute(out, receivers, string, scan.cursor, lengthCode(out, string));
}

function advance(out: Emitter, { string, match, cursor, start, end }: Scan, trigger: Trigger, caseless: boolean): void {
  const { js } = out;
  const inUse = out.registers;
  const length = lengthCode(out, string);
  const operand = evaluate(out, trigger.value);
  if (trigger.kind === 'pattern') {
    const known = operand.constant === undefined ? undefined : text(operand.constant);
    const pattern = known === undefined ? out.result(inUse, asString(out, operand), 'string').code : js`${known}`;
    const width = known === undefined ? lengthCode(out, pattern) : js`${known.length}`;
    const folded = (code: Code): Code => (caseless ? js`${upper}(${code})` : code);
    const found = js`${indexOf}(${folded(string)}, ${folded(pattern)}, ${cursor})`;
    out.line`${start} = ${cursor}; t = ${width} === 0 ? -1 : ${found};`;
    out.line`if (t < 0) ${end} = ${match} = ${cursor} = ${length};`;
    out.line`else { ${end} = ${match} = t; ${cursor} = t + ${width}; }`;
  } else {
    const isCount = typeof operand.constant === 'number' && operand.constant >= 0;
    const count = isCount ? operand.code : js`${neededCount}(${asValue(out, operand)}, ${POSITION})`;
    const place = { '=': js`${count} - 1`, '+': js`${match} + ${count}`, '-': js`${match} - ${count}` };
    out.line`${start} = ${trigger.direction === '=' ? cursor : match};`;
    out.line`t = ${place[trigger.direction]}; ${match} = ${cursor} = t < 0 ? 0 : t < ${length} ? t : ${length};`;
    out.line`${end} = ${cursor} > ${start} ? ${cursor} : ${length};`;
  }
  out.registers = inUse;
}
