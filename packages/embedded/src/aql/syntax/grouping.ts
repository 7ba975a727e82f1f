import type { Assignment, CollectStatement, WindowStatement } from './ast';
import { parseOptions } from './clauses';
import { parseExpression } from './expressions';
import { parseCall } from './operands';
import type { TokenStream } from './token-stream';

/** Everything that can follow `COLLECT`. */
export function parseCollect(tokens: TokenStream): CollectStatement {
  const hasGroups = !tokens.at('WITH') && !tokens.at('AGGREGATE');
  const groups = hasGroups ? tokens.list(() => parseAssignment(tokens)) : [];
  if (tokens.accept('WITH')) {
    tokens.expectWord('COUNT');
    tokens.expect('INTO');
    return { kind: 'collect', groups, aggregates: [], count: tokens.declare(), options: parseOptions(tokens) };
  }
  const aggregates = tokens.at('AGGREGATE') ? parseAggregates(tokens) : [];
  const into = tokens.accept('INTO') ? parseInto(tokens, aggregates.length === 0) : undefined;
  return { kind: 'collect', groups, aggregates, into, options: parseOptions(tokens) };
}

/** Everything that can follow `WINDOW`. */
export function parseWindow(tokens: TokenStream): WindowStatement {
  const first = parseExpression(tokens);
  const rangeValue = tokens.accept('WITH') ? first : undefined;
  const bounds = rangeValue ? parseExpression(tokens) : first;
  if (bounds.kind !== 'object') throw tokens.error('syntax error, the bounds of a WINDOW must be an object literal');
  return { kind: 'window', rangeValue, bounds, aggregates: parseAggregates(tokens) };
}

export function parseAssignment(tokens: TokenStream): Assignment {
  const variable = tokens.declare();
  tokens.expect('=');
  return { variable, value: parseExpression(tokens) };
}

function parseAggregates(tokens: TokenStream): Assignment[] {
  tokens.expect('AGGREGATE');
  return tokens.list(() => {
    const variable = tokens.declare();
    tokens.expect('=');
    if (tokens.peek().type !== 'name') throw tokens.unexpected('a call of an aggregate function');
    return { variable, value: parseCall(tokens) };
  });
}

function parseInto(tokens: TokenStream, mayKeep: boolean): CollectStatement['into'] {
  const variable = tokens.declare();
  const value = tokens.accept('=') ? parseExpression(tokens) : undefined;
  const keep = mayKeep && tokens.acceptWord('KEEP') ? tokens.list(() => tokens.expectName()) : undefined;
  return { variable, value, keep };
}
