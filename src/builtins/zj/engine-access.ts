import { Code } from '../../engine/api/codes.js';
import type { SystemEvent } from '../../engine/api/event.js';
import { replyIdIn } from '../../engine/api/reply-forms.js';
import type { CallName, CallRequest, CallResult, Session } from '../../engine/api/session.js';
import { toBytes } from '../../interpreter/bytes.js';
import type { Resource } from '../../interpreter/context.js';
import { RexxError } from '../../interpreter/errors.js';
import { Pending, type Eventual } from '../../interpreter/pending.js';

/** A session with an engine that may be elsewhere. */
export interface EngineSession extends Session {
  /** Whether the last call failed because the engine is not running. */
  readonly isDown?: boolean;
}

interface Asking<Name extends CallName, T> {
  /** What the exec is waiting for meanwhile, as `.LIST` shows it. */
  readonly waitingFor: string;
  readonly answer: (result: CallResult<Name>) => T;
  /** The function's result when the engine is down. Without it that is Error 48. */
  readonly whenDown?: () => T;
}

export const codeWhenDown = (): Code => Code.engineDown;

/** What an exec waits for after a command. The text of a reply is left out, as it may be secret. */
export function describeResponseTo(command: string): string {
  const id = replyIdIn(command);
  return `the response to ${id === undefined ? command : `the reply to request ${id}`}`;
}

const failure = (message: string): RexxError => new RexxError('48.1', toBytes(message));

/** All that the zj functions keep for one exec. */
export class EngineAccess {
  /** The trap that caught `event`, or 0. */
  trap = 0;
  /** Of a rule that the scheduler has started. It stays, whatever events the rule takes. */
  readonly orderDate: string;

  /** @param event What zjinfo describes: at first, the event that started the rule. */
  constructor(
    readonly session: EngineSession,
    public event?: SystemEvent,
  ) {
    this.orderDate = event?.order?.date ?? '';
  }

  /** Where a rule's commands go. Undefined in a batch exec, whose go to the site's own system. */
  get system(): string | undefined {
    return this.session.system;
  }

  /** Makes a call, and spares the exec a wait if the answer comes at once. */
  ask<Name extends CallName, T>(name: Name, request: CallRequest<Name>, asking: Asking<Name, T>): Eventual<T> {
    const { session } = this;
    const pending = new Pending<T>(asking.waitingFor, () => session.withdraw());
    let result: Eventual<T> = pending;
    const settle = (conclude: () => T): void => {
      try {
        pending.resolve((result = conclude()));
      } catch (error) {
        pending.reject(error);
      }
    };
    session.call(
      name,
      request,
      (answer) => settle(() => asking.answer(answer)),
      (message) => (session.isDown && asking.whenDown ? settle(asking.whenDown) : pending.reject(failure(message))),
    );
    return result;
  }
}

/** Whoever runs an exec passes this in; there is no default. */
export const engineResource: Resource<EngineAccess> = {
  open() {
    throw failure('this exec was started without an engine');
  },
  close: (access) => access.session.close(),
};
