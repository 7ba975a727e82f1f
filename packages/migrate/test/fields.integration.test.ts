import type { Migration } from 'arango-ecto/migrate';
import fc from 'fast-check';
import { failureOf, states, useDatabase } from './support';

const t = useDatabase();

async function store(...documents: object[]) {
  await t.db.collections.create('items');
  await t.db.collection('items').insertMany(documents.map((it, at) => ({ _key: `k${at}`, ...it })));
}
const items = () => t.rows("FOR d IN items SORT d._key RETURN UNSET(d, '_id', '_rev', '_key')");
const apply = (change: (m: Migration) => unknown) => t.over({ change }).migrate();

describe('renameField', () => {
  test('moves every kind of value, touches nothing else, and is reversed', async () => {
    const values = [0, '', false, null, [null], { inner: null, deep: { a: 1 } }];
    await store(...values.map((old) => ({ old, other: null })), { other: 1 });
    const before = await items();
    const migrator = t.over({ change: (m) => m.renameField('items', 'old', 'new', { batchSize: 4 }) });
    const progress: number[][] = [];
    await migrator.migrate({ onProgress: (it) => it.type === 'documents' && progress.push([it.done, it.total]) });
    expect(await items()).toEqual([...values.map((value) => ({ new: value, other: null })), { other: 1 }]);
    expect(progress.join(' ')).toBe('0,6 4,6 6,6');
    await migrator.rollback();
    expect(await items()).toEqual(before);
  });

  test('moves nothing if it would overwrite a value', async () => {
    await store({ a: 1 }, { a: 1, b: 2 });
    const { cause } = await failureOf(apply((m) => m.renameField('items', 'a', 'b')));
    expect(cause).toMatchObject({ code: 'field_conflict', message: expect.stringContaining('such as items/k1') });
    expect(await items()).toEqual([{ a: 1 }, { a: 1, b: 2 }]);
  });

  test.each([
    ['keep', 2],
    ['overwrite', 1],
  ] as const)('onConflict %s decides, and null never replaces a value', async (onConflict, winner) => {
    await store({ a: 1, b: 2 }, { a: null, b: 3 }, { a: 4, b: null });
    await apply((m) => m.renameField('items', 'a', 'b', { onConflict }));
    expect(await items()).toEqual([{ b: winner }, { b: 3 }, { b: 4 }]);
  });

  test('moves between nested places, but not into something that is no object', async () => {
    await store({ home: { town: 'Ulm', zip: 1 } }, { home: { town: 'Rom' }, to: 'text' }, { home: 'none' });
    const change = (m: Migration) => m.renameField('items', ['home', 'town'], ['to', 'city']);
    await expect(apply(change)).rejects.toThrow('items/k1');
    await t.db.collection('items').update('k1', { to: { kept: true } });
    await apply(change);
    expect(await items()).toEqual([
      { home: { zip: 1 }, to: { city: 'Ulm' } },
      { home: {}, to: { kept: true, city: 'Rom' } },
      { home: 'none' },
    ]);
  });

  test('takes any name literally', async () => {
    const unit = fc.constantFrom('a', '.', '`', '"', "'", '\\', '@', ' ', '[*]', '0', 'é', '\n');
    const name = fc.string({ unit, minLength: 1, maxLength: 5 });
    const property = fc.asyncProperty(fc.uniqueArray(name, { minLength: 2, maxLength: 2 }), async ([from, to]) => {
      await t.db.databases.clear(t.db.name);
      await store({ [from]: 1 });
      await apply((m) => m.renameField('items', from, to));
      expect(await items()).toEqual([{ [to]: 1 }]);
    });
    await fc.assert(property, { seed: 7, numRuns: 15 });
  });

  test.each(['migrate', 'rollback'] as const)('after stopping half-way, %s completes its direction', async (method) => {
    await store({ a: 1 }, { a: 2 }, { a: 3 });
    const stop = new AbortController();
    const migrator = t.over({ change: (m) => m.renameField('items', 'a', 'b', { batchSize: 1 }) });
    const onProgress = (event) => event.done === 1 && stop.abort();
    await expect(migrator.migrate({ signal: stop.signal, onProgress })).rejects.toThrow('Failed part-way');
    expect(await states(migrator)).toEqual(['partial']);
    await migrator[method]();
    expect(await items()).toEqual([1, 2, 3].map((value) => ({ [method === 'migrate' ? 'b' : 'a']: value })));
  });
});

