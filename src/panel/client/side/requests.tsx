import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { OpenRequest, Update } from '../../protocol.js';
import { give } from '../api.js';
import { formatAge, formatCount } from '../format.js';
import { Section } from './section.js';

export function Requests({ update: { requests, status } }: { update: Update }): JSX.Element {
  const unlisted = status.requests - requests.length;
  const count = status.requests > 0 && <span class="count request">{formatCount(status.requests)}</span>;
  // Kept here, for the request that it concerns may be gone from the list.
  const [refusal, setRefusal] = useState('');
  return (
    <Section title="Waiting for a reply" beside={count}>
      <output class="alarm">{refusal}</output>
      {requests.length === 0 && <p class="none">No request is outstanding.</p>}
      <ul class="requests">
        {requests.map((request) => (
          <Request
            key={`${request.system} ${request.replyId} ${request.asked}`}
            request={request}
            onRefusal={setRefusal}
          />
        ))}
      </ul>
      {unlisted > 0 && <p class="none">And {formatCount(unlisted)} newer ones, which D R,L lists.</p>}
    </Section>
  );
}

function Request({ request, onRefusal }: { request: OpenRequest; onRefusal(text: string): void }): JSX.Element {
  const { system, replyId, asked, job, age } = request;
  const [text, setText] = useState('');
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    const { isDone, lines } = await give('reply', { system, replyId, asked, text });
    onRefusal(isDone ? '' : lines.join('\n'));
  };
  return (
    <li>
      <div class="meta">
        <strong>*{replyId}</strong>
        <span>{job}</span>
        <span>{system}</span>
        <span class="age">{formatAge(age)}</span>
      </div>
      <p>{request.text}</p>
      <form onSubmit={submit}>
        <input
          aria-label={`Reply to ${replyId} on ${system}`}
          aria-keyshortcuts="r"
          placeholder="Your reply"
          autocomplete="off"
          spellcheck={false}
          required
          value={text}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
        <button>Reply</button>
      </form>
    </li>
  );
}
