/**
 * Cuts a unit into the spans that become JavaScript functions. V8 optimises a function as a whole, will not optimise a
 * very large one, and starts again when it meets code that has not run before. So each routine gets a function, each
 * outermost loop after the first another, and a loop is cut only if it is too large for one.
 */
import type { Span, Step } from './steps.js';

/** In bytes of source, which is near enough in proportion to the code made from it. */
const MAX_WEIGHT = 1500;
const CONTINUED_LINE_WEIGHT = 60;

function weightOf({ role, clause }: Step): number {
  if (role !== 'clause') return 2;
  return clause.endColumn - clause.column + (clause.endLine - clause.line) * CONTINUED_LINE_WEIGHT;
}

/** The span of each step. */
export function cutIntoSpans(steps: readonly Step[]): Span[] {
  const before = [0];
  steps.forEach((step, index) => before.push((before[index] as number) + weightOf(step)));
  const weight = (from: number, to: number): number => (before[to] as number) - (before[from] as number);

  const spans: Span[] = [];
  let span = { first: 0, end: 0 };
  let loopsEnd = 0;
  steps.forEach((step, index) => {
    const previous = steps[index - 1];
    const isOutermost = index >= loopsEnd;
    const loopWeight = step.kind === 'loopStart' ? weight(index, step.loop.exit.step) : 0;
    const startsRoutine = isOutermost && step.role === 'label' && previous?.role !== 'label';
    const startsProcedure = previous?.kind === 'instruction' && previous.instruction.kind === 'procedure';
    const startsAnotherLoop = isOutermost && loopWeight > 0 && loopsEnd > span.first;
    const room = MAX_WEIGHT - weight(span.first, index);
    const needsRoom = room < 0 || (loopWeight > room && (isOutermost || loopWeight <= MAX_WEIGHT));
    if (startsRoutine || startsProcedure || startsAnotherLoop || needsRoom) span = { first: index, end: index };
    if (step.kind === 'loopStart' && isOutermost) loopsEnd = step.loop.exit.step;
    span.end = index + 1;
    spans.push(span);
  });
  return spans;
}

export function findEntries(steps: readonly Step[], spans: readonly Span[], labels: Iterable<number>): Set<number> {
  const entries = new Set(labels);
  steps.forEach((step, index) => {
    if (step.kind === 'instruction' && step.instruction.kind === 'interpret') entries.add(index + 1);
    const target = step.kind === 'loopTest' ? step.loop.exit : 'target' in step ? step.target : undefined;
    if (target && spans[target.step] !== spans[index]) entries.add(target.step);
  });
  return entries;
}
