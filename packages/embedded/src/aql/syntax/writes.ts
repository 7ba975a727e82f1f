import type { UpsertStatement, WriteStatement } from './ast';
import { parseCollection, parseOptions } from './clauses';
import { parseExpression, parseExpressionBeforeIn } from './expressions';
import type { TokenStream } from './token-stream';

type Target = Pick<WriteStatement, 'collection' | 'options' | 'oldVariable' | 'newVariable'>;

/** Everything that can follow `INSERT`, `UPDATE`, `REPLACE` or `REMOVE`. */
export function parseWrite(tokens: TokenStream, operation: WriteStatement['operation']): WriteStatement {
  const first = parseExpressionBeforeIn(tokens);
  const hasKey = (operation === 'UPDATE' || operation === 'REPLACE') && tokens.accept('WITH');
  const document = hasKey ? parseExpressionBeforeIn(tokens) : first;
  return { kind: 'write', operation, key: hasKey ? first : undefined, document, ...parseTarget(tokens) };
}

/** Everything that can follow `UPSERT`. */
export function parseUpsert(tokens: TokenStream): UpsertStatement {
  const lookup = { kind: tokens.accept('FILTER') ? 'filter' : 'example', value: parseExpression(tokens) } as const;
  tokens.expect('INSERT');
  const insert = parseExpression(tokens);
  const operation = (['UPDATE', 'REPLACE'] as const).find((keyword) => tokens.accept(keyword));
  if (!operation) throw tokens.unexpected('UPDATE or REPLACE');
  const change = parseExpressionBeforeIn(tokens);
  return { kind: 'upsert', lookup, insert, operation, change, ...parseTarget(tokens) };
}

function parseTarget(tokens: TokenStream): Target {
  if (!tokens.accept('IN') && !tokens.accept('INTO')) throw tokens.unexpected('IN or INTO');
  return {
    collection: parseCollection(tokens),
    options: parseOptions(tokens),
    oldVariable: tokens.variables.create('$OLD'),
    newVariable: tokens.variables.create('$NEW'),
  };
}
