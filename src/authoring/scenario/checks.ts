/** Holds what a scenario expects against what happened. */
import { unquote } from '../../base/text/quoting.js';
import { formatLocal, formatSeconds, DAY_MS } from '../../base/time/days.js';
import { RECORDED_REPLY } from '../../engine/api/reply-forms.js';
import type { ActionKind } from '../../engine/api/record.js';
import { ownArgument, type ReplayAction } from '../replay/action.js';
import { localTimeOf } from './moment.js';
import type { ExpectedAction } from './schema.js';

const NARROWING_KEYS: ReadonlySet<string> = new Set(['system', 'at', 'times', 'id', 'input', 'body']);
/** What the outside world sees. */
const OUTWARD_KINDS: readonly ActionKind[] = ['command', 'reply', 'wto', 'wtor', 'shell', 'http', 'submit', 'delivery'];

/** One line of the table that shows a failure. `isWrong` marks the lines that make it one. */
export interface Row {
  readonly expected: string;
  readonly actual: string;
  readonly isWrong: boolean;
}

export interface Mismatch {
  /** Which item of the check's list is at fault; absent if it is the check as a whole. */
  readonly item?: number;
  readonly message: string;
  readonly rows: readonly Row[];
}

const squeezed = (text: string): string => text.trim().replace(/\s+/g, ' ').toUpperCase();

/** Case and the number of blanks do not matter, and `*` stands for anything. */
export function fitsPattern(pattern: string, text: string): boolean {
  const [first = '', ...middle] = squeezed(pattern).split('*');
  const last = middle.pop();
  const subject = squeezed(text);
  if (last === undefined) return subject === first;
  let at = subject.startsWith(first) ? first.length : -1;
  for (const part of middle) {
    const found = at < 0 ? -1 : subject.indexOf(part, at);
    at = found < 0 ? -1 : found + part.length;
  }
  return at >= 0 && subject.slice(at).endsWith(last);
}

function kindAndPattern(expected: ExpectedAction): [kind: string, pattern: string] {
  const [kind = '', pattern] = Object.entries(expected).find(([key]) => !NARROWING_KEYS.has(key)) ?? [];
  return [kind, String(pattern)];
}

/** A rule has no way to reply but the REPLY command, and one who forbids a reply means that too. */
function asReply(action: ReplayAction): ReplayAction {
  const [, id, text = ''] = (action.kind === 'command' && RECORDED_REPLY.exec(action.text)) || [];
  return id === undefined ? action : { ...action, kind: 'reply', id, text: unquote(text) };
}

function sentWith(expected: ExpectedAction): string | undefined {
  if ('body' in expected) return expected.body;
  return 'input' in expected ? expected.input : undefined;
}

export function fits(expected: ExpectedAction, recorded: ReplayAction): boolean {
  const [kind, pattern] = kindAndPattern(expected);
  const action = kind === 'reply' ? asReply(recorded) : recorded;
  if (kind !== action.kind || (expected.system && expected.system !== action.system)) return false;
  if ('id' in expected && expected.id !== undefined && Number(expected.id) !== Number(action.id)) return false;
  const second = Date.parse(`${action.time.slice(0, 19)}Z`);
  if (expected.at && localTimeOf(expected.at, second) !== second) return false;
  const { text, argument } = action;
  const sent = sentWith(expected);
  if (sent !== undefined && !fitsPattern(sent, argument ?? '')) return false;
  if (kind === 'shell' || kind === 'http') return fitsPattern(pattern, text);
  return fitsPattern(pattern, text) || (argument !== undefined && fitsPattern(pattern, `${text} ${argument}`));
}

function describeExpected(expected: ExpectedAction): string {
  const { system, at, times } = expected;
  const date = at?.day === undefined ? '' : `${formatLocal(at.day * DAY_MS).slice(0, 10)} `;
  const notes = [
    'id' in expected && expected.id && `id ${expected.id}`,
    system && `on ${system}`,
    at && `at ${date}${formatSeconds(at.seconds)}`,
    times && `${times} ×`,
  ].filter(Boolean);
  return (
    [...kindAndPattern(expected), sentWith(expected) ?? ''].join(' ').trimEnd() +
    (notes.length > 0 ? ` (${notes.join(', ')})` : '')
  );
}

