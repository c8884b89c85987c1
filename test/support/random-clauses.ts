/** Clauses on strings, numbers and dates, with operands as constants and as variables, which compile differently. */
import fc from 'fast-check';

const one = fc.constantFrom;
const quoted = (text) => `'${text}'`;
const joined = (piece, maxLength) => fc.array(piece, { maxLength, size: 'max' }).map((pieces) => pieces.join(''));
const nearPower = (base, most) =>
  fc
    .tuple(fc.nat(most), one(-1n, 0n, 1n), one(1n, 1n, -1n))
    .map(([power, step, sign]) => String(sign * (base ** BigInt(power) + step)));

const whole = fc.oneof(fc.integer({ min: -200, max: 2000 }).map(String), nearPower(2n, 66), nearPower(10n, 17));
const decimal = fc.tuple(whole, one('.5', '.00', '.049', '.995', 'e-3', 'e-9', 'e2')).map((parts) => parts.join(''));
const numeral = fc.oneof(whole, whole, decimal);
const number = fc.oneof(
  numeral.map(quoted),
  numeral.map((written) => `(${written} + 0)`),
);
const hex = joined(one(...'0000178fFFFa'), 18).map(quoted);
const bytes = joined(one('00', '00', '01', '7f', '80', 'ff', 'ff', 'c1', '61', '20', '09'), 10).map((x) => `'${x}'x`);
const letters = (most) => joined(one(...'aabZ   1.,\t'), most);
const text = fc.oneof(
  letters(2).map(quoted),
  letters(14).map(quoted),
  letters(70).map(quoted),
  letters(3).map((end) => quoted(`the same long beginning of a line${end}`)),
  number,
  bytes,
);
/** Alone or joined to another, these lie on both sides of the longest range of bytes. */
const long = fc.oneof(
  text,
  fc
    .tuple(letters(40), one(118, 125, 128, 245, 250, 255, 256, 257))
    .map(([some, size]) => quoted(`${some} .`.repeat(130).slice(0, size))),
);
const count = fc.oneof(fc.nat(3), fc.nat(9), fc.nat(9), fc.nat(70)).map(String);
const pad = one('', '', "'0'", "'*'", "' '");
const optional = (arbitrary) => fc.oneof(one(''), arbitrary);
const word = fc.oneof(text, one("''", "' '", "'a'", "'ab'", "'Z '", "' a'", "'.'"));
/** What a few letters often are, so that comparing them comes out both ways. */
const shortWord = one('a', 'b', 'aa', 'ab', 'a ', ' a', 'a.', '1', '1.', '').map(quoted);

