import { type Class, Doc, type Edge, graphOf, isPlainObject } from 'arango-ecto/schema';
import { checkKeys, invalidQuery } from '../errors';
import { bindingNode } from '../tree/create';
import type { Direction, EdgesNode, ExprNode, PathsNode, WalkOptions } from '../tree/nodes';
import type { Depth, Path, Refs, RowSource, WeightedPath } from '../types/clauses';
import type { Predicate, Typed } from '../types/expressions';
import { dropCount } from './callbacks';
import { checkCount, readCondition, readDepth } from './clauses';
import { operand } from './operands';
import { rowSource, WALK_LABELS } from './sources';

/** A stored document, its `_id`, or a row or `_id` of the query. */
export type Vertex = string | Doc | Typed<Doc | string | null>;

type EdgeCollection<E> = string | Class<E>;

/** An edge class or collection, a list of them, a class with `@NamedGraph`, or `{ graph: name }`. */
export type Edges<E extends Edge = Edge> =
  | EdgeCollection<E>
  | readonly (EdgeCollection<E> | { edge: EdgeCollection<E>; direction: Direction })[]
  | Class<object & { _id?: never }>
  | { graph: string };

export interface PathOptions<V> {
  /** Visit only these vertices. It also types the result, and tells a cluster which collections are read. */
  vertexCollections?: readonly (V | NoInfer<Class<V>> | string)[];
}

export interface WeightOptions {
  /** The edge field that holds an edge's weight. */
  weight?: string;
  /** For an edge without one. 1 by default. */
  defaultWeight?: number;
}

/** The classes in `vertexCollections`, or else those that the edge class names, as in `Edge<User, Post>`. */
type Vertices<V, E extends Edge> = [V] extends [never]
  ? NonNullable<E['from'] | E['to']>
  : V extends Class<infer I>
    ? I
    : V;
type PathOver<V, E extends Edge> = Path<Vertices<V, E>, E>;

/** The defaults are AQL's: depth first, and a vertex once for every path to it. */
export interface GraphOptions<V, E extends Edge> extends PathOptions<V>, WeightOptions {
  order?: 'dfs' | 'bfs' | 'weighted';
  /** `global` needs the order `bfs` or `weighted`. */
  uniqueVertices?: 'none' | 'path' | 'global';
  uniqueEdges?: 'none' | 'path';
  /** Follow only these edges of a named graph. */
  edgeCollections?: readonly (Class<Edge> | string)[];
  /** Go no further from a vertex where this holds; the vertex itself is still a row. At the start, the edge is null. */
  prune?: (...rows: Refs<[Vertices<V, E>, E | null, PathOver<V, E>]>) => Predicate;
  parallelism?: number;
  maxProjections?: number;
  useCache?: boolean;
  /** Vertex-centric indexes by collection, direction and depth, in ArangoDB's form. */
  indexHint?: object;
}

const WEIGHTED = ['vertexCollections', 'weight', 'defaultWeight'];
const TRAVERSAL = ['order', 'uniqueVertices', 'uniqueEdges', 'edgeCollections', 'prune'];
const TUNING = ['parallelism', 'maxProjections', 'useCache', 'indexHint'];

function readDirection(direction: unknown): Direction {
  if (direction === 'outbound' || direction === 'inbound' || direction === 'any') return direction;
  throw invalidQuery("The direction of a walk is 'outbound', 'inbound' or 'any'.");
}

function readEdges(given: unknown): EdgesNode {
  if (isPlainObject(given) && typeof given.graph === 'string') return Object.freeze({ graph: given.graph });
  if (graphOf(given as Class)) return Object.freeze({ graph: given as Class });
  const collections = [given].flat().map((entry) => {
    const edge = isPlainObject(entry) ? entry.edge : entry;
    if (typeof edge !== 'function' && (typeof edge !== 'string' || edge === '')) {
      throw invalidQuery('A walk follows an edge class or collection, a list of them, or a named graph.');
    }
    return Object.freeze({
      edge: edge as Class,
      direction: isPlainObject(entry) ? readDirection(entry.direction) : undefined,
    });
  });
  if (collections.length === 0) throw invalidQuery('A walk needs at least one edge collection.');
  return Object.freeze({ collections: Object.freeze(collections) });
}

function readVertex(given: unknown): ExprNode {
  if (given instanceof Doc && given._id === undefined) {
    throw invalidQuery(`A walk cannot start or end at a ${given.constructor.name} that is not stored yet.`);
  }
  return operand(given instanceof Doc ? given._id : given);
}

function checkOptionValues(options: WalkOptions): void {
  for (const name of ['vertexCollections', 'edgeCollections'] as const) {
    // The server takes an empty list for no restriction at all.
    if (options[name] === undefined || (Array.isArray(options[name]) && options[name].length > 0)) continue;
    throw invalidQuery(`${name} needs a list with at least one class or collection.`);
  }
  const { weight, defaultWeight = 0, parallelism = 0, maxProjections = 0 } = options;
  if (weight !== undefined && typeof weight !== 'string') throw invalidQuery('weight is the name of an edge field.');
  if (!(Number.isFinite(defaultWeight) && defaultWeight >= 0))
    throw invalidQuery('defaultWeight is a number from 0 up.');
  checkCount(parallelism, 'parallelism');
  checkCount(maxProjections, 'maxProjections');
}

