import { ArangoError, ErrorNum, notImplemented } from '../../errors';
import { findFunction } from '../../functions';
import type { Expression, ForStatement, Pattern, Statement, TraversalStatement } from '../syntax/ast';
import { freeVariables, literal, someNode } from '../syntax/walk';
import { mapExpressions, variablesRead, variablesSet } from '../syntax/walk-statements';
import type { Block } from './block';
import { parseError } from './errors';
import { hasSubquery, resolveExpression } from './resolve-expression';
import { resolveCollect, resolveWindow } from './resolve-grouping';
import { resolveUpsert, resolveWrite } from './resolve-writes';

/** Besides those that read documents and those that users define. */
const COORDINATOR_FUNCTIONS = new Set(
  'CALL APPLY V8 SCHEMA_GET SCHEMA_VALIDATE VERSION COLLECTIONS CURRENT_USER CURRENT_DATABASE'.split(' '),
);

/** The first pass of the checker: all that a server checks before it looks at bind parameters or the database. */
export function resolveStatements(statements: readonly Statement[], block: Block): Statement[] {
  for (const statement of statements) {
    if (statement.kind === 'destructure') {
      destructure(statement.pattern, block.hoist(resolveExpression(statement.value, block)), block);
      continue;
    }
    const resolved = resolveStatement(statement, block);
    if ('options' in resolved && resolved.options && freeVariables(resolved.options).size > 0) {
      throw new ArangoError(ErrorNum.QUERY_COMPILE_TIME_OPTIONS, "'OPTIONS' have to be known at query compile time");
    }
    block.statements.push(resolved);
  }
  return block.statements;
}

/** Resolves the statement's expressions in the scope as it is. */
export function resolveParts<Kind extends Statement>(statement: Kind, block: Block): Kind {
  return mapExpressions(statement, (expression) => resolveExpression(expression, block));
}

/** Declares all that the statement sets. */
export function declareVariables(statement: Statement, block: Block): void {
  for (const variable of variablesSet(statement)) block.scope.declare(variable);
}

function resolveStatement(statement: Statement, block: Block): Statement {
  switch (statement.kind) {
    case 'for':
      return resolveFor(statement, block);
    case 'traversal':
      return resolveTraversal(statement, block);
    case 'pathSearch':
      return resolveLoop(statement, block);
    case 'collect':
      return resolveCollect(statement, block);
    case 'window':
      return resolveWindow(statement, block);
    case 'write':
      return resolveWrite(statement, block);
    case 'upsert':
      return resolveUpsert(statement, block);
    default: {
      if (statement.kind === 'return' && statement.distinct && !block.scope.hasLoop) {
        throw parseError('cannot use DISTINCT modifier on top-level query element');
      }
      const resolved = resolveParts(statement, block);
      declareVariables(resolved, block);
      return resolved;
    }
  }
}

function resolveLoop<Kind extends Statement>(statement: Kind, block: Block): Kind {
  const resolved = resolveParts(statement, block);
  block.scope.enterLoop();
  declareVariables(resolved, block);
  return resolved;
}

function resolveFor(statement: ForStatement, block: Block): ForStatement {
  const loop = resolveLoop({ ...statement, search: undefined }, block);
  if (!statement.search) return loop;

  const hoistedFrom = block.statements.length;
  const search = resolveExpression(statement.search, block);
  const needsDocument = block.statements
    .slice(hoistedFrom)
    .some((hoisted) => variablesRead(hoisted).has(loop.variable));
  if (needsDocument) throw notImplemented(`a subquery inside SEARCH that uses '${loop.variable.name}'`);
  return { ...loop, search };
}

function resolveTraversal(statement: TraversalStatement, block: Block): TraversalStatement {
  const loop = resolveLoop({ ...statement, prune: undefined }, block);
  if (!statement.prune) return loop;
  if (hasSubquery(statement.prune)) throw parseError('PRUNE condition must not use a subquery');
  const prune = resolveExpression(statement.prune, block);
  if (someNode(prune, (node) => node.kind === 'call' && isCoordinatorOnly(node.name))) {
    throw parseError('PRUNE condition must not use a function that cannot run on a DB-Server, such as DOCUMENT()');
  }
  return { ...loop, prune };
}

function isCoordinatorOnly(name: string): boolean {
  return COORDINATOR_FUNCTIONS.has(name) || (findFunction(name)?.readsDocuments ?? true);
}

function destructure(pattern: Pattern, value: Expression, block: Block): void {
  if (pattern.kind === 'variable') {
    block.scope.declare(pattern.variable);
    block.statements.push({ kind: 'let', variable: pattern.variable, value });
  } else if (pattern.kind === 'object') {
    for (const entry of pattern.entries) {
      destructure(entry.pattern, { kind: 'attribute', object: value, name: entry.key }, block);
    }
  } else {
    // A plain `value[0]` would also find the attribute "0" of an object.
    const condition: Expression = { kind: 'call', name: 'IS_ARRAY', args: [value] };
    const array = block.hoist({ kind: 'ternary', condition, consequent: value, alternative: literal(null) });
    for (const [position, item] of pattern.items.entries()) {
      if (item) destructure(item, { kind: 'index', object: array, index: literal(position) }, block);
    }
  }
}
