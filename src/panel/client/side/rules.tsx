import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Update } from '../../protocol.js';
import { give } from '../api.js';
import { ConfirmButton, FilterBox } from '../controls.js';
import { formatAge, formatCount } from '../format.js';
import { Section } from './section.js';

const MOST_WITHOUT_A_FILTER = 8;

interface Props {
  readonly update: Update;
  readonly filter: string;
  readonly selected: string | undefined;
  onFilter(filter: string): void;
  onSelect(id: string): void;
}

export function Rules({ update, filter, selected, onFilter, onSelect }: Props): JSX.Element {
  const { rules } = update;
  const total = update.status.runningRules;
  const [refusal, setRefusal] = useState('');
  const cancel = async (id: string): Promise<void> => {
    const { isDone, lines } = await give('command', { text: `CANCEL ${id}` });
    setRefusal(isDone ? '' : lines.join('\n'));
  };
  return (
    <Section title="Running rules" beside={total > 0 && <span class="count">{formatCount(total)}</span>}>
      {(total > MOST_WITHOUT_A_FILTER || filter !== '') && (
        <FilterBox label="Filter by member or id" value={filter} onInput={onFilter} />
      )}
      <output class="alarm">{refusal}</output>
      {total === 0 && <p class="none">No rule is running.</p>}
      <ul class="rules">
        {rules.map(({ id, member, age, file, line, clause, waitingFor }) => (
          <li key={`${update.run} ${id}`} aria-current={id === selected}>
            <button type="button" class="rule" title={`Show the source of ${id}`} onClick={() => onSelect(id)}>
              <span class="meta">
                <strong>{member}</strong>
                <span title={waitingFor}>{waitingFor ? `waits for ${waitingFor}` : 'computing'}</span>
                <span class="age">{formatAge(age)}</span>
              </span>
              <code>
                <span>{file.toUpperCase().split('.')[0] === member ? line : `${file}:${line}`}</span> {clause}
              </code>
            </button>
            <ConfirmButton verb="Cancel" subject={`${member} ${id}`} onConfirm={() => void cancel(id)} />
          </li>
        ))}
      </ul>
      {rules.length < total && (
        <p class="none">
          Showing {rules.length} of {formatCount(total)}, the oldest first.
        </p>
      )}
    </Section>
  );
}
