import { ArangoError, ErrorNum } from '../../errors';
import { getAttribute, isObject } from '../../values';
import type { QueryContext } from '../execute/context';
import { readRestriction } from '../graph/options';
import type {
  Direction,
  Expression,
  ExpressionOf,
  GraphSubject,
  PathSearchStatement,
  TraversalStatement,
} from '../syntax/ast';
import { literal } from '../syntax/walk';
import { collectionName } from './bind';
import type { Binding } from './bind-expression';
import { parseError } from './errors';
import { constantValue } from './fold';
import { optionsOf } from './options';

export type GraphLoop = TraversalStatement | PathSearchStatement;

export interface EdgeCollection {
  readonly name: string;
  readonly direction: Direction;
}

/** Leaves the depth as a literal `[min, max]`, and declares the collections that the loop can reach. */
export function checkGraphLoop(statement: GraphLoop, binding: Binding): GraphLoop {
  const { access, context } = binding;
  if (statement.kind === 'traversal') access.useAny('traversal');
  checkVertex(statement.start, 'start');
  if (statement.kind === 'pathSearch') checkVertex(statement.target, 'target');

  const edges = edgeCollectionsOf(statement, context);
  for (const { name, direction } of edges) {
    if (!access.use(name)?.isEdge) throw invalidCollection(`'${name}' is not an edge collection`);
    if (edges.some((other) => other.name === name && other.direction !== direction)) {
      throw invalidCollection(`conflicting directions specified for collection '${name}'`);
    }
  }
  for (const name of knownVertexCollections(statement.subject, edges, context)) {
    if (context.database.findCollection(name)) access.declare(name);
  }
  if (statement.kind === 'traversal') checkRestrictions(statement, edges, binding);
  return { ...statement, depth: literal(depthRange(statement.depth ?? literal(1), context)) };
}

/** The options `vertexCollections` and `edgeCollections` can only narrow what the traversal has. */
function checkRestrictions(
  statement: TraversalStatement,
  edges: readonly EdgeCollection[],
  { access, context }: Binding,
): void {
  const { subject } = statement;
  const graph = subject.kind === 'graph' ? context.database.graph(graphName(subject.name)) : undefined;
  for (const name of readRestriction(optionsOf(statement), 'vertexCollections') ?? []) {
    if (!access.declare(name)) throw invalidCollection(`'${name}' in vertexCollections is a view`);
    if (!graph || graph.vertexCollections.includes(name)) continue;
    throw new ArangoError(
      ErrorNum.GRAPH_VERTEX_COL_DOES_NOT_EXIST,
      `'${name}' in vertexCollections is not part of the graph '${graph.name}'`,
    );
  }
  for (const name of readRestriction(optionsOf(statement), 'edgeCollections') ?? []) {
    if (!access.declare(name)?.isEdge)
      throw invalidCollection(`'${name}' in edgeCollections is not an edge collection`);
    if (edges.some((edge) => edge.name === name)) continue;
    throw new ArangoError(
      ErrorNum.GRAPH_EDGE_COL_DOES_NOT_EXIST,
      `'${name}' in edgeCollections is not one of the traversal's edge collections`,
    );
  }
}

/** The edge collections as they are written or as the named graph lists them, repeats included. */
export function edgeCollectionsOf({ subject, direction }: GraphLoop, { database }: QueryContext): EdgeCollection[] {
  if (subject.kind === 'edges') {
    return subject.collections.map((item) => ({
      name: collectionName(item.collection),
      direction: item.direction ?? direction,
    }));
  }
  return database
    .graph(graphName(subject.name))
    .edgeDefinitions.map(({ collection }) => ({ name: collection, direction }));
}

export function graphName(node: Expression): string {
  if (node.kind === 'literal' && typeof node.value === 'string') return node.value;
  throw new ArangoError(ErrorNum.QUERY_BIND_PARAMETER_TYPE, 'the name of a graph must be a string');
}

/** For a list of edge collections, a server deduces them from the named graphs that use those collections. */
function knownVertexCollections(
  subject: GraphSubject,
  edges: readonly EdgeCollection[],
  { database }: QueryContext,
): readonly string[] {
  if (subject.kind === 'graph') return database.graph(graphName(subject.name)).vertexCollections;
  return database.graphs
    .flatMap(({ edgeDefinitions }) => edgeDefinitions)
    .filter(({ collection }) => edges.some(({ name }) => name === collection))
    .flatMap(({ from, to }) => [...from, ...to]);
}

function invalidCollection(reason: string): ArangoError {
  return new ArangoError(ErrorNum.COLLECTION_TYPE_INVALID, `invalid collection type: ${reason}`);
}

/** What is only a warning in a row is an error in a constant. */
function checkVertex(node: Expression, role: string): void {
  if (node.kind !== 'literal' || Array.isArray(node.value)) return;
  const id = isObject(node.value) ? (getAttribute(node.value, '_id') ?? '') : node.value;
  if (typeof id !== 'string') {
    throw parseError(`invalid ${role} vertex. Must either be an _id string or an object with _id.`);
  }
}

function depthRange(depth: Expression, context: QueryContext): number[] {
  const bounds = depth.kind === 'range' ? [depth.from, depth.to] : [depth, depth];
  const [min, max] = bounds.map((bound) => constantValue(bound, context));
  if (!isDepth(min) || !isDepth(max) || min > max) {
    throw parseError('invalid traversal depth: expecting a constant whole number, or a rising range of them');
  }
  return [min, max];
}

function isDepth(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0;
}

/** The depths of a checked loop. */
export function depthOf({ depth }: GraphLoop): [min: number, max: number] {
  return (depth as ExpressionOf<'literal'>).value as [number, number];
}
