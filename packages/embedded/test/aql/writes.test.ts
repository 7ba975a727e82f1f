import { openDatabase } from './support';

let db;
beforeEach(async () => {
  db = await openDatabase({
    docs: [
      { _key: 'a', n: 1, o: { x: 1, y: 2 } },
      { _key: 'b', n: 2 },
    ],
    log: [],
  });
});

const stored = (name = 'docs') => db.rows(`FOR d IN ${name} SORT d._key RETURN UNSET(d, "_id", "_rev")`);

test.each([
  ['UPDATE "a" WITH {o: {x: null}} IN docs', { n: 1, o: { x: null, y: 2 } }],
  ['UPDATE "a" WITH {o: {x: null}, n: null} IN docs OPTIONS {keepNull: false}', { o: { y: 2 } }],
  ['UPDATE {_key: "a", o: {z: 3}} IN docs OPTIONS {mergeObjects: false}', { n: 1, o: { z: 3 } }],
  ['UPDATE "a" WITH {n: 0} IN docs OPTIONS {versionAttribute: "n"}', { n: 1, o: { x: 1, y: 2 } }],
  ['REPLACE {_key: "a", _rev: "stale"} WITH {_key: "other", m: 1} INTO docs', { m: 1 }],
  ['INSERT {_key: "a", o: 0} INTO docs OPTIONS {overwriteMode: "update"}', { n: 1, o: 0 }],
  ['INSERT {_key: "a", o: 0} INTO docs OPTIONS {overwrite: true}', { o: 0 }],
  ['UPSERT {o: {x: 1}} INSERT {} UPDATE {o: OLD.n + 1} IN docs', { n: 1, o: 2 }],
  ['UPSERT FILTER CURRENT.n < 2 INSERT {} REPLACE {m: (RETURN OLD.n)} IN docs', { m: [1] }],
])('%s', async (text, expected) => {
  expect(await db.rows(`${text} RETURN [OLD.n, UNSET(NEW, "_id", "_rev")]`)).toEqual([[1, { _key: 'a', ...expected }]]);
  expect(await stored()).toEqual([
    { _key: 'a', ...expected },
    { _key: 'b', n: 2 },
  ]);
});

test.each([
  ['UPDATE "docs/a" WITH {} IN docs', 1202],
  ['UPDATE "a" IN docs', 1227],
  ['UPDATE "a" WITH 1 IN docs', 1227],
  ['INSERT [] INTO docs', 1227],
  ['REMOVE {} IN docs', 1226],
  ['REMOVE {_key: "a", _rev: "stale"} IN docs OPTIONS {ignoreRevs: false}', 1200],
  ['UPSERT {n: 1} INSERT {} UPDATE {_rev: "stale"} IN docs OPTIONS {ignoreRevs: false}', 1200],
  ['FOR key IN ["c", "a"] INSERT {_key: key} INTO docs', 1210],
  ['FOR i IN [0] INSERT {a: FAIL()} INTO docs OPTIONS {ignoreErrors: true}', 1569],
])('%s fails with %d and changes nothing', async (text, errorNum) => {
  const before = await stored();
  expect(await db.refusal(text)).toBe(errorNum);
  expect(await stored()).toEqual(before);
});

test('a failed write is worded as by a server', async () => {
  await expect(db.rows('INSERT {_key: "a"} INTO docs')).rejects.toThrow(
    /^AQL: unique constraint violated .* conflicting key: a \[node #\d+: InsertNode\] \(while executing\)$/,
  );
});

test('a current revision passes the check', async () => {
  const text = 'FOR d IN docs UPDATE d WITH {n: d.n + 1} IN docs OPTIONS {ignoreRevs: false} RETURN NEW.n';
  expect(await db.rows(text)).toEqual([2, 3]);
});

test('an ignored insert has no NEW', async () => {
  const text = 'FOR key IN ["a", "c"] INSERT {_key: key} INTO docs OPTIONS {overwriteMode: "ignore"} RETURN NEW._key';
  expect(await db.rows(text)).toEqual([null, 'c']);
});

test('ignoreErrors counts failed rows, and drops them only if OLD or NEW is read', async () => {
  const removal = (keys) => `FOR key IN ${keys} REMOVE key IN docs OPTIONS {ignoreErrors: true}`;
  expect(await db.run(`${removal('["x", "a"]')} RETURN OLD._key`)).toMatchObject({
    rows: ['a'],
    stats: { writesExecuted: 1, writesIgnored: 1 },
  });
  expect(await db.rows(`${removal('["x", "b"]')} RETURN key`)).toEqual(['x', 'b']);
});

test.each([
  'FOR i IN 1..5 INSERT {} INTO log LIMIT 1 RETURN 1',
  'FOR i IN 1..5 LET unused = (INSERT {} INTO log) LIMIT 0 RETURN 1',
  'FOR i IN 1..5 INSERT {} INTO log FILTER i > 9 RETURN 1',
])('what follows a write does not hold it back: %s', async (text) => {
  await db.rows(text);
  expect(await stored('log')).toHaveLength(5);
});

test('reads miss the writes of their own query', async () => {
  const text = `FOR i IN 1..2 LET seen = [LENGTH(docs), DOCUMENT("docs/new1"), LENGTH(FOR d IN docs RETURN 1)]
    INSERT {_key: CONCAT("new", i)} INTO docs RETURN seen`;
  expect(await db.rows(text)).toEqual([
    [2, null, 2],
    [2, null, 2],
  ]);
});

test('UPSERT sees its own writes unless told not to', async () => {
  const upsert = (tag, options) =>
    db.rows(
      `FOR i IN 1..3 UPSERT @tag INSERT MERGE(@tag, {n: 1}) UPDATE {n: OLD.n + 1} IN log ${options} RETURN NEW.n`,
      { tag },
    );
  expect(await upsert({ tag: 'x' }, '')).toEqual([1, 2, 3]);
  expect(await upsert({ tag: 'y' }, 'OPTIONS {readOwnWrites: false}')).toEqual([1, 1, 1]);
});

test('one query writes several collections, each write with its own NEW', async () => {
  const text = `INSERT {_key: "p"} INTO docs LET parent = NEW
    LET children = (FOR i IN 1..2 INSERT {parent: parent._key} INTO log RETURN NEW.parent) RETURN [NEW._key, children]`;
  expect(await db.rows(text)).toEqual([['p', ['p', 'p']]]);
});

test('a subquery may write the collection that the outer query reads', async () => {
  expect(await db.rows('FOR d IN docs LET removed = (REMOVE d IN docs) RETURN removed')).toEqual([[], []]);
  expect(await stored()).toEqual([]);
});

test('explain writes nothing, and names what is locked', async () => {
  const { plan, cacheable } = await db.explain('FOR d IN docs INSERT d INTO log OPTIONS {exclusive: true}');
  expect(plan.collections).toEqual([
    { name: 'docs', type: 'read' },
    { name: 'log', type: 'exclusive' },
  ]);
  expect([plan.isModificationQuery, cacheable, await stored('log')]).toEqual([true, false, []]);
});

test('a document cannot be nested deeper than JSON may be', async () => {
  const insert = (depth) => db.refusal(`INSERT {a: ${'['.repeat(depth)}${']'.repeat(depth)}} INTO log`);
  expect([await insert(180), await insert(200)]).toEqual(['no error', 1524]);
});
