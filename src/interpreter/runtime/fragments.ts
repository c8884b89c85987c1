/**
 * INTERPRET. A string is compiled once and cached. Strings that differ only in their numbers and quoted strings, as
 * `'x =' i` does, share one compiled fragment that reads those literals from the frame.
 */
import { lowerFragment } from '../compiler/lower.js';
import type { Unit } from '../compiler/steps.js';
import { Variant } from '../compiler/variant.js';
import { quoted, RexxError } from '../errors.js';
import { constantValue } from '../numbers/parse.js';
import { parseProgram } from '../syntax/parse.js';
import type { Instruction, Literal } from '../syntax/tree.js';
import type { Value } from '../value.js';
import { BoundedCache } from './bounded-cache.js';
import { MAX_DEPTH, tooDeep, type Frame, type Interpretation } from './frame.js';
import type { Scope } from './scope.js';
import type { Mode } from './settings.js';

const LITERAL = /(?<![\w.!?@#$'"])(?:\d+(?:\.\d+)?|'[^'\r\n]*'|"[^"\r\n]*")(?![\w.!?@#$'"(])/g;

export class Fragment {
  private readonly variants: Partial<Record<Mode, Variant>> = {};

  constructor(
    private readonly unit: Unit,
    private readonly scope: Scope,
  ) {}

  variant(mode: Mode): Variant {
    return (this.variants[mode] ??= new Variant(this.unit, this.scope, mode));
  }
}

interface Prepared {
  readonly fragment: Fragment;
  readonly literals: readonly Value[];
  readonly code: string;
}

export class FragmentCache {
  private readonly byText = new BoundedCache<Prepared>();
  private readonly byShape = new BoundedCache<Fragment>();

  constructor(private readonly scope: Scope) {}

  prepare(code: string): Prepared {
    return this.byText.get(code) ?? this.byText.add(code, this.prepareByShape(code));
  }

  private prepareByShape(code: string): Prepared {
    const literals: Value[] = [];
    const written = new Map<number, string>();
    // The marks are no bytes, so no string can imitate a shape.
    const shape = code.replace(LITERAL, (token, offset: number) => {
      const isString = token[0] === "'" || token[0] === '"';
      const value = isString ? token.slice(1, -1) : token;
      literals.push(constantValue(value));
      written.set(offset + 1, value);
      return isString ? '\u0100' : '\u0101';
    });
    const known = this.byShape.get(shape);
    if (known) return { fragment: known, literals, code };

    const body = parseFragment(code);
    const parameters = literalNodes(body, written);
    const fragment = new Fragment(lowerFragment(body, parameters ?? new Map()), this.scope);
    if (parameters) this.byShape.add(shape, fragment);
    return { fragment, literals, code };
  }
}

export const linesOf = (code: string): string[] => code.split(/\r?\n/);

function parseFragment(code: string): readonly Instruction[] {
  try {
    return parseProgram({ name: 'INTERPRET', lines: linesOf(code) }).body;
  } catch (error) {
    if (!(error instanceof RexxError)) throw error;
    throw new RexxError(error.id, `${error.detail}, in the interpreted string ${quoted(code)}`);
  }
}

/** Numbers the nodes of the literals at those columns. Undefined if one was something else, such as a comment. */
function literalNodes(body: readonly Instruction[], written: Map<number, string>): Map<Literal, number> | undefined {
  const indexes = new Map([...written.keys()].map((column, index) => [column, index]));
  const nodes = new Map<Literal, number>();
  const unvisited: unknown[] = [body];
  while (unvisited.length > 0) {
    const node = unvisited.pop();
    if (typeof node !== 'object' || node === null) continue;
    const literal = node as Literal;
    if (literal.kind !== 'literal') for (const child of Object.values(node)) unvisited.push(child);
    else if (literal.line === 1 && written.get(literal.column) === literal.value) {
      nodes.set(literal, indexes.get(literal.column) as number);
    }
  }
  return new Set(nodes.values()).size === written.size ? nodes : undefined;
}

export function startInterpreting(frame: Frame, code: string, nextStep: number): void {
  const outer = frame.interpretation;
  const depth = (outer?.depth ?? 0) + 1;
  if (depth > MAX_DEPTH) throw tooDeep('INTERPRET is nested');
  const { variant } = frame.region;
  const { fragment, literals } = variant.scope.fragments.prepare(code);
  const entry = fragment.variant(frame.settings.mode).entryAt(0);
  const { step, loops } = frame;
  frame.interpretation = { fragment, literals, code, outer, depth, variant, step, loops, nextStep };
  frame.loops = undefined;
  frame.step = 0;
  frame.enter(entry);
}

export function finishInterpreting(frame: Frame): void {
  const { outer, variant, step, loops, nextStep } = frame.interpretation as Interpretation;
  frame.interpretation = outer;
  frame.loops = loops;
  frame.step = step;
  const { mode } = frame.settings;
  frame.enter((variant.mode === mode ? variant : frame.variantFor(mode)).entryAt(nextStep));
}
