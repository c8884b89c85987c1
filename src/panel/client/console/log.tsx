import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import type { LogItem, LogLine } from '../use-live.js';
import { classOf, LineCells } from './line-cells.js';

const STEPS: Readonly<Record<string, number>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -20,
  PageDown: 20,
  Home: -Infinity,
  End: Infinity,
};
/** The log is laid out from its end, where it stays by itself, and so scrolls back into negative offsets. */
const SCROLLED_BACK = -8;

interface Props {
  readonly element: RefObject<HTMLDivElement>;
  readonly items: readonly LogItem[];
  readonly isHeld: boolean;
  readonly selected: LogLine | undefined;
  readonly empty: JSX.Element;
  onHold(holds: boolean): void;
  onSelect(line: LogLine): void;
}

export function Log({ element, items, isHeld, selected, empty, onHold, onSelect }: Props): JSX.Element {
  const rows = useMemo(
    () => items.map((item) => <Row key={item.key} item={item} isSelected={item.key === selected?.key} />),
    [items, selected],
  );
  useLayoutEffect(() => void (isHeld || element.current?.scrollTo(0, 0)), [isHeld]);
  useLayoutEffect(() => {
    if (!selected || !element.current) return undefined;
    // It is called at once, and again when the drawer takes its room.
    const observer = new ResizeObserver(() =>
      document.getElementById(selected.key)?.scrollIntoView({ block: 'nearest' }),
    );
    observer.observe(element.current);
    return () => observer.disconnect();
  }, [selected]);

  const lines = (): LogLine[] => items.filter((item) => 'line' in item);
  const move = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    const all = lines();
    const at = all.findIndex(({ key }) => key === selected?.key);
    const next = all[Math.max(0, Math.min(all.length - 1, (at < 0 ? all.length : at) + step))];
    if (next) onSelect(next);
  };
  const pick = ({ target }: MouseEvent): void => {
    const id = target instanceof Element ? target.closest('[role=option]')?.id : undefined;
    const line = lines().find(({ key }) => key === id);
    // A drag is for copying text.
    if (line && getSelection()?.isCollapsed) onSelect(line);
  };

  return (
    <div
      ref={element}
      class="log"
      role="listbox"
      tabIndex={0}
      aria-label="Console lines"
      aria-keyshortcuts="l"
      aria-activedescendant={selected?.key}
      onKeyDown={move}
      onClick={pick}
      onScroll={({ currentTarget }) => onHold(currentTarget.scrollTop < SCROLLED_BACK)}
    >
      {items.length === 0 ? empty : <div class="lines">{rows}</div>}
    </div>
  );
}

function Row({ item, isSelected }: { item: LogItem; isSelected: boolean }): JSX.Element {
  // Preact skips a tree that is the very same as last time, so a new line does not redraw the thousand before it.
  return useMemo(
    () =>
      'gap' in item ? (
        <div class="gap" role="option" aria-disabled="true">
          {item.gap}
        </div>
      ) : (
        <div id={item.key} class={classOf(item.line)} role="option" aria-selected={isSelected}>
          <LineCells line={item.line} />
        </div>
      ),
    [item, isSelected],
  );
}
