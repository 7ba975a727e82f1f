import type { Expression, Pattern } from './ast';
import { parseFixedKey, parseObject } from './operands';
import type { TokenStream } from './token-stream';

export function parseOptions(tokens: TokenStream): Expression | undefined {
  return tokens.acceptWord('OPTIONS') ? parseObject(tokens) : undefined;
}

/** A collection's name, bare or quoted, or `@@parameter`. */
export function parseCollection(tokens: TokenStream): Expression {
  const { type, text } = tokens.peek();
  if (type === 'bind' && text.startsWith('@')) return { kind: 'bind', name: tokens.next().text };
  if (type !== 'name' && type !== 'string') throw tokens.unexpected('a collection name or bind data source parameter');
  return { kind: 'collection', name: tokens.next().text };
}

export function atDestructuring(tokens: TokenStream): boolean {
  return tokens.at('[') || tokens.at('{');
}

export function parsePattern(tokens: TokenStream): Pattern {
  return tokens.nested(() => {
    if (tokens.accept('[')) {
      return { kind: 'array', items: tokens.listUntil(']', () => (tokens.at(',') ? undefined : parsePattern(tokens))) };
    }
    if (tokens.accept('{')) return { kind: 'object', entries: tokens.listUntil('}', () => parsePatternEntry(tokens)) };
    return { kind: 'variable', variable: tokens.declare() };
  });
}

function parsePatternEntry(tokens: TokenStream): { key: string; pattern: Pattern } {
  if (!tokens.at(':', 1)) {
    const variable = tokens.declare();
    return { key: variable.name, pattern: { kind: 'variable', variable } };
  }
  const key = parseFixedKey(tokens);
  tokens.expect(':');
  return { key, pattern: parsePattern(tokens) };
}
