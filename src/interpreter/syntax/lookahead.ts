/**
 * Chevrotain records a grammar and works out its decisions whenever it starts, which would be a quarter of the time of a
 * short exec. So the decisions are made beforehand, by `npm run grammar`, and put where its analysis would put them.
 */
import type { BaseParser, IOrAlt, IToken } from 'chevrotain';
import { T } from './tokens.js';

/** In place of the starters of an alternative that may be empty. */
export const ANY_TOKEN = '*';

/** An OPTION or MANY, or an OR. Starters are names of token types, with blanks between. `key` is chevrotain's. */
export type Decision = { readonly key: number; readonly rule: string } & (
  { readonly starters: string } | { readonly alternatives: readonly string[] }
);

type Lookahead = (this: Internals, alternatives?: IOrAlt<unknown>[]) => boolean | number | undefined;

/** What chevrotain's declarations hide. */
interface Internals {
  selfAnalysisDone: boolean;
  readonly lookAheadFuncsCache: Map<number, Lookahead>;
  LA(distance: number): IToken;
}

export function lookaheadsOf(parser: BaseParser): Map<number, Lookahead> {
  return (parser as unknown as Internals).lookAheadFuncsCache;
}

export function useDecisions(parser: BaseParser, decisions: readonly Decision[]): void {
  for (const decision of decisions) {
    const lookahead = 'starters' in decision ? whether(decision.starters) : which(decision.alternatives);
    lookaheadsOf(parser).set(decision.key, lookahead);
  }
  (parser as unknown as Internals).selfAnalysisDone = true;
}

// A short exec needs few of the decisions, so each makes its table on first use.
function whether(starters: string): Lookahead {
  let types: boolean[] | undefined;
  return function (): boolean {
    return (types ??= typesOf(starters))[this.LA(1).tokenTypeIdx] === true;
  };
}

function which(starters: readonly string[]): Lookahead {
  let types: boolean[][] | undefined;
  return function (alternatives): number | undefined {
    types ??= starters.map(typesOf);
    const next = this.LA(1).tokenTypeIdx;
    for (let index = 0; index < types.length; index++) {
      const fits = types[index]?.[next] === true || starters[index] === ANY_TOKEN;
      if (fits && (alternatives?.[index]?.GATE?.call(this) ?? true)) return index;
    }
    return undefined;
  };
}

/** By the index of a token type. */
function typesOf(starters: string): boolean[] {
  const types: boolean[] = [];
  if (starters === ANY_TOKEN) return types;
  for (const name of starters.split(' ')) types[T[name as keyof typeof T].tokenTypeIdx ?? 0] = true;
  return types;
}
