import { describe, expect, test } from 'vitest';
import { errorText } from '../../../src/interpreter/error-catalogue.js';
import { faultOf } from './support.js';

// The guillemet marks where the error is to point.
test.each([
  ['6.1', 'say 1\n»/* a /* b */\nsay 2'],
  ['6.2', `say »'a\nsay 2`],
  ['6.2', `say »'a\nsay 'b'\nsay 'c'`],
  ['6.2', `say »'a\nsay 'b' + /* it's */ )`],
  ['6.3', 'say »"a'],
  ['7.1', 'select; »otherwise; end'],
  ['7.2', 'select; when 1 then nop; »nop; end'],
  ['8.1', 'nop; »then nop'],
  ['8.2', 'if 1 then nop; nop; »else nop'],
  ['8.2', 'if 1 then; »else nop'],
  ['9.1', 'select; when 1 then do; »when 2 then nop; end'],
  ['9.2', '»otherwise'],
  ['10.1', 'do; end; »end'],
  ['10.2', 'do i = 1; end »j'],
  ['10.3', 'do 3; end »j'],
  ['10.4', 'select; when 1 then nop; end »j'],
  ['10.5', 'do; if 1 then »end'],
  ['10.6', 'do; if 1 then nop; else »end'],
  ['13.1', 'say a»[1]'],
  ['13.1', 'say »“a”'],
  ['13.1', 'say a»~length'],
  ['14.1', '»do\n do\n end'],
  ['14.2', '»select; when 1 then nop'],
  ['14.3', 'if 1 »then'],
  ['14.4', 'if 1 then nop; »else'],
  ['15.1', `say »'41 4'x`],
  ['15.1', `say »' 41'x`],
  ['15.2', `say »'1 11'b`],
  ['15.3', `say »'4G'x`],
  ['15.4', `say »'12'b`],
  ['18.1', 'if 1\n»say 2'],
  ['18.2', 'select; when 1; »end'],
  ['19.1', 'address »*'],
  ['19.2', 'call»'],
  ['19.3', 'signal on error name»'],
  ['19.4', 'signal»'],
  ['19.6', 'trace »*'],
  ['19.7', 'arg (»1)'],
  ['20.1', 'drop»'],
  ['20.1', 'drop a »1'],
  ['20.1', 'parse var »"a"'],
  ['20.1', 'upper a»,b'],
  ['20.2', 'leave »1'],
  ['21.1', 'nop »1'],
  ['21.1', 'signal a »b'],
  ['21.1', 'call off error »name a'],
  ['25.1', 'call on »syntax'],
  ['25.2', 'call off»'],
  ['25.3', 'signal on »a'],
  ['25.4', 'signal off »a'],
  ['25.5', 'address a b with»'],
  ['25.5', 'address a b with input normal »input normal'],
  ['25.6', 'address a b with input »append'],
  ['25.7', 'address a b with output »a'],
  ['25.8', 'address a b with output append »normal'],
  ['25.9', 'address a b with error replace»'],
  ['25.11', 'numeric form »fancy'],
  ['25.12', 'parse »a'],
  ['25.13', 'parse upper »a'],
  ['25.14', 'address a b with error »a'],
  ['25.15', 'numeric »digit 5'],
  ['25.16', 'do forever »3; end'],
  ['25.17', 'procedure »a'],
  ['27.1', 'do i = 1 to 2 »to 3; end'],
  ['27.1', 'do while 1 »until 1; end'],
  ['27.1', 'do 3 »by 1; end'],
  ['31.1', '»1 = 2'],
  ['31.2', 'do »1a = 2; end'],
  ['31.3', '».a = 2'],
  ['35.1', 'say 1 +»'],
  ['35.1', 'say 1 + »* 2'],
  ['35.1', 'if »then nop'],
  ['35.1', 'do i = 1 to »by 2; end'],
  ['35.1', 'x +=»'],
  ['35.1', 'interpret»'],
  ['35.1', 'call f(»)'],
  ['35.1', 'say 10»:30'],
  ['36', 'say f»(1, (2)'],
  ['36', 'if »(a then nop'],
  ['37.1', 'say 1», 2'],
  ['37.1', 'call f(1», 2)'],
  ['37.2', 'if a») then nop'],
  ['38.1', 'arg a »* b'],
  ['38.1', 'arg »1a'],
  ['38.2', 'arg +»a'],
  ['38.3', 'parse value a b»'],
  ['46.1', 'arg (a »b)'],
  ['53.1', 'address a b with input stream»'],
  ['53.2', 'address a b with input stem »"a."'],
  ['53.3', 'address a b with input stem »a'],
])('Error %s in %j', (id, marked) => {
  const before = marked.split('»')[0].split('\n');
  const place = { line: before.length, column: before.at(-1).length + 1 };
  expect(faultOf(marked.replace('»', ''))).toMatchObject({ id, place });
  expect(errorText(id)).not.toBe('');
});

test('a long string is not blamed for a fault in a later clause', () => {
  expect(faultOf(`say 'a\nb'\nsay )`)).toMatchObject({ id: '37.2', place: { line: 3 } });
});

describe('limits', () => {
  const shapes = {
    parentheses: [200, (n) => `say ${'('.repeat(n)}1${')'.repeat(n)}`],
    calls: [200, (n) => `say ${'f('.repeat(n)}1${')'.repeat(n)}`],
    prefixes: [200, (n) => `say ${'\\'.repeat(n)}1`],
    DO: [200, (n) => 'do;'.repeat(n) + 'end;'.repeat(n)],
    IF: [200, (n) => 'if 1 then '.repeat(n) + 'nop'],
    SELECT: [200, (n) => 'select; when 1 then '.repeat(n) + 'nop;' + 'end;'.repeat(n)],
    operators: [2000, (n) => 'say 1' + '+1'.repeat(n)],
    concatenations: [2000, (n) => 'say 1' + ',\n a'.repeat(n)],
    'ELSE IF': [2000, (n) => 'if a then nop\n' + 'else if a then nop\n'.repeat(n)],
  };

  test.each(Object.entries(shapes))('%s', (_name, [limit, make]) => {
    expect(faultOf(make(limit))).toBeUndefined();
    expect(faultOf(make(limit + 1))?.id).toBe('11.1');
    expect(faultOf(make(20_000))?.id).toBe('11.1');
  });

  test('clauses, WHENs and nested comments have none', () => {
    expect(faultOf(`select\n${'when a + 1 then x = a + 1\n'.repeat(5000)}end`)).toBeUndefined();
    expect(faultOf('/*'.repeat(100_000) + ' ' + '*/ '.repeat(100_000))).toBeUndefined();
  });

  test('source size', () => {
    expect(faultOf(' '.repeat(8 * 1024 * 1024 + 1))).toMatchObject({ id: '5.1' });
  });
});
