import { upper } from '../../interpreter/bytes.js';
import type { Context } from '../../interpreter/context.js';
import { defineFunction } from '../../interpreter/functions.js';
import { optional, string } from '../../interpreter/parameters.js';
import type { Value } from '../../interpreter/value.js';
import { settleFiles } from '../files/open-file.js';
import { localTime, ordinalDate } from '../standard/local-time.js';
import { nameOf, VOLUME } from './catalog.js';
import { findDataSet, membersOf, type DataSet } from './data-sets.js';
import { sessionResource, TEXT_FORMAT, type RecordFormat, type Session } from './session.js';

export const sysdsnFunction = defineFunction({
  name: 'SYSDSN',
  parameters: [optional(string('dsname'))],
  summary: 'OK if a data set or member exists, else the reason, such as DATASET NOT FOUND.',
  run(operand = '', context) {
    const name = operand.trim();
    if (name === '') return 'MISSING DATASET NAME';
    const dataSet = findDataSet(name, context.use(sessionResource));
    if (!dataSet) return `INVALID DATASET NAME, ${upper(name)}`;
    if (!dataSet.isConfined) return 'PROTECTED DATASET';
    if (dataSet.organization === undefined) return 'DATASET NOT FOUND';
    if (dataSet.exists) return 'OK';
    return dataSet.organization === 'PO' ? 'MEMBER NOT FOUND' : 'MEMBER SPECIFIED, BUT DATASET IS NOT PARTITIONED';
  },
});

/** LISTDSI's reason codes. */
const REASON = { badOperand: 1, notAllocated: 2, notOnDisk: 3, notCatalogued: 5, notFound: 24 };
const TRACK_BYTES = 56_664;

type Facts = Record<string, Value>;

export const listdsiFunction = defineFunction({
  name: 'LISTDSI',
  parameters: [string('operands')],
  summary: 'Describes a data set, or with FILE a DD name, in variables such as SYSDSORG. Gives 0, or 16 and SYSREASON.',
  run(operands, context) {
    const [name = '', ...options] = upper(operands).trim().split(/ +/);
    const session = context.use(sessionResource);
    const facts = options.includes('FILE') ? ofFile(name, session, context) : ofDataSet(name, session, context);
    for (const [variable, value] of Object.entries(facts)) context.variables.set(variable, value);
    return facts.SYSREASON === '0000' ? 0 : 16;
  },
});

function outcome(reason: number, message: string): Facts {
  return { SYSREASON: String(reason).padStart(4, '0'), SYSMSGLVL1: message, SYSMSGLVL2: '' };
}

function ofFile(ddName: string, session: Session, context: Context): Facts {
  const allocation = session.allocations.get(ddName);
  const part = allocation?.parts[0];
  if (!allocation || !part) return outcome(REASON.notAllocated, `IKJ58400I File ${ddName} is not allocated`);
  if (part.kind !== 'file') return outcome(REASON.notOnDisk, `IKJ58400I File ${ddName} is not on a disk`);
  if (part.dataSet !== undefined) return ofDataSet(`'${part.dataSet}'`, session, context);
  return describe(nameOf(part), part.path, allocation.format, session, context);
}

function ofDataSet(operand: string, session: Session, context: Context): Facts {
  const dataSet = findDataSet(operand, session);
  if (!dataSet?.isConfined) return outcome(REASON.badOperand, `IKJ56709I ${operand} is not a usable data set name`);
  const { name, home, organization } = dataSet;
  if (!organization) return outcome(REASON.notCatalogued, `IKJ58400I Data set ${name} is not in the catalog`);
  return { ...describe(name, home, session.formats.get(home), session, context), ...directoryOf(dataSet, session) };
}

function directoryOf(dataSet: DataSet, session: Session): Facts {
  if (dataSet.organization !== 'PO') return {};
  const count = membersOf(dataSet, session.machine.disk).length;
  return { SYSMEMBERS: count, SYSADIRBLK: 'NO_LIM', SYSUDIRBLK: 'N/A', SYSDSSMS: 'LIBRARY' };
}

function describe(
  name: string,
  path: string,
  format: RecordFormat | undefined,
  session: Session,
  context: Context,
): Facts {
  settleFiles();
  const stats = session.machine.disk.stat(path);
  if (!stats) return outcome(REASON.notFound, `IKJ58400I ${name} does not exist`);
  const { recfm, lrecl, blksize } = format ?? TEXT_FORMAT;
  const tracks = Math.max(1, Math.ceil(stats.size / TRACK_BYTES));
  return {
    ...outcome(0, ''),
    SYSDSNAME: name,
    SYSDSORG: stats.isDirectory() ? 'PO' : 'PS',
    SYSRECFM: recfm,
    SYSLRECL: lrecl,
    SYSBLKSIZE: blksize,
    SYSKEYLEN: 0,
    SYSVOLUME: VOLUME,
    SYSUNIT: 'SYSDA',
    SYSUNITS: 'TRACK',
    SYSALLOC: tracks,
    SYSUSED: tracks,
    SYSPRIMARY: tracks,
    SYSSECONDS: 0,
    SYSEXTENTS: 1,
    SYSCREATE: ordinalDate(localTime(context.clock, stats.birthtimeMs || stats.mtimeMs)),
    SYSREFDATE: ordinalDate(localTime(context.clock, Math.max(stats.atimeMs, stats.mtimeMs))),
    SYSEXDATE: 0,
    SYSPASSWORD: 'NONE',
    SYSRACFA: 'NONE',
    SYSDSSMS: 'SEQ',
    SYSMEMBERS: '',
    SYSADIRBLK: '',
    SYSUDIRBLK: '',
  };
}
