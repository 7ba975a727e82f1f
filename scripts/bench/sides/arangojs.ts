// The official driver, given ready-made AQL and documents, and giving plain JSON.
import { Database } from 'arangojs';
import { BATCH_SIZE, MANY, POOL_SIZE, type Scenario, type StoredUser, times, TOP_TEN, userFields } from '../documents';
import { getRound, insertRound, queryRound, streamRound } from './rounds';
import type { Side } from './side';

function databaseFor(url: string, databaseName: Scenario = 'users'): Database {
  return new Database({ url, databaseName, poolSize: POOL_SIZE });
}

export const get: Side = ({ url }) => {
  const users = databaseFor(url).collection('users');
  return getRound((key) => users.document(key));
};

export const query: Side = ({ url }) => {
  const database = databaseFor(url);
  return queryRound(async () => (await database.query(TOP_TEN)).all());
};

export const stream: Side = ({ url }) => {
  const database = databaseFor(url, `stream-${MANY}`);
  const options = { stream: true, batchSize: BATCH_SIZE };
  return streamRound(
    () => database.query('FOR u IN users RETURN u', {}, options) as Promise<AsyncIterable<StoredUser>>,
  );
};

/** `size` documents go in each call. */
export const insert: Side = ({ url, size }) => {
  const users = databaseFor(url).collection('users');
  const batches = times(MANY / size, (batch) => times(size, (n) => userFields(batch * size + n)));
  return insertRound(async () => {
    let count = 0;
    for (const batch of batches) count += (await users.saveAll(batch)).length;
    return count;
  });
};
