// Traversals and path searches in AQL's own terms.
import {
  type Class,
  collectionOfId,
  type EdgeEnds,
  endsOfEdge,
  graphOf,
  isKey,
  type SchemaInfo,
  schemaOf,
} from 'arango-ecto/schema';
import { invalidQuery, QueryError } from '../../errors';
import type { BindingNode, Direction, ExprNode, GraphNode, PathsNode } from '../../tree/nodes';
import {
  allOf,
  anyOf,
  type Aql,
  attribute,
  bind,
  binary,
  call,
  filter,
  hasRows,
  isNotNull,
  isNull,
  limit,
  loop,
  not,
  NULL,
  ONE,
  pluck,
  returning,
  type Step,
  TRUE,
  type WalkStep,
} from '../aql';
import { planCondition, planExpr } from '../expressions';
import { storedField } from '../fields';
import type { Plan, Scope } from '../plan';
import { documents, type DocumentTyping, FLOAT, listOf, type Typing } from '../typing';
import { bindGiven, isGiven, toStored } from '../values';
import { declareVertices } from './relations';
import { visibility } from './rules';

/** What a walk goes over, resolved. */
interface Route extends Pick<WalkStep, 'direction' | 'start' | 'edges'> {
  readonly options: Record<string, unknown>;
  readonly vertices: DocumentTyping;
  /** With the start, which may be of any class. */
  readonly onPath: DocumentTyping;
  readonly edgeRows: DocumentTyping;
  /** The classes that the edges are declared to lead to; none if that is not known. */
  readonly ends: readonly SchemaInfo[];
}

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

function checkId(value: unknown): string {
  const id = toStored({ kind: 'unknown' }, value ?? null);
  if (typeof id === 'string' && collectionOfId(id) !== '' && isKey(id.slice(id.indexOf('/') + 1))) return id;
  throw new QueryError('invalid_value', 'A walk starts and ends at a stored document or its _id, such as "users/42".');
}

/** The start or the target, and the classes that it may be of. */
function planVertex(node: ExprNode, scope: Scope): { aql: Aql; schemas: readonly SchemaInfo[] } {
  const { plan } = scope;
  if (node.kind === 'value') {
    const name = collectionOfId(checkId(node.value));
    const schema = plan.environment.catalog().schemaFor(name);
    plan.vertexCollections.add(name);
    return { aql: bind(node.value), schemas: schema ? [schema] : [] };
  }
  if (isGiven(node)) return { aql: bindGiven(node, false, checkId), schemas: [] };
  const { aql, typing, origin } = planExpr(node, scope);
  if (typing.kind === 'document') return { aql: attribute(aql, '_id'), schemas: typing.schemas };
  if (origin?.field.source === '_key')
    throw invalidQuery('A walk needs the row or its _id. An id lacks the collection.');
  return { aql, schemas: origin?.field.source === '_id' ? [origin.schema] : [] };
}

const nameOf = (target: Class | string): string =>
  typeof target === 'string' ? target : schemaOf(target, 'A walk').collection;

/** Each edge collection with what is known of its ends, and whether that is all of them. */
function resolveEdges(
  { edges, direction }: GraphNode | PathsNode,
  plan: Plan,
): {
  edges: WalkStep['edges'];
  uses: { ends: EdgeEnds | undefined; direction: Direction }[];
} {
  if ('graph' in edges) {
    const info =
      typeof edges.graph === 'string' ? plan.environment.catalog().graphs.get(edges.graph) : graphOf(edges.graph);
    if (info) plan.classes.add(info.class);
    return {
      edges: { graph: bind(info?.name ?? edges.graph) },
      uses: (info?.edges ?? [undefined]).map((ends) => ({ ends, direction })),
    };
  }
  const uses = edges.collections.map(({ edge, direction: own }) => {
    if (typeof edge === 'string')
      return { ends: plan.environment.catalog().edges.get(edge), direction: own ?? direction };
    const schema = schemaOf(edge, 'A walk');
    if (schema.kind !== 'edge') throw invalidQuery(`A walk follows edges, and ${schema.name} has no @EdgeSchema.`);
    return { ends: endsOfEdge(schema), direction: own ?? direction };
  });
  return { edges: edges.collections.map((it) => ({ name: nameOf(it.edge), direction: it.direction })), uses };
}

function weightAttribute(weight: string | undefined, edges: DocumentTyping): string | undefined {
  if (weight === undefined || edges.open) return weight;
  const holders = edges.schemas.filter((schema) => schema.fields.has(weight));
  const sources = new Set(
    (holders.length > 0 ? holders : edges.schemas).map((schema) => storedField(schema, weight).source),
  );
  if (sources.size > 1) throw invalidQuery(`The edge classes store the weight ${weight} under different names.`);
  return [...sources][0];
}

