import { aql, Database } from 'arangojs';
import { openTestDatabase } from '../../../scripts/test/server';

let server;
let db;

beforeAll(async () => {
  server = await openTestDatabase();
  const { endpoints, database, auth } = server.options;
  db = new Database({ url: endpoints, databaseName: database });
  await db.login(auth.username, auth.password);
});

afterAll(async () => {
  db.close();
  await server.close();
});

test('documents and indexes', async () => {
  const users = await db.createCollection('users');
  await users.ensureIndex({ type: 'persistent', fields: ['email'], unique: true });
  const saved = await users.save({ _key: 'ada', email: 'ada@example.com' });
  await expect(users.save({ email: 'ada@example.com' })).rejects.toMatchObject({ errorNum: 1210, code: 409 });
  expect((await users.update('ada', { age: 36 }, { returnNew: true })).new.age).toBe(36);
  await expect(users.replace('ada', {}, { ifMatch: saved._rev })).rejects.toMatchObject({ errorNum: 1200, code: 412 });
  expect(await users.import([{ _key: 'bob', email: 'bob@example.com' }])).toMatchObject({ created: 1 });
  expect(await users.documents(['bob', 'ada'])).toMatchObject([{ _key: 'bob' }, { _key: 'ada', age: 36 }]);
  await users.remove('ada');
  expect([await users.documentExists('ada'), (await users.count()).count]).toEqual([false, 1]);
});

test.each([{}, { stream: true }, { allowRetry: true }])('cursors with %j', async (options) => {
  const cursor = await db.query(aql`FOR i IN 1..${5} RETURN i * 2`, { batchSize: 2, ...options });
  expect(await cursor.all()).toEqual([2, 4, 6, 8, 10]);
});

test('cursors count, and can be abandoned', async () => {
  const cursor = await db.query('FOR i IN 1..100 LIMIT 9 RETURN i', {}, { batchSize: 2, count: true, fullCount: true });
  expect([cursor.count, cursor.extra.stats.fullCount]).toEqual([9, 100]);
  await cursor.kill();
  expect(cursor.batches.hasMore).toBe(false);
});

test('transactions', async () => {
  const accounts = await db.createCollection('accounts');
  const kept = await db.beginTransaction(accounts);
  await kept.step(() => accounts.save({ _key: 'kept' }));
  expect(await accounts.documentExists('kept')).toBe(false);
  await kept.commit();
  const undone = await db.beginTransaction({ write: [accounts] });
  await undone.step(() => db.query(aql`REMOVE 'kept' IN ${accounts}`));
  expect(await undone.abort()).toMatchObject({ status: 'aborted' });
  expect(await accounts.documentExists('kept')).toBe(true);
});

test('graphs', async () => {
  const graph = await db.createGraph('roads', [{ collection: 'road', from: ['town'], to: ['town'] }]);
  const [towns, roads] = [graph.vertexCollection('town'), graph.edgeCollection('road')];
  for (const _key of ['a', 'b', 'c']) await towns.save({ _key });
  await roads.save({ _from: 'town/a', _to: 'town/b' });
  await roads.save({ _from: 'town/b', _to: 'town/c' });
  const reach = async () =>
    (await db.query(aql`FOR v IN 1..2 OUTBOUND 'town/a' GRAPH ${graph.name} RETURN v._key`)).all();
  expect(await reach()).toEqual(['b', 'c']);
  await towns.remove('c');
  expect(await reach()).toEqual(['b']);
  await graph.drop(true);
  expect(await db.collection('road').exists()).toBe(false);
});

test('views', async () => {
  const books = await db.createCollection('books');
  await books.saveAll([{ title: 'Running graphs' }, { title: 'Baking bread' }]);
  const links = { books: { fields: { title: { analyzers: ['text_en'] } } } };
  const view = await db.createView('shelf', { type: 'arangosearch', links });
  expect(Object.keys((await view.properties()).links)).toEqual(['books']);
  const cursor = await db.query(aql`
    FOR book IN ${view} SEARCH ANALYZER(book.title IN TOKENS('runs', 'text_en'), 'text_en') OPTIONS { waitForSync: true }
    SORT BM25(book) DESC RETURN book.title`);
  expect(await cursor.all()).toEqual(['Running graphs']);
  await view.drop();
  expect(await db.listViews()).toEqual([]);
});
