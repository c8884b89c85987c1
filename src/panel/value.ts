import type { Path, Value } from './protocol.js';

export function isRecord(value: Value | undefined): value is Record<string, Value> {
  return typeof value === 'object' && !Array.isArray(value);
}

export function partsOf(value: Value): [Path[number], Value][] {
  if (typeof value === 'string') return [];
  return Array.isArray(value) ? [...value.entries()] : Object.entries(value);
}

/** All the text in a value, for a search. */
export function textOf(value: Value): string {
  return typeof value === 'string' ? value : Object.values(value).map(textOf).join(' ');
}
