import type { Value } from '../../values';
import type { Expression, UpsertStatement, WriteStatement } from '../syntax/ast';
import { literal, reference } from '../syntax/walk';
import { Block } from './block';
import { resolveParts } from './resolve';
import { resolveExpression } from './resolve-expression';

export function resolveWrite(statement: WriteStatement, block: Block): WriteStatement {
  const resolved = resolveParts(statement, block);
  if (statement.operation !== 'INSERT' || overwrites(statement.options)) block.scope.shadow(statement.oldVariable);
  if (statement.operation !== 'REMOVE') block.scope.shadow(statement.newVariable);
  return resolved;
}

/** As a server does, puts `LET OLD = (FOR d IN collection FILTER … LIMIT 1 RETURN d)[0]` in front of the write. */
export function resolveUpsert({ lookup, ...statement }: UpsertStatement, block: Block): UpsertStatement {
  const { collection, options, oldVariable, newVariable } = statement;
  const candidate = block.variables.create();
  const search = new Block(block.variables, block, lookup!.kind === 'filter' ? candidate : undefined);
  search.statements.push({
    kind: 'for',
    variable: candidate,
    source: collection,
    options: options && resolveExpression(options, block),
    upsertLookup: { readsOwnWrites: writtenOption(options, 'readOwnWrites') !== false },
  });
  const condition: Expression =
    lookup!.kind === 'filter'
      ? resolveExpression(lookup!.value, search)
      : { kind: 'example', candidate, object: resolveExpression(lookup!.value, block) };
  search.statements.push(
    { kind: 'filter', condition },
    { kind: 'limit', count: literal(1) },
    { kind: 'return', value: reference(candidate), distinct: false },
  );
  const found: Expression = { kind: 'index', object: block.hoistSubquery(search.statements), index: literal(0) };
  block.statements.push({ kind: 'let', variable: oldVariable, value: found });

  block.scope.shadow(oldVariable);
  const resolved = resolveParts(statement, block);
  block.scope.shadow(newVariable);
  return resolved;
}

function overwrites(options: Expression | undefined): boolean {
  const mode = writtenOption(options, 'overwriteMode');
  return mode === undefined ? writtenOption(options, 'overwrite') === true : mode === 'update' || mode === 'replace';
}

/** An option that the server's parser reads, and so sees only if it is a literal and no bind parameter. */
function writtenOption(options: Expression | undefined, name: string): Value | undefined {
  const value = options?.kind === 'object' ? options.entries.find(({ key }) => key === name)?.value : undefined;
  return value?.kind === 'literal' ? value.value : undefined;
}
