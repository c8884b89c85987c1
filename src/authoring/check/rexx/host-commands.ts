/** Commands that cannot work here, as far as the text of the exec shows where they go. */
import { whyIspfServiceIsMissing, whyMissing } from '../../../builtins/missing.js';
import { whySdsfLacks } from '../../../builtins/sdsf/environment.js';
import { ispfService } from '../../../builtins/tso/ispf.js';
import { whySyscallIsMissing } from '../../../builtins/unix/syscall.js';
import { upper } from '../../../interpreter/bytes.js';
import type { Expression } from '../../../interpreter/syntax/tree.js';
import { commandOf, constantOf, keysSetBy, type Subject } from './subject.js';

/** Stands for a part of a command that only a run can tell. */
const UNKNOWN = '\0';

export function checkHostCommands(subject: Subject): void {
  if (!subject.clauses.some(({ instruction }) => commandOf(instruction))) return;
  const set = new Set(subject.clauses.flatMap(({ instruction }) => keysSetBy(instruction)));
  const reported = new Set<string>();
  const setsEnvironment = subject.clauses.some(
    ({ instruction }) => instruction.kind === 'address' && !instruction.command,
  );
  for (const [index, { clauses }] of subject.sections.entries()) {
    // A routine begins in the environment of its caller.
    let environment = index === 0 || !setsEnvironment ? 'TSO' : undefined;
    for (const { instruction } of clauses) {
      const command = commandOf(instruction);
      const named = instruction.kind === 'address' ? constantOf(instruction.environment) : environment;
      if (!command && instruction.kind === 'address') environment = named;
      if (!command || named === undefined) continue;
      const fault = faultOf(upper(named), wordsOf(command, set), subject);
      if (fault === undefined || reported.has(fault)) continue;
      reported.add(fault);
      subject.report(instruction, 'warning', fault);
    }
  }
}

/** The words of a command, up to the first that is not known. */
function wordsOf(command: Expression, set: ReadonlySet<string>): string[] {
  const textOf = (term: Expression): string =>
    term.kind === 'simple' && !set.has(term.name) ? term.name : (constantOf(term) ?? UNKNOWN);
  let [text, rest] = ['', command];
  for (; rest.kind === 'binary' && (rest.operator === ' ' || rest.operator === '||'); rest = rest.left) {
    text = (rest.operator === ' ' ? ' ' : '') + textOf(rest.right) + text;
  }
  const words = upper(textOf(rest) + text).match(/[^\s(]+/g) ?? [];
  const unknown = words.findIndex((word) => word.includes(UNKNOWN));
  return unknown < 0 ? words : words.slice(0, unknown);
}

function faultOf(environment: string, [verb, ...operands]: readonly string[], subject: Subject): string | undefined {
  const whole = whyMissing('environment', environment) ?? whyNotPrepared(environment, subject);
  if (whole !== undefined || verb === undefined) return withoutId(whole);
  if (verb === 'ISPEXEC' && (environment === 'TSO' || environment === 'ISPEXEC'))
    return faultOf(verb, operands, subject);
  switch (environment) {
    case 'TSO':
      return subject.surroundings.members.has(verb) ? undefined : withoutId(whyMissing('command', verb));
    case 'ISPEXEC':
      return ispfService(verb, operands.join(' ')) ? undefined : withoutId(whyIspfServiceIsMissing(verb));
    case 'SYSCALL':
      return withoutId(whySyscallIsMissing(verb));
    case 'SDSF':
      return withoutId(whySdsfLacks(verb, operands[0]));
    default:
      return undefined;
  }
}

function whyNotPrepared(environment: string, { clauses, invocations }: Subject): string | undefined {
  if (environment === 'SDSF' && !invocations.some(({ name }) => name === 'ISFCALLS')) {
    return "ADDRESS SDSF needs ISFCALLS('ON') first, which this exec does not call";
  }
  if (environment === 'CONSOLE' && !clauses.some(({ literals }) => literals.some((text) => /\bACT/i.test(text)))) {
    return 'ADDRESS CONSOLE needs the TSO command CONSOLE ACTIVATE first, which this exec does not issue';
  }
  return undefined;
}

/** A finding has no message id. */
export function withoutId(message: string | undefined): string | undefined {
  return message?.replace(/^XDI\d{3}[A-Z] /, '');
}
