import type { ReplayAction } from './action.js';
import type { Replay } from './replay.js';

/** An action of one site that the other did not take at that instant. */
export interface Difference extends ReplayAction {
  readonly only: 'site' | 'against';
}

/** Runs two replays in step, so that neither's actions pile up, and finds where they differ. */
export class Comparison {
  /** How many actions each side took alone. */
  readonly only = { site: 0, against: 0 };

  constructor(
    private readonly site: Replay,
    private readonly against: Replay,
  ) {}

  /** A batch may be empty, which lets the caller show progress. */
  async *differences(): AsyncGenerator<Difference[]> {
    const ours = new Instants(this.site.actions());
    const theirs = new Instants(this.against.actions());
    try {
      for (;;) {
        const instant = Math.min(await ours.next(), await theirs.next());
        if (instant === Infinity) return;
        const [mine, others] = [await ours.take(instant), await theirs.take(instant)];
        const found = [...unmatched(others, mine, 'against'), ...unmatched(mine, others, 'site')];
        for (const { only } of found) this.only[only]++;
        yield found;
      }
    } finally {
      await ours.close();
      await theirs.close();
    }
  }
}

function unmatched(actions: ReplayAction[], others: ReplayAction[], only: Difference['only']): Difference[] {
  // The ids of the rules' own WTORs shift when one is added, which is no difference worth telling.
  const keyOf = ({ kind, system, text, argument }: ReplayAction): string =>
    JSON.stringify([kind, system, text, argument]);
  const counts = new Map<string, number>();
  for (const key of others.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return actions.flatMap((action) => {
    const key = keyOf(action);
    const count = counts.get(key) ?? 0;
    counts.set(key, count - 1);
    return count > 0 ? [] : [{ ...action, only }];
  });
}

/** The actions of a replay, one instant at a time. */
class Instants {
  private batch: readonly ReplayAction[] = [];
  private taken = 0;

  constructor(private readonly batches: AsyncGenerator<readonly ReplayAction[]>) {}

  /** The instant of the next action, or Infinity at the end. */
  async next(): Promise<number> {
    for (;;) {
      const action = this.batch[this.taken];
      if (action) return action.instant;
      const { done, value } = await this.batches.next();
      if (done) return Infinity;
      this.batch = value;
      this.taken = 0;
    }
  }

  async take(instant: number): Promise<ReplayAction[]> {
    const actions: ReplayAction[] = [];
    while ((await this.next()) === instant) actions.push(...this.batch.slice(this.taken, ++this.taken));
    return actions;
  }

  async close(): Promise<void> {
    await this.batches.return(undefined);
  }
}
