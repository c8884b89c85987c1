/** The engine of a batch exec that has no site: in memory, with the exec's terminal as its console. */
import { quote } from '../base/text/quoting.js';
import { RealClock } from '../base/time/real-clock.js';
import { Machine } from '../builtins/machine.js';
import { Code } from '../engine/api/codes.js';
import { isReplyCommand } from '../engine/api/reply-forms.js';
import type { Session } from '../engine/api/session.js';
import { Engine, consoleLines } from '../engine/engine.js';
import { fromBytes, toBytes } from '../interpreter/bytes.js';
import { after, Pending, type Eventual } from '../interpreter/pending.js';
import type { BatchTerminal } from './batch.js';
import { RexxRules, type RexxRulesOptions } from './rule-runner.js';

export async function openPrivateSession(
  name: string,
  terminal: BatchTerminal,
  rules: RexxRulesOptions,
): Promise<Session> {
  const settings = { system: new Machine(rules.machine).systemName };
  const engine = new Engine({ settings, clock: new RealClock(), rules: new RexxRules(rules) });
  await engine.start();
  const stopPrinting = engine.observe((record) => {
    for (const line of consoleLines(record, engine.zone)) terminal.write(`${toBytes(line)}\n`);
    terminal.flush?.();
  });
  const session = engine.openSession(name);
  const operator = new TerminalOperator(engine, terminal);
  return {
    call(call, request, done, fail) {
      if (call !== 'wtor') return session.call(call, request, done, fail);
      const answered: typeof done = (result) => {
        operator.leave();
        done(result);
      };
      const known = engine.requests().length;
      session.call(call, request, answered, fail);
      const replyId = engine.requests()[known]?.replyId;
      if (replyId === undefined) return;
      operator.answer(replyId, () => {
        if (('timeoutMs' in request && request.timeoutMs !== undefined) || engine.rules().length > 0) return;
        session.withdraw();
        fail('nobody can reply: there is no site, and standard input has ended');
      });
    },
    withdraw() {
      operator.leave();
      session.withdraw();
    },
    close() {
      stopPrinting();
      session.close();
      void engine.stop();
    },
  };
}

/** Takes a line of input as the reply to a WTOR, or as a REPLY command if it is one. */
class TerminalOperator {
  private reading: Eventual<void> = undefined;

  constructor(
    private readonly engine: Engine,
    private readonly terminal: BatchTerminal,
  ) {}

  answer(replyId: string, onNoInput: () => void): void {
    const reading = after(this.terminal.readLine(), (bytes) => {
      if (bytes === undefined) return onNoInput();
      const line = fromBytes(bytes);
      const text = isReplyCommand(line) ? line : `REPLY ${replyId},${quote(line)}`;
      this.engine.command({ text }, ({ code }) => {
        if (code !== Code.done && this.engine.requests().some((open) => open.replyId === replyId)) {
          this.answer(replyId, onNoInput);
        }
      });
    });
    if (reading instanceof Pending) this.reading = reading;
  }

  leave(): void {
    if (this.reading instanceof Pending) this.reading.withdraw?.();
    this.reading = undefined;
  }
}
