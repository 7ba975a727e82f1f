import { forbidden } from '../../auth/rights';
import { digest } from '../../auth/digest';
import { ArangoError, ErrorNum, notImplemented } from '../../errors';
import type { Collection, CollectionReader } from '../../storage';
import { KEY_GENERATOR_TYPES } from '../../storage/collection/key-generators';
import { withoutSystemAttributes } from '../../storage/collection/schema';
import { GraphCatalog, usesCollection } from '../../storage/graph-catalog';
import { GRAPHS_COLLECTION } from '../../storage/graphs';
import { truncateCollection } from '../../storage/transaction/writes';
import { getAttribute, hashKey, type ValueObject } from '../../values';
import { locationOf, refused, route, success, type Method, type Reply, type Request, type Route } from '../route';
import { collectionOf, inTransaction } from '../transactional';

/** Sharding options mean nothing on a single server, but these also change which keys are allowed. */
const SMART_OPTIONS = ['isSmart', 'smartGraphAttribute', 'smartJoinAttribute'];

function outline({ id, name, isEdge, isSystem, globallyUniqueId }: Collection): ValueObject {
  return { id, name, status: 3, type: isEdge ? 3 : 2, isSystem, globallyUniqueId };
}

function properties(collection: Collection): ValueObject {
  const { waitForSync, cacheEnabled, computedValues } = collection;
  return {
    ...outline(collection),
    statusString: 'loaded',
    writeConcern: 1,
    waitForSync,
    cacheEnabled,
    keyOptions: collection.keys.describe(),
    schema: collection.schema?.definition ?? null,
    computedValues: computedValues.length > 0 ? computedValues.map(({ definition }) => definition) : null,
    syncByRevision: true,
    usesRevisionsAsDocumentIds: true,
    isSmartChild: false,
    internalValidatorType: 0,
  };
}

function read(request: Request, collection: Collection): Promise<CollectionReader> {
  return inTransaction(request, { read: [collection] }, (transaction) => transaction.read(collection));
}

function list(request: Request): Reply {
  const visible = request.database.collections.filter(
    (collection) =>
      request.rights.onCollection(collection) !== 'none' && !(collection.isSystem && request.flag('excludeSystem')),
  );
  return success({ result: visible.map(outline) });
}

function create(request: Request): Reply {
  const { database, rights } = request;
  rights.requireAdministration(database);
  const definition = request.object();
  const smartOption = SMART_OPTIONS.find((name) => getAttribute(definition, name));
  if (smartOption) throw notImplemented(`the collection option ${smartOption}`);
  const collection = database.createCollection(definition);
  if (rights.onCollection(collection) !== 'rw') rights.user?.grant(database.name, collection.name, 'rw');
  return success(properties(collection));
}

/** Drops a collection and the grants on it. */
export async function dropCollection({ database, services }: Request, collection: Collection): Promise<void> {
  await database.dropCollection(collection);
  for (const user of services.accounts.users) user.grants.get(database.name)?.collections.delete(collection.name);
}

async function drop(request: Request): Promise<Reply> {
  const collection = collectionOf(request);
  request.rights.requireAdministration(request.database, collection);
  if (collection.isSystem && !request.flag('isSystem')) throw forbidden('a system collection needs isSystem=true');
  if (collection.name === GRAPHS_COLLECTION) throw forbidden('the engine keeps its named graphs in this collection');
  const graph = request.database.graphs.find((candidate) => usesCollection(candidate, collection.name));
  if (graph) {
    const message = `must not drop collection ${collection.name} while it is part of the graph ${graph.name}`;
    throw new ArangoError(ErrorNum.GRAPH_MUST_NOT_DROP_COLLECTION, message, 409);
  }
  await dropCollection(request, collection);
  return success({ id: collection.id });
}

async function rename(request: Request, collection: Collection): Promise<ValueObject> {
  const { database, rights } = request;
  rights.requireAdministration(database, collection);
  if (collection.isSystem) throw forbidden('a system collection cannot be renamed');
  const previousName = collection.name;
  await database.renameCollection(collection, getAttribute(request.object(), 'name'));
  await GraphCatalog.edit(database, (graphs) => graphs.renameCollection(previousName, collection.name));
  return properties(collection);
}

