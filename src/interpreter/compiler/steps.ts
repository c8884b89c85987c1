/**
 * The compiler works in two phases. `lower.ts` flattens the tree into steps joined by jumps, once for each program.
 * `variant.ts` then turns runs of steps into JavaScript functions, each when it is first needed.
 */
import type { ErrorId } from '../errors.js';
import type { Need } from '../runtime/operations.js';
import type { Clause, Expression, Instruction, InstructionOf, Literal, Variable } from '../syntax/tree.js';

type ControlKind = 'label' | 'if' | 'select' | 'group' | 'loop' | 'leave' | 'iterate';
export type SimpleInstruction = Instruction & { readonly kind: Exclude<Instruction['kind'], ControlKind> };

/** Where a jump goes. Lowering fills it in when it gets there. */
export interface Target {
  step: number;
}

export interface Loop {
  readonly instruction: InstructionOf<'loop'>;
  /** How many loops are around it, which decides where the frame keeps its state. */
  readonly depth: number;
  readonly iterate: Target;
  readonly exit: Target;
  /** Whether a label inside lets control reach its END without having passed its DO. */
  holdsLabel: boolean;
}

export type StepBody =
  | { readonly kind: 'instruction'; readonly instruction: SimpleInstruction }
  | { readonly kind: 'jump'; readonly target: Target }
  | {
      readonly kind: 'branch';
      readonly condition: Expression;
      readonly need: Need;
      readonly jumpsIf: boolean;
      readonly target: Target;
    }
  | { readonly kind: 'loopStart' | 'loopTest' | 'loopEnd' | 'loopAdvance'; readonly loop: Loop }
  /** Control has come to a label from elsewhere, so the loops around it are not active. */
  | { readonly kind: 'enterLoops'; readonly loops: readonly Loop[] }
  | { readonly kind: 'fail'; readonly id: ErrorId; readonly detail: string }
  /** A clause that does nothing, but shows in a trace. */
  | { readonly kind: 'mark' }
  | { readonly kind: 'end' };

/** A `clause` counts for coverage and is traced, `syntax` (THEN, END) and a `label` are traced, and `hidden` is neither. */
export type Role = 'clause' | 'syntax' | 'label' | 'hidden';

export type Step = StepBody & {
  readonly clause: Clause;
  readonly role: Role;
  /** The DOs, IFs and SELECTs around it, by which a trace indents it. */
  readonly nesting: number;
  /** False where no loop or label can bring control back, so that short code is worth more than quick code. */
  readonly mayRepeat: boolean;
};

/** The steps from `first` up to but not including `end`. */
export interface Span {
  readonly first: number;
  readonly end: number;
}

export type Parameter = Literal | Variable;

/** A program, or a string given to INTERPRET. */
export interface Unit {
  readonly isFragment: boolean;
  readonly steps: readonly Step[];
  readonly labels: ReadonlyMap<string, number>;
  /** The span of each step, and the steps that control comes to from outside their span's function. */
  readonly spans: readonly Span[];
  readonly entries: ReadonlySet<number>;
  /** What a fragment reads from the frame, by index, so that it can serve many strings. */
  readonly parameters: ReadonlyMap<Parameter, number>;
}
