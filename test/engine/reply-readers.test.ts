import { expect, test } from 'vitest';
import { isReplyCommand, mayHoldReply, RECORDED_REPLY, replyIdIn, replyIn } from '../../src/engine/api/reply-forms.js';
import { Secrets } from '../../src/engine/commands/secrets.js';
import { call, rig } from './rig.js';

const no = undefined;

function shown(command) {
  const secrets = new Secrets({ entries: () => [], set() {}, delete() {} });
  secrets.note({ system: 'PRD1', replyId: '01', text: 'PASSWORD?' }, true);
  secrets.note({ system: 'TST1', replyId: '01', text: 'DEVICE?' }, false);
  return secrets.inCommand(command, 'PRD1')?.shown.replace('SUPPRESSED', '#');
}

/** What an exec that waits on request 01 is given. */
async function taken(command) {
  const { engine, type } = await rig();
  const asked = call(engine.openSession('EXEC'), 'wtor', { text: 'GO?' });
  type(command);
  return asked.result;
}

test.each(
  [
    // The command; its text for the check of a reply, in a log and for an exec; and how it is shown if secret.
    ['R 01,U', 'U', 'U', 'U', 'R 01,#'],
    ['reply 1,u', 'u', 'u', 'u', 'reply 1,#'],
    ["R 01,'A B'", "'A B'", "'A B'", 'A B', 'R 01,#'],
    ['R  01 ,U', 'U', 'U', 'U', 'R  01,#'],
    ['R 01 U', 'U', 'U', 'U', 'R 01,#'],
    ['R 01,,U', 'U', ',U', ',U', 'R 01,#'],
    ['R 01', '', '', '', 'R 01,#'],
    ['R 01U', 'U', 'U', no, 'R 01,#'],
    [' R 01,U', 'U', no, 'U', ' R 01,#'],
    ['R\t01,U', 'U', no, no, 'R\t01,#'],
    ['R01,U', 'U', no, no, 'R01,#'],
    ['/R 01,U', 'U', no, no, '/R 01,#'],
    ['/ 1,U', 'U', no, no, '/ 1,#'],
    ['1,U', 'U', no, 'U', '1,#'],
    ['1 U', 'U', no, no, '1,#'],
    ['01U', 'U', no, no, '01,#'],
    ['011234', '', no, no, '01,#'],
    ['R 011234,U', 'U', 'U', no, no],
    ['R 02,U', 'U', 'U', no, no],
    ['RO PRD1,R 01,U', 'U', no, no, 'RO PRD1,R 01,#'],
    ['/ROUTE T=5,*ALL,1,U', 'U', no, no, '/ROUTE T=5,*ALL,1,#'],
    ['RO TST1,R 01,U', 'U', no, no, no],
    ['RO,PRD1,R 01,U', no, no, no, 'RO,PRD1,R 01,#'],
    ['/ RO PRD1,R 01,U', no, no, no, '/ RO PRD1,R 01,#'],
    ["RO PRD1,'R 01,U'", no, no, no, "RO PRD1,'R 01,#"],
    ['RO T=5,1,U', no, no, no, 'RO T=5,1,#'],
    ['.RCMD PRD1 R 01,U', 'U', no, 'U', '.RCMD PRD1 R 01,#'],
    ["XDI  RCMD PRD1 'R 01,U'", 'U', no, 'U', "XDI  RCMD PRD1 'R 01,#"],
    ['F XDI,RCMD PRD1,1,U', 'U', no, 'U', 'F XDI,RCMD PRD1,1,#'],
    [".RCMD PRD1 'R 01,U", no, no, no, ".RCMD PRD1 'R 01,#"],
    ['RO (PRD1,PRD2),R 01,U', 'U', no, no, 'RO (PRD1,PRD2),R 01,#'],
    ['RO (PRD1,2ND),R 01,U', 'U', no, no, 'RO (PRD1,2ND),R 01,#'],
    ['.RCMD PRD1 /R 01,U', 'U', no, no, '.RCMD PRD1 /R 01,#'],
    [".RCMD PRD1 'RO PRD2,R 01,U'", 'U', no, no, ".RCMD PRD1 'RO PRD2,R 01,#"],
    ['.RCMD PRD1 RO TST1,R 01,U', 'U', no, no, no],
    [".RCMD PRD1 '.RCMD PRD1 ''1,U'''", no, no, 'U', ".RCMD PRD1 '.RCMD PRD1 ''1,#"],
    ['R U', no, no, no, no],
    ['REP 01,U', no, no, no, no],
    ['RO PRD1,D T', no, no, no, no],
    ['D R,L', no, no, no, no],
  ].map(([command, ...readings]) => ({ command, readings })),
)('$command', async ({ command, readings }) => {
  const logged = RECORDED_REPLY.exec(command)?.[2];
  expect([replyIn(command)?.text, logged, await taken(command), shown(command)]).toEqual(readings);
});

test.each([
  ['R 08,U', 8, {}],
  ['/08U', 8, {}],
  ['ro prd2,R 08,U', no, { routedTo: 'PRD2' }],
  ['RO T=5,(A,B),8,U', no, { routedTo: '(A,B)' }],
  ['.rcmd prd2 R 08,U', no, { givenTo: 'PRD2' }],
  ["MODIFY XDI,RCMD A,'RO B,R 08,U'", no, { givenTo: 'A', routedTo: 'B' }],
])('where %s goes', (command, idWithoutSystem, systems) => {
  expect(replyIn(command)).toEqual({ id: 8, text: 'U', ...systems });
  expect(replyIdIn(command)).toBe(idWithoutSystem);
});

test.each([
  ['R 01,U', true, true],
  [' reply 1', true, true],
  ['R01,U', false, true],
  ['1,U', false, true],
  ['/R 01,U', false, true],
  ['R PASSWORD', false, true],
  ['RO (A,B),R 01,U', false, true],
  [".RCMD A 'R 01,U'", false, true],
  ['RCMD A R 01,U', false, true],
  ['RO A,D T', false, false],
  ['.RCMD A D R,L', false, false],
  ['RESET A', false, false],
])('typed at a terminal, %s is a REPLY command: %s, and is kept out of the history: %s', (line, ...expected) => {
  expect([isReplyCommand(line), mayHoldReply(line)]).toEqual(expected);
});
