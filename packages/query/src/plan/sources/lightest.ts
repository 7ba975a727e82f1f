// ArangoDB's ALL_SHORTEST_PATHS takes no weights, so two weighted traversals stand in for it.
import { bindingNode } from '../../tree/create';
import type { BindingNode, GraphNode, PathsNode } from '../../tree/nodes';
import {
  allOf,
  anyOf,
  type Aql,
  array,
  assign,
  attribute,
  binary,
  call,
  filter,
  itemAt,
  loop,
  object,
  pluck,
  returning,
  type Step,
} from '../aql';
import type { Scope } from '../plan';
import { planRoute } from './routes';
import { pathTyping, planGraph } from './walks';

/** A traversal needs a greatest depth. This is one that no path reaches. */
const ANY_DEPTH = [0, 1_000_000] as const;

interface Found {
  readonly id: Aql;
  readonly path: Aql;
  readonly weight: Aql;
}

const foundOf = (vertex: Aql, path: Aql): Found => ({
  id: attribute(vertex, '_id'),
  path,
  weight: itemAt(attribute(path, 'weights'), -1),
});

function weightedWalk(
  { direction, start, edges, options }: PathsNode,
  uniqueVertices: 'global' | 'path',
  outer: Scope,
  steps: Step[],
  stopsAt?: (found: Found) => Aql,
): Found {
  const node: GraphNode = {
    kind: 'graph',
    direction,
    start,
    edges,
    depth: ANY_DEPTH,
    options: { ...options, order: 'weighted', uniqueVertices },
  };
  const bindings = ['vertex', 'edge', 'path'].map(bindingNode);
  const scope = outer.child();
  planGraph(node, bindings, scope, steps, stopsAt && ((vertex, path) => stopsAt(foundOf(vertex, path))));
  return foundOf(scope.own(bindings[0]!)!.aql, scope.own(bindings[2]!)!.aql);
}

/** The first walk finds how far each vertex is. The second goes on only while it has taken no detour. */
export function planLightest(node: PathsNode, bindings: readonly BindingNode[], scope: Scope, steps: Step[]): Aql[] {
  const { plan } = scope;
  const { target, onPath, edgeRows } = planRoute(node, scope);
  const [reached, distances, path] = [plan.variable('reached'), plan.variable('distances'), plan.variable('path')];
  const survey: Step[] = [];
  const nearest = weightedWalk(node, 'global', scope, survey);
  const search: Step[] = [
    assign(reached, plan.subquery([...survey, returning(array([nearest.id, nearest.weight]))])),
    assign(distances, call('ZIP', pluck(reached, 0), pluck(reached, 1))),
  ];
  const distanceTo = (index: Aql): Aql => ({ kind: 'index', of: distances, index });
  const found = weightedWalk(node, 'path', scope, search, ({ id, weight }) =>
    anyOf([binary(id, '==', target!), binary(weight, '>', distanceTo(id)), binary(weight, '>', distanceTo(target!))]),
  );
  search.push(
    filter(allOf([binary(found.id, '==', target!), binary(found.weight, '<=', distanceTo(target!))])),
    returning(
      object(
        ['vertices', 'edges', 'weight'],
        [attribute(found.path, 'vertices'), attribute(found.path, 'edges'), found.weight],
      ),
    ),
  );
  steps.push(loop(path, plan.subquery(search)));
  scope.bind(bindings[0], { aql: path, typing: pathTyping(onPath, edgeRows), notNull: true });
  return [pluck(attribute(path, 'edges'), '_id')];
}
