import { invalidQuery } from '../errors';
import type { NearestNode, QueryNode } from '../tree/nodes';
import { describeNode, readsBinding } from '../tree/walk';
import {
  allOf,
  type Aql,
  assign,
  binary,
  call,
  filter,
  isNotNull,
  literal,
  loop,
  ONE,
  returning,
  type SortKey,
  type Step,
  ZERO,
} from './aql';
import { planComparand, planCondition, planExpr } from './expressions';
import type { Scope } from './plan';
import { FLOAT, type Planned, requireKind } from './typing';

type Metric = NonNullable<NearestNode['metric']>;

const APPROXIMATE = { cosine: 'APPROX_NEAR_COSINE', l2: 'APPROX_NEAR_L2', innerProduct: 'APPROX_NEAR_INNER_PRODUCT' };

function exactScore(metric: Metric, field: Aql, vector: Aql, { plan }: Scope): Aql {
  if (metric !== 'innerProduct') return call(metric === 'l2' ? 'L2_DISTANCE' : 'COSINE_SIMILARITY', field, vector);
  const index = plan.variable('index');
  const positions = binary(ZERO, '..', binary(call('LENGTH', vector), '-', ONE));
  const product = binary({ kind: 'index', of: field, index }, '*', { kind: 'index', of: vector, index });
  return call('SUM', plan.subquery([loop(index, positions), returning(product)]));
}

/** The server has no fallback for a query that its vector index cannot serve. */
function checkApproximate(query: QueryNode, nearest: NearestNode): void {
  const problem =
    (query.from.source.kind !== 'class' && 'must start from a schema class') ||
    (query.joins.length > 0 && 'cannot have joins') ||
    (query.order.length > 0 && 'cannot have another order') ||
    (!query.limit && 'needs a limit') ||
    (readsBinding(query.where, [nearest.binding]) && 'cannot filter by the score');
  if (!problem) return;
  throw invalidQuery(
    `An approximate nearest() ${problem}. Limit it, and do the rest in a query around it with subquery().`,
  );
}

function vectorIndexes({ origin }: Planned): { metric: Metric; use: Scope['plan']['vectorIndexes'][number] }[] {
  if (!origin || origin.schema.kind === 'embedded') return [];
  return origin.schema.indexes
    .filter((index) => index.type === 'vector' && index.fields[0] === origin.field.name)
    .map((index) => ({
      metric: (index.definition.params as { metric: Metric }).metric,
      use: { schema: origin.schema, index },
    }));
}

/** Adds the score and the query's filter to `steps`, and gives the sort key. */
export function planNearest(query: QueryNode, scope: Scope, steps: Step[], grouped: boolean): SortKey[] {
  const nearest = query.nearest!;
  if (grouped || query.distinct) throw invalidQuery('nearest() cannot be grouped or distinct. Wrap it in subquery().');
  const field = planExpr(nearest.field, scope);
  requireKind(field, ['vector', 'array'], 'nearest');
  const vector = planComparand(nearest.vector, field.typing, scope).aql;
  const indexes = vectorIndexes(field);
  const metric = nearest.metric ?? indexes[0]?.metric ?? 'cosine';
  if (!Object.hasOwn(APPROXIMATE, metric)) throw invalidQuery("The metric is 'cosine', 'l2' or 'innerProduct'.");
  const score = scope.plan.variable('score');
  scope.bind(nearest.binding, { aql: score, typing: FLOAT });
  const where = query.where ? [filter(planCondition(query.where, scope))] : [];

  if (!nearest.approximate) {
    if (nearest.nProbe !== undefined) throw invalidQuery('nProbe applies only with { approximate: true }.');
    steps.push(filter(isNotNull(field.aql)), assign(score, exactScore(metric, field.aql, vector, scope)), ...where);
    return [{ by: score, descending: metric !== 'l2' }];
  }
  checkApproximate(query, nearest);
  const index = indexes.find((it) => it.metric === metric);
  if (!index) {
    throw invalidQuery(
      `${describeNode(nearest.field)} has no vector index with the metric ${metric}. Declare one with @Index, or leave out approximate.`,
    );
  }
  scope.plan.vectorIndexes.push(index.use);
  const { nProbe } = nearest;
  if (nProbe !== undefined && !(Number.isSafeInteger(nProbe) && nProbe > 0))
    throw invalidQuery('nProbe is a count from 1 up.');
  // The index takes one FILTER, so that of a scope joins the query's own.
  const filters = [...steps.splice(1), ...where].flatMap((step) => (step.kind === 'filter' ? [step.condition] : []));
  if (filters.length > 0) steps.push(filter(allOf(filters)));
  steps.push(assign(score, call(APPROXIMATE[metric], field.aql, vector, ...(nProbe ? [literal({ nProbe })] : []))));
  return [{ by: score, descending: metric !== 'l2' }];
}
