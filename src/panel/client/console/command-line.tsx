import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { mayHoldReply, replyIdIn } from '../../../engine/api/reply-forms.js';
import type { OpenRequest } from '../../protocol.js';
import { give } from '../api.js';
import { AS_TYPED } from '../controls.js';

const COMMANDS_KEPT = 200;

interface Props {
  /** The engine's own comes first. */
  readonly systems: readonly string[];
  readonly requests: readonly OpenRequest[];
  readonly isUp: boolean;
  /** For when the console's filter would hide them. A refusal is always shown. */
  readonly showsResponses: boolean;
  onGive(): void;
}

/** The newest first. A command may hold a password, so they go with the tab. */
function recalled(): string[] {
  return JSON.parse(sessionStorage.getItem('commands') ?? '[]') as string[];
}

/** A reply is not kept: it may be a secret, and its id will go to another request. */
function remember(text: string): void {
  if (mayHoldReply(text)) return;
  const commands = [text, ...recalled().filter((other) => other !== text)];
  sessionStorage.setItem('commands', JSON.stringify(commands.slice(0, COMMANDS_KEPT)));
}

export function CommandLine({ systems, requests, isUp, showsResponses, onGive }: Props): JSX.Element {
  const [text, setText] = useState('');
  const [chosen, choose] = useState<string>();
  const [response, setResponse] = useState<{ isDone: boolean; lines: readonly string[] }>();
  const recall = useRef({ depth: 0, unsent: '' });
  // A typed reply is meant for the request that had its id when the typing began.
  const seen = useRef(requests);
  if (text === '') seen.current = requests;
  // A system that goes away stays chosen, lest its next command go to another.
  const system = chosen ?? systems[0] ?? '';
  const request = [...seen.current, ...requests].find(
    (open) => open.system === system && Number(open.replyId) === replyIdIn(text),
  );

  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (text.trim() === '') return setResponse(undefined);
    if (!isUp) return setResponse({ isDone: false, lines: ['Not sent: the engine is not answering'] });
    remember(text);
    recall.current.depth = 0;
    setText('');
    setResponse(undefined);
    onGive();
    const answer = await give('command', { text, system, request });
    if (showsResponses || !answer.isDone) setResponse(answer);
  };

  const browse = (event: KeyboardEvent): void => {
    const step = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    const unsent = recall.current.depth === 0 ? text : recall.current.unsent;
    const depth = recall.current.depth + step;
    const command = [unsent, ...recalled()][depth];
    if (command === undefined) return;
    recall.current = { depth, unsent };
    setText(command);
  };

  return (
    <form class="command" onSubmit={submit}>
      <output class={response?.isDone ? '' : 'alarm'}>{response?.lines.join('\n')}</output>
      <div class="prompt">
        {systems.length > 1 || chosen ? (
          <select
            aria-label="System to command"
            value={system}
            onChange={({ currentTarget }) => choose(currentTarget.value)}
          >
            {[...new Set([...systems, system])].map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        ) : (
          <span>{system}</span>
        )}
        <span aria-hidden="true">===&gt;</span>
        <input
          class={request?.isSecret ? 'secret' : ''}
          aria-label="Command"
          aria-keyshortcuts="c"
          placeholder="Type a command, or .HELP"
          enterkeyhint="send"
          {...AS_TYPED}
          value={text}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
          onKeyDown={browse}
        />
        <kbd aria-hidden="true">c</kbd>
      </div>
    </form>
  );
}
