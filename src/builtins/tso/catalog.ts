/** Commands that list and delete. Execs parse these listings by position, so the layouts are TSO's. */
import { toBytes, upper } from '../../interpreter/bytes.js';
import type { DdPart } from '../machine.js';
import { CommandFailure, type CommandCall, type TsoCommand } from './command.js';
import { allDataSetNames, membersOf, requireDataSet, type DataSet } from './data-sets.js';
import { itemsOf, Keywords, splitOperands, unquote } from './operands.js';
import { TEXT_FORMAT } from './session.js';

/** The volume that every data set is reported to be on. */
export const VOLUME = 'LOCAL';

const NOT_FOUND = 8;

/** Does `act` for each data set that the first operand names, and gives the highest return code. */
function forEachDataSet(names: string | undefined, call: CommandCall, act: (dataSet: DataSet) => number): number {
  const operands = itemsOf(names ?? '()');
  if (operands.length === 0) throw new CommandFailure('IKJ56701I The command needs the name of a data set');
  return Math.max(...operands.map((operand) => requireDataSet(operand, call.session)).map(act));
}

const deleteCommand: TsoCommand = {
  names: ['DELETE', 'DEL'],
  failureCode: 12,
  run(text, call) {
    const [names, ...rest] = splitOperands(text);
    // None of these changes anything here, but a word that is not among them may be a second name, typed unbracketed.
    new Keywords(rest, ['PURGE', 'NOPURGE', 'SCRATCH', 'NONVSAM', 'ERASE', 'NOERASE']);
    return forEachDataSet(names, call, ({ fullName, member, path, exists }) => {
      if (!exists) {
        call.complain(`IDC3012I ENTRY ${fullName} NOT FOUND`);
        return NOT_FOUND;
      }
      call.session.machine.disk.remove(path);
      call.session.formats.delete(path);
      call.complain(member ? `IDC0549I MEMBER ${member} DELETED` : `IDC0550I ENTRY (A) ${fullName} DELETED`);
      return 0;
    });
  },
};

const listDataSetCommand: TsoCommand = {
  names: ['LISTDS', 'LISTD'],
  failureCode: 12,
  run(text, call) {
    const [names, ...rest] = splitOperands(text);
    const options = new Keywords(rest, ['MEMBERS', 'STATUS', 'HISTORY', 'LABEL']);
    return forEachDataSet(names, call, (dataSet) => {
      call.print(dataSet.name);
      if (dataSet.organization === undefined || !dataSet.exists) {
        call.complain(`IKJ58503I Data set ${dataSet.fullName} is not in the catalog`);
        return NOT_FOUND;
      }
      const { recfm, lrecl, blksize } = call.session.formats.get(dataSet.home) ?? TEXT_FORMAT;
      call.print('--RECFM-LRECL-BLKSIZE-DSORG');
      call.print(`  ${recfm.padEnd(6)}${String(lrecl).padEnd(6)}${String(blksize).padEnd(8)}${dataSet.organization}`);
      call.print('--VOLUMES--');
      call.print(`  ${VOLUME}`);
      if (options.has('MEMBERS') && dataSet.organization === 'PO') {
        call.print('--MEMBERS--');
        for (const member of membersOf(dataSet, call.session.machine.disk)) call.print(`  ${member}`);
      }
      return 0;
    });
  },
};

const listCatalogCommand: TsoCommand = {
  names: ['LISTCAT', 'LISTC'],
  failureCode: 12,
  run(text, { session, print, complain }) {
    const options = new Keywords(splitOperands(text), ['LEVEL', 'LVL', 'ENTRIES', 'NAME', 'NONVSAM']);
    const entries = options.values('ENTRIES').map((name) => requireDataSet(name, session).name);
    const [level = session.prefix] = options.values('LEVEL', 'LVL').map((name) => upper(unquote(name)));
    const isAtLevel = (name: string): boolean => {
      const qualifiers = name.split('.');
      return level === '' || level.split('.').every((wanted, i) => wanted === qualifiers[i] || wanted === '*');
    };
    const names = allDataSetNames(session).filter(entries.length > 0 ? (name) => entries.includes(name) : isAtLevel);
    for (const name of names) print(`NONVSAM ------- ${name}`);
    const missing = entries.length > 0 || names.length > 0 ? entries.filter((name) => !names.includes(name)) : [level];
    for (const name of missing) complain(`IDC3012I ENTRY ${name} NOT FOUND`);
    return missing.length > 0 ? 4 : 0;
  },
};

/** The name by which LISTALC and LISTDSI know a part of an allocation. */
export function nameOf(part: DdPart): string {
  if (part.kind === 'file') return part.dataSet ?? toBytes(part.path);
  return { dummy: 'NULLFILE', terminal: 'TERMFILE', lines: 'INSTREAM' }[part.kind];
}

const listAllocationsCommand: TsoCommand = {
  names: ['LISTALC', 'LISTA'],
  failureCode: 12,
  run(text, { session, print }) {
    const hasStatus = new Keywords(splitOperands(text), ['STATUS', 'SYSNAMES', 'HISTORY', 'MEMBERS']).has('STATUS');
    if (hasStatus) print('--DDNAME---DISP--');
    for (const [ddName, { parts, isDeleted }] of session.allocations) {
      parts.forEach((part, index) => {
        const label = index === 0 ? ddName : '';
        if (!hasStatus) print(nameOf(part));
        else if (part.kind !== 'file') print(`${nameOf(part)}  ${label}`);
        else [nameOf(part), `  ${label.padEnd(9)}${isDeleted ? 'DELETE' : 'KEEP'}`].forEach((line) => print(line));
      });
    }
    return 0;
  },
};

export const catalogCommands = [deleteCommand, listDataSetCommand, listCatalogCommand, listAllocationsCommand];
