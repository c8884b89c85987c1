import { spawn } from 'node:child_process';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { checkout } from './needs.js';

/** `npm test` tries the built executable; a bare `vitest` runs the source, or the build that XDI_TEST_BUILD names. */
const build = import.meta.env.MODE === 'built' ? 'dist' : process.env.XDI_TEST_BUILD;
const fromSource = ['--import', join(checkout, 'node_modules/tsx/dist/loader.mjs'), join(checkout, 'src/cli/main.ts')];
export const xdiCommand = [process.execPath, ...(build ? [join(checkout, build, 'xdi.cjs')] : fromSource)];

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

/** Starts a process that ends with the test at the latest. */
export function startProcess([file, ...args], { input = '', env = {}, cwd } = {}) {
  const child = spawn(file, args, { cwd, env: { ...process.env, XDI_SITE: undefined, ...env } });
  const running = {
    child,
    stdout: '',
    stderr: '',
    ended: new Promise((resolve) =>
      child.on('close', (status, signal) =>
        resolve({ status, signal, stdout: running.stdout, stderr: running.stderr }),
      ),
    ),
    printed: (text) =>
      eventually(() => {
        const output = running.stdout + running.stderr;
        if (typeof text === 'string' ? !output.includes(text) : !text.test(output)) {
          throw new Error(`${text} is not in:\n${output}`);
        }
      }),
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return running.ended;
    },
  };
  child.stdout.setEncoding('utf8').on('data', (text) => (running.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (running.stderr += text));
  // A process may end without reading its input.
  child.stdin.on('error', () => undefined);
  if (input !== null) child.stdin.end(input);
  onTestFinished(async () => {
    const impatience = setTimeout(() => child.kill('SIGKILL'), 10_000);
    await running.stop();
    clearTimeout(impatience);
  });
  return running;
}

export const startXdi = (args, options) => startProcess([...xdiCommand, ...args], options);

/** Runs `xdi` to its end and gives `{ status, stdout, stderr }`. */
export const xdi = (args, options) => startXdi(args, options).ended;

export function freePort() {
  return new Promise((resolve) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}
