import { CommandFailure, type TsoCommand } from './command.js';
import { requireDataSet } from './data-sets.js';
import { Keywords, splitOperands } from './operands.js';
import { pathsOf, type Session } from './session.js';

// prettier-ignore
const KEYWORDS = [
  'ACTIVATE', 'APPLICATION', 'DATASET', 'DSNAME', 'DDNAME', 'DEACTIVATE', 'FILE', 'LIBRARY', 'RESET', 'UNCOND', 'QUIET',
] as const;

const NOTHING_ACTIVE = 4;

/** The application level alone. Requests stack, and only the newest is searched. */
export const altlibCommand: TsoCommand = {
  names: ['ALTLIB'],
  failureCode: 20,
  run(text, { session }) {
    const operands = new Keywords(splitOperands(text), KEYWORDS);
    const { applicationLibraries } = session;
    if (operands.has('DEACTIVATE')) return applicationLibraries.pop() ? 0 : NOTHING_ACTIVE;
    if (operands.has('RESET')) applicationLibraries.length = 0;
    else applicationLibraries.push(foldersOf(operands, session));
    return 0;
  },
};

function foldersOf(operands: Keywords<(typeof KEYWORDS)[number]>, session: Session): string[] {
  const named = operands.values('DATASET', 'DSNAME').map((name) => {
    const { organization, home, fullName } = requireDataSet(name, session);
    if (organization !== 'PO') throw new CommandFailure(`IKJ56228I There is no partitioned data set ${fullName}`);
    return home;
  });
  const allocated = operands.words('FILE', 'DDNAME', 'LIBRARY').flatMap((dd) => pathsOf(session.allocations.get(dd)));
  if (named.length + allocated.length > 0) return [...named, ...allocated];
  throw new CommandFailure('IKJ56701I ALTLIB ACTIVATE needs DA(name), or FILE(ddname) of a file that is allocated');
}
