import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeRexxError, errorText } from '../../../src/interpreter/error-catalogue.js';
import { faultOf, parse } from './support.js';

const settings = {
  seed: Number(process.env.XDI_FUZZ_SEED ?? 1996),
  numRuns: Number(process.env.XDI_FUZZ_RUNS ?? 3000),
};

const WORDS = (
  'address arg call do drop else end exit if interpret iterate leave nop numeric otherwise parse procedure pull ' +
  'return say select signal then trace upper when to by for while until forever with value var on off name error ' +
  'input output stem stream fifo normal append expose digits form a b. c.d . 1 1e+ 2.5 x'
).split(' ');
const SIGNS = [...`;;;\n\n,,(()):=+-*/|&<>\\¬~'"`, `'s'`, '--', '/*', '*/', '/*\n*/', ',\n', '\t'];
const piece = fc.oneof(fc.constantFrom(...WORDS), fc.constantFrom(...SIGNS));

const SAMPLE = `a : procedure expose b. ( c ) ; parse upper value f( 1 , , 'x' ) with d . +1 ( e ) , g ;
do i = 1 to 3 by - 1 while \\ a ; if a then leave i ; else if b then call f 1 , 2 ; else x += 1 ; end i ;
select ; when a = 1 then signal on error name e ; otherwise numeric form value a ; end ;
address sh 'x' with input stem s. output append stream f ; trace ?r ; drop a ; upper a ; exit ; a b`.split(/\s+/);

/** The input parses or gets a catalogued error, which points into it and can be shown. */
function holdsUp(input) {
  const error = faultOf(input);
  if (!error) return;
  const { source, line, column } = error.place;
  expect(errorText(error.id)).not.toBe('');
  expect(column).toBeGreaterThanOrEqual(1);
  expect(column).toBeLessThanOrEqual(source.lines[line - 1].length + 1);
  expect(describeRexxError(error).join('')).not.toMatch(/\p{Cc}|undefined/u);
}

test('any bytes', () => {
  const mark = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf], Array(20).fill(0x40));
  fc.assert(
    fc.property(mark, fc.uint8Array({ maxLength: 160, size: 'max' }), (start, rest) => holdsUp([...start, ...rest])),
    settings,
  );
});

test('any tokens', () => {
  const text = fc.array(fc.tuple(piece, fc.constantFrom(' ', ' ', '')), { maxLength: 12 });
  fc.assert(
    fc.property(text, (pieces) => holdsUp(pieces.flat().join(''))),
    settings,
  );
});

test('a good program with a few tokens changed', () => {
  expect(faultOf(SAMPLE.join(' '))).toBeUndefined();
  const edit = fc.tuple(fc.nat(SAMPLE.length), fc.nat(2), fc.array(piece, { maxLength: 2 }));
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      holdsUp(edits.reduce((words, [at, cut, put]) => words.toSpliced(at, cut, ...put), SAMPLE).join(' '));
    }),
    settings,
  );
});

test('a fault leaves nothing behind for the next program', () => {
  const before = parse(SAMPLE.join(' ')).body;
  for (let length = 0; length < SAMPLE.length; length++) {
    faultOf(SAMPLE.slice(0, length).join(' '));
    expect(parse(SAMPLE.join(' ')).body).toEqual(before);
  }
});
