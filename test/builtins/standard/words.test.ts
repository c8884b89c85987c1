import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { wordFunctions } from '../../../src/builtins/standard/words.js';
import { valueRunOf } from '../../../src/interpreter/functions.js';
import { itGives } from '../../support/expressions.js';

describe('words', () => {
  itGives(`
    words('a' || '09 0a'x || 'b')             => [2]
    find('now is  the time', 'is the')        => [2]
    wordpos('a b', 'a bc a ab a  b')          => [5]
    justify('one two  three', 18, '+')        => [one++++two+++three]
    justify('one two three', 8, '+')          => [one++two]
    justify('one two three', 6)               => [one tw]
    justify('one', 5, '+') justify('', 2, '+') => [one++ ++]
  `);
});

describe('the index of word starts', () => {
  const run = Object.fromEntries(wordFunctions.map((row) => [row.name, valueRunOf(row)]));

  it('gives what a plain scan gives, whatever was asked before', () => {
    const pieces = fc.array(fc.constantFrom('a ', 'b ', 'ab', ' ', '\t', 'a'), { maxLength: 700, size: 'max' });
    // Strings that differ in one place alone are the hardest to tell apart.
    const variant = (text, n) => (n % 3 === 0 ? text.slice(0, n * 9) : `${text.slice(0, n)} ${text.slice(n + 1)}`);
    const questions = fc.array(fc.tuple(fc.nat(12), fc.integer({ min: 1, max: 300 }), fc.nat(3), fc.boolean()), {
      minLength: 40,
    });
    fc.assert(
      fc.property(pieces, questions, (parts, asked) => {
        for (const [which, n, count, countsAll] of asked) {
          const text = variant(parts.join(''), which);
          const found = [...text.matchAll(/\S+/g)];
          const words = found.map(([word]) => word);
          const startOf = (number) => found[number - 1]?.index ?? text.length;
          const phraseAt = words.findIndex((word, at) => at >= n - 1 && word === 'a' && words[at + 1] === 'b');
          expect([
            run.WORDPOS(' a  b', text, n),
            run.WORD(text, n),
            run.WORDINDEX(text, n),
            run.SUBWORD(text, n, count),
            run.DELWORD(text, n, count),
            run.SPACE(text, count),
          ]).toEqual([
            phraseAt + 1,
            words[n - 1] ?? '',
            n > words.length ? 0 : startOf(n) + 1,
            text.slice(startOf(n), startOf(n + count)).trimEnd(),
            text.slice(0, startOf(n)) + text.slice(startOf(n + count)),
            words.join(' '.repeat(count)),
          ]);
          if (countsAll) expect(run.WORDS(text)).toBe(words.length);
        }
      }),
      { seed: 1, numRuns: 100 },
    );
  });
});
