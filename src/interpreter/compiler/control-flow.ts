/**
 * Turns a region's jumps into JavaScript. The region is a `switch` in a loop, with a case for each place at which it
 * can be entered. A jump that passes no case becomes `break` or `continue`, which V8 compiles to a plain branch; any
 * other goes round through the switch.
 */
import { statements, type Code } from './code.js';
import type { Emitter, Item } from './emitter.js';
import type { Span } from './steps.js';

type Jump = Item & { kind: 'jump' };

/** A labelled block or loop that opens at a case and closes before `end`, an index into the items. */
interface Bracket {
  readonly opening: Code;
  readonly end: number;
  readonly isLoop: boolean;
}

export function arrangeFlow(
  out: Emitter,
  span: Span,
  entries: ReadonlySet<number>,
): { body: Code; cases: Map<number, number> } {
  const { js, items } = out;
  const starts = new Map<number, number>();
  items.forEach((item, index) => item.kind === 'step' && starts.set(item.step, index));
  const cased = new Set([span.first, ...entries]);
  const isCase = (item: Item): boolean => item.kind === 'resume' || (item.kind === 'step' && cased.has(item.step));
  // For each item, the index of the last case at or before it.
  const lastCase = new Int32Array(items.length);
  const passesCase = (from: number, to: number): boolean => (lastCase[to - 1] as number) > from;

  const jumps: [number, Jump][] = [];
  items.forEach((item, index) => item.kind === 'jump' && starts.has(item.target) && jumps.push([index, item]));
  const destination = ({ target }: Jump): number => starts.get(target) as number;
  // Making a target a case can put a case in the way of another jump.
  for (let size = 0; size < cased.size;) {
    size = cased.size;
    items.forEach((item, index) => (lastCase[index] = isCase(item) ? index : (lastCase[index - 1] as number)));
    for (const [index, jump] of jumps) {
      const to = destination(jump);
      if (!cased.has(jump.target) && (to < index || jump.isSignal || passesCase(index, to))) cased.add(jump.target);
    }
  }
  const cases = new Map([...cased].sort((a, b) => a - b).map((step, i) => [step, out.resumeCount + i]));

  const transfers = new Map<Item, Code>();
  const brackets = new Map<number, Map<number, Bracket>>();
  for (const [index, jump] of jumps) {
    const to = destination(jump);
    const isLoop = to < index;
    const isDirect = !jump.isSignal && (isLoop ? !passesCase(to, index) : !passesCase(index, to));
    const number = cases.get(jump.target);
    const direct = isLoop ? js`continue loop${jump.target};` : js`break to${jump.target};`;
    const go = isDirect ? direct : js`at = ${number}; continue flow;`;
    transfers.set(jump, isLoop ? js`if (--x.fuel <= 0) { f.resumeAt = ${number}; return; } ${go}` : go);
    if (!isDirect) continue;
    const opensAt = lastCase[index] as number;
    const bracket = isLoop
      ? { opening: js`loop${jump.target}: for (;;) {`, end: loopEnd(items, index), isLoop }
      : { opening: js`to${jump.target}: {`, end: to, isLoop };
    brackets.set(opensAt, (brackets.get(opensAt) ?? new Map<number, Bracket>()).set(jump.target, bracket));
  }

  const lines: Code[] = [];
  const open: Bracket[] = [];
  const close = (index: number): void => {
    for (; open.at(-1)?.end === index; open.pop()) lines.push(js`}`);
  };
  items.forEach((item, index) => {
    close(index);
    if (item.kind === 'code') lines.push(item.code);
    else if (item.kind === 'jump') {
      const go = transfers.get(item) ?? js`return f.goTo(${item.target});`;
      lines.push(item.condition ? js`if (${item.condition}) { ${go} }` : go);
    } else if (isCase(item)) {
      lines.push(js`case ${item.kind === 'resume' ? item.index : cases.get(item.step)}:`);
      const outermostFirst = [...(brackets.get(index)?.values() ?? [])].sort(
        (a, b) => b.end - a.end || Number(a.isLoop) - Number(b.isLoop),
      );
      for (const bracket of outermostFirst) lines.push(bracket.opening);
      open.push(...outermostFirst);
    }
  });
  close(items.length);
  return { body: statements(lines), cases };
}

/** A loop closes where the step after its jump back begins. */
function loopEnd(items: readonly Item[], jump: number): number {
  let end = jump;
  while (end < items.length && items[end]?.kind !== 'step') end++;
  return end;
}