/** A letter after `@` names the kind of an operand. */
const KINDS = {
  t: text,
  l: long,
  w: word,
  s: shortWord,
  n: number,
  h: hex,
  b: bytes,
  c: count,
  o: optional(count),
  p: pad,
};
const EXPRESSIONS = [
  ...['@t || @w @t', '@w @w || @t || @w', '(@t @w) (@w || @n)', '@n || @c + 1', '@w || (@t = @w) @w', '@t @w == @t'],
  ...['=', '\\=', '<', '>=', '==', '<<'].flatMap((operator) => [`@t ${operator} @w`, `@w ${operator} @t`]),
  ...['+', '-', '*', '/', '%', '//', '<', '='].map((operator) => `@n ${operator} @n`),
  ...['c2d(@b, @o)', 'x2d(@h, @o)', 'd2c(@n, @o)', 'd2x(@n, @o)', 'c2x(@t)', 'x2c(@h)', 'x2b(@h)'],
  ...['bitand(@t, @b, @p)', 'bitor(@b, @t, @p)', 'bitxor(@b, @b)', 'translate(@t, @w, @w)', 'xrange(@p, @p)'],
  ...['translate(@t @t)', 'upper(@t)', 'lower(@t || @w)', 'reverse(@t @w)', 'strip(@w @t)', 'copies(@w, @c)'],
  ...['right(@n, @c, @p)', 'right(@c, @c, @p)', 'left(@t, @c, @p)', 'center(@t, @c)', 'substr(@t, @c, @o, @p)'],
  ...['format(@n, @o, @o)', 'trunc(@n, @o)', 'max(@n, @n)', 'abs(@n)', 'length(@n @t)', 'length(@n)'],
  ...['space(@t @t, @o, @p)', 'justify(@t, @c, @p)', 'words(@t @w)', 'word(@t @t, @c)', 'subword(@t, @c, @o)'],
  ...['delword(@t, @c, @o)', 'wordpos(@w, @t @t)', 'wordindex(@t, @c)', 'wordlength(@t @w, @c)', 'abbrev(@t, @w)'],
  ...['pos(@w, @t, @o)', 'lastpos(@w, @t)', 'verify(@t, @w)', 'changestr(@w, @t, @w)', 'delstr(@t @w, @c, @o)'],
  ...['space(@l @l, @o, @p)', 'justify(@l @w, @c * 4, @p)', 'justify(@w @w @w, @c, @p)', 'reverse(@l || @n)'],
  ...['translate(@l || @n, @w, @w, @p)', 'upper(@l @b)', 'lower(@l @n, @o, @o)', 'c2x(@l || @w)', 'x2b(c2x(@l))'],
  ...['bitand(@l @w, @l || @b, @p)', 'bitxor(@b || @n, @t)', 'compare(@l @w, @l @w, @p)', 'lastpos(@w, @l @w, @o)'],
  ...[
    'words(@l @b @n)',
    'subword(@l @t, @c, @o)',
    'delword(@t @w, @c, @o)',
    'find(@t @t, @s @s, @o)',
    'b2x(x2b(c2x(@l @l)))',
  ],
  ...['wordpos(@s, @t || @w, @o)', 'wordindex(@w @w @w @w @w @n, @c)', 'word(translate(@l, @w, @w), @c)'],
  ...[
    'reverse(space(upper(@l @w), @o))',
    'compare(upper(@t), lower(@t))',
    'bitor(reverse(@t @w), @t)',
    'x2c(c2x(@l @l))',
  ],
  ...['=', '\\=', '==', '\\=='].flatMap((operator) =>
    ['left(@t, 1)', 'left(@t, 2)', 'left(@w, 2, @p)', 'substr(@t, @c, 2)', 'word(@t, @c)', 'word(@w @t, @c)'].map(
      (call) => `${call} ${operator} @s`,
    ),
  ),
  ...['=', '\\=', '<', '>='].flatMap((operator) => [
    `@t @w ${operator} @t @w`,
    `@s || @w ${operator} @s || @n`,
    `@s || @s ${operator} @s`,
  ]),
  ...[...'ALMNUWX'].map((type) => `datatype(@w, '${type}')`),
];
const FORMS = [
  ...EXPRESSIONS.map((expression) => `r = ${expression}`),
  "parse upper value @t @t with p q ',' u; r = p'|'q'|'u",
  'parse upper value @t @t with . r .',
  'parse upper value @t with r . .',
  "parse value @l @w @n with p . q u; r = p'|'q'|'u",
  "parse lower value space(@t @b) with p q; r = p'|'q",
  "m = @w; parse value @t with p (m) q +3 u '' . ; r = p'|'q'|'u",
  "parse value @t || @w with 3 p . 9 q -2 u; r = p'|'q'|'u",
  "parse value @n @w @c with p q u; r = p'|'q'|'u (p < q) (u == u + 0)",
  "parse value @n || @c with p 3 q +2 u '.' w; r = p'|'q'|'u'|'w (p > u) (q >= w)",
  'k = @w; j = @t; s.k = @t @t; s.j.k = @n; r = s.k s.j s.j.k',
  'push @t @w; parse pull r',
];

const clause = one(...FORMS).chain((form) => {
  const operands = [...form.matchAll(/@(.)/g)].map(([, kind]) => fc.tuple(KINDS[kind], fc.boolean()));
  return fc.tuple(one(9, 9, 20, 20, 12, 5), ...operands).map(([digits, ...chosen]) => {
    let setup = `numeric digits ${digits}; `;
    let index = 0;
    const code = form.replace(/@./g, () => {
      const [operand, isVariable] = chosen[index++];
      if (!isVariable || operand === '') return operand;
      setup += `v${index} = ${operand}; `;
      return `v${index}`;
    });
    return setup + code;
  });
});

export function randomClauses(seed, count) {
  return fc.sample(clause, { seed, numRuns: count, unbiased: true });
}

/** Says a line for each clause: its result in hexadecimal, or its error. */
export function programOf(clauses) {
  return [
    `do n = 1 to ${clauses.length}; interpret 'say clause'n'()'; end; exit`,
    ...clauses.map((code, index) => `clause${index + 1}: procedure; signal on syntax; ${code}; return c2x(r)`),
    "syntax: return 'error' condition('E')",
  ].join('\n');
}
