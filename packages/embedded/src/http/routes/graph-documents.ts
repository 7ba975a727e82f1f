import { ArangoError, ErrorNum } from '../../errors';
import { insertDocument, parseDocumentId, removeDocument, replaceDocument, updateDocument } from '../../storage';
import type { Collection, Transaction, WriteOptions, WriteResult } from '../../storage';
import { edgeDefinitionOf } from '../../storage/graph-catalog';
import { EDGE_ENDS } from '../../storage/indexes/system-indexes';
import { asDocumentBody, edgeEnd } from '../../storage/transaction/writes';
import { hasAttribute, type ValueObject } from '../../values';
import { subjectOf, summaryOf, versionsOf } from '../document-writes';
import { conditionalRead, revisionHeader, withPreconditions } from '../revisions';
import { route, success, type Reply, type Request, type Route } from '../route';
import { collectionOf, inTransaction, isSynced } from '../transactional';
import { graphOf } from './graphs';

type Kind = 'vertex' | 'edge';
type Write = (transaction: Transaction, collection: Collection, body: ValueObject) => WriteResult;

/** The collection in the path, which must be one of the graph's. */
function memberCollection(request: Request, kind: Kind): Collection {
  const graph = graphOf(request);
  const collection = collectionOf(request);
  if (kind === 'edge') edgeDefinitionOf(graph, collection.name);
  else if (!graph.vertexCollections.includes(collection.name)) {
    const message = `the collection ${collection.name} is not part of the graph`;
    throw new ArangoError(ErrorNum.GRAPH_COLLECTION_NOT_PART_OF_THE_GRAPH, message);
  }
  return collection;
}

/** Unlike a plain write, one through a graph needs the vertices that an edge names to exist in that graph. */
function checkEnds(request: Request, transaction: Transaction, edge: ValueObject): void {
  for (const end of EDGE_ENDS.filter((name) => hasAttribute(edge, name))) {
    const { collection = '', key = '' } = parseDocumentId(edgeEnd(edge, end)) ?? {};
    if (!graphOf(request).vertexCollections.includes(collection)) {
      const message = `referenced ${end} collection '${collection}' is not part of the graph`;
      throw new ArangoError(ErrorNum.GRAPH_REFERENCED_VERTEX_COLLECTION_NOT_PART_OF_THE_GRAPH, message);
    }
    if (!transaction.read(request.database.collection(collection)).get(key)) {
      throw new ArangoError(ErrorNum.DOCUMENT_NOT_FOUND, `document not found: the vertex in ${end}`);
    }
  }
}

function optionsOf(request: Request): WriteOptions {
  return { keepNull: request.flag('keepNull', true), expectedRevision: revisionHeader(request, 'if-match') };
}

async function write(request: Request, kind: Kind, syncedStatus: number, apply: Write): Promise<Reply> {
  const collection = memberCollection(request, kind);
  const body = asDocumentBody(request.json());
  const result = await inTransaction(request, { write: [collection] }, (transaction) => {
    if (kind === 'edge') checkEnds(request, transaction, body);
    return apply(transaction, collection, body);
  });
  const fields = { [kind]: summaryOf(result), ...versionsOf(request, result) };
  return success(fields, isSynced(request, collection) ? syncedStatus : 202, { etag: subjectOf(result)._rev });
}

function change(request: Request, modify: typeof updateDocument): Write {
  return (transaction, collection, body) =>
    modify(transaction, collection, request.param('key'), body, optionsOf(request));
}

async function read(request: Request, kind: Kind): Promise<Reply> {
  const collection = memberCollection(request, kind);
  const found = await inTransaction(request, { read: [collection] }, (transaction) =>
    transaction.read(collection).get(request.param('key')),
  );
  return conditionalRead(request, found, (document) => success({ [kind]: document }, 200, { etag: document._rev }));
}

/** The edge collections, of any graph, whose definition lets them point to or from a collection. */
function adjacentCollections({ database }: Request, { name }: Collection): Collection[] {
  const definitions = database.graphs.flatMap((graph) => graph.edgeDefinitions);
  const adjacent = definitions.filter(({ from, to }) => from.includes(name) || to.includes(name));
  return [...new Set(adjacent.map(({ collection }) => database.collection(collection)))];
}

async function remove(request: Request, kind: Kind): Promise<Reply> {
  const collection = memberCollection(request, kind);
  const adjacent = adjacentCollections(request, collection);
  const result = await inTransaction(request, { write: [collection, ...adjacent] }, (transaction) => {
    const removal = removeDocument(transaction, collection, request.param('key'), optionsOf(request));
    for (const edges of adjacent) {
      for (const end of EDGE_ENDS) {
        const dangling = transaction.read(edges).edges(end, subjectOf(removal)._id);
        for (const edge of dangling) removeDocument(transaction, edges, edge._key);
      }
    }
    return removal;
  });
  return success({ removed: true, ...versionsOf(request, result) }, isSynced(request, collection) ? 200 : 202);
}

function routesFor(kind: Kind): Route[] {
  const many = `/_api/gharial/:graph/${kind}/:collection`;
  const one = `${many}/:key`;
  return [
    route('POST', many, (request) => write(request, kind, 201, insertDocument)),
    route('GET', one, (request) => read(request, kind)),
    route('PATCH', one, (request) => write(request, kind, 200, change(request, updateDocument))),
    route('PUT', one, (request) => write(request, kind, kind === 'edge' ? 201 : 200, change(request, replaceDocument))),
    route('DELETE', one, (request) => remove(request, kind)),
  ].map(withPreconditions);
}

async function edgesOfVertex(request: Request): Promise<Reply> {
  const started = performance.now();
  const collection = collectionOf(request);
  const vertex = request.query('vertex') ?? '';
  const direction = request.query('direction') || 'any';
  if (!collection.isEdge) throw new ArangoError(ErrorNum.COLLECTION_TYPE_INVALID, 'not an edge collection');
  if (!parseDocumentId(vertex)) throw new ArangoError(ErrorNum.DOCUMENT_HANDLE_BAD, 'vertex must be a document id');
  if (!/^(any|in|out|inbound|outbound)$/.test(direction)) {
    throw new ArangoError(ErrorNum.HTTP_BAD_PARAMETER, 'direction must be any, in or out');
  }
  const reader = await inTransaction(request, { read: [collection] }, (transaction) => transaction.read(collection));
  const ends = EDGE_ENDS.filter((end) => !direction.startsWith(end === '_from' ? 'in' : 'out'));
  const edges = [...new Set(ends.flatMap((end) => [...reader.edges(end, vertex)]))];
  const counts = { writesExecuted: 0, writesIgnored: 0, scannedFull: 0, scannedIndex: edges.length, filtered: 0 };
  const executionTime = (performance.now() - started) / 1000;
  return success({ edges, stats: { ...counts, executionTime, peakMemoryUsage: 0 } });
}

export const graphDocumentRoutes: Route[] = [
  ...routesFor('vertex'),
  ...routesFor('edge'),
  route('GET', '/_api/edges/:collection', edgesOfVertex),
];
