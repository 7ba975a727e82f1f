// Puts a query's clauses in their fixed order: source, joins, filter, groups, distinct, order, limit, result.
import { checkCount } from '../build/clauses';
import { invalidQuery } from '../errors';
import { MAX_NESTING, tooLarge } from '../render/limits';
import { fieldNode } from '../tree/create';
import type { ExprNode, OrderNode, QueryNode } from '../tree/nodes';
import { isAggregate, leavesOf, nodesOf } from '../tree/walk';
import {
  allOf,
  type Aql,
  call,
  filter,
  hasRows,
  isNull,
  limit,
  NULL,
  ONE,
  returning,
  type SortKey,
  type Step,
  TRUE,
} from './aql';
import { planCondition, planExpr, planResult } from './expressions';
import { Grouping } from './grouping';
import { identityOf } from './identity';
import { planNearest } from './nearest';
import { isPresent } from './operators/comparisons';
import { type Place, Scope } from './plan';
import { planFrom, planJoin } from './sources';
import { condition, coreOf, listOf, type Planned, requireOrdered } from './typing';
import { bindGiven, type GivenNode } from './values';

/** A query planned up to its order, so that counting, paging and bulk writes can each end it in their own way. */
export interface Stage {
  readonly steps: Step[];
  /** What the clauses after the grouping can see. */
  readonly scope: Scope;
  readonly sort: SortKey[];
  readonly limit: Step | undefined;
  readonly result: Planned;
  /** Values that together tell any two rows apart, if the scope asked for them. */
  readonly identity: readonly Aql[];
}

export function planLimit({ limit: count, offset }: Pick<QueryNode, 'limit' | 'offset'>): Step | undefined {
  if (!count && !offset) return undefined;
  const bound = (node: ExprNode, clause: string): Aql =>
    bindGiven(node as GivenNode, false, (it) => checkCount(it, clause));
  return limit(count ? bound(count, 'limit') : NULL, offset && bound(offset, 'offset'));
}

/** May add a filter to `steps`. */
export function planOrder(order: readonly OrderNode[], scope: Scope, steps: Step[]): SortKey[] {
  const keys: SortKey[] = [];
  for (const { by, direction, nulls } of order) {
    const planned = planExpr(by, scope);
    const descending = direction === 'desc';
    requireOrdered(planned.typing, 'sort by');
    if (by.kind === 'operation' && by.operator === 'geoDistance' && !nulls) {
      // A geo index leaves out rows without a place. Without an index the result must be the same.
      if (!planned.notNull) steps.push(filter(allOf(isPresent(planned))));
      keys.push({ by: coreOf(planned), descending });
      continue;
    }
    if (nulls && (nulls === 'first') === descending) keys.push({ by: isNull(planned.aql), descending });
    keys.push({ by: planned.aql, descending });
  }
  return keys;
}

function isGrouped({ groupBy, having, select, order }: QueryNode): boolean {
  if (groupBy.length > 0 || having) return true;
  const aggregates = (node: ExprNode | undefined): boolean => node?.kind !== 'field' && nodesOf(node).some(isAggregate);
  return (select !== undefined && aggregates(select)) || order.some(({ by }) => aggregates(by));
}

export function planStage(query: QueryNode, rows: Scope, place: Place, onlyCounted = false): Stage {
  if (!rows.plan.insideRule) rows.plan.queries.push({ query, isRoot: !rows.parent, onlyCounted });
  if (++rows.plan.depth > MAX_NESTING) {
    throw tooLarge(
      'levels of queries',
      MAX_NESTING,
      'Each subquery, union and traverse adds one. Use in() or or() in one query.',
    );
  }
  const steps: Step[] = [];
  let identity = planFrom(query, rows, steps, place);
  for (const join of query.joins) identity = [...identity, ...planJoin(join, query, rows, steps)];
  const grouped = isGrouped(query);
  let sort: SortKey[] = [];
  if (query.nearest) sort = planNearest(query, rows, steps, grouped);
  else if (query.where) steps.push(filter(planCondition(query.where, rows)));

  let scope = rows;
  const groupings: Grouping[] = [];
  const select = query.select ?? fieldNode(query.bindings[0]!);
  const collect = (clause: 'groupBy' | 'distinct', keys: readonly ExprNode[]): void => {
    const grouping = new Grouping(clause, keys, query.bindings, scope);
    groupings.push(grouping);
    steps.push(grouping.step);
    if (rows.needsIdentity) identity = grouping.keys.map(({ planned }) => identityOf(planned, rows.plan));
    scope = new Scope(rows.plan, scope, grouping);
  };
  if (grouped) collect('groupBy', query.groupBy);
  if (query.having) steps.push(filter(planCondition(query.having, scope)));
  // RETURN DISTINCT would come after the limit, and keeps no order.
  if (query.distinct) collect('distinct', leavesOf(select));
  sort = [...sort, ...planOrder(query.order, scope, steps)];
  const result = planResult(select, scope);
  for (const grouping of groupings) grouping.complete();
  rows.plan.depth--;
  return { steps, scope, sort, limit: planLimit(query), result, identity };
}

/** All steps but the `RETURN`. */
export function stepsOf({ steps, sort, limit: limitStep }: Pick<Stage, 'steps' | 'sort' | 'limit'>): Step[] {
  const all = [...steps];
  if (sort.length > 0) all.push({ kind: 'sort', keys: sort });
  if (limitStep) all.push(limitStep);
  return all;
}

/** The same where only the number of rows matters, so the order does not. A vector index needs its sort. */
export function unorderedSteps(query: QueryNode, stage: Stage): Step[] {
  return stepsOf(query.nearest?.approximate ? stage : { ...stage, sort: [] });
}

export function refusePreloads(query: QueryNode, where: string): void {
  if (query.preloads.length === 0) return;
  throw invalidQuery(
    `A preload has no effect ${where}. Put it on the outermost read, or drop it with exclude('preload').`,
  );
}

/** A query inside another. */
export function planSubquery(
  query: QueryNode,
  outer: Scope,
  as: 'list' | 'first' | 'exists',
  place: Place = 'subquery',
): Planned {
  refusePreloads(query, 'inside another query');
  const scope = outer.child();
  const stage = planStage(query, scope, place, as === 'exists');
  const steps = as === 'exists' ? unorderedSteps(query, stage) : stepsOf(stage);
  if (as !== 'list') steps.push(limit(ONE));
  steps.push(returning(as === 'exists' ? TRUE : stage.result.aql));
  // Only what would run once for each row is worth moving out.
  const rows = scope.correlated || !outer.isInLoop ? scope.plan.subquery(steps) : scope.plan.hoist(steps);
  if (as === 'exists') return condition(hasRows(rows));
  const { typing } = stage.result;
  return as === 'first' ? { aql: call('FIRST', rows), typing } : { aql: rows, typing: listOf(typing), notNull: true };
}
