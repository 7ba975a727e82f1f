import { type Class, viewOf } from 'arango-ecto/schema';
import { expression } from '../build/operands';
import { invalidQuery } from '../errors';
import { array, bind, collection, filter, limit, literal, ONE, returning, TRUE } from '../plan/aql';
import { planExpr } from '../plan/expressions';
import { planStage, stepsOf, unorderedSteps } from '../plan/pipeline';
import { Scope } from '../plan/plan';
import { holdsSecret } from '../plan/typing';
import { fingerprint, isAfter, readToken, totalOrder, writeToken } from '../results/keyset';
import { asItIs, type RowLoader } from '../results/loaders';
import { planOutput } from '../results/preloads';
import { queryNode } from '../tree/create';
import type { QueryNode } from '../tree/nodes';
import { Outline } from './outline';
import type { Settings } from './settings';
import { type Compiled, type Ending, environmentOf, finishPlan, startPlan } from './statement';
import { fromTemplate } from './templates';

function planRead(tree: QueryNode, scope: Scope, atMost?: number): Ending {
  const stage = planStage(tree, scope, 'root');
  const { aql, load } = planOutput(stage.result, tree.preloads, stage.scope);
  const steps = stepsOf(stage);
  if (atMost !== undefined) steps.push(limit(literal(atMost)));
  steps.push(returning(aql));
  return { steps, load };
}

function compileAnew(tree: QueryNode, settings: Settings, atMost?: number): Compiled {
  const scope = startPlan(tree, settings);
  return finishPlan(scope, settings, planRead(tree, scope, atMost));
}

/** The rows of a query, or only its first few. */
export function compileRead(tree: QueryNode, settings: Settings, atMost?: number): Compiled {
  // The hook and the checks must see every call.
  const outline = settings.prepareQuery || settings.checks?.length ? undefined : Outline.of(tree, atMost);
  if (!outline) return compileAnew(tree, settings, atMost);
  return fromTemplate(outline, (general) => compileAnew(general, settings, atMost));
}

/** One row with the number of the query's rows, or for `exists` one row if it has any. */
export function compileTally(tree: QueryNode, settings: Settings): Compiled {
  const scope = startPlan(tree, settings);
  const isTest = settings.operation === 'exists';
  const steps = unorderedSteps(tree, planStage(tree, scope, 'root', true));
  const variable = scope.plan.variable('total');
  steps.push(...(isTest ? [limit(ONE), returning(TRUE)] : [{ kind: 'count', variable } as const, returning(variable)]));
  return finishPlan(scope, settings, { steps, load: asItIs });
}

/** A query, and the way to run something in the async context of whoever asked for it. */
export interface Part {
  readonly tree: QueryNode;
  asCaller<T>(work: () => T): T;
}

/** Several queries as one, whose only row has the raw rows of each. */
export function compileTogether(
  parts: readonly Part[],
  settings: Settings,
): { compiled: Compiled; loaders: RowLoader[] } {
  const scope = startPlan(parts[0]!.tree, settings);
  const { plan } = scope;
  const reads = parts.map(({ tree, asCaller }) => {
    plan.environment = environmentOf(tree, settings);
    return asCaller(() => planRead(tree, new Scope(plan)));
  });
  const steps = [returning(array(reads.map((read) => plan.subquery(read.steps))))];
  return { compiled: finishPlan(scope, settings, { steps, load: asItIs }), loaders: reads.map((read) => read.load) };
}

function startPaging(tree: QueryNode, settings: Settings): Scope {
  if (tree.limit ?? tree.offset) {
    throw invalidQuery(
      "A page sets its own limit. Drop the query's with exclude('limit', 'offset'), or wrap it in subquery().",
    );
  }
  const scope = startPlan(tree, settings);
  scope.needsIdentity = true;
  return scope;
}

/** A page by offset, in an order that no two pages disagree on. */
export function compileOffsetPage(tree: QueryNode, settings: Settings, offset: number, size: number): Compiled {
  const scope = startPaging(tree, settings);
  const stage = planStage(tree, scope, 'root');
  const { aql, load } = planOutput(stage.result, tree.preloads, stage.scope);
  const steps = stepsOf({ steps: stage.steps, sort: totalOrder(stage), limit: limit(bind(size), bind(offset)) });
  return finishPlan(scope, settings, { steps: [...steps, returning(aql)], load });
}

export interface KeysetRequest {
  readonly count: number;
  readonly token: unknown;
  readonly backwards: boolean;
}

export interface KeysetStatement {
  readonly compiled: Compiled;
  /** False if the page starts at an end of the list. */
  readonly startsAtRow: boolean;
  /** Without a row, the token that starts at whichever end it is read from. */
  tokenOf(raw: unknown): string;
}

/** The rows beyond a token. Each raw row is `[row, sortValues]`. */
export function compileKeysetPage(
  tree: QueryNode,
  settings: Settings,
  { count, token, backwards }: KeysetRequest,
): KeysetStatement {
  const scope = startPaging(tree, settings);
  const stage = planStage(tree, scope, 'root');
  if (scope.plan.identityIsSecret || tree.order.some(({ by }) => holdsSecret(planExpr(by, stage.scope).typing))) {
    throw invalidQuery(
      'A page token holds the sort values, so a page cannot be ordered, grouped or told apart by a redact field. Use paginate.',
    );
  }
  const keys = totalOrder(stage);
  const order = fingerprint(keys);
  const sort = keys.map(({ by, descending }) => ({ by, descending: descending !== backwards }));
  const { aql, load } = planOutput(stage.result, tree.preloads, stage.scope);
  const start = token == null ? [] : readToken(token, order, keys.length);
  if (start.length > 0) stage.steps.push(filter(isAfter(sort, start)));
  const steps = stepsOf({ steps: stage.steps, sort, limit: limit(bind(count)) });
  steps.push(returning(array([aql, array(keys.map(({ by }) => by))])));
  return {
    compiled: finishPlan(scope, settings, { steps, load: (raw) => load((raw as unknown[])[0]) }),
    startsAtRow: start.length > 0,
    tokenOf: (raw) => writeToken(order, (raw as unknown[][] | undefined)?.[1] ?? []),
  };
}

const RAW_TREE = queryNode({ source: { kind: 'rows', rows: [] }, bindings: [] });

/** A user's own statement. Only the queries inside it pass `prepareQuery` and the checks. */
export function compileRaw(statement: unknown, settings: Settings, readOnly: boolean): Compiled {
  const node = typeof statement === 'string' ? undefined : expression(statement, 'query()');
  if (node?.kind !== 'fragment') {
    throw invalidQuery('query() takes a template such as aql`RETURN ${value}`. For a built query use all().');
  }
  const scope = startPlan(RAW_TREE, settings);
  scope.plan.canHoist = false;
  return finishPlan(scope, settings, { steps: [], raw: planExpr(node, scope).aql, load: asItIs, readOnly });
}

/** Makes a view take in the writes so far. */
export function compileViewSync(target: Class, settings: Settings): Compiled {
  const view = viewOf(target);
  if (!view) throw invalidQuery('syncView needs a class with @View.');
  const scope = startPlan(RAW_TREE, settings);
  const variable = scope.plan.variable('document');
  scope.plan.classes.add(target);
  const search = {
    kind: 'for',
    variable,
    of: collection(view.name),
    search: TRUE,
    options: { waitForSync: true },
  } as const;
  return finishPlan(scope, settings, { steps: [search, limit(ONE), returning(TRUE)], load: asItIs });
}
