import { compileExpression, parseQuery, prepareStandalone } from '../../src/aql';
import { graphOf, openDatabase } from './support';

let db;
beforeAll(async () => (db = await openDatabase(graphOf('ab', 'ba'))));

const ENDLESS = 'FOR i IN 1..1e15 FILTER i < 0 RETURN i';

test('rows are computed as they are fetched, and hasMore is exact', async () => {
  await db.start('FOR i IN 1..1e15 RETURN i < 5 ? i : FAIL()', async (run) => {
    expect(await run.fetch(2)).toEqual([1, 2]);
    expect(await run.fetch(1)).toEqual([3]);
    await expect(run.fetch(2)).rejects.toMatchObject({ errorNum: 1569 });
  });
  await db.start('FOR i IN 1..4 RETURN i', async (run) => {
    expect([await run.fetch(2), run.hasMore, await run.fetch(2), run.hasMore]).toEqual([[1, 2], true, [3, 4], false]);
  });
});

test.each([
  ENDLESS,
  `RETURN (${ENDLESS})`,
  'FOR i IN 1..1e15 COLLECT WITH COUNT INTO n RETURN n',
  'FOR x IN 60 ANY "v/a" e OPTIONS {uniqueEdges: "none"} FILTER x == null RETURN x',
  'RETURN (1..1e5)[* FILTER (1..1e5)[? FILTER CURRENT < 0]]',
  'RETURN SLEEP(1000)',
])('maxRuntime ends %s', async (text) => {
  expect(await db.refusal(text, {}, { maxRuntime: 0.05 })).toBe(1500);
});

test.each([ENDLESS, 'RETURN SLEEP(1000)'])('other queries are served during %s, and it can be killed', async (text) => {
  await db.start(text, async (run) => {
    const fetching = run.fetch(1);
    expect(await db.rows('RETURN 1')).toEqual([1]);
    run.kill();
    await expect(fetching).rejects.toMatchObject({ errorNum: 1500 });
  });
});

describe('memoryLimit', () => {
  const limited = { memoryLimit: 100_000 };

  test.each([
    'FOR i IN 1..1e9 RETURN i',
    'FOR i IN 1..1e9 SORT i RETURN i',
    'FOR i IN 1..1e9 COLLECT k = i RETURN 1',
    'FOR i IN 1..1e9 COLLECT AGGREGATE a = UNIQUE(i) RETURN 1',
    'FOR i IN 1..1e9 WINDOW {following: "unbounded"} AGGREGATE a = SUM(i) RETURN 1',
    'RETURN LENGTH(FOR i IN 1..1e9 RETURN i)',
    'RETURN LENGTH(1..1e6)',
    'RETURN LENGTH((1..1000)[* RETURN 1..1000])',
    'FOR x IN 1000000 OUTBOUND "v/a" e OPTIONS {uniqueEdges: "none"} RETURN 1',
  ])('stops %s', async (text) => {
    expect(await db.refusal(text, {}, limited)).toBe(32);
  });

  test.each(['LET a0 = 1', 'FOR a0 IN [1]'])('stops a value that doubles with each LET after %s', async (first) => {
    const doublings = Array.from({ length: 60 }, (_, at) => `LET a${at + 1} = [a${at}, a${at}]`);
    expect(await db.refusal(`${first} ${doublings.join(' ')} RETURN a60 == [a59, a58]`, {}, limited)).toBe(32);
  });

  test.each([
    ['FOR i IN 1..20000 SORT i DESC LIMIT 1 RETURN i', 20000],
    ['FOR i IN 1..200 COLLECT AGGREGATE n = SUM(LENGTH(FOR j IN 1..100 SORT -j RETURN j)) RETURN n', 20000],
  ])('does not count what %s has let go', async (text, result) => {
    expect(await db.rows(text, {}, limited)).toEqual([result]);
  });
});

test.each([
  ['FOR i IN 1..100 FILTER i > 10 SORT i DESC LIMIT 2 RETURN i', 90],
  ['FOR i IN 1..100 LIMIT 50 LIMIT 2 RETURN (FOR j IN 1..9 LIMIT 1 RETURN j)', 50],
  ['FOR i IN 1..2 RETURN i', 2],
])('fullCount of %s', async (text, fullCount) => {
  expect(await db.run(text, {}, { fullCount: true })).toMatchObject({ rows: { length: 2 }, stats: { fullCount } });
  expect((await db.run(text)).stats).not.toHaveProperty('fullCount');
});

