/**
 * Variables that are read and never set. Rexx gives such a variable its own name as a value, and commands and functions
 * set variables by name, so this check holds back wherever the exec may mean either.
 */
import { didYouMean } from '../../../engine/suggest.js';
import { upper } from '../../../interpreter/bytes.js';
import type { Expression, Invocation, Variable } from '../../../interpreter/syntax/tree.js';
import { refusalOf } from './calls.js';
import { commandOf, isVariable, keyOf, keysSetBy, type ExaminedClause, type Section, type Subject } from './subject.js';

const SPECIAL_VARIABLES = ['RC', 'RESULT', 'SIGL'];
/** Services of z/OS that set variables which the exec need not name. */
const SETS_UNNAMED_VARIABLES = /^\s*(?:ISPEXEC|ISREDIT|SYSCALLS?|SDSF|ISFCALLS|DSNREXX|IRRXUTIL|IPCS|BPXWDYN)\b/;
/** Not a value that any function takes for an option. */
const NO_OPTION = '\0\0';

export function checkUnsetVariables(subject: Subject): void {
  if (subject.clauses.some((clause) => setsAnyVariable(subject, clause))) return;
  const setBySection = new Map(subject.sections.map((section) => [section, keysSetIn(section)]));
  const set = new Set([...setBySection.values()].flatMap((keys) => [...keys]));
  const mayBeSetByName = namedVariables(subject);
  const reported = new Set<string>();

  for (const [section, setHere] of setBySection) {
    const isHidden = hiddenFrom(subject, section, setHere);
    for (const clause of section.clauses) {
      for (const node of clause.nodes) {
        if (!isVariable(node)) continue;
        const key = keyOf(node);
        if (reported.has(key) || (set.has(key) && !isHidden(key)) || mayBeSetByName(key)) continue;
        const hint = set.has(key) ? '' : didYouMean(key, set);
        if (hint === '' && isUsedAsWord(subject, clause, node)) continue;
        reported.add(key);
        const fault = set.has(key) ? `is neither set nor exposed in ${section.labels[0] ?? 'this'}` : 'is never set';
        subject.report(node, 'warning', `${key} ${fault}, so its value is its own name${hint}`);
      }
    }
  }
}

function keysSetIn({ clauses }: Section): Set<string> {
  return new Set(clauses.flatMap(({ instruction }) => keysSetBy(instruction)));
}

function setsAnyVariable(subject: Subject, { instruction, nodes }: ExaminedClause): boolean {
  if (instruction.kind === 'interpret') return true;
  const isCommand = instruction.kind === 'command' || instruction.kind === 'address';
  return nodes.some((node) => {
    if (node.kind === 'literal') return isCommand && SETS_UNNAMED_VARIABLES.test(upper(node.value));
    if (node.kind !== 'invocation') return isCommand && isVariable(node) && SETS_UNNAMED_VARIABLES.test(node.name);
    const [name, value, pool] = node.args;
    if (subject.builtinOf(node)?.name !== 'VALUE') return SETS_UNNAMED_VARIABLES.test(node.name);
    return name?.kind !== 'literal' && value !== undefined && pool === undefined;
  });
}

/** Tells whether a command or a function may set a variable, going by the names that the exec passes to them. */
function namedVariables(subject: Subject): (key: string) => boolean {
  const names = new Set(SPECIAL_VARIABLES);
  const add = (name: string): void => void names.add(name).add(`${name.split('.', 1)[0]}.`);
  for (const { instruction, nodes } of subject.clauses) {
    const isCommand = commandOf(instruction) !== undefined;
    for (const node of nodes) {
      if (node.kind === 'stem' && isCommand) add(node.name);
      if (node.kind === 'invocation') namesPassedTo(subject, node).forEach(add);
      if (node.kind !== 'literal') continue;
      // A command may be put together long before it is issued.
      for (const [, name = ''] of upper(node.value).matchAll(/\b(?:STEM|VAR)[ (]+([\w@#$!?.]+)/g)) add(name);
    }
  }
  const listsDataSets = subject.invocations.some(({ name }) => name === 'LISTDSI');
  // Without a period, a stem name is the start of numbered variables: LINE1, LINE2.
  return (key) => names.has(key) || names.has(key.replace(/\d+$/, '')) || (listsDataSets && key.startsWith('SYS'));
}

function namesPassedTo(subject: Subject, invocation: Invocation): string[] {
  const parameters = subject.builtinOf(invocation)?.parameters;
  return invocation.args.flatMap((argument, index) => {
    if (argument === undefined || (parameters && !/stem|name|symbol/.test(parameters[index]?.name ?? ''))) return [];
    if (argument.kind === 'literal') return [upper(argument.value).trim()];
    return argument.kind === 'stem' ? [argument.name] : [];
  });
}

/** Tells whether PROCEDURE keeps a variable from a routine that does not set it. */
function hiddenFrom(subject: Subject, section: Section, setHere: ReadonlySet<string>): (key: string) => boolean {
  const first = section.clauses[0]?.instruction;
  if (first?.kind !== 'procedure' || first.variables.some(({ indirect }) => indirect)) return () => false;
  const exposed = new Set(first.variables.map(({ variable }) => keyOf(variable)));
  // A routine that this one calls may set its variables for it.
  const callsRoutines = section.clauses.some(
    ({ instruction, nodes }) =>
      instruction.kind === 'signal' || nodes.some((node) => node.kind === 'invocation' && subject.routineOf(node)),
  );
  return (key) => !callsRoutines && !exposed.has(key) && !setHere.has(key);
}

/** Commands, options and keywords are often written without quotes: `DATE(S)`, `SYSVAR(SYSUID)`. */
function isUsedAsWord(subject: Subject, { instruction, nodes }: ExaminedClause, variable: Variable): boolean {
  if (commandOf(instruction) !== undefined) return true;
  return nodes.some((node: Expression) => {
    const index = node.kind === 'invocation' ? node.args.indexOf(variable) : -1;
    const builtin = node.kind === 'invocation' && index >= 0 ? subject.builtinOf(node) : undefined;
    if (!builtin || index >= builtin.parameters.length) return false;
    return refusalOf(builtin, index, variable.name) === undefined && refusalOf(builtin, index, NO_OPTION) !== undefined;
  });
}