function configure(request: Request, collection: Collection): ValueObject {
  request.rights.requireAdministration(request.database, collection);
  collection.configure(request.object());
  return properties(collection);
}

async function truncate(request: Request, collection: Collection): Promise<ValueObject> {
  await inTransaction(request, { exclusive: [collection] }, (transaction) =>
    truncateCollection(transaction, collection),
  );
  return outline(collection);
}

async function checksum(request: Request, collection: Collection): Promise<ValueObject> {
  const reader = await read(request, collection);
  const [withRevisions, withData] = [request.flag('withRevisions'), request.flag('withData')];
  let sum = 0n;
  for (const document of reader.all()) {
    const { _key, _rev, _from = null, _to = null } = document;
    const content = [_key, _from, _to, withRevisions && _rev, withData && withoutSystemAttributes(document)];
    sum ^= digest(hashKey(content)).readBigUInt64LE();
  }
  return { ...outline(collection), revision: reader.revision, checksum: String(sum) };
}

async function figures(request: Request, collection: Collection): Promise<ValueObject> {
  const reader = await read(request, collection);
  let documentsSize = 0;
  for (const document of reader.all()) documentsSize += Buffer.byteLength(JSON.stringify(document));
  const indexes = collection.indexes.map(({ type, id }) => ({ type, id: Number(id) }));
  return {
    ...properties(collection),
    count: reader.count,
    figures: {
      indexes: { count: indexes.length, size: 0 },
      documentsSize,
      cacheInUse: false,
      cacheSize: 0,
      cacheUsage: 0,
      ...(request.flag('details') && { engine: { documents: reader.count, indexes } }),
    },
  };
}

type Describe = (request: Request, collection: Collection) => ValueObject | Promise<ValueObject>;

/** A route below one collection, for a user who may at least read it. */
function aspect(method: Method, suffix: string, describe: Describe): Route {
  return route(method, `/_api/collection/:collection${suffix}`, async (request) => {
    const collection = collectionOf(request);
    request.rights.authorize(collection, 'read');
    return success(await describe(request, collection), 200, locationOf(request, request.path));
  });
}

function counted(describe: (collection: Collection) => ValueObject): Describe {
  return async (request, collection) => ({ ...describe(collection), count: (await read(request, collection)).count });
}

function clusterOnly(): ArangoError {
  return new ArangoError(ErrorNum.CLUSTER_ONLY_ON_COORDINATOR, 'this operation is only valid on a coordinator');
}

export const collectionRoutes: Route[] = [
  route('GET', '/_api/collection', list),
  route('POST', '/_api/collection', create),
  route('DELETE', '/_api/collection/:collection', drop),
  route('GET', '/_api/key-generators', () => ({ status: 200, body: { keyGenerators: KEY_GENERATOR_TYPES } })),
  aspect('GET', '', (_request, collection) => outline(collection)),
  aspect('GET', '/properties', (_request, collection) => properties(collection)),
  aspect('GET', '/count', counted(properties)),
  aspect('GET', '/figures', figures),
  aspect('GET', '/checksum', checksum),
  aspect('GET', '/revision', async (request, collection) => ({
    ...properties(collection),
    revision: (await read(request, collection)).revision,
  })),
  aspect('PUT', '/properties', configure),
  aspect('PUT', '/rename', rename),
  aspect('PUT', '/truncate', truncate),
  // Everything is in memory and compact already, so these have only to answer.
  aspect('PUT', '/load', counted(outline)),
  aspect('PUT', '/unload', (_request, collection) => outline(collection)),
  aspect('PUT', '/compact', (_request, collection) => outline(collection)),
  aspect('PUT', '/loadIndexesIntoMemory', () => ({ result: true })),
  aspect(
    'PUT',
    '/recalculateCount',
    counted(() => ({ result: true })),
  ),
  refused('GET', '/_api/collection/:collection/shards', clusterOnly),
  refused('PUT', '/_api/collection/:collection/responsibleShard', clusterOnly),
];