test('the clock is read once for a call, not for each row', async () => {
  expect(await db.rows('FOR i IN 1..3 LET pause = SLEEP(0.005) RETURN DISTINCT DATE_NOW()')).toHaveLength(1);
});

test('a profile counts the rows of each node of the plan', async () => {
  const { plan, stats, profile } = await db.run(
    'FOR d IN v FILTER d._rev > "" AND d._key != "a" RETURN d',
    {},
    { profile: 2 },
  );
  const typeOf = (id) => plan.nodes.find((node) => node.id === id).type;
  expect(stats.nodes.map(({ id, items }) => [typeOf(id), items])).toEqual([
    ['EnumerateCollectionNode', 2],
    ['FilterNode', 1],
    ['ReturnNode', 1],
  ]);
  expect(stats).toMatchObject({ scannedFull: 2, filtered: 1 });
  expect(profile.executing).toBeGreaterThan(0);
});

test('explain gives a chain of nodes with subqueries spliced in', async () => {
  const { plan } = await db.explain(`FOR d IN v LET near = (FOR x IN OUTBOUND d e RETURN x)
    FOR p IN ANY K_SHORTEST_PATHS d TO near[0] e COLLECT w = p.weight
    WINDOW {preceding: 1} AGGREGATE s = SUM(w) SORT s LIMIT 1 UPSERT {_key: s} INSERT {} UPDATE {} IN v`);
  const types = plan.nodes.map(({ type }) => type.replace('Node', '')).filter((type) => type !== 'Calculation');
  expect(types.join(' ')).toBe(
    'Singleton EnumerateCollection SubqueryStart Traversal SubqueryEnd EnumeratePaths Collect Window Sort Limit ' +
      'SubqueryStart Index Limit SubqueryEnd Upsert',
  );
  expect(plan.nodes.slice(1).map(({ dependencies }) => dependencies[0])).toEqual(
    plan.nodes.slice(0, -1).map(({ id }) => id),
  );
});

test('parsing needs neither bind parameters nor collections, but checks scopes', () => {
  expect(parseQuery('WITH a FOR d IN @@c FILTER d.@x IN (FOR i IN b RETURN i) RETURN 1')).toMatchObject({
    collections: ['a', 'b'],
    bindVars: ['@c', 'x'],
    ast: [{ subNodes: ['with', 'for', 'let', 'filter', 'return'].map((type) => ({ type })) }],
  });
  expect(() => parseQuery('LET a = 1 LET a = 2 RETURN a')).toThrow('assigned multiple times');
});

describe('queries without stored data', () => {
  test('are compiled once and run with any parameters', () => {
    const run = prepareStandalone('FOR i IN 1..@param RETURN DISTINCT i > 1', { bindNames: ['param', 'unused'] });
    expect([run({ param: 1 }), run({ param: 3 })]).toEqual([[false], [false, true]]);
  });

  test.each([
    'FOR d IN v RETURN d',
    'RETURN DOCUMENT("v/a")',
    'INSERT {} INTO v',
    'FOR x IN ANY "v/a" GRAPH "g" RETURN x',
  ])('refuse %s', (text) => expect(() => prepareStandalone(text, { bindNames: [] })).toThrow(/cannot/));

  test('a computed value is a single RETURN', () => {
    const compile = (text, failOnWarning = false) => compileExpression(text, { database: db.database, failOnWarning });
    expect(compile('RETURN 6 / @doc.n')({ n: 2 })).toBe(3);
    expect(() => compile('RETURN 6 / @doc.n', true)({ n: 0 })).toThrow('division by zero');
    expect(() => compile('RETURN (RETURN 1)')).toThrow('single RETURN');
    expect(() => compile('RETURN @other')).toThrow("bind parameter 'other'");
  });
});

test('too many rows are refused without any limit being asked for', async () => {
  await expect(db.rows('FOR i IN 1..4e6 RETURN i')).rejects.toThrow('more than 3000000 rows');
});
