import { ArangoError, ErrorNum } from '../../errors';
import type { ValueObject } from '../../values';
import type { QueryContext } from '../execute/context';
import type { Statement, Variable } from '../syntax/ast';
import { parse, type ParsedQuery } from '../syntax/parser';
import { tooMuchNesting, type Variables } from '../syntax/token-stream';
import { CollectionAccess } from './access';
import { bindStatements, collectionName } from './bind';
import { bindSource, type Binding } from './bind-expression';
import { Block } from './block';
import { resolveStatements } from './resolve';

const MAX_PLAN_NODES = 4000;

/** A query that a server would accept, with its bind parameters put in. */
export interface CheckedQuery {
  readonly statements: readonly Statement[];
  readonly variables: Variables;
  readonly access: CollectionAccess;
}

/** Parses a query and checks its scopes and calls. */
export function parseAndResolve(text: string): ParsedQuery {
  const parsed = parse(text);
  const statements = resolveStatements(parsed.statements, new Block(parsed.variables));
  if (1 + countNodes(statements) > MAX_PLAN_NODES) throw tooMuchNesting();
  return { ...parsed, statements };
}

/** Checks a resolved query against its bind parameters and the database. */
export function bindQuery(
  query: ParsedQuery,
  context: QueryContext,
  bindVars: ValueObject,
  parameters?: ReadonlyMap<string, Variable>,
): CheckedQuery {
  checkBindNames(query.bindNames, new Set([...Object.keys(bindVars), ...(parameters?.keys() ?? [])]));
  const access = new CollectionAccess(() => context.database);
  const binding: Binding = { context, access, bindVars, parameters, constants: new Map() };
  for (const collection of query.withCollections) access.declare(collectionName(bindSource(collection, binding)));
  return { statements: bindStatements(query.statements, binding), variables: query.variables, access };
}

function checkBindNames(declared: ReadonlySet<string>, given: ReadonlySet<string>): void {
  for (const name of declared) {
    if (given.has(name)) continue;
    const message = `no value specified for declared bind parameter '${name}'`;
    throw new ArangoError(ErrorNum.QUERY_BIND_PARAMETER_MISSING, message);
  }
  for (const name of given) {
    if (declared.has(name)) continue;
    const message = `bind parameter '${name}' was not declared in the query`;
    throw new ArangoError(ErrorNum.QUERY_BIND_PARAMETER_UNDECLARED, message);
  }
}

/** The nodes of a server's first plan, in which a condition or result that is no variable has a node of its own. */
function countNodes(statements: readonly Statement[]): number {
  return statements.reduce((count, statement) => {
    if (statement.kind === 'subquery') return count + 2 + countNodes(statement.statements);
    const input = statement.kind === 'filter' ? statement.condition : statement.kind === 'return' && statement.value;
    return count + (input && input.kind !== 'variable' ? 2 : 1);
  }, 0);
}
