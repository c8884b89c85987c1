/** Changes YAML text through its syntax tree, touching only what differs, so that comments, quotes and anchors stay. */
import { isDeepStrictEqual } from 'node:util';
import { isMap, isNode, isScalar, isSeq, Pair, parseDocument, Scalar, YAMLMap, YAMLSeq, type Node } from 'yaml';
import type { Value } from '../protocol.js';
import { isRecord } from '../value.js';

/** `text` holds `before`; the result holds `after`. */
export function patchText(text: string, before: Value, after: Value): string {
  const document = parseDocument<Node>(text, { schema: 'failsafe' });
  const style = {
    lineWidth: 0,
    singleQuote: true,
    // Its anchors may stand in another part of the file, and a date pattern without quotes looks like an alias.
    verifyAliasOrder: false,
    indentSeq: !hasFlushList(text),
    flowCollectionPadding: !/\{\S/.test(text.replace(/#.*/g, '')),
  };
  const write = (): string => document.toString(style);
  const untouched = write();
  document.contents = patch(document.contents, before, after);
  return withOwnSpacing(write(), untouched, text);
}

/** Whether some list's dashes stand right under its key. */
function hasFlushList(text: string): boolean {
  const keysAndDashes = text.matchAll(/^( *(?:- +)?)\w+:[ \t]*(?:#.*)?\n(?=( *)- )/gm);
  return [...keysAndDashes].some(([, beforeKey = '', beforeDash = '']) => beforeKey.length === beforeDash.length);
}

function patch(node: unknown, before: Value | undefined, after: Value): Node {
  if (isNode(node) && isDeepStrictEqual(before, after)) return node;
  if (isScalar(node) && typeof after === 'string' && after !== '') node.value = after;
  else if (isMap(node) && isRecord(before) && isRecord(after)) patchMap(node, before, after);
  else if (isSeq(node) && Array.isArray(before) && Array.isArray(after)) patchList(node, before, after);
  else {
    // An alias ends here too: the row gets a copy of its own, and the others keep the original.
    const { comment, commentBefore } = isNode(node) ? node : new Scalar('');
    const anchor = isScalar(node) || isMap(node) || isSeq(node) ? node.anchor : undefined;
    return Object.assign(create(after), { comment, commentBefore, anchor });
  }
  return node;
}

function patchMap(map: YAMLMap, before: Record<string, Value>, after: Record<string, Value>): void {
  const keyOf = (pair: Pair): string => String(isScalar(pair.key) ? pair.key.value : '').toLowerCase();
  map.items = map.items.filter((pair) => keyOf(pair) in after || !(keyOf(pair) in before));
  let next = 0;
  for (const [key, value] of Object.entries(after)) {
    const pair = map.items.find((item) => keyOf(item) === key);
    if (pair) {
      pair.value = patch(pair.value, before[key], value);
      next = map.items.indexOf(pair) + 1;
    } else if (!isDeepStrictEqual(before[key], value)) {
      map.items.splice(next++, 0, new Pair(new Scalar(key), create(value)));
    }
  }
}

/** An item that only moves takes its comments along. Those that are left are changed one for one. */
function patchList(list: YAMLSeq, before: Value[], after: Value[]): void {
  const unused = new Set(before.keys());
  const take = (fits: (at: number) => boolean): number | undefined => {
    for (const at of unused) if (fits(at) && unused.delete(at)) return at;
    return undefined;
  };
  const unchanged = after.map((value) => take((at) => isDeepStrictEqual(before[at], value)));
  const { items } = list;
  list.items = after.map((value, index) => {
    const at = unchanged[index] ?? take(() => true);
    return at === undefined ? create(value) : patch(items[at], before[at], value);
  });
}

/** What is small goes on one line, as in the sample tables. */
function create(value: Value): Scalar | YAMLSeq | YAMLMap {
  if (value === '') return Object.assign(new Scalar(value), { type: Scalar.QUOTE_SINGLE });
  if (typeof value === 'string') return new Scalar(value);
  if (Array.isArray(value)) {
    return Object.assign(new YAMLSeq(), { items: value.map(create), flow: !value.some(isRecord) });
  }
  const parts = Object.entries(value);
  const flow =
    parts.length > 1 && !parts.some(([, part]) => isRecord(part) || (Array.isArray(part) && part.some(isRecord)));
  return Object.assign(new YAMLMap(), {
    items: parts.map(([key, part]) => new Pair(new Scalar(key), create(part))),
    flow,
  });
}

/** The library spaces every line in its own way. A line that the change left alone gets its author's spacing back. */
function withOwnSpacing(changed: string, untouched: string, original: string): string {
  const essence = (line: string): string => line.replace(/(?<=\S)\s+/g, '');
  const authors = new Map(original.split('\n').map((line) => [essence(line), line]));
  const unchanged = new Set(untouched.split('\n'));
  const respace = (line: string): string => (unchanged.has(line) ? authors.get(essence(line)) : undefined) ?? line;
  return changed.split('\n').map(respace).join('\n');
}
