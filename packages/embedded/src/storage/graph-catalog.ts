import { ArangoError, ErrorNum, notImplemented } from '../errors';
import { equals, getAttribute, getPath, type Value, type ValueObject } from '../values';
import type { Database } from './database';
import { connectedCollections, GRAPHS_COLLECTION, type EdgeDefinition, type Graph } from './graphs';
import { isValidKey } from './names';
import { Transaction } from './transaction/transaction';
import { insertDocument, removeDocument } from './transaction/writes';

type Shape = Pick<Graph, 'name' | 'edgeDefinitions' | 'orphanCollections'>;

function isNameList(value: Value): value is string[] {
  return Array.isArray(value) && value.every((name) => typeof name === 'string');
}

export function readEdgeDefinition(value: Value): EdgeDefinition {
  const [collection, from = null, to = null] = ['collection', 'from', 'to'].map((name) => getAttribute(value, name));
  if (typeof collection !== 'string' || !isNameList(from) || !isNameList(to)) {
    const message = 'malformed edge definition: expecting a collection name and the arrays of names `from` and `to`';
    throw new ArangoError(ErrorNum.GRAPH_CREATE_MALFORMED_EDGE_DEFINITION, message);
  }
  return { collection, from: [...new Set(from)].sort(), to: [...new Set(to)].sort() };
}

/** Whether the graph has the collection, for edges or for vertices. */
export function usesCollection(graph: Graph, name: string): boolean {
  return graph.vertexCollections.includes(name) || graph.edgeDefinitions.some(({ collection }) => collection === name);
}

/** Throws 1930 if the graph has no definition for the edge collection. */
export function edgeDefinitionOf(graph: Graph, name: string): EdgeDefinition {
  const definition = graph.edgeDefinitions.find(({ collection }) => collection === name);
  if (definition) return definition;
  throw new ArangoError(ErrorNum.GRAPH_EDGE_COLLECTION_NOT_USED, `edge collection not used in graph: ${name}`);
}

/** The graph with other edge definitions. Vertex collections that they no longer connect stay as orphans. */
function redefined(graph: Graph, edgeDefinitions: readonly EdgeDefinition[]): Shape {
  return { name: graph.name, edgeDefinitions, orphanCollections: graph.vertexCollections };
}

/** Changes the named graphs of a database. Each method checks everything before it changes anything. */
export class GraphCatalog {
  readonly #database: Database;
  readonly #transaction: Transaction;

  private constructor(database: Database, transaction: Transaction) {
    this.#database = database;
    this.#transaction = transaction;
  }

  /** Runs one change, with no other under way. */
  static edit(database: Database, change: (catalog: GraphCatalog) => void): Promise<void> {
    const exclusive = [database.collection(GRAPHS_COLLECTION)];
    return Transaction.run(database, { exclusive }, (transaction) => change(new GraphCatalog(database, transaction)));
  }

  /** @param definition As the body of `POST /_api/gharial`. */
  create(definition: ValueObject): void {
    const name = getAttribute(definition, 'name');
    if (!name || typeof name !== 'string')
      throw new ArangoError(ErrorNum.GRAPH_CREATE_MISSING_NAME, 'missing graph name');
    if (!isValidKey(name))
      throw new ArangoError(ErrorNum.DOCUMENT_KEY_BAD, 'illegal graph name: it must be a valid key');
    if (definition.isSmart === true || getPath(definition, ['options', 'replicationFactor']) === 'satellite') {
      throw notImplemented('SmartGraphs, EnterpriseGraphs and SatelliteGraphs');
    }
    if (this.#database.graphs.some((graph) => graph.name === name)) {
      throw new ArangoError(ErrorNum.GRAPH_DUPLICATE, `graph already exists: ${name}`);
    }
    const listed = getAttribute(definition, 'edgeDefinitions') ?? [];
    const edgeDefinitions = (Array.isArray(listed) ? listed : [null]).map(readEdgeDefinition);
    const orphanCollections = getAttribute(definition, 'orphanCollections') ?? [];
    if (!isNameList(orphanCollections)) {
      throw new ArangoError(ErrorNum.GRAPH_CREATE_MALFORMED_ORPHAN_LIST, 'malformed orphan list: expecting names');
    }
    this.#checkDefinitions(edgeDefinitions);
    this.#save({ name, edgeDefinitions, orphanCollections });
  }

