/**
 * The compound variables of one stem. A tail is split at its periods into a tree, so `a.i.j` builds no string, and
 * whole numbers index an array. `a.x` with x = '1.2' is split too, and so names the same variable as `a.1.2`.
 */
import type { Decimal } from '../numbers/decimal.js';
import { codeAt, flatten, indexOf, lengthOf } from '../string-access.js';
import { text, type Value } from '../value.js';

/** Null marks a variable that was dropped, and so does not fall back on the stem's value. */
export type Element = Value | null;

/** The variables whose tails share the parts read so far. Generated code walks these. */
export interface Tails {
  get(part: Value): Element | undefined;
  set(part: Value, value: Element): void;
  /** The next level, for reading. */
  find(part: Value): Tails;
  /** The next level, made if it is not there. */
  make(part: Value): Tails;
}

export interface Stem extends Tails {
  /** The value of every variable that has none of its own. */
  readonly initial: Element;
  /** Assigns to the stem, or with null drops it. */
  reset(initial: Element): void;
  drop(tail: string): void;
  /** Those that have a value of their own or were dropped, in no order. */
  tails(): string[];
  /** Roughly the bytes that its variables take. */
  footprint(): number;
}

type Key = string | number;

const ENTRY_BYTES = 32;
const LEVEL_BYTES = 128;
const NO_ITEMS = Object.assign(newItems<never>(1), { length: 0 });

/** V8 has several kinds of array. These are all of one, so that code which reads them is compiled only once. */
function newItems<T>(length: number): (T | undefined)[] {
  const items = new Array<T | undefined>(length);
  items[0] = undefined;
  return items;
}

/** A number where the part is written as one, so that 7 and '7' are the same key. */
function keyOf(part: Value): Key {
  if (typeof part === 'number') return part >= 0 ? part : text(part);
  const name = text(part);
  if (lengthOf(name) === 0 || lengthOf(name) > 9) return name;
  let number = 0;
  for (let i = 0; i < lengthOf(name); i++) {
    const digit = codeAt(name, i) - 48;
    if (digit < 0 || digit > 9 || (number === 0 && i > 0)) return name;
    number = number * 10 + digit;
  }
  return number;
}

/** A map that keeps whole-number keys in an array while they are dense enough to be worth it. */
class Table<T> {
  protected dense: (T | undefined)[] = NO_ITEMS;
  /** Items are boxed, since changing a box costs far less than `Map.set`. */
  private named: Map<string, { item: T }> | undefined = undefined;
  private sparse: Map<number, T> | undefined = undefined;
  private denseCount = 0;

  get count(): number {
    return this.denseCount + (this.sparse?.size ?? 0) + (this.named?.size ?? 0);
  }

  lookUp(key: Key): T | undefined {
    return typeof key === 'string' ? this.named?.get(key)?.item : this.numbered(key);
  }

  numbered(index: number): T | undefined {
    return index < this.dense.length ? this.dense[index] : this.sparse?.get(index);
  }

  /** The item of a part that is a number as it stands, or a key as it stands, as nearly all are. */
  direct(part: Value): T | undefined {
    return typeof part === 'number' ? (part >= 0 ? this.numbered(part) : undefined) : this.boxOf(part)?.item;
  }

  /** No key in `named` holds a period or is a number, so a hit needs no look at the text. */
  protected boxOf(part: string | Decimal): { item: T } | undefined {
    if (this.named === undefined) return undefined;
    const name = typeof part === 'string' ? part : part.toString();
    flatten(name);
    return this.named.get(name);
  }

  store(key: Key, item: T): void {
    if (typeof key === 'string') (this.named ??= new Map()).set(key, { item });
    else if (key < this.dense.length || this.growsTo(key)) this.storeDense(key, item);
    else (this.sparse ??= new Map()).set(key, item);
  }

  remove(key: Key): void {
    if (typeof key === 'string') this.named?.delete(key);
    else if (key >= this.dense.length) this.sparse?.delete(key);
    else if (this.dense[key] !== undefined) {
      this.dense[key] = undefined;
      this.denseCount--;
    }
  }

  forEach(visit: (item: T, key: Key) => void): void {
    this.dense.forEach((item, key) => item !== undefined && visit(item, key));
    this.sparse?.forEach(visit);
    this.named?.forEach(({ item }, key) => visit(item, key));
  }

  protected storeDense(index: number, item: T): void {
    if (this.dense[index] === undefined) this.denseCount++;
    this.dense[index] = item;
  }

  protected clear(): void {
    this.dense = NO_ITEMS;
    this.named = this.sparse = undefined;
    this.denseCount = 0;
  }

  private growsTo(index: number): boolean {
    const { dense, sparse } = this;
    if (index > 16 + 8 * (this.denseCount + (sparse?.size ?? 0))) return false;
    const longer = (this.dense = newItems<T>(Math.max(index + 1, dense.length * 2, 4)));
    for (let i = 0; i < dense.length; i++) longer[i] = dense[i];
    if (sparse !== undefined) this.takeFrom(sparse);
    return true;
  }

