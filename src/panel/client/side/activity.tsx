import type { JSX } from 'preact';
import { CHART_STEPS, SPANS, type Span, type Update } from '../../protocol.js';
import { Segments } from '../controls.js';
import { formatAge, formatCount, formatRate } from '../format.js';
import { Section } from './section.js';

const SPAN_NAMES: Record<Span, string> = { 120: '2 min', 3600: '1 h', 43_200: '12 h' };
const BAR_WIDTH = 0.7;
/** A step in which anything happened stays visible beside a storm. */
const LOWEST_BAR = 0.05;

export function Activity({
  update,
  span,
  onSpan,
}: {
  update: Update;
  span: Span;
  onSpan(span: Span): void;
}): JSX.Element {
  const { chart, status, age } = update;
  const figures = [
    { name: 'Table', value: `XDIEMS${status.tableSuffix}` },
    { name: 'Up', value: formatAge(age) },
    { name: 'Works today', value: formatCount(status.works) },
    { name: 'Queued actions', value: formatCount(status.queuedActions) },
    { name: 'Traps', value: formatCount(status.traps) },
    { name: 'Failed rules', value: formatCount(status.totals.failedRules), isBad: status.totals.failedRules > 0 },
  ];
  return (
    <Section
      title="Activity"
      beside={<Segments label="Time span" choices={SPANS} names={SPAN_NAMES} chosen={span} onChoose={onSpan} />}
    >
      <Bars name="Events" counts={chart.events} stepSeconds={chart.stepSeconds} />
      <Bars name="Actions" counts={chart.actions} stepSeconds={chart.stepSeconds} />
      <dl class="figures">
        {figures.map(({ name, value, isBad }) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd class={isBad ? 'alarm' : ''}>{value}</dd>
          </div>
        ))}
      </dl>
    </Section>
  );
}

/** Events outnumber actions by far, so each has a scale of its own. */
function Bars({
  name,
  counts,
  stepSeconds,
}: {
  name: string;
  counts: readonly number[];
  stepSeconds: number;
}): JSX.Element {
  const peak = Math.max(...counts);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const bar = (count: number, index: number): string => {
    const height = Math.max(LOWEST_BAR, count / peak);
    return count === 0 ? '' : `M${CHART_STEPS - counts.length + index} 1v${-height}h${BAR_WIDTH}V1z`;
  };
  return (
    <figure class={`bars ${name.toLowerCase()}`}>
      <figcaption>
        {name} <strong>{formatCount(total)}</strong>
        <span>
          mean {formatRate(total / counts.length / stepSeconds)}/s · peak {formatRate(peak / stepSeconds)}/s
        </span>
      </figcaption>
      <svg viewBox={`0 0 ${CHART_STEPS} 1`} preserveAspectRatio="none" aria-hidden="true">
        <path d={counts.map(bar).join('')} />
      </svg>
    </figure>
  );
}
