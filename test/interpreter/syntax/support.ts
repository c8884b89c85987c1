import { RexxError } from '../../../src/interpreter/errors.js';
import { decodeSource } from '../../../src/interpreter/source/decode.js';
import { parseProgram } from '../../../src/interpreter/syntax/parse.js';

export const parse = (text) => parseProgram(decodeSource('test.rexx', Buffer.from(text)));

/** The RexxError that parsing gives, or undefined. Anything else that is thrown fails the test. */
export function faultOf(text) {
  try {
    parse(text);
  } catch (error) {
    if (error instanceof RexxError) return error;
    throw error;
  }
}

/** An expression with all its parentheses, and `_` for the blank operator. */
export function show(node) {
  switch (node?.kind) {
    case undefined:
      return '';
    case 'literal':
      return node.quoted ? `'${node.value}'` : node.value;
    case 'binary':
      return `(${show(node.left)} ${node.operator.replace(' ', '_')} ${show(node.right)})`;
    case 'prefix':
      return `(${node.operator}${show(node.operand)})`;
    case 'invocation':
      return `${node.quoted ? `'${node.name}'` : node.name}[${node.args.map(show).join(',')}]`;
    default:
      return node.name;
  }
}

const EXPRESSIONS = ['literal', 'binary', 'prefix', 'invocation', 'simple', 'stem', 'compound'];
const PLACES = ['line', 'column', 'endLine', 'endColumn', 'end', 'thenAt', 'otherwiseAt'];

/** The instructions without their places, and with expressions as `show` writes them. */
export function outline(text) {
  const simplify = (key, value) =>
    PLACES.includes(key) ? undefined : EXPRESSIONS.includes(value?.kind) ? show(value) : value;
  return JSON.parse(JSON.stringify(parse(text).body, simplify));
}
