import fc from 'fast-check';
import { expect, test } from 'vitest';
import { elementOf, StemLevel } from '../../src/interpreter/runtime/stem.js';

const part = fc.oneof(
  fc.integer({ min: -1, max: 40 }),
  fc.constantFrom('', '0', '7', '07', 'A', 'A.B', '7.A', '.', 5000),
);
const parts = fc.array(part, { minLength: 1, maxLength: 3 });
const change = fc.tuple(fc.constantFrom('set', 'set', 'set', 'set', 'drop', 'drop', 'reset'), parts, fc.nat(9));

test('a stem behaves as a map from whole tails', () => {
  const agrees = fc.property(fc.array(change, { maxLength: 200, size: 'max' }), (changes) => {
    const stem = new StemLevel();
    const model = new Map();
    let initial = null;
    for (const [kind, tail, value] of changes) {
      if (kind === 'set') {
        tail
          .slice(0, -1)
          .reduce((level, name) => level.make(name), stem)
          .set(tail.at(-1), value);
        model.set(tail.join('.'), value);
      } else if (kind === 'drop') {
        stem.drop(tail.join('.'));
        model.set(tail.join('.'), null);
      } else if (value < 2) {
        stem.reset((initial = value === 0 ? null : 'initial'));
        model.clear();
      }
    }
    for (const [, tail] of changes) {
      const expected = model.has(tail.join('.')) ? model.get(tail.join('.')) : initial;
      const byParts = tail
        .slice(0, -1)
        .reduce((level, name) => level.find(name), stem)
        .get(tail.at(-1));
      expect([byParts === undefined ? initial : byParts, elementOf(stem, tail.join('.'))]).toEqual([
        expected,
        expected,
      ]);
    }
  });
  fc.assert(agrees, { seed: 1 });
});

test('dropping gives the memory back', () => {
  const stem = new StemLevel();
  stem.set('JOB.STEP.RC', 4);
  stem.drop('JOB.STEP.RC');
  expect(stem.footprint()).toBe(new StemLevel().footprint());
});