  private takeFrom(sparse: Map<number, T>): void {
    sparse.forEach((item, key) => {
      if (key >= this.dense.length) return;
      this.storeDense(key, item);
      sparse.delete(key);
    });
  }
}

/** One level of the tree. The root is the stem itself; every level has its class, so that call sites see one shape. */
export class StemLevel extends Table<Element> implements Stem {
  initial: Element = null;
  private levels: Table<StemLevel> | undefined = undefined;

  // These two are kept short, so that V8 can afford to copy them into every loop.
  get(part: Value): Element | undefined {
    return typeof part === 'number' && part >= 0 && part < this.dense.length ? this.dense[part] : this.getOther(part);
  }

  set(part: Value, value: Element): void {
    if (typeof value === 'string') flatten(value);
    if (typeof part === 'number' && part >= 0 && part < this.dense.length) this.storeDense(part, value);
    else this.setOther(part, value);
  }

  find(part: Value): StemLevel {
    return this.levels === undefined ? EMPTY : (this.levels.direct(part) ?? this.findByKey(keyOf(part)));
  }

  make(part: Value): StemLevel {
    return this.levels?.direct(part) ?? this.makeByKey(keyOf(part));
  }

  reset(initial: Element): void {
    this.clear();
    this.levels = undefined;
    this.initial = initial;
  }

  drop(tail: string): void {
    if (this.initial !== null) return this.set(tail, null);
    if (indexOf(tail, '.', 0) < 0) return this.remove(keyOf(tail));
    const keys = tail.split('.').map(keyOf);
    const path: StemLevel[] = [this];
    for (const key of keys.slice(0, -1)) path.push((path.at(-1) as StemLevel).find(key));
    // Levels that this empties go too, so a rule that sets and drops for months stays small.
    let level = path.pop() as StemLevel;
    level.remove(keys.pop() as Key);
    for (let above = path.pop(); above && level.count === 0 && !level.levels?.count; above = path.pop()) {
      const key = keys.pop() as Key;
      above.levels?.remove(key);
      level = above;
    }
  }

  tails(): string[] {
    const tails: string[] = [];
    const unvisited: [string, StemLevel][] = [['', this]];
    for (let next = unvisited.pop(); next; next = unvisited.pop()) {
      const [prefix, level] = next;
      level.forEach((_, key) => tails.push(prefix + key));
      level.levels?.forEach((below, key) => unvisited.push([`${prefix}${key}.`, below]));
    }
    return tails;
  }

  footprint(): number {
    let bytes = 0;
    const unvisited: StemLevel[] = [this];
    for (let level = unvisited.pop(); level; level = unvisited.pop()) {
      bytes += LEVEL_BYTES;
      level.forEach((value, key) => (bytes += valueFootprint(value) + (typeof key === 'string' ? key.length : 0)));
      level.levels?.forEach((below, key) => {
        bytes += valueFootprint(key);
        unvisited.push(below);
      });
    }
    return bytes;
  }

  private getOther(part: Value): Element | undefined {
    if (typeof part === 'number') return this.lookUp(keyOf(part));
    const box = this.boxOf(part);
    if (box !== undefined) return box.item;
    const key = keyOf(part);
    if (typeof key === 'number') return this.numbered(key);
    if (this.levels === undefined || !isDotted(key)) return undefined;
    const period = key.lastIndexOf('.');
    return this.find(key.slice(0, period)).get(key.slice(period + 1));
  }

  private setOther(part: Value, value: Element): void {
    const box = typeof part === 'number' ? undefined : this.boxOf(part);
    if (box !== undefined) box.item = value;
    else this.setByKey(keyOf(part), value);
  }

  private findByKey(key: Key): StemLevel {
    if (!isDotted(key)) return this.levels?.lookUp(key) ?? EMPTY;
    return key.split('.').reduce<StemLevel>((above, name) => above.find(name), this);
  }

  private makeByKey(key: Key): StemLevel {
    if (isDotted(key)) return key.split('.').reduce<StemLevel>((above, name) => above.make(name), this);
    const levels = (this.levels ??= new Table());
    let level = levels.lookUp(key);
    if (level === undefined) levels.store(key, (level = new StemLevel()));
    return level;
  }

  private setByKey(key: Key, value: Element): void {
    if (!isDotted(key)) return this.store(key, value);
    const period = key.lastIndexOf('.');
    this.make(key.slice(0, period)).set(key.slice(period + 1), value);
  }
}

const EMPTY = new StemLevel();

function isDotted(key: Key): key is `${string}.${string}` {
  return typeof key === 'string' && indexOf(key, '.', 0) >= 0;
}

export function valueFootprint(value: unknown): number {
  return ENTRY_BYTES + (typeof value === 'string' ? value.length : 0);
}

/** The value of a compound variable, or null if it has none. */
export function elementOf(stem: Stem, tail: Value): Element {
  const element = stem.get(tail);
  return element === undefined ? stem.initial : element;
}
