import { ArangoError, badParameter, ErrorNum } from '../../errors';
import { equals, getAttribute, type ValueObject } from '../../values';
import type { Collection } from '../collection/collection';
import { checkName } from '../names';
import { option } from '../options';
import { INDEX_TYPES } from './factories';
import { SortedIndex, type SortedEntries } from './sorted-index';
import type { Index } from './types';
import { checkUnique } from './uniqueness';

/** Options that change how an index performs, and not which index it is. */
const TUNING = { cacheEnabled: null, estimates: null, storedValues: null, deduplicate: null };

function essenceOf({ type, fields, unique, sparse, properties }: Index): ValueObject {
  const family = type === 'hash' || type === 'skiplist' ? 'persistent' : type;
  return { family, fields: [...fields], unique, sparse, ...properties, ...TUNING };
}

function defineIndex(collection: Collection, definition: ValueObject): Index {
  const type = option(definition, 'type', 'string') ?? '';
  if (type === 'primary' || type === 'edge') {
    throw new ArangoError(ErrorNum.FORBIDDEN, `an index of type ${type} cannot be created`);
  }
  const factories = { ...INDEX_TYPES, ...collection.database.engine.parts.indexTypes };
  const factory = Object.hasOwn(factories, type) ? factories[type] : undefined;
  if (!factory) throw badParameter(`invalid index type: expecting one of ${Object.keys(factories).join(', ')}`);
  const id = collection.database.nextId();
  const name = checkName('index', getAttribute(definition, 'name') || `idx_${id}`);
  return factory(definition, { id, name }, collection);
}

/** Fills a new index from the committed documents, and throws if one of them does not fit. */
function build(collection: Collection, index: Index): void {
  const { database } = collection;
  const data = database.committed.data(collection);
  const entries = index.createData?.();
  for (const row of data.rows()) {
    index.check?.(row.document);
    if (index.unique && index instanceof SortedIndex) {
      checkUnique(index, entries as SortedEntries, row.document);
    }
    entries?.insert(row);
  }
  if (entries) data.adopt(index, entries);
}

/** Creates the index unless the collection has the same one. It waits for transactions that may write there. */
export async function ensureIndex(
  collection: Collection,
  definition: ValueObject,
): Promise<{ index: Index; created: boolean }> {
  const index = defineIndex(collection, definition);
  const findSame = (): Index | undefined => collection.indexes.find((old) => equals(essenceOf(old), essenceOf(index)));
  const existing = findSame();
  if (existing) return { index: existing, created: false };
  return collection.exclusively(() => {
    const rival = findSame();
    if (rival) return { index: rival, created: false };
    if (collection.indexes.some(({ name }) => name === index.name)) {
      throw new ArangoError(ErrorNum.DUPLICATE_IDENTIFIER, `duplicate value for \`name\`: ${index.name}`, 409);
    }
    if (index.type === 'ttl' && collection.indexes.some(({ type }) => type === 'ttl')) {
      throw badParameter('there can only be one ttl index per collection');
    }
    build(collection, index);
    collection.indexes = [...collection.indexes, index];
    return { index, created: true };
  });
}

export async function dropIndex(collection: Collection, index: Index): Promise<void> {
  if (index.type === 'primary' || index.type === 'edge') {
    throw new ArangoError(ErrorNum.FORBIDDEN, `the ${index.type} index cannot be dropped`);
  }
  await collection.exclusively(() => {
    collection.indexes = collection.indexes.filter((other) => other !== index);
    for (const listener of collection.database.listeners) listener.indexDropped?.(collection, index);
  });
}
