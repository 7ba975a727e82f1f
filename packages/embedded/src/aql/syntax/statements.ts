import type { Expression, SortKey, Statement } from './ast';
import { atDestructuring, parsePattern } from './clauses';
import { parseExpression } from './expressions';
import { parseAssignment, parseCollect, parseWindow } from './grouping';
import { parseLoop } from './loops';
import { parseLimit, parseLiteral, parseValueParameter } from './operands';
import type { TokenStream } from './token-stream';
import { literal } from './walk';
import { parseUpsert, parseWrite } from './writes';

const PARSERS = new Map<string, (tokens: TokenStream) => Statement | Statement[]>([
  ['FOR', (tokens) => parseLoop(tokens)],
  ['LET', (tokens) => tokens.list(() => parseLet(tokens))],
  ['FILTER', (tokens) => ({ kind: 'filter', condition: parseExpression(tokens) })],
  ['SORT', (tokens) => ({ kind: 'sort', keys: tokens.list(() => parseSortKey(tokens)) })],
  ['LIMIT', (tokens) => ({ kind: 'limit', ...parseLimit(tokens) })],
  ['COLLECT', (tokens) => parseCollect(tokens)],
  ['WINDOW', (tokens) => parseWindow(tokens)],
  ['INSERT', (tokens) => parseWrite(tokens, 'INSERT')],
  ['UPDATE', (tokens) => parseWrite(tokens, 'UPDATE')],
  ['REPLACE', (tokens) => parseWrite(tokens, 'REPLACE')],
  ['REMOVE', (tokens) => parseWrite(tokens, 'REMOVE')],
  ['UPSERT', (tokens) => parseUpsert(tokens)],
  ['RETURN', (tokens) => ({ kind: 'return', distinct: tokens.accept('DISTINCT'), value: parseExpression(tokens) })],
]);

export function atStatement(tokens: TokenStream): boolean {
  return PARSERS.has(tokens.operator());
}

/** The statements of a query or subquery, which ends in a `RETURN` or a write. */
export function parseStatements(tokens: TokenStream): Statement[] {
  const statements: Statement[] = [];
  while (atStatement(tokens)) {
    const parsed = PARSERS.get(tokens.next().text)!(tokens);
    for (const statement of [parsed].flat()) statements.push(statement);
    if (statements.at(-1)?.kind === 'return') return statements;
  }
  const last = statements.at(-1)?.kind;
  if (last !== 'write' && last !== 'upsert') throw tokens.unexpected();
  return statements;
}

function parseLet(tokens: TokenStream): Statement {
  if (!atDestructuring(tokens)) return { kind: 'let', ...parseAssignment(tokens) };
  const pattern = parsePattern(tokens);
  tokens.expect('=');
  return { kind: 'destructure', pattern, value: parseExpression(tokens) };
}

function parseSortKey(tokens: TokenStream): SortKey {
  return { value: parseExpression(tokens), direction: parseSortDirection(tokens) };
}

function parseSortDirection(tokens: TokenStream): Expression {
  if (tokens.accept('ASC')) return literal(true);
  if (tokens.accept('DESC')) return literal(false);
  if (tokens.peek().type === 'bind') return { kind: 'bind', name: parseValueParameter(tokens) };
  return parseLiteral(tokens) ?? literal(true);
}
