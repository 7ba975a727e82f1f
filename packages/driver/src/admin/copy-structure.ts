import type { CallOptions } from '../connection/api-request';
import type { Database } from '../database';
import { isRecord } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';
import type { CollectionInfo, CollectionProperties } from './collections';

/** The collections with their properties, those first on which others model their shards. */
export async function describeCollections(source: Database, call: CallOptions): Promise<CollectionInfo[]> {
  const described: CollectionInfo[] = [];
  for (const { name } of await source.collections.list(call)) {
    const collection = await source.collections.get(name, call);
    if (collection) described.push(collection);
  }
  const rank = (collection: CollectionInfo): number => (collection.distributeShardsLike ? 1 : 0);
  return described.sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name));
}

/** A copy with new keys would break every edge and reference. */
export function requireKeptKeys({ name, keyOptions, shardKeys = ['_key'] }: CollectionInfo): void {
  if (keyOptions?.allowUserKeys !== false && shardKeys.join() === '_key') return;
  throw new DriverError(
    'invalid_argument',
    `Nothing was copied: ${name} accepts no given keys, so a copy of it could not keep them. ` +
      'Copy the structure alone with `documents: false`, or use arangodump and arangorestore.',
  );
}

/** Without the schema and the computed values, which would refuse or change documents that are older than they are. */
export function initialProperties(collection: CollectionInfo): CollectionProperties {
  const { type, waitForSync, cacheEnabled, keyOptions, shardKeys, distributeShardsLike } = collection;
  const { numberOfShards, replicationFactor, writeConcern } = collection;
  const { type: generator, allowUserKeys, increment, offset } = keyOptions ?? {};
  const sharding = distributeShardsLike
    ? { distributeShardsLike }
    : { numberOfShards, replicationFactor, writeConcern };
  const keys = { type: generator, allowUserKeys, increment, offset };
  return { type, waitForSync, cacheEnabled, keyOptions: keys, shardKeys, ...sharding };
}

export async function copyAnalyzers(source: Database, target: Database, call: CallOptions): Promise<void> {
  for (const { name, ...definition } of await source.analyzers.list(call)) {
    const ownName = withoutDatabase(name, source.name);
    if (ownName !== name) await target.analyzers.create(ownName, definition, call);
  }
}

/** What is added once the documents are in: indexes build faster then, and a vector index needs data to train on. */
export async function completeCollection(
  source: Database,
  target: Database,
  { name, schema, computedValues }: CollectionInfo,
  call: CallOptions,
): Promise<void> {
  for (const definition of await source.collection(name).indexes.definitions(call)) {
    await target.collection(name).indexes.create(withOwnAnalyzers(definition, source.name), call);
  }
  if (schema || computedValues?.length) await target.collections.update(name, { schema, computedValues }, call);
}

export async function copyGraphsAndViews(source: Database, target: Database, call: CallOptions): Promise<void> {
  const create = { ...call, ifNotExists: true };
  for (const { name, edgeDefinitions, orphanCollections } of await source.graphs.list(call)) {
    await target.graphs.create(name, { edgeDefinitions, orphanCollections, ...create });
  }
  for (const listed of await source.views.list(call)) {
    const { id, name, globallyUniqueId, ...properties } = (await source.views.get(listed.name, call)) ?? listed;
    await target.views.create(name, { ...withOwnAnalyzers(properties, source.name), ...create });
  }
}

function withoutDatabase(analyzer: string, database: string): string {
  return analyzer.startsWith(`${database}::`) ? analyzer.slice(database.length + 2) : analyzer;
}

/** Makes a definition name the target's copies of the source's analyzers. */
function withOwnAnalyzers<T>(value: T, database: string, property = ''): T {
  if (Array.isArray(value)) return value.map((item: unknown) => withOwnAnalyzers(item, database, property)) as T;
  if (isRecord(value)) {
    const entries = Object.entries(value).map(([name, item]) => [name, withOwnAnalyzers(item, database, name)]);
    return Object.fromEntries(entries) as T;
  }
  const namesAnalyzer = typeof value === 'string' && (property === 'analyzer' || property === 'analyzers');
  return namesAnalyzer ? (withoutDatabase(value, database) as T) : value;
}
