/** Works out the decisions of the Rexx grammar. With one token of lookahead, each is a list of FIRST sets. */
import {
  Alternation,
  LLkLookaheadStrategy,
  NonTerminal,
  Option,
  Repetition,
  Terminal,
  type ILookaheadStrategy,
  type IProduction,
  type Rule,
} from 'chevrotain';
import { ANY_TOKEN, lookaheadsOf, type Decision } from '../src/interpreter/syntax/lookahead.js';
import { ProgramGrammar } from '../src/interpreter/syntax/program-grammar.js';

type AlternationRequest = Parameters<ILookaheadStrategy['buildLookaheadForAlternation']>[0];
type OptionalRequest = Parameters<ILookaheadStrategy['buildLookaheadForOptional']>[0];
type Composite = IProduction & { definition: IProduction[] };

/** Throws if chevrotain finds a fault in the grammar. */
export function analyseGrammar(): Decision[] {
  const notes = new NotingLookahead({ maxLookahead: 1 });
  const lookaheads = lookaheadsOf(new ProgramGrammar(notes));
  return [...lookaheads].map(([key, lookahead]) => ({ key, ...notes.decisions.get(lookahead) }) as Decision);
}

/** Knows OR, OPTION and MANY, which are all that the grammar uses. */
class NotingLookahead extends LLkLookaheadStrategy {
  readonly decisions = new Map<unknown, object>();

  override buildLookaheadForOptional({ rule, prodType, prodOccurrence }: OptionalRequest): () => boolean {
    const starters = new Set<string>();
    addStarters(find(rule, prodType === 'Option' ? Option : Repetition, prodOccurrence).definition, starters);
    return this.note({ rule: rule.name, starters: [...starters].join(' ') });
  }

  override buildLookaheadForAlternation({ rule, prodOccurrence }: AlternationRequest): () => number {
    const alternatives = find(rule, Alternation, prodOccurrence).definition.map((each) => {
      const starters = new Set<string>();
      return addStarters((each as Composite).definition, starters) ? ANY_TOKEN : [...starters].join(' ');
    });
    return this.note({ rule: rule.name, alternatives });
  }

  /** Chevrotain files the function under the decision's key. It is never called. */
  private note(decision: object): () => never {
    const mark = (): never => {
      throw new Error('This grammar is only for analysis');
    };
    this.decisions.set(mark, decision);
    return mark;
  }
}

function find(rule: Rule, kind: typeof Option | typeof Repetition | typeof Alternation, index: number): Composite {
  const pending = [...rule.definition];
  for (const production of pending) {
    if (production instanceof kind && production.idx === index) return production;
    if (!(production instanceof Terminal || production instanceof NonTerminal)) {
      pending.push(...(production as Composite).definition);
    }
  }
  throw new Error(`The rule ${rule.name} has no ${kind.name} ${index}`);
}

/** Adds the token types with which a sequence can start, and says whether it can be empty. */
function addStarters(sequence: readonly IProduction[], types: Set<string>): boolean {
  return sequence.every((production) => {
    if (production instanceof Terminal) {
      types.add(production.terminalType.name);
      return false;
    }
    if (production instanceof Alternation) {
      return production.definition.map((each) => addStarters((each as Composite).definition, types)).includes(true);
    }
    const mayBeEmpty = addStarters((production as Composite).definition, types);
    return mayBeEmpty || production instanceof Option || production instanceof Repetition;
  });
}
