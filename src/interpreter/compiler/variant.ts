import type { Exec } from '../exec.js';
import type { Frame } from '../runtime/frame.js';
import type { Scope } from '../runtime/scope.js';
import type { Mode } from '../runtime/settings.js';
import { compileRegion } from './region.js';
import type { Span, Unit } from './steps.js';

/** The function of a span. It runs the frame until there is a call, a wait or a jump out, or the fuel is gone. */
export interface Region {
  readonly variant: Variant;
  readonly run: (exec: Exec, frame: Frame) => void;
  /** The case at which `run` starts each step that it can start at. */
  readonly cases: ReadonlyMap<number, number>;
}

export interface Entry {
  readonly region: Region;
  readonly resumeAt: number;
  readonly step: number;
}

/** A unit as compiled for one scope and mode. Only the spans that run are ever compiled. */
export class Variant {
  private readonly entries: (Entry | undefined)[] = [];
  private readonly regions = new Map<Span, Region>();

  constructor(
    readonly unit: Unit,
    readonly scope: Scope,
    readonly mode: Mode,
  ) {}

  entryAt(step: number): Entry {
    return this.entries[step] ?? this.addEntry(step);
  }

  /** Cases slow the code around them, so one that is seldom needed, as after a trap, is added when it is. */
  private addEntry(step: number): Entry {
    const span = this.unit.spans[step] as Span;
    let region = this.regions.get(span);
    if (!region?.cases.has(step)) {
      region = compileRegion(this, span, new Set([step, ...(region?.cases.keys() ?? this.likelyEntries(span))]));
      this.regions.set(span, region);
    }
    const entry = { region, resumeAt: region.cases.get(step) as number, step };
    this.entries[step] = entry;
    return entry;
  }

  private likelyEntries(span: Span): number[] {
    const steps = Array.from({ length: span.end - span.first }, (_, i) => span.first + i);
    return this.mode === 'traced' ? steps : steps.filter((step) => this.unit.entries.has(step));
  }
}
