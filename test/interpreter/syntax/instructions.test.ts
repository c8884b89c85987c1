import { describe, expect, test } from 'vitest';
import { analyseGrammar } from '../../../scripts/grammar-decisions.js';
import { DECISIONS } from '../../../src/interpreter/syntax/decisions.js';
import { expressionsOf, walkExpression, walkInstructions } from '../../../src/interpreter/syntax/walk.js';
import { faultOf, outline, parse } from './support.js';

const nop = { kind: 'nop' };
const label = (name) => ({ kind: 'label', name });
const set = (target, value) => ({ kind: 'assignment', target, value });
const target = (variable) => ({ kind: 'target', variable });
const position = (direction, value) => ({ kind: 'position', direction, value });
const listed = (variable, indirect = false) => ({ variable, indirect });

test("the grammar passes chevrotain's validations, and `npm run grammar` has been run since it changed", () => {
  expect(DECISIONS).toEqual(analyseGrammar());
});

test.each([
  ['x =', set('X', `''`)],
  ['x += 1 * 2', set('X', '(X + (1 * 2))')],
  ['x.i ||= a b', set('X.I', '(X.I || (A _ B))')],
  ['x /= 2', set('X', '(X / 2)')],
  ['x //= 2 + 1', set('X', '(X // (2 + 1))')],
  ['x == 1', { kind: 'command', value: '(X == 1)' }],
  ['if = then', set('IF', 'THEN')],
  ['say = say', set('SAY', 'SAY')],
  ['end: nop', label('END'), nop],
  ['1.5: "a b":', label('1.5'), label('a b')],
  ['exit', { kind: 'exit' }],
  ['call f', { kind: 'call', routine: 'F[]' }],
  ['call f(1) 2,,3', { kind: 'call', routine: 'F[(1 _ 2),,3]' }],
  ['call "on" error', { kind: 'call', routine: `'on'[ERROR]` }],
  ['call on halt', { kind: 'trap', method: 'CALL', condition: 'HALT', label: 'HALT' }],
  ['signal on syntax name oops', { kind: 'trap', method: 'SIGNAL', condition: 'SYNTAX', label: 'OOPS' }],
  ['signal off novalue', { kind: 'trap', method: 'SIGNAL', condition: 'NOVALUE' }],
  ['signal value', { kind: 'signal', target: 'VALUE' }],
  ['signal value(a)b', { kind: 'signal', target: '(A || B)' }],
  ['trace ?r', { kind: 'trace', value: '?R' }],
  ['trace -3', { kind: 'trace', value: '(-3)' }],
  ['numeric digits', { kind: 'numeric', setting: 'DIGITS' }],
  ['numeric fuzz n + 1', { kind: 'numeric', setting: 'FUZZ', value: '(N + 1)' }],
  ['numeric form engineering', { kind: 'numeric', setting: 'FORM', value: 'ENGINEERING' }],
  ['iterate i', { kind: 'iterate', name: 'I' }],
  ['drop a(b) c.', { kind: 'drop', variables: [listed('A'), listed('B', true), listed('C.')] }],
  ['procedure expose expose', { kind: 'procedure', variables: [listed('EXPOSE')] }],
  ['procedure expose', { kind: 'procedure', variables: [] }],
  ['upper a b', { kind: 'upper', variables: ['A', 'B'] }],
  ['address', { kind: 'address' }],
  ['address tso(x)', { kind: 'address', environment: 'TSO', command: 'X' }],
  ['address value e f', { kind: 'address', environment: '(E _ F)' }],
  [
    `address system 'ls' with error normal input fifo '' output append stem out.`,
    {
      kind: 'address',
      environment: 'SYSTEM',
      command: `'ls'`,
      connection: {
        error: { kind: 'NORMAL' },
        input: { kind: 'FIFO', name: `''`, append: false },
        output: { kind: 'STEM', stem: 'OUT.', append: true },
      },
    },
  ],
  [
    'arg a,,b',
    {
      kind: 'parse',
      caseless: false,
      letterCase: 'UPPER',
      source: { kind: 'ARG' },
      templates: [[target('A')], [], [target('B')]],
    },
  ],
  [
    'parse value with with',
    { kind: 'parse', caseless: false, source: { kind: 'VALUE' }, templates: [[target('WITH')]] },
  ],
  [
    `parse lower var var a(b) . 'c' 3 +4 -(n) =5`,
    {
      kind: 'parse',
      caseless: false,
      letterCase: 'LOWER',
      source: { kind: 'VAR', variable: 'VAR' },
      templates: [
        [
          ...[target('A'), { kind: 'pattern', value: 'B' }, { kind: 'placeholder' }, { kind: 'pattern', value: `'c'` }],
          ...[position('=', '3'), position('+', '4'), position('-', 'N'), position('=', '5')],
        ],
      ],
    },
  ],
  ['do; nop; end', { kind: 'group', body: [nop] }],
  ['do forever; end', { kind: 'loop', body: [] }],
  ['do 3 until(a); end', { kind: 'loop', count: '3', condition: { keyword: 'UNTIL', value: 'A' }, body: [] }],
  ['do while i < to; end', { kind: 'loop', condition: { keyword: 'WHILE', value: '(I < TO)' }, body: [] }],
  [
    'do while = 1 for f(by) to (to); end while',
    {
      kind: 'loop',
      control: {
        variable: 'WHILE',
        start: '1',
        limits: [
          { keyword: 'FOR', value: 'F[BY]' },
          { keyword: 'TO', value: 'TO' },
        ],
      },
      body: [],
    },
  ],
  ['if(a)then else = 1', { kind: 'if', condition: 'A', then: [set('ELSE', '1')] }],
  [
    'if a\n\nthen\nx: nop; y: else; nop',
    { kind: 'if', condition: 'A', then: [label('X'), nop], otherwise: [label('Y'), nop] },
  ],
  [
    'if a then if b then nop; else if c then nop; else nop',
    {
      kind: 'if',
      condition: 'A',
      then: [
        {
          kind: 'if',
          condition: 'B',
          then: [nop],
          otherwise: [{ kind: 'if', condition: 'C', then: [nop], otherwise: [nop] }],
        },
      ],
    },
  ],
  [
    'select; x: when a then nop; otherwise nop; nop; end',
    { kind: 'select', whens: [{ condition: 'A', body: [label('X'), nop] }], otherwise: [nop, nop] },
  ],
])('%j', (text, ...expected) => expect(outline(text)).toEqual(expected));

