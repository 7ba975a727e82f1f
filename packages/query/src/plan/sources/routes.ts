// Resolves where a walk starts, what it follows and which classes it may meet.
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
import type { Direction, ExprNode, GraphNode, PathsNode } from '../../tree/nodes';
import { type Aql, attribute, bind, type WalkStep } from '../aql';
import { planExpr } from '../expressions';
import { storedField } from '../fields';
import type { Plan, Scope } from '../plan';
import { documents, type DocumentTyping } from '../typing';
import { bindGiven, isGiven, toStored } from '../values';
import { declareVertices } from './relations';

/** The start or the target of a walk. */
interface Terminal {
  readonly aql: Aql;
  /** The classes that it may be of. */
  readonly schemas: readonly SchemaInfo[];
  /** The collections that it may be in, or undefined if only the server knows. */
  readonly collections: readonly string[] | undefined;
}

/** What a walk goes over, resolved. */
export interface Route extends Pick<WalkStep, 'direction' | 'start' | 'edges'> {
  readonly options: Record<string, unknown>;
  readonly vertices: DocumentTyping;
  /** With the start, which may be of any class. */
  readonly onPath: DocumentTyping;
  readonly edgeRows: DocumentTyping;
  /** The collections of vertices on a path whose class is not in `onPath`, as far as they can be known. */
  readonly others: readonly string[];
  readonly target: Aql | undefined;
}

function checkId(value: unknown): string {
  const id = toStored({ kind: 'unknown' }, value ?? null);
  if (typeof id === 'string' && collectionOfId(id) !== '' && isKey(id.slice(id.indexOf('/') + 1))) return id;
  throw new QueryError('invalid_value', 'A walk starts and ends at a stored document or its _id, such as "users/42".');
}

function planVertex(node: ExprNode, scope: Scope): Terminal {
  const { plan } = scope;
  if (node.kind === 'value') {
    const name = collectionOfId(checkId(node.value));
    const schema = plan.environment.catalog().schemaFor(name);
    plan.vertexCollections.add(name);
    return { aql: bind(node.value), schemas: schema ? [schema] : [], collections: [name] };
  }
  if (isGiven(node)) return { aql: bindGiven(node, false, checkId), schemas: [], collections: undefined };
  const { aql, typing, origin } = planExpr(node, scope);
  const known = (id: Aql, schemas: readonly SchemaInfo[], isOpen: boolean): Terminal => ({
    aql: id,
    schemas,
    collections: isOpen ? undefined : schemas.map((schema) => schema.collection),
  });
  if (typing.kind === 'document') return known(attribute(aql, '_id'), typing.schemas, typing.open);
  if (origin?.field.source === '_key')
    throw invalidQuery('A walk needs the row or its _id. An id lacks the collection.');
  return origin?.field.source === '_id' ? known(aql, [origin.schema], false) : known(aql, [], true);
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

function otherCollections(
  terminals: Terminal[],
  listed: readonly string[],
  onPath: DocumentTyping,
  plan: Plan,
): string[] {
  if (!plan.environment.ruleFor) return [];
  // A start that is known only when the query runs may be a document of any class, and must be scoped as one.
  const stored = (): string[] =>
    [...plan.environment.catalog().collections.values()].flatMap(({ name, schemas }) =>
      schemas.length > 0 ? [name] : [],
    );
  const names = new Set([...listed, ...terminals.flatMap(({ collections }) => collections ?? stored())]);
  for (const schema of onPath.schemas) names.delete(schema.collection);
  return [...names];
}

export function planRoute(node: GraphNode | PathsNode, scope: Scope): Route {
  const { plan } = scope;
  const { vertexCollections, edgeCollections, weight, ...plain } = node.options;
  const start = planVertex(node.start, scope);
  const target = node.kind === 'paths' ? planVertex(node.target, scope) : undefined;
  const terminals = target ? [start, target] : [start];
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

  declareVertices([...reached, ...everyEnd, ...terminals.flatMap(({ schemas }) => schemas)], plan);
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
  const outermost = terminals.flatMap(({ schemas }) => (schemas.length > 0 ? schemas : everyEnd));
  const onPath = documents(
    [...new Set([...vertices.schemas, ...outermost])],
    isOpen || terminals.some(({ schemas, collections }) => schemas.length !== collections?.length),
  );
  return {
    direction: node.direction,
    start: start.aql,
    edges,
    options,
    vertices,
    onPath,
    edgeRows,
    others: otherCollections(terminals, names ?? [], onPath, plan),
    target: target?.aql,
  };
}
