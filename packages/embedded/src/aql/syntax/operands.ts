import { ArangoError, ErrorNum } from '../../errors';
import type { Expression, ObjectEntry, Quantifier } from './ast';
import { parseExpression, parseQuantifier } from './expressions';
import { atStatement, parseStatements } from './statements';
import type { TokenStream } from './token-stream';
import { literal, reference } from './walk';

const CONSTANTS = new Map([
  ['NULL', null],
  ['TRUE', true],
  ['FALSE', false],
]);
const KEYWORDS_AS_KEYS = new Set('ALL ANY NONE INBOUND OUTBOUND INTO LIKE LIMIT WINDOW WITH'.split(' '));
const LARGEST_PREFIXED_INTEGER = 0xffffffff;

/** A literal, or a reference with all the attribute, index and array operators that follow it. */
export function parseOperand(tokens: TokenStream): Expression {
  return parseLiteral(tokens) ?? parseAccessors(tokens, parseReference(tokens), false);
}

/** A string, a number, `null`, `true` or `false`, if one stands here. */
export function parseLiteral(tokens: TokenStream): Expression | undefined {
  const { type, text } = tokens.peek();
  const value = type === 'string' ? text : type === 'number' ? numberOf(tokens) : CONSTANTS.get(tokens.operator());
  if (value === undefined) return undefined;
  tokens.next();
  return literal(value);
}

function numberOf(tokens: TokenStream): number {
  const { text } = tokens.peek();
  const value = Number(text);
  const prefixed = /^0[xb]/i.test(text);
  if (prefixed && value > LARGEST_PREFIXED_INTEGER) throw tokens.error('binary or hex number literal value too large');
  if (!Number.isFinite(value)) throw new ArangoError(ErrorNum.QUERY_NUMBER_OUT_OF_RANGE, 'number out of range');
  return value;
}

/** A bind parameter for a value, as opposed to one for a collection. */
export function parseValueParameter(tokens: TokenStream): string {
  if (tokens.peek().text.startsWith('@')) throw tokens.error('syntax error, unexpected bind data source parameter');
  return tokens.next().text;
}

function parseReference(tokens: TokenStream): Expression {
  const { type } = tokens.peek();
  if (type === 'bind') return { kind: 'bind', name: tokens.next().text };
  if ((type === 'name' || tokens.at('LIKE')) && (tokens.at('(', 1) || tokens.at('::', 1))) return parseCall(tokens);
  if (type === 'name') return { kind: 'name', name: tokens.next().text };
  if (tokens.at('{')) return parseObject(tokens);
  if (tokens.accept('[')) return { kind: 'array', items: tokens.listUntil(']', () => parseExpression(tokens)) };
  if (!tokens.accept('(')) throw tokens.unexpected();
  const inner = parseExpressionOrQuery(tokens);
  tokens.expect(')');
  return inner;
}

function parseExpressionOrQuery(tokens: TokenStream): Expression {
  if (!atStatement(tokens)) return parseExpression(tokens);
  return { kind: 'subquery', statements: tokens.nested(() => parseStatements(tokens)) };
}

export function parseCall(tokens: TokenStream): Expression {
  let name = tokens.next().text;
  while (tokens.accept('::')) name += `::${tokens.expectName()}`;
  tokens.expect('(');
  const args = tokens.at(')') ? [] : tokens.list(() => parseExpressionOrQuery(tokens));
  tokens.expect(')');
  return { kind: 'call', name: name.toUpperCase(), args };
}

export function parseObject(tokens: TokenStream): Expression {
  tokens.expect('{');
  return { kind: 'object', entries: tokens.listUntil('}', () => parseEntry(tokens)) };
}

function parseEntry(tokens: TokenStream): ObjectEntry {
  if (tokens.peek().type === 'name' && !tokens.at(':', 1)) {
    const name = tokens.next().text;
    return { key: name, value: { kind: 'name', name, shorthand: true } };
  }
  const key = parseKey(tokens);
  tokens.expect(':');
  return { key, value: parseExpression(tokens) };
}

function parseKey(tokens: TokenStream): string | Expression {
  if (tokens.peek().type === 'bind') return { kind: 'bind', name: parseValueParameter(tokens) };
  if (!tokens.accept('[')) return parseFixedKey(tokens);
  const key = parseExpression(tokens);
  tokens.expect(']');
  return key;
}

export function parseFixedKey(tokens: TokenStream): string {
  if (KEYWORDS_AS_KEYS.has(tokens.operator())) return tokens.spelling(tokens.next());
  return tokens.peek().type === 'string' ? tokens.next().text : tokens.expectName();
}

/** After `[*]`, accessors apply to each element. Only `[**]` ends that, and takes the whole expansion as its input. */
function parseAccessors(tokens: TokenStream, base: Expression, perElement: boolean): Expression {
  let object = base;
  for (;;) {
    if (tokens.accept('.')) {
      object =
        tokens.peek().type === 'bind'
          ? { kind: 'boundAttribute', object, parameter: parseValueParameter(tokens) }
          : { kind: 'attribute', object, name: tokens.expectName() };
    } else if (!tokens.at('[') || (perElement && tokens.at('*', 1) && tokens.at('*', 2))) {
      return object;
    } else {
      tokens.next();
      object = parseBrackets(tokens, object);
    }
  }
}

function parseBrackets(tokens: TokenStream, object: Expression): Expression {
  if (tokens.at('*')) return tokens.nested(() => parseExpansion(tokens, object));
  if (tokens.accept('?')) return parseArrayTest(tokens, object);
  const index = parseExpression(tokens);
  tokens.expect(']');
  return { kind: 'index', object, index };
}

function parseExpansion(tokens: TokenStream, source: Expression): Expression {
  let levels = 0;
  while (tokens.accept('*')) levels++;
  const element = tokens.variables.create();
  const filter = tokens.accept('FILTER') ? parseExpression(tokens) : undefined;
  const limit = tokens.accept('LIMIT') ? parseLimit(tokens) : {};
  const returned = tokens.accept('RETURN') ? parseExpression(tokens) : reference(element);
  tokens.expect(']');
  const projection = parseAccessors(tokens, returned, true);
  return { kind: 'expansion', source, levels, element, filter, ...limit, projection };
}

/** What follows `LIMIT`, in a statement or in an array operator. */
export function parseLimit(tokens: TokenStream): { offset?: Expression; count: Expression } {
  const first = parseExpression(tokens);
  return tokens.accept(',') ? { offset: first, count: parseExpression(tokens) } : { count: first };
}

function parseArrayTest(tokens: TokenStream, source: Expression): Expression {
  const quantifier = parseTestQuantifier(tokens);
  const element = tokens.variables.create();
  const filter = tokens.accept('FILTER') ? parseExpression(tokens) : undefined;
  tokens.expect(']');
  return { kind: 'arrayTest', source, element, quantifier, filter };
}

function parseTestQuantifier(tokens: TokenStream): Quantifier {
  if (tokens.at('FILTER') || tokens.at(']')) return { kind: 'any' };
  const named = parseQuantifier(tokens);
  if (named) return named;
  const count = parseExpression(tokens);
  return count.kind === 'range'
    ? { kind: 'between', min: count.from, max: count.to }
    : { kind: 'between', min: count, max: count };
}
