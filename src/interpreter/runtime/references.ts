/** Variables reached at run time rather than by generated code: by DROP, EXPOSE, VALUE and command environments. */
import { upper } from '../bytes.js';
import type { NumberedVariables, Variables } from '../context.js';
import { quoted, RexxError } from '../errors.js';
import { classifySymbol, variableFromSymbol } from '../syntax/symbols.js';
import type { CompoundVariable, Variable } from '../syntax/tree.js';
import { text, type Value } from '../value.js';
import type { Frame } from './frame.js';
import type { Layout, Location, Slots } from './layout.js';
import { elementOf } from './stem.js';

export interface Reference {
  get(slots: Slots): Value | undefined;
  set(slots: Slots, value: Value): void;
  drop(slots: Slots): void;
  derivedName(slots: Slots): string;
}

class SimpleReference implements Reference {
  constructor(protected readonly location: Location) {}

  get(slots: Slots): Value | undefined {
    return this.location.read(slots) as Value | undefined;
  }

  set(slots: Slots, value: Value): void {
    this.location.write(slots, value);
  }

  drop(slots: Slots): void {
    this.location.write(slots, undefined);
  }

  derivedName(): string {
    return this.location.name;
  }
}

class StemReference extends SimpleReference {
  override get(slots: Slots): Value | undefined {
    return this.location.stem(slots).initial ?? undefined;
  }

  override set(slots: Slots, value: Value): void {
    this.location.stem(slots).reset(value);
  }

  override drop(slots: Slots): void {
    this.location.stem(slots).reset(null);
  }
}

export class CompoundReference implements Reference {
  private readonly location: Location;
  private readonly parts: readonly (Location | string)[];

  constructor(variable: CompoundVariable, layout: Layout) {
    this.location = layout.locate(variable.stem);
    this.parts = variable.tail.map((part) => (part.variable ? layout.locate(part.name) : part.name));
  }

  get(slots: Slots): Value | undefined {
    return elementOf(this.location.stem(slots), this.tail(slots)) ?? undefined;
  }

  set(slots: Slots, value: Value): void {
    this.location.stem(slots).set(this.tail(slots), value);
  }

  drop(slots: Slots): void {
    this.location.stem(slots).drop(this.tail(slots));
  }

  derivedName(slots: Slots): string {
    return this.location.name + this.tail(slots);
  }

  tail(slots: Slots): string {
    let tail: string | undefined;
    for (const part of this.parts) {
      const value = typeof part === 'string' ? part : text((part.read(slots) as Value | undefined) ?? part.name);
      tail = tail === undefined ? value : `${tail}.${value}`;
    }
    return tail ?? '';
  }
}

export function referenceTo(variable: Variable, layout: Layout): Reference {
  if (variable.kind === 'compound') return new CompoundReference(variable, layout);
  const location = layout.locate(variable.name);
  return variable.kind === 'stem' ? new StemReference(location) : new SimpleReference(location);
}

export function variableNamed(symbol: string): Variable {
  const kind = classifySymbol(symbol);
  if (kind === undefined) throw new RexxError('20.1', `${quoted(symbol)} is not a valid variable name`);
  if (kind === 'constant') {
    throw new RexxError(symbol.startsWith('.') ? '31.3' : '31.2', `${quoted(symbol)} is a constant, not a variable`);
  }
  return variableFromSymbol(upper(symbol), { line: 1, column: 1 });
}

/** The names in the value of `(list)` after DROP or EXPOSE. */
export function listedNames(list: Value): string[] {
  return text(list).match(/[^ \t-\r]+/g) ?? [];
}

export class FrameVariables implements Variables {
  constructor(private readonly exec: { readonly frame: Frame }) {}

  get(symbol: string): Value | undefined {
    return this.reference(symbol).get(this.exec.frame.slots);
  }

  set(symbol: string, value: Value): void {
    this.reference(symbol).set(this.exec.frame.slots, value);
  }

  drop(symbol: string): void {
    this.reference(symbol).drop(this.exec.frame.slots);
  }

  derivedName(symbol: string): string {
    return this.reference(symbol).derivedName(this.exec.frame.slots);
  }

  exchange(symbol: string, newValue: Value | undefined): Value | undefined {
    const { scope, slots } = this.exec.frame;
    const reference = scope.findReference(symbol);
    if (!reference) return undefined;
    const old = reference.get(slots) ?? reference.derivedName(slots);
    if (newValue !== undefined) reference.set(slots, newValue);
    return old;
  }

  numbered(prefix: string): NumberedVariables {
    const { slots, scope } = this.exec.frame;
    if (classifySymbol(prefix) === 'stem') {
      const stem = scope.layout.locate(upper(prefix)).stem(slots);
      return { get: (index) => elementOf(stem, index) ?? undefined, set: (index, value) => stem.set(index, value) };
    }
    return {
      get: (index) => scope.reference(prefix + index).get(slots),
      set: (index, value) => scope.reference(prefix + index).set(slots, value),
    };
  }

  private reference(symbol: string): Reference {
    return this.exec.frame.scope.reference(symbol);
  }
}