function walk(
  direction: Direction,
  start: Vertex,
  edges: unknown,
  options: WalkOptions,
): Omit<PathsNode, 'kind' | 'search' | 'target'> {
  checkOptionValues(options);
  return {
    direction: readDirection(direction),
    start: readVertex(start),
    edges: readEdges(edges),
    options: Object.freeze({ ...options }),
  };
}

/**
 * A traversal for `from` or a join. Its bindings are vertex, edge and path.
 *
 * @example
 * from(graph([1, 3], 'inbound', ada, Follows, { vertexCollections: [User] })).select((user) => user.name);
 */
export function graph<V extends Doc | Class<Doc> = never, E extends Edge = Edge>(
  depth: Depth,
  direction: Direction,
  start: Vertex,
  edges: Edges<E>,
  options: GraphOptions<V, E> = {},
): RowSource<[Vertices<V, E>, E, PathOver<V, E>]> {
  checkKeys(options, [...WEIGHTED, ...TRAVERSAL, ...TUNING], 'graph()');
  const { prune: callback, ...rest } = options;
  const bindings = Object.freeze(WALK_LABELS.map(bindingNode));
  const drops = dropCount();
  const condition = callback && readCondition(callback, bindings, 'prune');
  const prune = condition && Object.freeze({ bindings, condition });
  const node = {
    kind: 'graph',
    ...walk(direction, start, edges, rest as WalkOptions),
    depth: readDepth(depth),
    prune,
  } as const;
  return rowSource(node, WALK_LABELS, dropCount() !== drops);
}

function paths<P>(
  search: Pick<PathsNode, 'search' | 'count' | 'depth'>,
  [direction, start, target, edges]: [Direction, Vertex, Vertex, unknown],
  options: object,
): RowSource<[P]> {
  const takesWeights = search.search === 'kShortest' || (search.search === 'allShortest' && 'weight' in options);
  checkKeys(options, takesWeights ? WEIGHTED : ['vertexCollections'], 'This path search');
  return rowSource(
    { kind: 'paths', ...walk(direction, start, edges, options), target: readVertex(target), ...search },
    ['path'],
  );
}

/**
 * The shortest path, or with `weight` the lightest, as one row. There is no row if there is no path.
 *
 * @example
 * const route = await repo.one(from(shortestPath('outbound', home, away, Route, { weight: 'distance' })));
 */
export function shortestPath<V extends Doc | Class<Doc> = never, E extends Edge = Edge>(
  direction: Direction,
  start: Vertex,
  target: Vertex,
  edges: Edges<E>,
  options: PathOptions<V> & WeightOptions = {},
): RowSource<[WeightedPath<Vertices<V, E>, E>]> {
  return kShortestPaths<V, E>(1, direction, start, target, edges, options);
}

/** The `count` shortest paths, or with `weight` the lightest, best first. */
export function kShortestPaths<V extends Doc | Class<Doc> = never, E extends Edge = Edge>(
  count: number,
  direction: Direction,
  start: Vertex,
  target: Vertex,
  edges: Edges<E>,
  options: PathOptions<V> & WeightOptions = {},
): RowSource<[WeightedPath<Vertices<V, E>, E>]> {
  const search = { search: 'kShortest', count: checkCount(count, 'kShortestPaths()') } as const;
  return paths(search, [direction, start, target, edges], options);
}

/** Every path with the least weight. This visits all that the start can reach. */
export function allShortestPaths<V extends Doc | Class<Doc> = never, E extends Edge = Edge>(
  direction: Direction,
  start: Vertex,
  target: Vertex,
  edges: Edges<E>,
  options: PathOptions<V> & WeightOptions & { weight: string },
): RowSource<[WeightedPath<Vertices<V, E>, E>]>;
/** Every path with the least number of edges. */
export function allShortestPaths<V extends Doc | Class<Doc> = never, E extends Edge = Edge>(
  direction: Direction,
  start: Vertex,
  target: Vertex,
  edges: Edges<E>,
  options?: PathOptions<V>,
): RowSource<[PathOver<V, E>]>;
export function allShortestPaths(
  direction: Direction,
  start: Vertex,
  target: Vertex,
  edges: Edges,
  options: object = {},
): RowSource<[unknown]> {
  return paths({ search: 'allShortest' }, [direction, start, target, edges], options);
}

/** Every path without a loop whose number of edges is within `depth`. */
export function allPaths<V extends Doc | Class<Doc> = never, E extends Edge = Edge>(
  depth: Depth,
  direction: Direction,
  start: Vertex,
  target: Vertex,
  edges: Edges<E>,
  options: PathOptions<V> = {},
): RowSource<[PathOver<V, E>]> {
  return paths({ search: 'all', depth: readDepth(depth) }, [direction, start, target, edges], options);
}
