/**
 * An everyday clause for each standard function, and for the instructions that handle strings. Each runs in a loop
 * that counts with I, after SETUP, and leaves in R a result on which the interpreters must agree.
 */

export const SETUP = `line = 'IEF450I PAYROLL step020 - ABEND=S0C7 U0000 reason'; job = 'PAYROLL'; padded = '  'job'  '
  bytes = '00C1F27F'x; price = 1234.5; day.0 = '20260105'; day.1 = '19991231'; seen. = 0; file = 'clauses.txt'`;

export interface Clause {
  readonly code: string;
  /** Runs before the loop, and is not timed. */
  readonly before?: string;
  /** Set where the result depends on the moment or the interpreter. */
  readonly varies?: true;
  /** How many times fewer turns it gets, where a turn is a call of the operating system. */
  readonly slowness?: number;
}

const varying = (code: string): Clause => ({ code, varies: true });
const REWRITE = "call stream file, 'C', 'CLOSE'; call stream file, 'C', 'OPEN WRITE REPLACE'";
const onFile = (code: string, before: string): Clause => ({ code, before, slowness: 10 });
const FILL = `${REWRITE}; do turns; call lineout file, line; end; call stream file, 'C', 'CLOSE'`;
const reading = (code: string): Clause => onFile(code, FILL);

/** A name starts with that of the function that it measures. */
export const FUNCTION_CLAUSES: Readonly<Record<string, string | Clause>> = {
  ABBREV: "r = abbrev(line, 'IEF' || i // 500)",
  ABS: 'r = abs(500 - i)',
  ADDRESS: varying('r = address()'),
  ARG: "r = arg(1) + arg(2, 'E')",
  B2X: "r = b2x('1100000' || i // 2)",
  BITAND: "r = bitand(bytes, 'FF0F0F0F'x)",
  BITOR: "r = bitor(job || i, , '20'x)",
  BITXOR: 'r = bitxor(job, i)',
  C2D: 'r = c2d(substr(bytes, i // 3 + 1, 2))',
  C2X: 'r = c2x(job || i)',
  CENTER: 'r = center(job i, 30)',
  CENTRE: "r = centre(i, 12, '*')",
  CHANGESTR: "r = changestr('S0C7', line i, 'S806')",
  CHARIN: { code: 'r = charin(file, , 20)', before: FILL },
  CHAROUT: onFile('r = charout(file, job i)', REWRITE),
  CHARS: reading('r = chars(file) > 0'),
  COMPARE: 'r = compare(job || i, job || 1000)',
  CONDITION: "r = condition('C')",
  COPIES: "r = copies('-=', i // 20)",
  COUNTSTR: "r = countstr('0', line i)",
  D2C: 'r = d2c(i, 4)',
  D2X: 'r = d2x(i, 8)',
  DATATYPE: "r = datatype(i'.5', 'N') + datatype(job, 'U')",
  DATE: varying("r = date('S')"),
  'DATE from Base': "r = date('S', 730000 + i // 9000, 'B')",
  'DATE from Standard': "k = i // 2; r = date('N', day.k, 'S')",
  DELSTR: 'r = delstr(line i, 9, 8)',
  DELWORD: 'r = delword(line i, 2, 2)',
  DIGITS: 'r = digits()',
  ERRORTEXT: varying('r = errortext(40 + i // 4)'),
  FIND: "r = find(line i, 'U0000')",
  FORM: 'r = form()',
  FORMAT: "r = format(i / 8, 8, 2) || ''",
  FUZZ: 'r = fuzz()',
  INDEX: "r = index(line i, 'ABEND')",
  INSERT: "r = insert(',', i, 3)",
  JUSTIFY: varying('r = justify(line i, 70)'),
  LASTPOS: "r = lastpos('=', line i)",
  LEFT: 'r = left(job i, 20)',
  LENGTH: 'r = length(line i)',
  LINEIN: reading('r = linein(file)'),
  LINEOUT: onFile('r = lineout(file, line i)', REWRITE),
  LINES: reading('r = lines(file) > 0'),
  LOWER: 'r = lower(line i)',
  MAX: 'r = max(i, 5000, price)',
  MIN: 'r = min(i, 5000)',
  OVERLAY: 'r = overlay(i, line, 9, 8)',
  POS: "r = pos('ABEND', line i)",
  QUALIFY: onFile('r = qualify(file)', REWRITE),
  QUEUED: 'r = queued()',
  RANDOM: varying('r = random(1, 100)'),
  REVERSE: 'r = reverse(line i)',
  RIGHT: "r = right(i, 9, '0')",
  SIGN: 'r = sign(i - 500)',
  SOURCELINE: 'r = sourceline(1)',
  SPACE: 'r = space(line padded i)',
  STREAM: { code: "r = stream(file, 'S')", before: REWRITE },
  STRIP: 'r = strip(padded i)',
  SUBSTR: 'r = substr(line i, 9, 7)',
  SUBWORD: 'r = subword(line i, 2, 3)',
  SYMBOL: "r = symbol('JOB')",
  TIME: varying('r = time()'),
  'TIME from Seconds': "r = time('N', i // 86400, 'S')",
  TRACE: 'r = trace()',
  TRANSLATE: 'r = translate(line i)',
  'TRANSLATE by tables': "r = translate(line i, '  ', '=-')",
  TRUNC: 'r = trunc(i / 7, 2)',
  UPPER: 'r = upper(line i)',
  VALUE: "r = value('DAY.' || i // 2)",
  VERIFY: "r = verify(i'K', '0123456789')",
  WORD: 'r = word(line i, 5)',
  WORDINDEX: 'r = wordindex(line i, 4)',
  WORDLENGTH: 'r = wordlength(line i, 2)',
  WORDPOS: "r = wordpos('U0000', line i)",
  WORDS: 'r = words(line i)',
  X2B: "r = x2b('C' || i // 10)",
  X2C: "r = x2c('C1C2F' || i // 10)",
  X2D: "r = x2d('7F' || i // 1000)",
  XRANGE: "r = xrange('A', d2c(70 + i // 20))",
};

export const INSTRUCTION_CLAUSES: Readonly<Record<string, string | Clause>> = {
  'PARSE into words': 'parse value line i with . r step .',
  'PARSE by patterns': "parse value line i with 'ABEND=' r ' ' rest",
  'PARSE by columns': 'parse value line i with 9 r +7 17 step 24',
  'PARSE UPPER': 'parse upper value line i with . . r .',
  'PUSH and PULL': 'push line i; pull r',
  'comparison with <': 'r = line i < line 5000',
  'comparison with =': "r = job || i = 'PAYROLL5000'",
  'a stem by name': 'key = job || i // 500; seen.key = seen.key + 1; r = seen.key',
};
