/**
 * Generated JavaScript. Code is made only by the `js` template, whose fixed parts come from this compiler's own source.
 * A string put into it is quoted, and an object or function is passed by reference, so no text of a Rexx program can
 * become JavaScript.
 */

class Code {
  /** Makes the type nominal: no other object can pass for Code. */
  declare private readonly brand: never;
  constructor(readonly source: string) {}
}
export type { Code };

/** Longer strings are passed by reference too, which keeps the source short. */
const MAX_QUOTED = 200;

export class CodeBuilder {
  private readonly names = new Map<unknown, string>();

  readonly js = (fixed: TemplateStringsArray, ...inserts: unknown[]): Code => {
    let source = fixed[0] as string;
    for (let i = 0; i < inserts.length; i++) source += this.sourceOf(inserts[i]) + (fixed[i + 1] as string);
    return new Code(source);
  };

  /** Evaluates an expression, with the references that it uses in scope as constants. */
  evaluate(expression: Code): unknown {
    const bindings = [...this.names.values()].map((name, i) => `const ${name} = references[${i}];`).join('');
    return new Function('references', `'use strict';${bindings}\nreturn (${expression.source});`)([
      ...this.names.keys(),
    ]);
  }

  private sourceOf(insert: unknown): string {
    if (insert instanceof Code) return insert.source;
    if (typeof insert === 'number') return insert < 0 ? `(${insert})` : String(insert);
    if (typeof insert === 'boolean' || insert === undefined) return String(insert);
    if (typeof insert === 'string' && insert.length <= MAX_QUOTED) return JSON.stringify(insert);
    let name = this.names.get(insert);
    if (name === undefined) this.names.set(insert, (name = `k${this.names.size}`));
    return name;
  }
}

export function commaList(items: readonly Code[]): Code {
  return new Code(items.map(({ source }) => source).join(', '));
}

export function statements(items: readonly Code[]): Code {
  return new Code(items.map(({ source }) => source).join('\n'));
}
