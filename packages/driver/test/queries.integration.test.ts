import { failureOf, openDatabase } from './support/fixtures';

let db;
beforeEach(async () => {
  ({ db } = await openDatabase('items', 'copies'));
});

const upTo = (last, options, on = db) => on.query('FOR n IN 1..@last RETURN n', { last }, { batchSize: 2, ...options });

describe('cursors', () => {
  test.each([false, true])('give rows, pages and the rest, each row once (stream: %s)', async (stream) => {
    const cursor = await upTo(7, { stream });
    const rows = cursor[Symbol.asyncIterator]();
    expect((await Promise.all([rows.next(), rows.next(), rows.next()])).map(({ value }) => value)).toEqual([1, 2, 3]);
    expect((await cursor.pages().next()).value).toEqual([4]);
    expect(await cursor.all()).toEqual([5, 6, 7]);
    expect(await cursor.all()).toEqual([]);
    expect(cursor.stats).toMatchObject({ writesExecuted: 0 });
  });

  test('give counts, warnings and a profile', async () => {
    const options = { count: true, fullCount: true, profile: true, batchSize: 1 };
    const cursor = await db.query('FOR n IN 0..9 LIMIT 3 RETURN 1 / n', {}, options);
    expect(await cursor.all()).toEqual([null, 1, 0.5]);
    expect([cursor.count, cursor.fullCount, cursor.cached]).toEqual([3, 10, false]);
    expect(cursor.warnings).toMatchObject([{ code: 1562 }]);
    expect(cursor.profile).toHaveProperty('executing');
  });

  test('that were left early do not pass for finished', async () => {
    const cursor = await upTo(9);
    for await (const row of cursor) if (row === 3) break;
    expect((await failureOf(cursor.all())).code).toBe('cursor_closed');
  });

  test('a plan is explained, and nothing runs', async () => {
    const { plan } = await db.explain('INSERT { a: @a } INTO items', { a: 1 });
    expect(plan.nodes.map(({ type }) => type)).toContain('InsertNode');
    expect(await db.collection('items').count()).toBe(0);
    expect((await failureOf(db.explain('FOR'))).code).toBe('invalid_query');
  });
});

describe('transactions', () => {
  const write = ['items', 'copies'];
  const counts = () => Promise.all(write.map((name) => db.collection(name).count()));

  test('commit their calls, which may be made at once', async () => {
    const seen = await db.transaction(
      async (tx) => {
        await Promise.all(Array.from({ length: 20 }, (_, n) => tx.collection('items').insert({ n })));
        return [await tx.collection('items').count(), await db.collection('items').count()];
      },
      { write },
    );
    expect([seen, await counts()]).toEqual([
      [20, 0],
      [20, 0],
    ]);
  });

  test('send a document as it was when the call was made', async () => {
    const tx = await db.beginTransaction({ write });
    const document = { n: 1 };
    const inserted = tx.collection('items').insert(document, { returnNew: true });
    document.n = 2;
    await tx.commit();
    expect((await inserted).new.n).toBe(1);
  });

  test('abort when the function throws, or when they are disposed of', async () => {
    const failure = new Error('no');
    const work = (tx) => tx.query('INSERT {} INTO items').then(() => Promise.reject(failure));
    await expect(db.transaction(work, { write })).rejects.toBe(failure);
    {
      await using tx = await db.beginTransaction({ exclusive: 'items' });
      await tx.collection('items').insert({});
    }
    await db.collection('items').insert({});
    expect(await counts()).toEqual([1, 0]);
  });

  test('take writes while their own cursors are being read', async () => {
    await db.transaction(
      async (tx) => {
        for await (const outer of await upTo(5, { stream: true }, tx)) {
          for await (const inner of await upTo(5, { stream: true, readOnly: true }, tx)) {
            if (inner === 4) break;
            await tx.collection('copies').insert({ outer, inner });
          }
        }
      },
      { write },
    );
    expect(await counts()).toEqual([0, 15]);
  });

  test('finish a streaming write that is left early or never read', async () => {
    const insertInto = (tx, name) =>
      tx.query('FOR n IN 1..2500 INSERT {} INTO @@c RETURN n', { '@c': name }, { stream: true, batchSize: 500 });
    const work = async (tx) => [await (await insertInto(tx, 'items')).first(), await insertInto(tx, 'copies')];
    await db.transaction(work, { write });
    expect(await counts()).toEqual([2500, 2500]);
  });

  test('go on after a refused document, but not after a query that may have written in part', async () => {
    const tx = await db.beginTransaction({ write });
    await tx.collection('items').insert({ _key: 'a' });
    await failureOf(tx.collection('items').insert({ _key: 'a' }));
    await failureOf(tx.query('INSERT { _key: "a" } INTO items', {}, { singleWrite: true }));
    expect(await tx.collection('items').count()).toBe(1);
    await failureOf(tx.query('FOR key IN ["b", "a"] INSERT { _key: key } INTO items'));
    expect(await failureOf(tx.commit())).toMatchObject({ code: 'transaction_aborted', cause: { errorNum: 1210 } });
    expect(await counts()).toEqual([0, 0]);
  });

  test('refuse an undeclared collection, and calls after their end', async () => {
    const tx = await db.beginTransaction({ write: 'items' });
    expect((await failureOf(tx.collection('copies').insert({}))).code).toBe('undeclared_collection');
    await tx.commit();
    await tx.commit();
    expect((await failureOf(tx.query('RETURN 1'))).code).toBe('transaction_finished');
    expect((await failureOf(tx.abort())).code).toBe('transaction_finished');
  });

  test('lose no update when they conflict and are retried', async () => {
    await db.collection('items').insert({ _key: 'counter', n: 0 });
    async function increment(tx) {
      const { n } = await tx.collection('items').get('counter');
      await tx.collection('items').update('counter', { n: n + 1 });
    }
    await Promise.all([1, 2, 3, 4].map(() => db.transaction(increment, { write, retries: 20 })));
    expect((await db.collection('items').get('counter')).n).toBe(4);
  });
});
