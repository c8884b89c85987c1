/**
 * A result that is still to come. The exec that receives one waits for it.
 * Unlike a promise it settles synchronously, so a replay on a virtual clock is repeatable and needs no event loop.
 */
export class Pending<T> {
  private settlement: { value: T } | { error: unknown } | undefined;
  private listener: { onValue(value: T): void; onError(error: unknown): void } | undefined;

  /**
   * @param reason What is awaited, as an operator would read it: `MSG IST020I`.
   * @param withdraw Undoes the request when the exec is halted or cancelled while it waits.
   */
  constructor(
    readonly reason: string,
    public withdraw?: () => void,
  ) {}

  static from<T>(promise: PromiseLike<T>, reason: string): Pending<T> {
    const pending = new Pending<T>(reason);
    promise.then(
      (value) => pending.resolve(value),
      (error: unknown) => pending.reject(error),
    );
    return pending;
  }

  /** The first settlement counts; later ones are ignored. */
  resolve(value: T): void {
    if (this.settlement) return;
    this.settlement = { value };
    this.listener?.onValue(value);
  }

  reject(error: unknown): void {
    if (this.settlement) return;
    this.settlement = { error };
    this.listener?.onError(error);
  }

  /** Sets the one listener, and calls it at once if the result is already there. */
  listen(onValue: (value: T) => void, onError: (error: unknown) => void): void {
    if (!this.settlement) this.listener = { onValue, onError };
    else if ('value' in this.settlement) onValue(this.settlement.value);
    else onError(this.settlement.error);
  }
}

export type Eventual<T> = T | Pending<T>;

/** Goes on with a result, now if it is there and otherwise when it comes. */
export function after<T, U>(result: Eventual<T>, next: (value: T) => Eventual<U>): Eventual<U> {
  if (!(result instanceof Pending)) return next(result);
  const chained = new Pending<U>(result.reason, () => result.withdraw?.());
  const fail = (error: unknown): void => chained.reject(error);
  result.listen((value) => {
    try {
      const outcome = next(value);
      if (!(outcome instanceof Pending)) return chained.resolve(outcome);
      chained.withdraw = () => outcome.withdraw?.();
      outcome.listen((last) => chained.resolve(last), fail);
    } catch (error) {
      fail(error);
    }
  }, fail);
  return chained;
}

/** A try and catch that also catches what goes wrong after a wait. */
export function recover<T>(run: () => Eventual<T>, onError: (error: unknown) => T): Eventual<T> {
  let result: Eventual<T>;
  try {
    result = run();
  } catch (error) {
    return onError(error);
  }
  if (!(result instanceof Pending)) return result;
  const waited = result;
  const recovered = new Pending<T>(waited.reason, () => waited.withdraw?.());
  waited.listen(
    (value) => recovered.resolve(value),
    (error) => {
      try {
        recovered.resolve(onError(error));
      } catch (unhandled) {
        recovered.reject(unhandled);
      }
    },
  );
  return recovered;
}
