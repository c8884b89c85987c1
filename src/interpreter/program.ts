import { upper } from './bytes.js';
import { lowerProgram } from './compiler/lower.js';
import { numericVariables } from './compiler/numeric-variables.js';
import type { Unit } from './compiler/steps.js';
import type { Dialect } from './dialect/dialect.js';
import { quoted, RexxError } from './errors.js';
import type { Library } from './library.js';
import type { DebugHooks } from './runtime/debug.js';
import { Image } from './runtime/scope.js';
import type { Source } from './source/source.js';
import { parseProgram } from './syntax/parse.js';
import type { ProgramTree } from './syntax/tree.js';

interface ProgramOptions {
  readonly dialect?: Dialect;
  /** Called as each clause starts, for line coverage. */
  readonly onLine?: (line: number) => void;
  /** Has it compiled for a debugger: with a hook before each clause, and without shortcuts. */
  readonly debugHooks?: DebugHooks | undefined;
}

/** A parsed program. It keeps the code compiled for it, so running it again costs microseconds. */
export class Program {
  readonly dialect: Dialect;
  readonly tree: ProgramTree;
  readonly unit: Unit;
  private computedWith: ReadonlySet<string> | undefined;
  private readonly images = new WeakMap<Library, Image>();

  /**
   * Throws a RexxError if the source does not parse.
   * @param folder Where its file is, and so where its external routines are sought first.
   */
  constructor(
    readonly source: Source,
    readonly folder?: string,
    readonly options: ProgramOptions = {},
  ) {
    this.dialect = options.dialect ?? 'default';
    this.tree = parseProgram(source, this.dialect);
    this.unit = lowerProgram(this.tree.body, this.dialect);
  }

  /** The lines that `onLine` can report. */
  get executableLines(): number[] {
    const lines = this.unit.steps.filter((step) => step.role === 'clause').map((step) => step.clause.line);
    return [...new Set(lines)].sort((a, b) => a - b);
  }

  get numericVariables(): ReadonlySet<string> {
    return (this.computedWith ??= numericVariables(this.tree.body));
  }

  /** A name that was quoted or computed may be in any case, as in Regina. */
  stepOf(label: string): number {
    const step = this.unit.labels.get(label) ?? this.unit.labels.get(upper(label));
    if (step === undefined) throw new RexxError('16.1', `there is no label ${quoted(label)} in this program`);
    return step;
  }

  imageFor(library: Library): Image {
    let image = this.images.get(library);
    if (!image) this.images.set(library, (image = new Image(this, library)));
    return image;
  }
}
