import { CHART_STEPS, SPANS, type Chart, type Span } from './protocol.js';

export interface Totals {
  readonly events: number;
  readonly actions: number;
}

/** The history behind the charts. It is given the running totals once a second, and keeps as many as each span needs. */
export class Rates {
  private readonly marks = new Map<Span, Totals[]>(SPANS.map((span) => [span, [{ events: 0, actions: 0 }]]));
  private seconds = 0;

  sample(totals: Totals): void {
    this.seconds++;
    for (const [span, marks] of this.marks) {
      if (this.seconds % (span / CHART_STEPS) === 0 && marks.push(totals) > CHART_STEPS) marks.shift();
    }
  }

  chart(span: Span, now: Totals): Chart {
    const marks = this.marks.get(span) ?? [];
    const steps = (count: keyof Totals): number[] =>
      marks.map((mark, at) => (marks[at + 1] ?? now)[count] - mark[count]);
    return { stepSeconds: span / CHART_STEPS, events: steps('events'), actions: steps('actions') };
  }
}
