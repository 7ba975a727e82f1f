import type { EdgeRelation } from 'arango-ecto/schema';
import { invalidQuery } from '../../errors';
import { fieldNode } from '../../tree/create';
import type { BindingNode, TraverseNode } from '../../tree/nodes';
import {
  allOf,
  anyOf,
  type Aql,
  array,
  attribute,
  binary,
  call,
  filter,
  isNotNull,
  isNull,
  itemAt,
  limit,
  literal,
  loop,
  not,
  ONE,
  returning,
  type Step,
  type WalkStep,
} from '../aql';
import { planExpr } from '../expressions';
import { planStage, refusePreloads, stepsOf } from '../pipeline';
import type { Place, Scope } from '../plan';
import { documents, type Planned } from '../typing';
import { declareVertices, edgeTyping, ownerFilter, relationsOf } from './relations';
import { membership, visibility } from './rules';
import { everyOnPath, pathTyping, prunable } from './walks';

function edgeRelationOf(owner: Planned, name: string): { relation: EdgeRelation; guard: Step[] } {
  const relations = relationsOf(owner, name);
  const [first] = relations;
  const isAlike = (other: (typeof relations)[number]): boolean =>
    first?.kind === 'edge' &&
    other.kind === 'edge' &&
    other.edgeCollection === first.edgeCollection &&
    other.direction === first.direction;
  if (!relations.every(isAlike)) {
    throw invalidQuery(`traverse needs a relation over one edge collection, and ${name} is not one. Use join.`);
  }
  return { relation: first as EdgeRelation, guard: ownerFilter(owner, relations) };
}

/** Of all the paths that `steps` finds, keeps the shortest to each vertex. */
function shortestPerVertex(steps: Step[], found: readonly Aql[], scope: Scope): Aql {
  const { plan } = scope;
  const [id, group, way] = [plan.variable('id'), plan.variable('group'), plan.variable('way')];
  const byLength: Step = {
    kind: 'sort',
    keys: [{ by: call('LENGTH', attribute(itemAt(way, 2), 'edges')), descending: false }],
  };
  return plan.subquery([
    ...steps,
    { kind: 'collect', keys: [[id, attribute(found[0]!, '_id')]], aggregates: [], into: [group, array(found)] },
    returning(call('FIRST', plan.subquery([loop(way, group), byLength, limit(ONE), returning(way)]))),
  ]);
}

/** The stage before, then a breadth-first walk from each of its rows. Gives the rows' identity. */
export function planTraverse(
  node: TraverseNode,
  bindings: readonly BindingNode[],
  scope: Scope,
  steps: Step[],
  place: Place,
): Aql[] {
  const { plan } = scope;
  refusePreloads(node.stage, 'before traverse');
  if (node.stage.select) throw invalidQuery('A select has no effect before traverse. Put it after.');
  const before = planStage(node.stage, scope.branch(), place);
  const owner = planExpr(fieldNode(node.stage.bindings[0]!), before.scope);
  const { relation, guard } = edgeRelationOf(owner, node.relation);
  steps.push(...stepsOf(before), ...guard);

  const starts = owner.typing.kind === 'document' ? owner.typing.schemas : [];
  const onPath = documents([...new Set([...relation.targets, ...starts])]);
  const edges = edgeTyping(relation, plan);
  const typings = [node.depth[0] === 0 ? onPath : documents(relation.targets), edges, pathTyping(onPath, edges)];
  const variables = [plan.variable(node.relation), plan.variable('edge'), plan.variable('path')] as const;
  const [vertex, edge, path] = variables;
  declareVertices(starts, plan);
  const vertexCollections = declareVertices(relation.targets, plan);
  const walk = { kind: 'walk', variables, direction: relation.direction } as const;
  const route = { start: attribute(owner.aql, '_id'), edges: [{ name: relation.edgeCollection }] };

  const isMember = (aql: Aql): Aql =>
    allOf([
      isNotNull(aql),
      membership(relation, { aql, typing: documents(relation.targets), notNull: true }, scope, 'traversal'),
    ]);
  const isOpen = (aql: Aql): Aql | undefined => visibility({ aql, typing: edges, notNull: true }, scope, 'traversal');
  const member = prunable(scope, () => isMember(vertex));
  const open = prunable(scope, () => isOpen(edge));
  // The start has no edge, and need not be a member.
  const passes = anyOf([isNull(edge), allOf([member.condition, open.condition])]);
  const prune = node.depth[1] > 1 && member.fits && open.fits ? not(passes) : undefined;
  const stepWith = (uniqueVertices: string, depth: WalkStep['depth']): WalkStep => ({
    ...walk,
    depth,
    ...route,
    prune,
    options: { order: 'bfs', uniqueVertices, vertexCollections },
  });

  let rows: Aql[] = [...variables];
  if (member.fits && !open.condition) {
    steps.push(stepWith('global', node.depth), filter(passes));
  } else {
    // Once a barred edge has reached a vertex, global uniqueness would hide the other ways to it.
    const members = call('SLICE', attribute(path, 'vertices'), ONE);
    const whole = prune
      ? passes
      : allOf([everyOnPath(members, scope, isMember), everyOnPath(attribute(path, 'edges'), scope, isOpen)]);
    const row = plan.variable('row');
    const [min, max] = node.depth;
    // The short ways must be found too, or a vertex that is too near would come by a detour.
    steps.push(
      loop(row, shortestPerVertex([stepWith('path', [Math.min(min, 1), max]), filter(whole)], variables, scope)),
    );
    if (min > 1) steps.push(filter(binary(call('LENGTH', attribute(itemAt(row, 2), 'edges')), '>=', literal(min))));
    rows = variables.map((_, at) => itemAt(row, at));
  }
  rows.forEach((aql, at) => scope.bind(bindings[at], { aql, typing: typings[at]!, notNull: at !== 1 }));
  return [...before.identity, attribute(rows[0]!, '_id')];
}
