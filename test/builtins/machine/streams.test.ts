import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkout, findProgram } from '../../support/needs.js';
import { startProcess, xdiCommand } from '../../support/processes.js';
import { scratchFolder } from '../../support/scratch.js';
import { runOn, startOn } from './on-machine.js';

const regina = findProgram('regina');

/** One file as a string, with no buffers. Each step gives its Rexx and what that must print. */
class Model {
  content = 'seed\n';
  position = 0;

  append(name, length, end) {
    this.content += 'x'.repeat(length) + end;
    return [`say charout('${name}', copies('x', ${length})'${Buffer.from(end).toString('hex')}'x)`, 0];
  }

  linein() {
    const [whole, line] = /^([^\n]*?)(?:\r?\n|$)/.exec(this.content.slice(this.position));
    this.position += whole.length;
    return [`say length(linein('f'))`, line.length];
  }

  charin(_, length) {
    const bytes = this.content.slice(this.position, this.position + length);
    this.position += bytes.length;
    return [`say countstr('0a'x, charin('f', , ${length}))`, bytes.split('\n').length - 1];
  }

  seek(_, length) {
    this.position = length % this.content.length;
    return [`say chars('f' || charin('f', ${this.position + 1}, 0))`, this.content.length - this.position];
  }

  lines() {
    return [`say lines('f', 'C')`, this.content.slice(this.position).match(/[^\n]*\n|[^\n]+/g)?.length ?? 0];
  }
}

test('buffers never show, whichever stream wrote the file', async () => {
  const step = fc.tuple(
    fc.constantFrom('append', 'append', 'linein', 'linein', 'charin', 'seek', 'lines'),
    fc.constantFrom('f', 'link'),
    fc.oneof(fc.nat(5), fc.integer({ min: 1015, max: 1025 }), fc.nat(150_000)),
    fc.constantFrom('', '\n', '\r\n', '\n\n'),
  );
  const agrees = async (steps) => {
    const model = new Model();
    const folder = scratchFolder({ f: model.content });
    symlinkSync('f', join(folder, 'link'));
    const clauses = steps.map(([method, ...args]) => model[method](...args));
    const { output } = await runOn({ folder }, clauses.map(([clause]) => clause).join('\n'));
    expect(output).toBe(clauses.map(([, printed]) => `${printed}\n`).join(''));
    expect(readFileSync(join(folder, 'f'), 'latin1') === model.content).toBe(true);
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 40, size: 'max' }), agrees), { seed: 3, numRuns: 60 });
});

test('execs that append to one file lose nothing, and a waiting exec has written all', async () => {
  const folder = scratchFolder();
  const burst = (name) => `do i = 1 to 3; call lineout 'log', '${name}'i; end`;
  const first = startOn({ folder }, `${burst('a')}; address system 'true'; ${burst('c')}`);
  const second = startOn({ folder }, burst('b'));
  await Promise.all([first.ended, second.ended]);
  expect(readFileSync(join(folder, 'log'), 'utf8').split('\n').join(' ')).toBe('a1 a2 a3 b1 b2 b3 c1 c2 c3 ');
});

test.skipIf(!existsSync('/dev/full'))('a write to a full device fails at once', async () => {
  const source = `r.1 = 'x'; "ALLOC F(X) PATH('/dev/full')"; 'EXECIO 1 DISKW X (STEM r.'
    return rc lineout('/dev/full', 'x') charout('/dev/full', 'abc') stream('/dev/full', 'D')`;
  expect((await runOn({}, source)).value).toBe('20 1 3 ERROR:no space left on device');
});

test.each([
  ['LINEOUT', `do 1000; call lineout 'big', copies('x', 50); end`],
  ['EXECIO', `r. = copies('x', 50); "ALLOC F(X) PATH('big')"; 'EXECIO 1000 DISKW X (STEM r.'`],
])('what %s buffered and could not write fails the exec', async (_, source) => {
  const cwd = scratchFolder({ 'a.rexx': source });
  const limited = ['sh', '-c', 'ulimit -f 16; exec "$@"', 'sh', ...xdiCommand, 'run', 'a.rexx'];
  const { status, stderr } = await startProcess(limited, { cwd, env: { TSX_DISABLE_CACHE: '1' } }).ended;
  expect(stderr).toMatch(/big was lost: file too large/);
  expect(status).not.toBe(0);
});

test.skipIf(!regina).each(['lines', 'characters', 'commands'])('regina agrees with streams/%s.out', async (name) => {
  const script = join(checkout, 'test/language/streams', name);
  const { stdout } = await startProcess([regina, `${script}.rexx`], { cwd: scratchFolder() }).ended;
  expect(stdout).toBe(readFileSync(`${script}.out`, 'utf8'));
});