function planRoute(node: GraphNode | PathsNode, scope: Scope, fixed: readonly SchemaInfo[] = []): Route {
  const { plan } = scope;
  const { vertexCollections, edgeCollections, weight, ...plain } = node.options;
  const start = planVertex(node.start, scope);
  const { edges, uses } = resolveEdges(node, plan);
  const known = uses.flatMap(({ ends }) => ends ?? []);
  const everyEnd = known.flatMap(({ from, to }) => [...from, ...to]);
  const farEnds = uses.flatMap(({ ends, direction }) => [
    ...(ends && direction !== 'outbound' ? ends.from : []),
    ...(ends && direction !== 'inbound' ? ends.to : []),
  ]);
  const chosen = vertexCollections?.map((it) =>
    typeof it === 'string' ? (plan.environment.catalog().schemaFor(it) ?? it) : schemaOf(it, 'vertexCollections'),
  );
  // Where the ends are unknown, any known class may turn up, and must load and be scoped as itself.
  const isComplete = known.length === uses.length;
  const anyClass = isComplete
    ? []
    : [...plan.environment.catalog().collections.values()].flatMap((it) => it.schemas.slice(0, 1));
  const reached = chosen?.filter((it) => typeof it !== 'string') ?? farEnds;
  const edgeSchemas = known.flatMap(({ schema }) => schema ?? []);

  declareVertices([...reached, ...everyEnd, ...start.schemas, ...fixed], plan);
  for (const schema of edgeSchemas) plan.classes.add(schema.class);
  const names = vertexCollections?.map(nameOf) ?? (isComplete ? farEnds.map((schema) => schema.collection) : undefined);
  for (const name of names ?? []) plan.vertexCollections.add(name);

  const isOpen = chosen ? chosen.length > reached.length : !isComplete;
  const vertices = documents(
    [...new Set([...reached, ...(chosen ? [] : anyClass.filter((it) => it.kind === 'document'))])],
    isOpen,
  );
  const edgeRows = documents(
    [...edgeSchemas, ...anyClass.filter((it) => it.kind === 'edge')],
    edgeSchemas.length < uses.length,
  );
  const options = {
    ...plain,
    vertexCollections: names && [...new Set(names)],
    edgeCollections: edgeCollections?.map(nameOf),
    weightAttribute: weightAttribute(weight, edgeRows),
  };
  const starts = start.schemas.length > 0 ? start.schemas : everyEnd;
  const onPath = documents(
    [...new Set([...vertices.schemas, ...starts, ...fixed])],
    isOpen || start.schemas.length === 0,
  );
  return {
    direction: node.direction,
    start: start.aql,
    edges,
    options,
    vertices,
    onPath,
    edgeRows,
    ends: isComplete ? farEnds : [],
  };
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

/** What `prepareQuery` asks of every vertex and edge on a path. */
function pathIsVisible(path: Aql, route: Route, scope: Scope): Aql[] {
  const each = (list: string, typing: Typing): Aql | undefined =>
    everyOnPath(attribute(path, list), scope, (aql) => visibility({ aql, typing, notNull: true }, scope, 'traversal'));
  return [each('vertices', route.onPath), each('edges', route.edgeRows)].filter((it) => it !== undefined);
}

const isUnbroken = (path: Aql): Aql => binary(NULL, 'NOT IN', attribute(path, 'vertices'));

export function planGraph(node: GraphNode, bindings: readonly BindingNode[], scope: Scope, steps: Step[]): Aql[] {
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
    const vertexRule = visibility({ aql: vertex, typing: onPath, notNull: true }, scope, 'traversal');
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
      prune: anyOf([stop, asked.condition]),
    },
    filter(allOf([passes, ...whole])),
  );
  return [pluck(attribute(path, 'edges'), '_id'), pluck(attribute(path, 'vertices'), '_id')];
}

const SEARCHES = { kShortest: 'K_SHORTEST_PATHS', allShortest: 'ALL_SHORTEST_PATHS', all: 'K_PATHS' } as const;

export function planPaths(node: PathsNode, bindings: readonly BindingNode[], scope: Scope, steps: Step[]): Aql[] {
  const { plan } = scope;
  const target = planVertex(node.target, scope);
  const route = planRoute(node, scope, target.schemas);
  const { onPath, edgeRows, direction, start, edges } = route;
  // Path searches have no option for vertex collections.
  const { vertexCollections, ...options } = route.options;
  const [found, path] = [plan.variable('path'), plan.variable('path')];
  const isListed = (aql: Aql): Aql =>
    binary(attribute(call('PARSE_IDENTIFIER', aql), 'collection'), 'IN', bind(vertexCollections));
  const strays = route.ends.some((schema) => !(vertexCollections as string[] | undefined)?.includes(schema.collection));
  const needsTest = node.options.vertexCollections && (strays || route.ends.length === 0);
  const staysInside = needsTest
    ? everyOnPath(call('SLICE', attribute(found, 'vertices'), ONE), scope, isListed)
    : undefined;
  const search: Step[] = [
    {
      kind: 'walk',
      variables: [found],
      depth: node.depth,
      direction,
      start,
      edges,
      options,
      to: { search: SEARCHES[node.search], target: target.aql },
    },
    filter(allOf([isUnbroken(found), staysInside, ...pathIsVisible(found, route, scope)])),
  ];
  if (node.count !== undefined) search.push(limit(bind(node.count)));
  steps.push(loop(path, plan.subquery([...search, returning(found)])));
  scope.bind(bindings[0], { aql: path, typing: pathTyping(onPath, edgeRows), notNull: true });
  return [pluck(attribute(path, 'edges'), '_id')];
}
