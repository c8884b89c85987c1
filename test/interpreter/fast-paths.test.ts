import { expect, test } from 'vitest';
import { defineFunction, defineWaitingFunction } from '../../src/interpreter/functions.js';
import { string } from '../../src/interpreter/parameters.js';
import { Pending } from '../../src/interpreter/pending.js';
import { programOf, randomClauses } from '../support/random-clauses.js';
import { runRexx, withoutFastPaths } from '../support/rexx.js';

const seed = Number(process.env.XDI_SEED ?? 1);
const runs = Number(process.env.XDI_RUNS ?? 150);

test.each(['default', 'tso'])('the fast paths change no result in the %s dialect', async (dialect) => {
  const clauses = randomClauses(seed, runs * (dialect === 'tso' ? 3 : 10));
  const runAll = async () => {
    const { output, error } = await runRexx(programOf(clauses), { dialect });
    expect(error).toBeUndefined();
    const results = output.split('\n');
    return clauses.map((clause, index) => `${clause} => ${results[index]}`);
  };
  const plain = await withoutFastPaths(runAll);
  expect(await runAll()).toEqual(plain);
  expect(plain.filter((line) => line.includes('=> error')).length).toBeLessThan(clauses.length / 4);
});

test('a function that replaces a standard one is called each time, whatever its arguments', async () => {
  let calls = 0;
  const functions = ['REVERSE', 'LENGTH'].map((name) =>
    defineFunction({ name, parameters: [string('string')], summary: '', run: () => ++calls }),
  );
  const { output } = await runRexx("do i = 1 to 2; say reverse('ab') length('ab' i); end", { functions });
  expect(output).toBe('1 2\n3 4\n');
});

test('a call on constants fails only if it is reached, and is not made if it is large', async () => {
  const program = "do 1; if 0 then say left('a', -1) copies('ab', 999999999); say 'reached'; say substr('a', 0); end";
  const { output, error } = await runRexx(program);
  expect([output, error.id]).toEqual(['reached\n', '40.14']);
});

async function expectBothWays(program, output, options) {
  expect(await runRexx(program, options)).toMatchObject({ output, error: undefined });
  expect(await withoutFastPaths(() => runRexx(program, options))).toMatchObject({ output, error: undefined });
}

test('a variable is read anew after anything else may have changed it', async () => {
  const bump = defineFunction({
    name: 'BUMP',
    parameters: [],
    summary: '',
    run: ({ variables }) => (variables.set('a', Number(variables.get('a')) + 1), '+'),
  });
  const program = `list = 'a'
    do 1
      a = 1; say a bump() a inner() a value('a', 7) a
      interpret 'a = 8'; say a
      drop (list); say a
      if a = 'A' then nop; else b = 'else'
      say b
      signal on syntax; c = 'before'; say c + 1
      syntax: say c a; exit
    end
    inner: a = a * 2; return '*'`;
  await expectBothWays(program, '1 + 2 * 4 4 7\n8\nA\nB\nbefore A\n', { functions: [bump] });
});

test('a procedure exposes the same however often it is called, and however deep', async () => {
  const program = `total = 0; list = 'total'
    do i = 1 to 700; call outer i; call listed; end
    say total seen.700 late fresh.1 own depth(3000)
    exit
    outer: procedure expose total seen. late fresh.
      own = symbol('own'); if own \\== 'LIT' then say 'not fresh'
      call inner arg(1)
      if arg(1) > 450 then call afterwards
      return
    afterwards: one = 1; two = one + 1; late = two; return
    inner: procedure expose total seen. fresh.
      parse arg n; total = total + n; seen.n = n * 2
      if n = 600 then fresh.1 = 'set'
      return
    listed: procedure expose (list); total = total + 1; return
    depth: procedure; if arg(1) = 0 then return 0; return 1 + depth(arg(1) - 1)`;
  await expectBothWays(program, '246050 1400 2 set OWN 3000\n');
});

test('a change of case leaves every other byte alone, in a short string and in a long one', async () => {
  const program = `do code = 0 to 255; do size = 1 to 30 by 29
      c = d2c(code); line = right(c, size, '.')
      if upper(line) \\== translate(line, xrange('A', 'Z'), xrange('a', 'z')) then say 'upper' code
      if lower(line) \\== translate(line, xrange('a', 'z'), xrange('A', 'Z')) then say 'lower' code
    end; end; say code`;
  await expectBothWays(program, '256\n');
});

test('a string on its way into a function stays whole while the later arguments make others', async () => {
  const program = `line = 'alpha beta gamma delta epsilon'
    do i = 1 to 2
      say word(upper(line i), busy(2)) subword(line i, busy(5)) compare(reverse(line), reverse(line) || busy(1))
    end
    exit
    busy: procedure; do 200; x = reverse(copies('z', 90) arg(1)); end; return arg(1)`;
  await expectBothWays(program, 'BETA epsilon 1 31\nBETA epsilon 2 31\n');
});

test('execs that take turns do not see the strings of one another', async () => {
  const programFor = (name) => `line = '${name} is the name of a job'
    do i = 1 to 3000
      if word(translate(line i), pause(1)) \\== '${name.toUpperCase()}' then say 'mixed up at' i
    end
    say 'done'; exit
    pause: call nap; return arg(1)`;
  const nap = defineWaitingFunction({
    name: 'NAP',
    parameters: [],
    summary: '',
    run: () => {
      const pending = new Pending('a nap');
      queueMicrotask(() => pending.resolve(''));
      return pending;
    },
  });
  const runs = await Promise.all(['payroll', 'billing'].map((name) => runRexx(programFor(name), { functions: [nap] })));
  expect(runs.map(({ output }) => output)).toEqual(['done\n', 'done\n']);
});

test('a function that works in place leaves the variable that it was given as it was', async () => {
  const program = `line = 'a line of more than twenty letters'
    do 2; say reverse(line) '/' translate(line, '-', ' ') '/' bitxor(line, '20'x) '/' line; end`;
  const said =
    'srettel ytnewt naht erom fo enil a / a-line-of-more-than-twenty-letters / A line of more than twenty letters / a line of more than twenty letters\n';
  await expectBothWays(program, said + said);
});

test('a label named like a function is called even where the result is only compared', async () => {
  await expectBothWays("do 1; say left('abc', 1) = 'z'; end; exit; left: return 'z'", '1\n');
});

test('a word that only begins with the wanted one is not it', async () => {
  const program = `line = 'IEF450I PAYROLLX PAYROLL'
    do 1
      say (word(line, 2) = 'PAYROLL') (word(line, 3) = 'PAYROLL') (word(line 1, 1) == 'IEF') (word(line, 4) \\= 'A')
      say (left(line, 3) = 'IEF') (left(line, 4) = 'IEF') (substr(line, 23, 3) = 'LL') (substr(line, 24, 2) == 'LL')
    end`;
  await expectBothWays(program, '0 1 0 1\n1 0 1 0\n');
});
