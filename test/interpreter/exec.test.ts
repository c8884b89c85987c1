import { describe, expect, test, vi } from 'vitest';
import { defineFunction, defineWaitingFunction } from '../../src/interpreter/functions.js';
import { Pending } from '../../src/interpreter/pending.js';
import { runRexx, startRexx } from '../support/rexx.js';

/** A function AWAIT whose calls the test answers. */
function waiting() {
  const calls = [];
  const run = () => calls[calls.push(new Pending('an answer', vi.fn())) - 1];
  return { calls, functions: [defineWaitingFunction({ name: 'AWAIT', parameters: [], summary: '', run })] };
}

describe('waiting', () => {
  test('keeps the operands in hand, 20,000 calls deep', async () => {
    const { calls, functions } = waiting();
    const { exec, ended } = startRexx(
      `say 'a' down(20000) 'b'; exit
       down: procedure; if arg(1) = 0 then return 2 * (3 + await()); return 1 + down(arg(1) - 1)`,
      { functions },
    );
    await vi.waitFor(() => expect(exec.waitingFor).toBe('an answer'));
    expect(exec.line).toBe(2);
    calls[0].resolve('4');
    expect((await ended).output).toBe('a 20014 b\n');
  });

  test('a failed wait is a SYNTAX condition of its clause', async () => {
    const { calls, functions } = waiting();
    const { ended } = startRexx('signal on syntax\nsay await()\nsyntax: say rc sigl condition("D")', { functions });
    calls[0].reject(new Error('no line'));
    expect((await ended).output).toBe('48 2 no line\n');
  });

  test('a JavaScript error in a function is Error 48', async () => {
    const run = () => JSON.parse('{');
    const functions = [defineFunction({ name: 'BROKEN', parameters: [], summary: '', run })];
    expect((await runRexx('nop\nsay broken()', { functions })).error).toMatchObject({ number: 48, place: { line: 2 } });
  });
});

describe('HALT', () => {
  test.each(['do forever; end', 'a: signal a', 'do forever; call f; end; f: return', 'a: interpret "signal a"'])(
    'ends %s',
    async (source) => {
      const { exec, ended } = startRexx(source);
      exec.halt('SIGINT');
      expect((await ended).error.id).toBe('4.1');
    },
  );

  test('SIGNAL ON takes it, and the wait is withdrawn', async () => {
    const { calls, functions } = waiting();
    const { exec, ended } = startRexx('signal on halt\nsay await()\nhalt: say condition("D") sigl', { functions });
    exec.halt('SIGINT');
    expect((await ended).output).toBe('SIGINT 2\n');
    expect(calls[0].withdraw).toHaveBeenCalledOnce();
  });

  test('CALL ON returns to the loop that it interrupted', async () => {
    const { exec, ended } = startRexx(
      'call on halt; done = 0; do until done; end; exit "left"; halt: done = 1; return',
    );
    exec.halt('SIGINT');
    expect((await ended).value).toBe('left');
  });

  test('a command that it cuts short does not keep the RC of the one before', async () => {
    const { exec, ended } = startRexx("call on halt; 'delstack'; address system 'sleep 60'; exit rc; halt: return");
    await vi.waitFor(() => expect(exec.waitingFor).toBeDefined());
    exec.halt('SIGINT');
    expect((await ended).value).toBe('-15');
  });

  test('cancel cannot be trapped, and closes resources', async () => {
    const resource = { open: () => 'unused', close: vi.fn() };
    const source = 'again: signal on halt name again; signal on syntax name again; do forever; end';
    const { exec, ended } = startRexx(source, { resources: [[resource, 'given']] });
    exec.cancel('cancelled by the operator');
    expect((await ended).stopped).toBe('cancelled');
    expect(resource.close).toHaveBeenCalledWith('given');
  });
});

describe('limits', () => {
  test('computing without a wait', async () => {
    const limits = { busyMs: 1, memoryBytes: Infinity };
    expect((await runRexx('syntax: signal on syntax; do forever; end', { limits })).stopped).toBe('busy');
  });

  test.each([
    'do i = 1; a.i = copies("x", 1000); end',
    'do i = 1; a.i.i.name = i; end',
    'do forever; queue copies("x", 1000); end',
    'do forever; newstack; end',
    's = ""; do forever; s = s "and more"; end',
    'do i = 1; call value "V"i, i; end',
    'f: call f copies("x", 10000)',
  ])('memory: %s', async (source) => {
    const limits = { busyMs: Infinity, memoryBytes: 1_000_000 };
    expect((await runRexx(source, { limits })).stopped).toBe('memory');
  });
});

describe('generated code', () => {
  test.each(['");process.exit(9);//', '${process.exit(9)}', '*/ \\', '`', '</script>\u2028'])(
    'holds %s as text',
    async (hostile) => {
      const literal = `'${hostile}'`;
      const source = `x = ${literal}; parse var x (x) rest; interpret 'y = x' "${literal.replaceAll('"', '""')}"; say y
        signal on syntax; call ${literal}; syntax: say rc`;
      expect((await runRexx(source)).output).toBe(`${hostile} ${hostile}\n43\n`);
    },
  );

  test('a loop may be far larger than one function', async () => {
    const body = Array.from({ length: 3000 }, (_, n) => `if i = ${n} then do; sum = sum + ${n}; iterate; end`);
    expect((await runRexx(`sum = 0; do i = 0 to 3000 by 100\n${body.join('\n')}\nend; say sum`)).output).toBe(
      '43500\n',
    );
  });

  test('one clause may be very long', async () => {
    const terms = Array.from({ length: 1500 }, () => 'one()');
    expect((await runRexx(`say ${terms.join(' +,\n')}; exit; one: return 1`)).output).toBe('1500\n');
  });

  test('reports each line that runs, for coverage', async () => {
    const lines = [];
    await runRexx('do 2\nif 0 then\nsay "no"\nend\nf:\nnop', { onLine: (line) => lines.push(line) });
    expect(lines).toEqual([1, 2, 2, 6]);
  });
});
