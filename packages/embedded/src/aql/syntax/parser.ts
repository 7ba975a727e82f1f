import { ArangoError, ErrorNum } from '../../errors';
import type { Expression, Query } from './ast';
import { parseCollection } from './clauses';
import { parseStatements } from './statements';
import { TokenStream, type Variables } from './token-stream';

export interface ParsedQuery extends Query {
  readonly variables: Variables;
  /** In the order of their first use. */
  readonly bindNames: ReadonlySet<string>;
}

/** Turns any text into a tree, or throws a coded error. Needs neither a database nor bind parameters. */
export function parse(text: string): ParsedQuery {
  if (text === '') throw new ArangoError(ErrorNum.QUERY_EMPTY, 'query is empty');
  const tokens = new TokenStream(text);
  const withCollections = tokens.accept('WITH') ? parseWithList(tokens) : [];
  const statements = parseStatements(tokens);
  if (tokens.peek().type !== 'end') throw tokens.unexpected('end of query string');
  return { withCollections, statements, variables: tokens.variables, bindNames: tokens.bindNames };
}

/** The commas are optional here. */
function parseWithList(tokens: TokenStream): Expression[] {
  const collections = [parseCollection(tokens)];
  while (tokens.accept(',') || ['name', 'bind'].includes(tokens.peek().type)) collections.push(parseCollection(tokens));
  return collections;
}
