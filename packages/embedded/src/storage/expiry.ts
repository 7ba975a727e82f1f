import { getPath, type Value } from '../values';
import type { Collection } from './collection/collection';
import type { Document } from './document';
import type { Engine } from './engine';
import { SortedIndex } from './indexes/sorted-index';
import { WriteConflict } from './transaction/draft';
import { Transaction } from './transaction/transaction';
import { removeDocument } from './transaction/writes';

const DATE_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?))?(Z|[+-]\d\d:\d\d)?$/;
const TWO_DAYS = 2 * 86_400;

/** Seconds since the epoch, from a number of them or from a date, which is in UTC unless it says otherwise. */
function secondsOf(value: Value): number {
  if (typeof value === 'number') return value;
  const [, date, time = '00:00', zone = 'Z'] = (typeof value === 'string' && DATE_TIME.exec(value)) || [];
  return date ? Date.parse(`${date}T${time}${zone}`) / 1000 : NaN;
}

function expiredDocuments(collection: Collection, index: SortedIndex, now: number): Document[] {
  const deadline = now / 1000 - (index.properties.expireAfter as number);
  if (deadline < 0) return [];
  const reader = collection.database.committed.read(collection);
  const between = (from: Value, to: Value): Iterable<Document> =>
    reader.lookup(index, { lower: { value: from, inclusive: true }, upper: { value: to, inclusive: true } });
  // Dates sort by their local day, which can be a day ahead of UTC.
  const lastDay = new Date((deadline + TWO_DAYS) * 1000).toISOString().slice(0, 10);
  const path = index.paths[0]?.path ?? [];
  return [...between(0, deadline), ...between('1970', lastDay)].filter(
    (document) => secondsOf(getPath(document, path)) <= deadline,
  );
}

async function sweep(collection: Collection, index: SortedIndex, now: number): Promise<void> {
  const expired = expiredDocuments(collection, index, now);
  if (expired.length === 0 || !collection.lock.isShareable) return;
  await Transaction.run(collection.database, { write: [collection] }, (transaction) => {
    for (const document of expired) {
      try {
        if (transaction.draft(collection).get(document._key) !== document) continue;
        removeDocument(transaction, collection, document._key);
      } catch (error) {
        if (!(error instanceof WriteConflict)) throw error;
      }
    }
  });
}

/** Removes what TTL indexes say has expired. What a transaction holds is left for the next sweep. */
export async function removeExpired(engine: Engine, now = Date.now()): Promise<void> {
  if (engine.readOnly) return;
  for (const collection of engine.databases.flatMap((database) => database.collections)) {
    const index = collection.indexes.find(({ type }) => type === 'ttl');
    if (index instanceof SortedIndex) await sweep(collection, index, now);
  }
}