/** Says as much of the action as the expectation beside it does. */
export function describeActual(action: ReplayAction, expected?: ExpectedAction): string {
  const { time, kind, text, id, system } = action;
  const argument = ownArgument(action);
  const when = expected?.at?.day === undefined ? time.slice(11, 19) : time.slice(0, 19).replace('T', ' ');
  const words = argument ? `${text} ${argument}` : text;
  return `${when} ${kind} ${words}${id ? ` (id ${id})` : ''}${expected?.system ? ` (on ${system})` : ''}`;
}

/** The expected actions happened in order. With `exactly`, no others did. */
export function checkSequence(
  expectations: readonly ExpectedAction[],
  actions: readonly ReplayAction[],
  exactly: boolean,
): Mismatch | undefined {
  const claims = new Map<number, { expected: ExpectedAction; isWrong: boolean }>();
  const absent = new Map<number, Row[]>();
  let fault: Omit<Mismatch, 'rows'> | undefined;
  let cursor = 0;
  expectations.forEach((expected, item) => {
    const places = actions.flatMap((action, place) => (fits(expected, action) ? [place] : []));
    const next = places.find((place) => place >= cursor);
    const isMiscounted = expected.times !== undefined && places.length !== expected.times;
    if (next !== undefined) {
      for (const place of expected.times ? places : [next]) claims.set(place, { expected, isWrong: isMiscounted });
      cursor = next + 1;
      if (isMiscounted) fault ??= { item, message: `this happened ${places.length} ×, not ${expected.times} ×` };
      return;
    }
    const isEarly = places.some((place) => !claims.has(place));
    fault ??= { item, message: isEarly ? 'this happened, but too early in the order' : 'this did not happen' };
    const [kind] = kindAndPattern(expected);
    const isRival = (action: ReplayAction, place: number): boolean =>
      place >= cursor &&
      action.kind === kind &&
      !claims.has(place) &&
      !expectations.some((other) => fits(other, action));
    const rival = actions.findIndex(isRival);
    if (rival >= 0) {
      claims.set(rival, { expected, isWrong: true });
    } else {
      const place = Math.max(cursor, ([...claims.keys()].at(-1) ?? -1) + 1);
      absent.set(place, [
        ...(absent.get(place) ?? []),
        { expected: describeExpected(expected), actual: '', isWrong: true },
      ]);
    }
  });

  const counted = new Set([...OUTWARD_KINDS, ...expectations.map((expected) => kindAndPattern(expected)[0])]);
  const rows = actions.flatMap((action, place): Row[] => {
    const claim = claims.get(place);
    const isExtra = exactly && !claim && counted.has(action.kind);
    if (isExtra) fault ??= { message: 'something else happened' };
    const expected = claim ? describeExpected(claim.expected) : '';
    const row = { expected, actual: describeActual(action, claim?.expected), isWrong: claim?.isWrong ?? isExtra };
    return [...(absent.get(place) ?? []), row];
  });
  return fault && { ...fault, rows: [...rows, ...(absent.get(actions.length) ?? [])] };
}

/** None of the forbidden actions happened. One with `times` is forbidden only from that count on. */
export function checkAbsence(
  forbidden: readonly ExpectedAction[],
  actions: readonly ReplayAction[],
): Mismatch | undefined {
  const item = forbidden.findIndex(
    (each) => actions.filter((action) => fits(each, action)).length >= (each.times ?? 1),
  );
  const broken = forbidden[item];
  if (!broken) return undefined;
  const rows = actions.map((action): Row => {
    const isWrong = fits(broken, action);
    return { expected: isWrong ? `no ${describeExpected(broken)}` : '', actual: describeActual(action), isWrong };
  });
  return { item, message: 'this is forbidden, and happened', rows };
}
