import { insertDocument, removeDocument, Transaction, updateDocument } from '../../src/storage';
import { errorNum, fixture, keysOf } from './support';

test('a transaction sees its snapshot and its own writes, and others see neither until it commits', async () => {
  const { collection, begin, insert, committed } = fixture();
  const transaction = await begin();
  await insert({ _key: 'later' });
  insertDocument(transaction, collection, { _key: 'mine' });
  expect(keysOf(transaction.read(collection).all())).toEqual(['mine']);
  expect(keysOf(committed().all())).toEqual(['later']);
  transaction.commit();
  expect(keysOf(committed().all())).toEqual(['later', 'mine']);
});

test('a reader stays as it was while its transaction writes on', async () => {
  const { collection, begin } = fixture();
  const transaction = await begin();
  insertDocument(transaction, collection, { _key: 'a' });
  const read = transaction.pin();
  removeDocument(transaction, collection, 'a');
  expect(keysOf(read(collection).all())).toEqual(['a']);
  expect(transaction.read(collection).count).toBe(0);
});

test('the second writer of a document gets 1200, before and after the first commits', async () => {
  const { collection, begin, insert } = fixture();
  await insert({ _key: 'a' });
  const [first, second] = [await begin(), await begin()];
  updateDocument(first, collection, 'a', { n: 1 });
  expect(() => removeDocument(second, collection, 'a')).toThrow(/^Timeout waiting to lock key/);
  first.commit();
  expect(() => removeDocument(second, collection, 'a')).toThrow(/^write-write conflict/);
  expect(second.status).toBe('running');
});

test('a key that one commit inserted and removed conflicts with an earlier transaction, not with a later one', async () => {
  const { collection, begin } = fixture();
  const [first, earlier] = [await begin(), await begin()];
  insertDocument(first, collection, { _key: 'a' });
  removeDocument(first, collection, 'a');
  first.commit();
  expect(() => insertDocument(earlier, collection, { _key: 'a' })).toThrow(/^write-write conflict/);
  const later = await begin();
  insertDocument(earlier, collection, { _key: 'b' });
  earlier.commit();
  insertDocument(later, collection, { _key: 'a' });
  expect(keysOf(later.read(collection).all())).toEqual(['a']);
});

test('a unique value is locked by its writer, and free again after an abort', async () => {
  const { collection, begin, index } = fixture();
  await index({ fields: ['email'], unique: true, name: 'by_email' });
  const [first, second, third] = [await begin(), await begin(), await begin()];
  insertDocument(first, collection, { email: 'x' });
  expect(() => insertDocument(second, collection, { email: 'x' })).toThrow(errorNum(1200));
  first.abort();
  insertDocument(second, collection, { _key: 'b', email: 'x' });
  second.commit();
  expect(() => insertDocument(third, collection, { email: 'x' })).toThrow(
    "write-write conflict - in index by_email of type persistent over 'email'; conflicting key: b",
  );
});

test('interleaved commits keep the indexes whole', async () => {
  const { collection, begin, insert, index, committed } = fixture();
  const byN = await index({ fields: ['n'], unique: true });
  await insert({ _key: 'a', n: 1 }, { _key: 'b', n: 2 });
  const swap = await begin();
  for (const [key, n] of [
    ['a', 0],
    ['b', 1],
    ['a', 2],
  ])
    updateDocument(swap, collection, key, { n });
  await insert({ _key: 'c', n: 3 });
  swap.commit();
  expect(keysOf(committed().lookup(byN, {}))).toEqual(['b', 'a', 'c']);
});

test('collections must be declared', async () => {
  const { database, collection } = fixture();
  const lenient = await Transaction.begin(database);
  expect(lenient.read(collection).count).toBe(0);
  expect(() => insertDocument(lenient, collection, {})).toThrow(errorNum(1652));
  const strict = await Transaction.begin(database, { allowImplicit: false });
  expect(() => strict.read(collection)).toThrow(errorNum(1652));
});

test('an exclusive writer waits for other writers, and times out with 18', async () => {
  const { collection, begin } = fixture();
  const writer = await begin();
  await expect(begin({ exclusive: [collection], lockTimeoutSeconds: 0.01 })).rejects.toEqual(errorNum(18));
  const waiting = begin({ exclusive: [collection] });
  insertDocument(writer, collection, { _key: 'a' });
  writer.commit();
  expect((await waiting).read(collection).count).toBe(1);
});

test('whoever waits behind the dropping of a collection gets 1203', async () => {
  const { database, collection, begin } = fixture();
  const writer = await begin();
  const dropped = database.dropCollection(collection);
  const late = expect(begin()).rejects.toEqual(errorNum(1203));
  writer.abort();
  await Promise.all([dropped, late]);
});

test('an index serves a snapshot that is older than it', async () => {
  const { database, collection, insert, index } = fixture();
  await insert({ _key: 'a', n: 1 });
  const reader = await Transaction.begin(database);
  await insert({ _key: 'b', n: 1 });
  const byN = await index({ fields: ['n'] });
  expect(keysOf(reader.read(collection).lookup(byN, { equal: [1] }))).toEqual(['a']);
});

test('intermediate commits outlast an abort, and the size limit is error 32', async () => {
  const { collection, begin, committed } = fixture();
  const transaction = await begin({ intermediateCommitCount: 2 });
  for (const _key of ['a', 'b', 'c']) insertDocument(transaction, collection, { _key });
  transaction.abort();
  expect(keysOf(committed().all())).toEqual(['a', 'b']);
  const small = await begin({ maxSize: 100 });
  expect(() => insertDocument(small, collection, { text: 'x'.repeat(100) })).toThrow(errorNum(32));
});

test('a transaction that fills the heap gets error 32, and a small one still goes through', async () => {
  const { insert } = fixture();
  let used = 0;
  const heap = jest
    .spyOn(require('node:v8'), 'getHeapStatistics')
    .mockImplementation(() => ({ heap_size_limit: 100, used_heap_size: (used += 10) }));
  await expect(insert(...Array(1000).fill({}))).rejects.toEqual(errorNum(32));
  expect(await insert(...Array(40).fill({}))).toHaveLength(40);
  heap.mockRestore();
});

test('listeners hear the net effect of a commit', async () => {
  const { database, collection, write } = fixture();
  const committed = jest.fn();
  database.listeners.add({ committed });
  const kept = await write((transaction) => {
    insertDocument(transaction, collection, { _key: 'gone' });
    removeDocument(transaction, collection, 'gone');
    return insertDocument(transaction, collection, {}).new;
  });
  expect(committed.mock.calls.map(([, changes]) => changes)).toEqual([[{ before: null, after: kept }]]);
});
