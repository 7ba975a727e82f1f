import { ArangoError, ErrorNum } from '../../errors';
import { getAttribute, toBool } from '../../values';
import type { QueryContext } from '../execute/context';
import { arrayExpected } from '../execute/operators';
import type { Expression, ForStatement, Statement, StatementOf } from '../syntax/ast';
import { childrenOf, literal } from '../syntax/walk';
import { isWrite, mapExpressions, someStatement } from '../syntax/walk-statements';
import { bindSource, bindValue, type Binding } from './bind-expression';
import { checkGraphLoop } from './bind-graph';
import { parseError } from './errors';
import { constantValue } from './fold';
import { constantObject, optionsOf, warnOfUnknownOptions } from './options';
import { rewrapAggregates, unwrapAggregate } from './resolve-grouping';

/** What the count of `LIMIT offset, null` becomes on a server. */
const UNLIMITED = 2 ** 27;

/** The second pass of the checker: all that needs the bind parameters or the database. */
export function bindStatements(statements: readonly Statement[], binding: Binding): Statement[] {
  return statements.map((statement, position) => {
    if (
      statement.kind === 'window' &&
      statements.slice(0, position).some((earlier) => someStatement(earlier, isWrite))
    ) {
      const message = 'window operation after data-modification';
      throw new ArangoError(ErrorNum.QUERY_WINDOW_AFTER_MODIFICATION, message);
    }
    return checkStatement(bindParts(statement, binding), binding);
  });
}

function bindParts(statement: Statement, binding: Binding): Statement {
  const bind = <Kind extends Statement>(parts: Kind): Kind =>
    mapExpressions(
      parts,
      (value) => bindValue(value, binding),
      (source) => bindSource(source, binding),
    );
  let bound: Statement;
  if ('aggregates' in statement) {
    const unwrapped = bind({ ...statement, aggregates: statement.aggregates.map(unwrapAggregate) });
    bound = { ...unwrapped, aggregates: rewrapAggregates(unwrapped.aggregates, statement.aggregates) };
  } else {
    bound = bind(statement);
  }
  if (!('options' in bound) || !bound.options) return bound;
  const withOptions = { ...bound, options: constantObject(bound.options, binding.context) };
  if (withOptions.kind !== 'for') warnOfUnknownOptions(withOptions, binding.context);
  return withOptions;
}

function checkStatement(statement: Statement, binding: Binding): Statement {
  const { context, access } = binding;
  switch (statement.kind) {
    case 'for':
      checkFor(statement, binding);
      return statement;
    case 'traversal':
    case 'pathSearch':
      return checkGraphLoop(statement, binding);
    case 'let':
      rememberConstant(statement, binding);
      return statement;
    case 'subquery':
      return { ...statement, statements: bindStatements(statement.statements, binding) };
    case 'sort':
      return { ...statement, keys: statement.keys.map((key) => ({ ...key, direction: isAscending(key.direction) })) };
    case 'limit':
      return {
        kind: 'limit',
        offset: limitValue(statement.offset ?? literal(0), 0, context),
        count: limitValue(statement.count, UNLIMITED, context),
      };
    case 'window':
      return { ...statement, bounds: constantObject(statement.bounds, context) };
    case 'write':
    case 'upsert':
      access.modify(collectionName(statement.collection), toBool(getAttribute(optionsOf(statement), 'exclusive')));
      return statement;
    default:
      return statement;
  }
}

/** The name in a node that the checker has found to be a collection. */
export function collectionName(node: Expression): string {
  if (node.kind === 'collection') return node.name;
  if (node.kind === 'literal' && typeof node.value === 'string') return node.value;
  throw new ArangoError(ErrorNum.QUERY_BIND_PARAMETER_TYPE, 'a collection name must be a string');
}

function checkFor(statement: ForStatement, { access, context }: Binding): void {
  const { source, search } = statement;
  if (source.kind !== 'collection') {
    if (search) throw parseError('SEARCH condition used on non-view');
    if (source.kind === 'literal' && !Array.isArray(source.value)) throw arrayExpected(source.value);
  } else if (!access.use(source.name)) {
    return;
  } else if (search) {
    throw new ArangoError(ErrorNum.DATA_SOURCE_NOT_FOUND, `SEARCH needs a view, but '${source.name}' is a collection`);
  }
  if (!statement.upsertLookup) warnOfUnknownOptions(statement, context);
}

function rememberConstant({ variable, value }: StatementOf<'let'>, { constants, context }: Binding): void {
  // Each LET can double a value without using memory, until something walks through it.
  if (value.kind === 'literal') context.memory.admit(value.value);
  const parts = value.kind === 'range' ? childrenOf(value) : [value];
  if (parts.every(({ kind }) => kind === 'literal')) constants.set(variable, value);
}

function isAscending(direction: Expression): Expression {
  if (direction.kind !== 'literal') throw parseError('the direction of a SORT must be a constant');
  const { value } = direction;
  return literal(typeof value === 'string' && value.toUpperCase() === 'DESC' ? false : toBool(value));
}

function limitValue(node: Expression, ifNull: number, context: QueryContext): Expression {
  const value = constantValue(node, context);
  if (value === null) return literal(ifNull);
  if (typeof value === 'number' && value >= 0) return literal(Math.trunc(value));
  const message = 'LIMIT offset/count values must be constant numeric values that are not negative';
  throw new ArangoError(ErrorNum.QUERY_NUMBER_OUT_OF_RANGE, message);
}

/** The numbers of a checked `LIMIT`. */
export function limitOf({ offset, count }: StatementOf<'limit'>): { offset: number; count: number } {
  const numberIn = (node?: Expression): number => (node?.kind === 'literal' ? Number(node.value) : 0);
  return { offset: numberIn(offset), count: numberIn(count) };
}
