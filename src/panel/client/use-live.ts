/** Follows the engine: each answer is drawn before the next is asked for. */
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Line, Update, Watch } from '../protocol.js';
import { ask, type RequestFailure } from './api.js';
import { counted } from './format.js';

const ITEMS_KEPT = 1000;
const PATIENCE_MS = 6000;
const RETRY_MS = 1000;
/** Nobody can read a storm, so it is drawn less often, and the keyboard stays quick. */
const STORM_PAUSE_MS = 400;
const UNAUTHORIZED = 401;

export interface LogLine {
  readonly key: string;
  readonly run: number;
  readonly line: Line;
}

export type LogItem = LogLine | { readonly key: string; readonly gap: string };

export interface Live {
  readonly link: 'connecting' | 'up' | 'lost' | 'refused';
  /** The last that was heard. */
  readonly update?: Update;
  readonly items: readonly LogItem[];
  /** How many lines have come or been skipped. */
  readonly received: number;
}

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

export function useLive(watch: Watch): Live {
  const [live, setLive] = useState<Live>({ link: 'connecting', items: [], received: 0 });
  const position = useRef<{ view: string; run: number; cursor: number }>();

  async function follow(stopped: AbortSignal): Promise<void> {
    const view = `${watch.scope} ${watch.filter}`;
    for (let waits = false; !stopped.aborted; waits = true) {
      const from = position.current?.view === view ? position.current : undefined;
      try {
        const signal = AbortSignal.any([stopped, AbortSignal.timeout(PATIENCE_MS)]);
        const update = await ask('update', { ...watch, run: from?.run, cursor: from?.cursor, waits }, signal);
        if (stopped.aborted) return;
        position.current = { view, run: update.run, cursor: update.cursor };
        setLive((last) => advance(from ? last : { ...last, update, items: [] }, update));
        if (update.skipped > 0) await pause(STORM_PAUSE_MS);
      } catch (error) {
        if (stopped.aborted) return;
        setLive((last) => ({ ...last, link: (error as RequestFailure).status === UNAUTHORIZED ? 'refused' : 'lost' }));
        await pause(RETRY_MS);
      }
    }
  }

  useEffect(() => {
    const following = new AbortController();
    void follow(following.signal);
    return () => following.abort();
  }, [watch]);
  return live;
}

function advance(last: Live, update: Update): Live {
  const { run, cursor, skipped, lines } = update;
  const added: LogItem[] = lines.map((line) => ({ key: `${run}-${line.id}`, run, line }));
  if (skipped > 0)
    added.unshift({ key: `${run}-gap-${cursor}`, gap: `${counted(skipped, 'line')} skipped here; see the SYSLOG` });
  if (run !== last.update?.run) added.unshift({ key: `${run}-start`, gap: 'The engine was started again' });
  const items = added.length === 0 ? last.items : [...last.items, ...added].slice(-ITEMS_KEPT);
  return { link: 'up', update, items, received: last.received + skipped + lines.length };
}
