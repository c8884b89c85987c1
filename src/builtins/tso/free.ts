import { fromBytes, toBytes } from '../../interpreter/bytes.js';
import { quoted } from '../../interpreter/errors.js';
import { free } from './allocate.js';
import { CommandFailure, type TsoCommand } from './command.js';
import { requireDataSet } from './data-sets.js';
import { Keywords, splitOperands, unquote } from './operands.js';
import { pathsOf, type Session } from './session.js';

// prettier-ignore
const KEYWORDS = [
  'FILE', 'DATASET', 'DSNAME', 'DDNAME', 'PATH', 'PATHDISP', 'ALL', 'KEEP', 'CATALOG', 'UNCATALOG', 'DELETE',
  'SYSOUT', 'HOLD', 'NOHOLD', 'DEST', 'OUTDES', 'SPIN',
] as const;

export const freeCommand: TsoCommand = {
  names: ['FREE', 'UNALLOC'],
  failureCode: 12,
  run(text, { session, complain }) {
    const operands = new Keywords(splitOperands(text), KEYWORDS);
    const requests = requestsOf(operands, session);
    const [pathDisposition] = operands.words('PATHDISP');
    const isDeleted = operands.has('DELETE') || pathDisposition === 'DELETE';
    const overrides = isDeleted || pathDisposition === 'KEEP' || operands.has('KEEP', 'CATALOG');
    const unknown = requests.filter(({ ddNames }) => ddNames.length === 0);
    for (const name of requests.flatMap(({ ddNames }) => ddNames)) {
      free(name, session, overrides && !session.allocations.get(name)?.isTemporary ? isDeleted : undefined);
    }
    for (const { what } of unknown) complain(`IKJ56247I ${what} was not freed, as it is not allocated`);
    return unknown.length > 0 ? 12 : 0;
  },
};

interface Request {
  readonly what: string;
  readonly ddNames: readonly string[];
}

function requestsOf(operands: Keywords<(typeof KEYWORDS)[number]>, session: Session): Request[] {
  const allocated = [...session.allocations];
  const file = (name: string): Request => ({
    what: `File ${quoted(name)}`,
    ddNames: session.allocations.has(name) ? [name] : [],
  });
  const holding = (what: string, path: string): Request => ({
    what,
    ddNames: allocated
      .filter(([, dd]) => pathsOf(dd).some((held) => held === path || held.startsWith(`${path}/`)))
      .map(([name]) => name),
  });
  if (operands.has('ALL')) {
    return allocated
      .filter(([name, dd]) => !dd.open && !session.machine.settings.dds?.has(name))
      .map(([name]) => file(name));
  }
  const dataSets = operands.values('DATASET', 'DSNAME').map((name) => requireDataSet(name, session));
  const paths = operands.values('PATH').map((path) => session.machine.resolve(fromBytes(unquote(path))));
  const requests = [
    ...operands.words('FILE', 'DDNAME').map(file),
    ...dataSets.map(({ fullName, path }) => holding(`Data set ${fullName}`, path)),
    ...paths.map((path) => holding(`Path ${toBytes(path)}`, path)),
  ];
  if (requests.length === 0) throw new CommandFailure('IKJ56701I FREE needs FILE(ddname), DA(name), PATH(path) or ALL');
  return requests;
}
