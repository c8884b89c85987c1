/**
 * Collects the code of one region. In that code `x` is the exec, `f` the frame, `v` its slots, `l` its loop state and
 * `n` the NUMERIC settings. Operands live in registers `r0`, `r1` and so on, which are used as a stack; `t` is scratch.
 * `h5` holds a copy of slot 5.
 */
import { fastPaths } from '../fast-paths.js';
import { foreignCell } from '../runtime/layout.js';
import type { Scope } from '../runtime/scope.js';
import type { Mode } from '../runtime/settings.js';
import type { Value } from '../value.js';
import { CodeBuilder, commaList, type Code } from './code.js';
import { HeldVariables } from './held-variables.js';
import type { Parameter, Unit } from './steps.js';
import type { Variant } from './variant.js';

/**
 * A value in a register, or a constant. `small` is a JavaScript number; a `boolean` is true or false, not 1 or 0. The
 * type `bytes` is no value: it is only for code that reads a range of bytes, as ranges.ts arranges.
 */
export interface Operand {
  readonly code: Code;
  readonly type: 'small' | 'string' | 'bytes' | 'boolean' | 'any';
  readonly constant?: Value;
}

export type Item =
  | { readonly kind: 'code'; readonly code: Code }
  | { readonly kind: 'step'; readonly step: number }
  /** Where the frame goes on after a call or a wait. */
  | { readonly kind: 'resume'; readonly index: number }
  | {
      readonly kind: 'jump';
      readonly target: number;
      readonly condition: Code | undefined;
      readonly isSignal: boolean;
    };

const arrayOf = (...items: unknown[]): unknown[] => items;

export class Emitter extends CodeBuilder {
  readonly items: Item[] = [];
  readonly unit: Unit;
  readonly scope: Scope;
  readonly mode: Mode;
  /** Whether to take shortcuts. A trace shows every step and a debugger may change any variable, so they take none. */
  readonly takesShortcuts: boolean;
  readonly held = new HeldVariables();
  /** The registers in use now, and the most that ever were. */
  registers = 0;
  mostRegisters = 0;
  resumeCount = 0;
  step = 0;
  /** Whether something in this step may have left work for the end of the clause. */
  mayBeInterrupted = false;
  readsClock = false;
  /** Whether this step does small arithmetic in line. */
  inlines = false;
  /** How many slots of loop state the code uses. */
  loopState = 0;

  constructor(variant: Variant) {
    super();
    ({ unit: this.unit, scope: this.scope, mode: this.mode } = variant);
    this.takesShortcuts = this.mode === 'fast' && fastPaths.on && !this.scope.image.program.options.debugHooks;
  }

  get isTso(): boolean {
    return this.scope.image.program.dialect === 'tso';
  }

  /** Adds a statement. */
  line(fixed: TemplateStringsArray, ...inserts: unknown[]): void {
    this.items.push({ kind: 'code', code: this.js(fixed, ...inserts) });
  }

  startStep(step: number): void {
    this.step = step;
    this.registers = 0;
    this.mayBeInterrupted = this.mode === 'traced';
    this.readsClock = false;
    this.inlines = this.takesShortcuts && (this.unit.steps[step]?.mayRepeat ?? false);
    if (this.inlines) this.held.reach(step);
    else this.held.forget();
    this.items.push({ kind: 'step', step });
  }

  newRegister(): Code {
    this.mostRegisters = Math.max(this.mostRegisters, this.registers + 1);
    return this.js`r${this.registers++}`;
  }

  /** Not a literal: V8 may guess from a few of a literal's arrays that all live long, and put them with the old objects. */
  array(items: readonly Code[]): Code {
    return this.js`${arrayOf}(${commaList(items)})`;
  }

  /** Frees the registers from `first` up, and puts the value in the first of them. */
  result(first: number, value: Code, type: Operand['type']): Operand {
    this.registers = first;
    const code = this.newRegister();
    this.line`${code} = ${value};`;
    return { code, type };
  }

  /**
   * Emits a statement that may return to the exec's loop, and the place where the frame then goes on. The registers
   * below `first` are kept in the frame meanwhile. The outcome is in `f.result`.
   */
  suspend(first: number, statement: Code): void {
    const { js } = this;
    const live = Array.from({ length: first }, (_, i) => js`r${i}`);
    const index = this.resumeCount++;
    if (first > 0) this.line`f.saved = ${first === 1 ? live[0] : this.array(live)};`;
    this.line`f.resumeAt = ${index}; ${statement}`;
    this.items.push({ kind: 'resume', index });
    this.held.forget();
    live.forEach((register, i) => this.line`${register} = ${first === 1 ? js`f.saved` : js`f.saved[${i}]`};`);
    this.registers = first;
    this.mayBeInterrupted = true;
  }

  /** Emits a wait for a result that may be Pending. */
  await(first: number, eventual: Code): void {
    this.suspend(first, this.js`if (x.awaits(${eventual})) return;`);
  }

  jump(target: number, condition?: Code, isSignal = false): void {
    if (this.mayBeInterrupted) {
      const due = condition ? this.js`x.interrupted && (${condition})` : this.js`x.interrupted`;
      this.line`if (${due}) return x.checkpoint(${target});`;
    }
    this.held.jumpTo(target);
    this.items.push({ kind: 'jump', target, condition, isSignal });
  }

  /** The content of a simple variable or a stem. The code must run before any that is emitted later in this step. */
  read(name: string): Code {
    const { place, slot } = this.place(name);
    if (slot === undefined) return place;
    return this.held.hold(slot) ? this.js`h${slot}` : this.js`h${slot} = ${place}`;
  }

  /** An assignment to a simple variable or a stem. */
  write(name: string, content: Code): Code {
    const { place, slot } = this.place(name);
    if (slot === undefined) return this.js`${place} = ${content}`;
    this.held.hold(slot);
    return this.js`${place} = h${slot} = ${content}`;
  }

  /** It has a `slot` if its content may be held. */
  private place(name: string): { place: Code; slot?: number } {
    const { layout } = this.scope;
    const { kind, slot } = this.unit.isFragment ? layout.locate(name) : layout.declare(name);
    if (kind === 'foreign') return { place: this.js`${foreignCell}(v, ${name})[0]` };
    const place = kind === 'local' ? this.js`v[${slot}]` : this.js`v[${slot}][v[${slot + 1}]]`;
    return this.inlines && !this.unit.isFragment ? { place, slot } : { place };
  }

  /** The value of a literal, or the name of a variable, if this fragment reads it from the frame. */
  parameter(node: Parameter): Code | undefined {
    const index = this.unit.parameters.get(node);
    return index === undefined ? undefined : this.js`f.interpretation.values[${index}]`;
  }

  /** Sets SIGL to the line of this clause. */
  setSigl(): void {
    const line = this.unit.isFragment ? this.js`f.place.line` : this.unit.steps[this.step]?.clause.line;
    this.line`${this.write('SIGL', this.js`${line}`)};`;
    this.setReserved('.SIGL', this.js`${line}`);
  }

  /** Calls are common and these symbols rare, so only a program that has one pays for it. */
  setReserved(symbol: '.SIGL' | '.RESULT', value: Code): void {
    if (this.scope.image.mentionsReserved) this.line`x.reserved[${symbol}] = ${value};`;
  }

  /** Reports a value to TRACE, under a tag such as `>V>`. */
  trace(tag: string, value: Code): void {
    if (this.mode === 'traced') this.line`x.tracer.value(${tag}, ${value});`;
  }
}