describe('backfill', () => {
  test.each([
    [{ value: 'ADA' }],
    [{ aql: 'CONCAT(UPPER(doc.name), @tail) // shout', bindVars: { tail: '' } }],
    [{ compute: async (doc) => doc.name.toUpperCase() }],
  ])('fills only what is missing or null, and a rollback keeps it (%#)', async (fill) => {
    await store(...[undefined, null, '', false, 0].map((shout) => ({ name: 'Ada', shout })));
    const migrator = t.over({ change: (m) => m.backfill('items', 'shout', { ...fill, batchSize: 1 }) });
    await migrator.migrate();
    await migrator.rollback();
    expect(await items()).toEqual(['ADA', 'ADA', '', false, 0].map((shout) => ({ name: 'Ada', shout })));
  });

  test('fills inside the embeds that exist, and makes none', async () => {
    await store({ home: { zip: null } }, { home: null }, { home: 'text' }, {});
    await apply((m) => m.backfill('items', ['home', 'land'], { value: 'DE' }));
    expect(await items()).toEqual([{ home: { zip: null, land: 'DE' } }, { home: null }, { home: 'text' }, {}]);
  });

  test('computes again for a document that changes meanwhile, and skips one without a result', async () => {
    await store({ n: 1 }, { n: 2 }, {});
    const compute = async ({ _key, n }: { _key: string; n?: unknown }) => {
      if (n === 1) await t.db.collection('items').update(_key, { n: 5 });
      if (n === 2) await t.db.collection('items').update(_key, { twice: 'by hand' });
      return n && Number(n) * 2;
    };
    await apply((m) => m.backfill('items', 'twice', { compute }));
    expect(await items()).toEqual([{ n: 5, twice: 10 }, { n: 2, twice: 'by hand' }, {}]);
  });
});

test('removeField removes that field alone', async () => {
  await store({ gone: 1, kept: null, home: { gone: null, kept: null } }, { home: 3 });
  await apply((m) => [m.removeField('items', 'gone'), m.removeField('items', ['home', 'gone'])]);
  expect(await items()).toEqual([{ kept: null, home: { kept: null } }, { home: 3 }]);
});

test('renameCollection takes the edges along, there and back', async () => {
  await store({}, {});
  await t.db.collections.create('links', { type: 'edge' });
  await t.db.collection('links').insertMany([
    { _key: 'a', _from: 'items/k0', _to: 'items/k1' },
    { _key: 'b', _from: 'items2/k0', _to: 'items/k1' },
  ]);
  const ends = () => t.rows("FOR e IN links SORT e._key RETURN CONCAT(e._from, ' ', e._to)");
  const migrator = t.over({ change: (m) => m.renameCollection('items', 'things') });
  await migrator.migrate();
  expect(await ends()).toEqual(['things/k0 things/k1', 'items2/k0 things/k1']);
  await migrator.rollback();
  expect(await ends()).toEqual(['items/k0 items/k1', 'items2/k0 items/k1']);
});

test('a JSON Schema is enforced until it is rolled back', async () => {
  await store();
  const schema = { rule: { required: ['name'] }, message: 'needs a name' };
  const migrator = t.over({ change: (m) => m.alterCollection('items', { schema }, { from: { schema: null } }) });
  await migrator.migrate();
  await expect(t.db.collection('items').insert({})).rejects.toMatchObject({ code: 'schema_violation' });
  await migrator.rollback();
  await expect(t.db.collection('items').insert({})).resolves.toBeDefined();
});
