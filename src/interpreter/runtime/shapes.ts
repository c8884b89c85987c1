/**
 * The shape of a string given to INTERPRET: its text without its numbers, its quoted strings and the names that the
 * program made up, as in `'line'i '=' i`. Strings of one shape share compiled code, which reads those from the frame.
 */
import { upper } from '../bytes.js';
import type { Parameter } from '../compiler/steps.js';
import { constantValue } from '../numbers/parse.js';
import type { Instruction } from '../syntax/tree.js';
import type { Value } from '../value.js';

/** A string with what may make it hexadecimal or a function's name; or a symbol, likewise, as in `1E+2`. */
const TOKEN = /(?:'[^'\r\n]*'|"[^"\r\n]*")+[\w.!?@#$]*\(?|(?:[\d.]+[eE][+-])?[\w.!?@#$]+\(?/g;
const PLAIN_STRING = /^(?:'[^']*'|"[^"]*")$/;
const NUMBER = /^\d+(?:\.\d+)?$/;
/** No keyword has a digit or a period. */
const MADE_UP_NAME = /^[A-Za-z_!?@#$]+[\d.][^(]*$/;

// The marks are no bytes, so no string can imitate a shape.
const [STRING_MARK, NUMBER_MARK, NAME_MARK] = ['\u0100', '\u0101', '\u0102'];

export class Shape {
  key = '';
  /** What was taken out: the values of literals, and the names of variables. */
  readonly values: Value[] = [];
  private readonly columns: number[] = [];

  constructor(code: string, isForeign: (name: string) => boolean) {
    let kept = 0;
    const take = (match: RegExpExecArray, mark: string, value: Value): void => {
      this.key += code.slice(kept, match.index) + mark;
      kept = match.index + match[0].length;
      this.values.push(value);
      this.columns.push(match.index + 1);
    };
    for (let match = TOKEN.exec(code); match; match = TOKEN.exec(code)) {
      const token = match[0];
      if (NUMBER.test(token)) take(match, NUMBER_MARK, constantValue(token));
      else if (PLAIN_STRING.test(token)) take(match, STRING_MARK, constantValue(token.slice(1, -1)));
      else if (MADE_UP_NAME.test(token)) {
        const name = upper(token);
        if (name.split('.').some((part) => part !== '' && isForeign(part))) take(match, NAME_MARK, name);
      }
    }
    this.key += code.slice(kept);
  }

  /** Numbers the nodes that were taken out. Undefined if something else was, such as part of a comment. */
  parametersIn(body: readonly Instruction[]): Map<Parameter, number> | undefined {
    const indexes = new Map(this.columns.map((column, index) => [column, index]));
    const parameters = new Map<Parameter, number>();
    const unvisited: unknown[] = [body];
    while (unvisited.length > 0) {
      const node = unvisited.pop();
      if (typeof node !== 'object' || node === null) continue;
      if (!isParameter(node)) for (const child of Object.values(node)) unvisited.push(child);
      else if (node.line === 1) {
        const index = indexes.get(node.column) ?? -1;
        const written = node.kind === 'literal' ? node.value : node.name;
        if (index >= 0 && String(this.values[index]) === written) parameters.set(node, index);
      }
    }
    return new Set(parameters.values()).size === this.values.length ? parameters : undefined;
  }
}

function isParameter(node: { kind?: string }): node is Parameter {
  return node.kind === 'literal' || node.kind === 'simple' || node.kind === 'stem' || node.kind === 'compound';
}