test('a clause knows where it starts and ends', () => {
  const [say, loop] = parse(`  say 'é',\n  b /* c */ ; do i = 1\n end i`).body;
  expect(say).toMatchObject({ line: 1, column: 3, endLine: 2, endColumn: 3 });
  expect(loop).toMatchObject({ line: 2, column: 15, endColumn: 22, end: { line: 3, column: 2, endColumn: 6 } });
});

describe('text that can never run', () => {
  test('is skipped up to the next label', () => {
    const { body, skippedText } = parse('exit\n)BODY\nif this, then that\nnext: return\nsome words\n> END');
    expect(body.map(({ kind }) => kind)).toEqual(['exit', 'label', 'return', 'command']);
    expect(skippedText.map(({ place }) => place.line)).toEqual([2, 6]);
  });

  test.each(['if a then exit\n> x', 'exit\nnext:\n> x', 'exit\nsay 1 +', 'exit\nend'])('does not excuse %j', (text) => {
    expect(faultOf(text)).toBeDefined();
  });
});

describe('a stray keyword in a routine', () => {
  const routines = (start, stray = 'else nop') => `${start}\nold: if a then do\n${stray}\nend\nreturn\nused: return`;

  test.each(['else nop', 'when a then nop', 'otherwise', 'end'])('is let pass if nothing leads there: %s', (stray) => {
    const { body, skippedText } = parse(routines('signal on error; call used /* call old */; exit', stray));
    expect(body.slice(-2)).toMatchObject([{ kind: 'label', name: 'USED' }, { kind: 'return' }]);
    expect(skippedText).toHaveLength(1);
  });

  test.each([
    'call used',
    'if a then exit',
    'call old; exit',
    'x = old(); exit',
    "signal 'OLD'",
    'signal on error name old; exit',
    'signal value a',
    'signal (a)',
    'interpret a; exit',
    'call above; exit\nabove: nop',
  ])('is an error after %j', (start) => expect(faultOf(routines(start)).id).toBe('8.2'));

  test('is an error if a later label leads there, or nothing parts it from the main program', () => {
    expect(faultOf('call inner; exit\nold: do\ninner: else nop\nend').id).toBe('8.2');
    expect(faultOf('exit\nelse nop').id).toBe('8.2');
  });
});

test('the walkers visit in the order of the source', () => {
  const names = [];
  const text = 'if a then do i = b to c; call f d, -e; end; else parse var g . (h); address x j with input stream k';
  walkInstructions(parse(text).body, (instruction) => {
    for (const root of expressionsOf(instruction)) walkExpression(root, ({ name }) => name && names.push(name));
  });
  expect(names.join('')).toBe('ABCFDEGHJK');
});
