/** Compiles a run of steps to one JavaScript function. */
import { returnFrom } from '../runtime/calls.js';
import { isHooked } from '../runtime/debug.js';
import { lengthen } from '../runtime/layout.js';
import { fail } from '../runtime/operations.js';
import { commaList } from './code.js';
import { arrangeFlow } from './control-flow.js';
import { Emitter } from './emitter.js';
import { evaluateResult } from './expressions.js';
import { emitInstruction } from './instructions.js';
import { enterLoops, loopAdvance, loopEnd, loopStart, loopTest } from './loops.js';
import { asBoolean } from './operands.js';
import type { Span, Step } from './steps.js';
import type { Region, Variant } from './variant.js';

/** @param entries The steps at which the function must be able to start. */
export function compileRegion(variant: Variant, { first, end }: Span, entries: ReadonlySet<number>): Region {
  const out = new Emitter(variant);
  const { js } = out;
  const { steps } = variant.unit;
  for (let index = first; index < end; index++) {
    out.startStep(index);
    const step = steps[index] as Step;
    if (entries.has(index) || step.kind === 'loopTest') out.held.forget();
    emitStep(out, step);
    if (out.mayBeInterrupted && index + 1 < steps.length)
      out.line`if (x.interrupted) return x.checkpoint(${index + 1});`;
  }
  const { body, cases } = arrangeFlow(out, { first, end }, entries);
  const { size } = variant.scope.layout;
  const registers = Array.from({ length: out.mostRegisters }, (_, i) => js`r${i}`);
  const copies = [...out.held.used].map((slot) => js`h${slot}`);
  const noLoops = out.array(Array.from({ length: out.loopState }, () => js`undefined`));
  const loopState = js`const l = f.loops ??= ${noLoops};
    if (l.length < ${out.loopState}) ${lengthen}(l, ${out.loopState});`;
  const run = out.evaluate(js`function rexx(x, f) {
    const v = f.slots;
    if (v.length < ${size}) ${lengthen}(v, ${size});
    ${out.loopState > 0 ? loopState : js``}
    let ${commaList([js`n = f.settings.numeric, at = f.resumeAt, t`, ...registers, ...copies])};
    flow: for (;;) switch (at) {
${body}
      return f.goTo(${end});
    }
  }`) as Region['run'];
  return { variant, run, cases: new Map([...cases].filter(([step]) => step === first || entries.has(step))) };
}

function emitStep(out: Emitter, step: Step): void {
  const { onLine, debugHooks } = out.scope.image.program.options;
  const traced = out.mode === 'traced' && step.role !== 'hidden';
  if (traced || (step.kind !== 'mark' && step.kind !== 'jump' && step.kind !== 'loopEnd'))
    out.line`f.step = ${out.step};`;
  if (debugHooks && isHooked(step) && !out.unit.isFragment)
    out.line`f.step = ${out.step}; ${debugHooks}.beforeClause(x);`;
  if (traced) out.line`x.tracer.clause();`;
  if (onLine && step.role === 'clause' && !out.unit.isFragment) out.line`${onLine}(${step.clause.line});`;

  switch (step.kind) {
    case 'instruction':
      return emitInstruction(out, step.instruction);
    case 'jump':
      return out.jump(step.target.step);
    case 'branch': {
      const test = asBoolean(out, evaluateResult(out, step.condition), step.need);
      return out.jump(step.target.step, step.jumpsIf ? test : out.js`!${test}`);
    }
    case 'loopStart':
      return loopStart(out, step.loop);
    case 'loopTest':
      return loopTest(out, step.loop);
    case 'loopEnd':
      return loopEnd(out, step.loop);
    case 'loopAdvance':
      return loopAdvance(out, step.loop);
    case 'enterLoops':
      return enterLoops(out, step.loops);
    case 'fail':
      return out.line`${fail}(${step.id}, ${step.detail});`;
    case 'end':
      if (!out.unit.isFragment) return out.line`return ${returnFrom}(x, f, undefined);`;
      return out.line`return x.tracer.finishFragment();`;
    case 'mark':
      return;
  }
}
