// Traversals and path searches in AQL's own terms.
import { invalidQuery } from '../../errors';
import type { BindingNode, GraphNode, PathsNode } from '../../tree/nodes';
import {
  allOf,
  anyOf,
  type Aql,
  array,
  attribute,
  bind,
  binary,
  call,
  filter,
  hasRows,
  isNotNull,
  isNull,
  limit,
  literal,
  loop,
  not,
  NULL,
  ONE,
  pluck,
  returning,
  type Step,
  TRUE,
} from '../aql';
import { planCondition } from '../expressions';
import type { Scope } from '../plan';
import { FLOAT, listOf, type Typing } from '../typing';
import { planRoute, type Route } from './routes';
import { visibility } from './rules';

export function pathTyping(vertices: Typing, edges: Typing): Typing {
  const fields = { vertices: listOf(vertices), edges: listOf(edges), weight: FLOAT, weights: listOf(FLOAT) };
  return { kind: 'object', fields: new Map(Object.entries(fields)) };
}

/** Plans a condition, and tells whether `PRUNE` can take it, which takes no subquery. */
export function prunable<C>({ plan }: Scope, planIt: () => C): { condition: C; fits: boolean } {
  const before = plan.inlineSubqueries;
  const condition = planIt();
  return { condition, fits: plan.inlineSubqueries === before };
}

export function everyOnPath(list: Aql, { plan }: Scope, test: (item: Aql) => Aql | undefined): Aql | undefined {
  const item = plan.variable('step');
  const passes = test(item);
  return passes && not(hasRows(plan.subquery([loop(item, list), filter(not(passes)), limit(ONE), returning(TRUE)])));
}

function checkOptions({ options: { order, uniqueVertices, uniqueEdges, weight } }: GraphNode): void {
  const isIn = (value: string | undefined, choices: string[]): boolean =>
    value === undefined || choices.includes(value);
  const problem =
    (!isIn(order, ['dfs', 'bfs', 'weighted']) && "order is 'dfs', 'bfs' or 'weighted'") ||
    (!isIn(uniqueVertices, ['none', 'path', 'global']) && "uniqueVertices is 'none', 'path' or 'global'") ||
    (!isIn(uniqueEdges, ['none', 'path']) && "uniqueEdges is 'none' or 'path'") ||
    (uniqueVertices === 'global' &&
      (order ?? 'dfs') === 'dfs' &&
      "uniqueVertices: 'global' needs order: 'bfs' or 'weighted'") ||
    (weight !== undefined && order !== 'weighted' && "weight needs order: 'weighted'");
  if (problem) throw invalidQuery(`In graph(), ${problem}.`);
}

function vertexIsVisible(aql: Aql, { onPath, others }: Route, scope: Scope): Aql | undefined {
  return visibility({ aql, typing: onPath, notNull: true }, scope, 'traversal', others);
}

/** What `prepareQuery` asks of every vertex and edge on a path. */
function pathIsVisible(path: Aql, route: Route, scope: Scope): (Aql | undefined)[] {
  return [
    everyOnPath(attribute(path, 'vertices'), scope, (aql) => vertexIsVisible(aql, route, scope)),
    everyOnPath(attribute(path, 'edges'), scope, (aql) =>
      visibility({ aql, typing: route.edgeRows, notNull: true }, scope, 'traversal'),
    ),
  ];
}

const isUnbroken = (path: Aql): Aql => binary(NULL, 'NOT IN', attribute(path, 'vertices'));

export function planGraph(
  node: GraphNode,
  bindings: readonly BindingNode[],
  scope: Scope,
  steps: Step[],
  stopsAt?: (vertex: Aql, path: Aql) => Aql,
): Aql[] {
  checkOptions(node);
  const route = planRoute(node, scope);
  const { onPath, vertices, edgeRows, direction, start, edges, options } = route;
  const variables = [scope.plan.variable('vertex'), scope.plan.variable('edge'), scope.plan.variable('path')] as const;
  const [vertex, edge, path] = variables;
  const typings = [node.depth[0] === 0 ? onPath : vertices, edgeRows, pathTyping(onPath, edgeRows)];
  variables.forEach((aql, at) => scope.bind(bindings[at], { aql, typing: typings[at]!, notNull: at !== 1 }));

  const inner = scope.child();
  variables.forEach((aql, at) =>
    inner.bind(node.prune?.bindings[at], { aql, typing: at === 0 ? onPath : typings[at]! }),
  );
  const asked = prunable(scope, () => node.prune && planCondition(node.prune.condition, inner));
  if (!asked.fits) throw invalidQuery('prune cannot hold a subquery, some(), every(), filter() or map(). Use where.');
  const visible = prunable(scope, () => {
    const edgeRule = visibility({ aql: edge, typing: edgeRows, notNull: true }, scope, 'traversal');
    const vertexRule = vertexIsVisible(vertex, route, scope);
    return allOf([isNotNull(vertex), vertexRule, edgeRule && anyOf([isNull(edge), edgeRule])]);
  });
  // A dangling edge leads to null, and the server would walk on from there.
  const passes = visible.fits ? visible.condition : isNotNull(vertex);
  const stop = passes.kind === 'junction' ? not(passes) : isNull(vertex);
  const whole = visible.fits ? [] : pathIsVisible(path, route, scope);
  steps.push(
    {
      kind: 'walk',
      variables,
      depth: node.depth,
      direction,
      start,
      edges,
      options,
      prune: anyOf([stop, asked.condition, stopsAt?.(vertex, path)]),
    },
    filter(allOf([passes, ...whole])),
  );
  return [pluck(attribute(path, 'edges'), '_id'), pluck(attribute(path, 'vertices'), '_id')];
}

const SEARCHES = { kShortest: 'K_SHORTEST_PATHS', allShortest: 'ALL_SHORTEST_PATHS', all: 'K_PATHS' } as const;

export function planPaths(node: PathsNode, bindings: readonly BindingNode[], scope: Scope, steps: Step[]): Aql[] {
  const { plan } = scope;
  const route = planRoute(node, scope);
  const { onPath, edgeRows, direction, start, edges } = route;
  const target = route.target!;
  // Path searches have no option for vertex collections. The two ends are the caller's own choice.
  const { vertexCollections, ...options } = route.options;
  const [found, path] = [plan.variable('path'), plan.variable('path')];
  const isListed = (aql: Aql): Aql | undefined =>
    vertexCollections
      ? binary(attribute(call('PARSE_IDENTIFIER', aql), 'collection'), 'IN', bind(vertexCollections))
      : undefined;
  const staysInside = everyOnPath(call('SLICE', attribute(found, 'vertices'), ONE, literal(-1)), scope, isListed);
  // Without this, the search would try every path to a hidden vertex before it gave up.
  const endsAreVisible = everyOnPath(call('DOCUMENT', array([start, target])), scope, (aql) =>
    vertexIsVisible(aql, route, scope),
  );
  const search: Step[] = [
    ...(endsAreVisible ? [filter(endsAreVisible)] : []),
    {
      kind: 'walk',
      variables: [found],
      depth: node.depth,
      direction,
      start,
      edges,
      options,
      to: { search: SEARCHES[node.search], target },
    },
    filter(allOf([isUnbroken(found), staysInside, ...pathIsVisible(found, route, scope)])),
  ];
  if (node.count !== undefined) search.push(limit(bind(node.count)));
  steps.push(loop(path, plan.subquery([...search, returning(found)])));
  scope.bind(bindings[0], { aql: path, typing: pathTyping(onPath, edgeRows), notNull: true });
  return [pluck(attribute(path, 'edges'), '_id')];
}
