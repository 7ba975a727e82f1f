import { invalidQuery } from '../../errors';
import type { AggregateOperator, OperationNode, Operator, SearchOperator } from '../../tree/nodes';
import { isAggregate } from '../../tree/walk';
import type { Scope } from '../plan';
import type { Planned } from '../typing';
import { comparisonOperators } from './comparisons';
import { dateOperators } from './dates';
import { geoOperators } from './geo';
import { listOperators } from './lists';
import { logicOperators } from './logic';
import { numberOperators } from './numbers';
import { scoreOperators } from './scores';
import { textOperators } from './text';

export type OperatorPlanner = (node: OperationNode, scope: Scope) => Planned;

type Table = Record<Exclude<Operator, AggregateOperator | SearchOperator>, OperatorPlanner>;

/** Made on first use, since the operators and the expression planner import each other. */
let table: Table | undefined;

export function planOperation(node: OperationNode, scope: Scope): Planned {
  table ??= {
    ...logicOperators,
    ...comparisonOperators,
    ...textOperators,
    ...numberOperators,
    ...listOperators,
    ...dateOperators,
    ...geoOperators,
    ...scoreOperators,
  };
  const planner = table[node.operator as keyof Table] as OperatorPlanner | undefined;
  if (planner) return planner(node, scope);
  throw invalidQuery(
    isAggregate(node)
      ? `${node.operator}() is an aggregate. It belongs in select, having or orderBy, and not inside another aggregate.`
      : `${node.operator}() works only in search(), on a view. Move it out of where().`,
  );
}
