/**
 * Chevrotain works out every decision of a grammar when it starts, by a search that suits any lookahead. With one token
 * of lookahead a decision is a table of FIRST sets, and here each is built when it is first needed. A short exec
 * needs few of them.
 */
import {
  Alternation,
  LLkLookaheadStrategy,
  NonTerminal,
  Option,
  Repetition,
  Terminal,
  type BaseParser,
  type ILookaheadStrategy,
  type IOrAlt,
  type IProduction,
  type IToken,
  type Rule,
} from 'chevrotain';

type AlternationRequest = Parameters<ILookaheadStrategy['buildLookaheadForAlternation']>[0];
type OptionalRequest = Parameters<ILookaheadStrategy['buildLookaheadForOptional']>[0];
type Composite = IProduction & { definition: IProduction[] };

/** Knows OR, OPTION and MANY, which are all that the grammar uses. */
export class LazyLookahead extends LLkLookaheadStrategy {
  override buildLookaheadForOptional({ rule, prodType, prodOccurrence }: OptionalRequest): () => boolean {
    let starters: Starters | undefined;
    return function (this: BaseParser): boolean {
      starters ??= startersOf(find(rule, prodType === 'Option' ? Option : Repetition, prodOccurrence));
      return starters.types[nextType(this)] === true;
    };
  }

  override buildLookaheadForAlternation({
    rule,
    prodOccurrence,
  }: AlternationRequest): (alternatives?: IOrAlt<unknown>[]) => number | undefined {
    let starters: Starters[] | undefined;
    return function (this: BaseParser, alternatives): number | undefined {
      starters ??= find(rule, Alternation, prodOccurrence).definition.map((each) => startersOf(each as Composite));
      const type = nextType(this);
      for (let index = 0; index < starters.length; index++) {
        const fits = starters[index]?.types[type] === true || starters[index]?.mayBeEmpty;
        if (fits && (alternatives?.[index]?.GATE?.call(this) ?? true)) return index;
      }
      return undefined;
    };
  }
}

interface Starters {
  /** By the index of a token type. */
  readonly types: boolean[];
  readonly mayBeEmpty: boolean;
}

function nextType(parser: BaseParser): number {
  return (parser as unknown as { LA(distance: number): IToken }).LA(1).tokenTypeIdx;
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

function startersOf({ definition }: Composite): Starters {
  const types: boolean[] = [];
  return { types, mayBeEmpty: addStarters(definition, types) };
}

/** Marks the token types with which a sequence can start, and says whether it can be empty. */
function addStarters(sequence: readonly IProduction[], types: boolean[]): boolean {
  return sequence.every((production) => {
    if (production instanceof Terminal) {
      types[production.terminalType.tokenTypeIdx ?? 0] = true;
      return false;
    }
    if (production instanceof Alternation) {
      return production.definition.map((each) => addStarters((each as Composite).definition, types)).includes(true);
    }
    const mayBeEmpty = addStarters((production as Composite).definition, types);
    return mayBeEmpty || production instanceof Option || production instanceof Repetition;
  });
}
