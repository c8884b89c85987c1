/** Arbitrary Rexx programs that always end, for comparing interpreters and compiled forms. */
import fc from 'fast-check';

const one = fc.constantFrom;
const text = (parts, ...arbitraries) =>
  fc.tuple(...arbitraries).map((values) => parts.reduce((all, part, i) => all + values[i - 1] + part));
const list = (arbitrary, maxLength, separator = '\n') =>
  fc.array(arbitrary, { minLength: 1, maxLength, size: 'max' }).map((items) => items.join(separator));
const maybe = (arbitrary) => fc.oneof(fc.constant(''), arbitrary);

const small = fc.integer({ min: 0, max: 6 });
const simple = one('a', 'b', 'c', 'k');
const variable = fc.oneof(simple, simple, one('s.1', 's.k', 's.a.b', 't.k', 't.1.2', 't.w'));
const words = one("'a b  c'", "' x,y;z '", "''", "'1.2'", "'one, two = 3'", 'w', '12');

const template = list(
  fc.oneof(
    one('p', 'q', 'w', '.', 'p', 'q', 'u.k'),
    one("','", "' '", "'b'", '(sep)', '1', '3', '+2', '-1', '+0', '=4'),
  ),
  6,
  ' ',
);

/** Regina reads a variable on the left only after a call on the right, which may have changed it. */
const operation = (left, operator, right) =>
  fc.tuple(left, operator, right).map(([a, sign, b]) => `${/\b[a-z]\(/.test(b) ? `(${a} || '')` : a} ${sign} ${b}`);

/** Routines call only those after them, so there is no endless recursion. */
function number(routines, depth = 2) {
  if (depth === 0) return fc.oneof(small, variable, variable);
  const inner = number(routines, depth - 1);
  return fc.oneof(
    inner,
    text`(${operation(inner, one('+', '-', '*'), inner)}) // 97`,
    text`(${inner} ${one('%', '//')} ${one(2, 3, '-5')})`,
    text`length(${inner} ${words})`,
    ...(routines.length > 0 ? [text`${one(...routines)}(${inner}, ${maybe(inner)})`] : []),
  );
}

function condition(routines) {
  const comparison = operation(number(routines, 1), one('=', '<', '>=', '\\=', '==', '>>'), number(routines, 1));
  return fc.oneof(comparison, text`\\(${comparison})`, text`${comparison} ${one('&', '|', '&&')} ${comparison}`);
}

function statement(routines, depth, loops) {
  const value = number(routines);
  const plain = [
    text`${variable} = ${value}`,
    text`${variable} = ${value}`,
    text`say ${value} '|' ${variable} w p q`,
    text`${one('s.', 't.')} = ${small}`,
    text`drop ${variable}; say symbol('a') symbol('s.1') symbol('t.k'); call refill`,
    text`parse ${one('', 'upper')} value ${words} ${words} with ${template}; say '<'p'><'q'><'w'><'u.k'>'`,
    text`interpret '${variable} = ${variable} + ${small}'`,
    text`call value '${variable}', ${value}`,
    text`${one('push', 'queue')} ${value}; if queued() > 2 then do; pull p; say p; end`,
    text`if ${condition([])} then say ${one('unset', 'unset.a', '1 / 0', "'x' + 1", "left('a', -1)", 'w')}`,
    ...(routines.length > 0 ? [text`call ${one(...routines)} ${value}; say result sigl`] : []),
    ...loops.map((name) => text`if ${condition([])} then ${one('leave', 'iterate')} ${one('', name)}`),
  ];
  if (depth === 0) return fc.oneof(...plain);
  const inner = statement(routines, depth - 1, loops);
  const group = text`do\n${list(inner, 2)}\nend`;
  const counter = `i${routines.length}${depth}`;
  const body = list(statement(routines, depth - 1, [...loops, counter]), 3);
  const range = one(
    '= 1 to 3',
    '= 3 to 1 by -1',
    '= 0 by 2 for 2',
    '= 1 to 2 by 0.5',
    '= a for 2',
    '= 2 to length(w) // 4',
  );
  const until = maybe(text`${one('while', 'until')} ${condition(routines)}`);
  return fc.oneof(
    fc.oneof(...plain),
    text`if ${condition(routines)} then ${group}\n${maybe(text`else ${group}`)}`,
    text`select\n${list(text`when ${condition(routines)} then ${group}`, 2)}\notherwise ${inner}\nend`,
    text`do ${fc.constant(counter)} ${range} ${until}\n${body}\nend\nsay ${fc.constant(counter)}`,
    text`do ${small} // 3\n${statement(routines, depth - 1, [])}\nend`,
  );
}

const REFILL = ['a', 'b', 'c', 'k', 's.1', 's.k', 's.a.b', 't.k', 't.1.2', 't.w']
  .map((name, i) => `if symbol('${name}') \\= 'VAR' then ${name} = ${i}`)
  .join('; ');
const START = "s. = 1; t. = 2; p = 'p'; q = 'q'; w = 'w'; sep = ','; call refill";

function routine(name, later) {
  const exposed = list(one('a', 'b', 'k', 's.', 't.', 'w', '(shared)'), 3, ' ');
  const heading = fc.oneof(
    fc.constant(''),
    text`procedure ${maybe(text`expose ${exposed}`)}\n${fc.constant(START)}; shared = 'c t.'`,
  );
  return text`${fc.constant(name)}: ${heading}\nsay arg() arg(1) arg(2, 'E')\n${list(statement(later, 1, []), 3)}\nreturn ${number(later, 1)}`;
}

export const randomProgram = text`${fc.constant(START)}; shared = 'c t.'
signal on syntax; ${maybe(fc.constant('signal on novalue'))}
${list(statement(['f', 'g'], 2, []), 5)}
say a b c k s.1 t.k
exit
${routine('f', ['g'])}
${routine('g', [])}
refill: ${fc.constant(REFILL)}; return
novalue: say condition('C') condition('D') condition('S') sigl; exit
syntax: say condition('C') rc sigl; exit
`;
