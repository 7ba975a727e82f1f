import { ArangoError, ErrorNum } from '../../errors';
import { resolveFunction } from '../../functions';
import { findAggregator } from '../execute/aggregators';
import type { Assignment, Call, CollectStatement, Expression, Variable, WindowStatement } from '../syntax/ast';
import { literal, reference, someNode } from '../syntax/walk';
import { variablesSet } from '../syntax/walk-statements';
import type { Block } from './block';
import { parseError } from './errors';
import { declareVariables, resolveParts } from './resolve';

export function resolveCollect(statement: CollectStatement, block: Block): CollectStatement {
  const resolved = resolveParts({ ...statement, aggregates: statement.aggregates.map(unwrapAggregate) }, block);
  const aggregates = rewrapAggregates(resolved.aggregates, statement.aggregates);
  const into = resolved.into && {
    variable: resolved.into.variable,
    value: resolved.into.value ?? objectOf(keptVariables(resolved.into.keep, block)),
  };
  refuseOwnVariables(statement, [...aggregates.map(({ value }) => value), ...(into ? [into.value] : [])]);
  block.scope.dropLoopVariables();
  declareVariables(resolved, block);
  return { ...resolved, aggregates, into };
}

export function resolveWindow(statement: WindowStatement, block: Block): WindowStatement {
  const resolved = resolveParts({ ...statement, aggregates: statement.aggregates.map(unwrapAggregate) }, block);
  const aggregates = rewrapAggregates(resolved.aggregates, statement.aggregates);
  refuseOwnVariables(
    statement,
    aggregates.map(({ value }) => value),
  );
  declareVariables(resolved, block);
  return { ...resolved, aggregates };
}

/** The aggregate's argument alone, since the call is not one of the function of that name. */
export function unwrapAggregate({ variable, value }: Assignment): Assignment {
  const { name, args } = value as Call;
  const aggregator = findAggregator(name);
  if (!aggregator) {
    resolveFunction(name, args.length);
    throw new ArangoError(ErrorNum.QUERY_INVALID_AGGREGATE_EXPRESSION, `invalid aggregate expression: ${name}()`);
  }
  if (args.length > 1 || (args.length === 0 && !aggregator.ignoresValues)) {
    throw new ArangoError(
      ErrorNum.QUERY_FUNCTION_ARGUMENT_NUMBER_MISMATCH,
      `invalid number of arguments for function '${name}()', expected number of arguments: minimum: 1, maximum: 1`,
    );
  }
  return { variable, value: args[0] ?? literal(null) };
}

/** Puts each argument back into the call that it was taken from. */
export function rewrapAggregates(unwrapped: readonly Assignment[], calls: readonly Assignment[]): Assignment[] {
  return unwrapped.map(({ variable, value }, position) => ({
    variable,
    value: { ...(calls[position]!.value as Call), args: [value] },
  }));
}

/** Such a name has been taken for a collection, as the statement's variables are not declared yet. */
function refuseOwnVariables(statement: CollectStatement | WindowStatement, inputs: readonly Expression[]): void {
  for (const { name } of variablesSet(statement)) {
    if (inputs.some((input) => someNode(input, (node) => node.kind === 'collection' && node.name === name))) {
      const keyword = statement.kind.toUpperCase();
      const message = `use of ${keyword} variable '${name}' inside the same ${keyword}`;
      throw new ArangoError(ErrorNum.QUERY_VARIABLE_NAME_UNKNOWN, message);
    }
  }
}

function keptVariables(names: readonly string[] | undefined, { scope }: Block): Variable[] {
  if (!names) return scope.groupVariables;
  return names.map((name) => {
    const variable = scope.find(name);
    if (!variable) throw parseError(`use of unknown variable '${name}' for KEEP`);
    return variable;
  });
}

function objectOf(variables: readonly Variable[]): Expression {
  return { kind: 'object', entries: variables.map((variable) => ({ key: variable.name, value: reference(variable) })) };
}