  drop(name: string): void {
    removeDocument(this.#transaction, this.#database.collection(GRAPHS_COLLECTION), this.#database.graph(name).name);
  }

  addEdgeDefinition(name: string, definition: EdgeDefinition): void {
    const graph = this.#database.graph(name);
    const edgeDefinitions = [...graph.edgeDefinitions, definition];
    this.#checkDefinitions(edgeDefinitions);
    this.#save(redefined(graph, edgeDefinitions));
  }

  /** An edge collection has one definition in a database, so this changes every graph that uses it. */
  replaceEdgeDefinition(name: string, definition: EdgeDefinition): void {
    edgeDefinitionOf(this.#database.graph(name), definition.collection);
    for (const graph of this.#database.graphs) {
      const replaced = graph.edgeDefinitions.map((old) =>
        old.collection === definition.collection ? definition : old,
      );
      if (replaced.includes(definition)) this.#save(redefined(graph, replaced));
    }
  }

  removeEdgeDefinition(name: string, collection: string): void {
    const graph = this.#database.graph(name);
    const removed = edgeDefinitionOf(graph, collection);
    const kept = graph.edgeDefinitions.filter((definition) => definition !== removed);
    this.#save(redefined(graph, kept));
  }

  addOrphan(name: string, collection: string): void {
    const graph = this.#database.graph(name);
    if (graph.orphanCollections.includes(collection)) {
      throw new ArangoError(ErrorNum.GRAPH_COLLECTION_USED_IN_ORPHANS, `collection used in orphans: ${collection}`);
    }
    if (graph.vertexCollections.includes(collection)) {
      throw new ArangoError(
        ErrorNum.GRAPH_COLLECTION_USED_IN_EDGE_DEF,
        `collection already used in edge def: ${collection}`,
      );
    }
    this.#save({ ...graph, orphanCollections: [...graph.orphanCollections, collection] });
  }

  removeOrphan(name: string, collection: string): void {
    const graph = this.#database.graph(name);
    if (!graph.orphanCollections.includes(collection)) {
      throw this.#database.findCollection(collection)
        ? new ArangoError(ErrorNum.GRAPH_NOT_IN_ORPHAN_COLLECTION, 'collection is not in list of orphan collections')
        : new ArangoError(ErrorNum.GRAPH_VERTEX_COL_DOES_NOT_EXIST, `vertex collection does not exist: ${collection}`);
    }
    this.#save({ ...graph, orphanCollections: graph.orphanCollections.filter((orphan) => orphan !== collection) });
  }

  /** Follows the renaming of a collection. */
  renameCollection(previous: string, next: string): void {
    const rename = (name: string): string => (name === previous ? next : name);
    for (const graph of this.#database.graphs.filter((candidate) => usesCollection(candidate, previous))) {
      this.#save({
        name: graph.name,
        orphanCollections: graph.orphanCollections.map(rename),
        edgeDefinitions: graph.edgeDefinitions.map(({ collection, from, to }) =>
          readEdgeDefinition({ collection: rename(collection), from: from.map(rename), to: to.map(rename) }),
        ),
      });
    }
  }

  #checkDefinitions(definitions: readonly EdgeDefinition[]): void {
    if (new Set(definitions.map(({ collection }) => collection)).size < definitions.length) {
      throw new ArangoError(ErrorNum.GRAPH_COLLECTION_MULTI_USE, 'multi use of edge collection in edge def');
    }
    for (const existing of this.#database.graphs.flatMap((graph) => graph.edgeDefinitions)) {
      if (definitions.some((mine) => mine.collection === existing.collection && !equals(mine, existing))) {
        const message = `edge collection already used in another edge def: ${existing.collection}`;
        throw new ArangoError(ErrorNum.GRAPH_COLLECTION_USE_IN_MULTI_GRAPHS, message);
      }
    }
  }

  #ensureCollections(edgeNames: readonly string[], vertexNames: readonly string[]): void {
    const database = this.#database;
    const misfit = edgeNames.find((name) => database.findCollection(name)?.isEdge === false);
    if (misfit) {
      throw new ArangoError(ErrorNum.GRAPH_EDGE_DEFINITION_IS_DOCUMENT, `${misfit} is not an edge collection`);
    }
    const missing = [...new Set([...edgeNames, ...vertexNames])].filter((name) => !database.findCollection(name));
    for (const name of missing) database.claimName('collection', name);
    for (const name of missing) database.createCollection({ name, type: edgeNames.includes(name) ? 3 : 2 });
  }

  #save(shape: Shape): void {
    const edgeDefinitions = shape.edgeDefinitions.toSorted((left, right) =>
      left.collection < right.collection ? -1 : 1,
    );
    const connected = connectedCollections(edgeDefinitions);
    const orphanCollections = [...new Set(shape.orphanCollections)].filter((name) => !connected.includes(name)).sort();
    const edgeNames = edgeDefinitions.map(({ collection }) => collection);
    this.#ensureCollections(edgeNames, [...connected, ...orphanCollections]);
    const stored = { _key: shape.name, edgeDefinitions, orphanCollections };
    insertDocument(this.#transaction, this.#database.collection(GRAPHS_COLLECTION), stored, {
      overwriteMode: 'replace',
    });
  }
}
