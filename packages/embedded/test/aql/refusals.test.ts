import { graphOf, openDatabase } from './support';

let db;
beforeAll(async () => (db = await openDatabase({ ...graphOf('ab'), other: [] })));

const repeat = (count, part, separator = ' ') => Array.from({ length: count }, (_, at) => part(at)).join(separator);

const REFUSALS = {
  1501: [
    ' ',
    'RETURN 1 2',
    'RETURN "open',
    'RETURN 1 /* open',
    'RETURN é',
    'RETURN 0x100000000',
    'LET a = 1',
    'RETURN {}.sort',
    'RETURN {desc: 1}',
    'RETURN null.a',
    'RETURN [,]',
    'RETURN LENGTH([],)',
    'RETURN [1] ALL LIKE 1',
    'LET `1a` = 1 RETURN 1',
    'LET a = 1 RETURN DISTINCT a',
    'FOR i IN [1] RETURN (RETURN DISTINCT i)',
    'FOR d IN v REMOVE d.a OR d.b IN v',
    'FOR d IN v COLLECT a = 1 INTO g KEEP unknown RETURN g',
    'FOR d IN v COLLECT AGGREGATE a = SUM(1) INTO g KEEP d RETURN g',
    'FOR d IN v WINDOW 1 AGGREGATE a = SUM(1) RETURN a',
    'FOR [a] IN OUTBOUND "v/a" e RETURN a',
    'FOR a, b, c, d IN OUTBOUND "v/a" e RETURN a',
    'FOR a IN OUTBOUND "v/a" "e" RETURN a',
    'FOR a IN -1..1 OUTBOUND "v/a" e RETURN a',
    'FOR a IN OUTBOUND 5 e RETURN a',
    'FOR a IN OUTBOUND "v/a" e PRUNE CALL("ABS", 1) RETURN a',
    'FOR a IN OUTBOUND SHORTEST_PATH "v/a" TO null e RETURN a',
    'FOR k IN ["a"] UPSERT {a: {[k]: 1}} INSERT {} UPDATE {} IN v',
  ],
  1203: [
    'WITH missing RETURN 1',
    'RETURN CURRENT',
    'RETURN false AND missing',
    'LET a = (FOR i IN [1] RETURN i) RETURN i',
    'INSERT {} INTO v RETURN OLD',
    'INSERT {} INTO v OPTIONS {overwriteMode: "ignore"} RETURN OLD',
    'UPDATE "a" WITH {n: OLD.n} IN v',
    'INSERT {} INTO missing',
  ],
  1504: ['FOR i IN [1] LIMIT RAND() RETURN i', 'FOR i IN [1] LIMIT true RETURN i', 'RETURN 1e999', 'RETURN 1..1e9'],
  1511: [
    'FOR a, a IN OUTBOUND "v/a" e RETURN a',
    'LET [a, {a}] = [] RETURN a',
    'LET a = 1 FOR i IN [] COLLECT a = i RETURN a',
  ],
  1512: ['FOR i IN [] COLLECT a = i INTO g = a RETURN g'],
  1541: ['FOR i IN [] COLLECT AGGREGATE a = SUM() RETURN a', 'RETURN false AND ABS()'],
  1563: ['FOR i IN null RETURN i', 'FOR a IN [{}] FOR i IN a RETURN i'],
  1568: ['LET a = v RETURN 1', 'RETURN FIRST(v)', 'RETURN DOCUMENT("v", v)', 'FOR i IN [v] RETURN i'],
  1575: [
    'INSERT {} INTO v OPTIONS {waitForSync: RAND() > 0}',
    'FOR i IN [] WINDOW {preceding: i} AGGREGATE a = SUM(i) RETURN a',
  ],
  1579: [
    'REMOVE "a" IN v RETURN LENGTH(v)',
    'LET a = false ? (REMOVE "a" IN v) : 0 FOR d IN v RETURN d',
    'INSERT {} INTO v UPSERT {} INSERT {} UPDATE {} IN v',
    'FOR d IN e REMOVE d IN e FOR a IN OUTBOUND SHORTEST_PATH "v/a" TO "v/b" e RETURN a',
  ],
  1582: ['RETURN my::own(1)'],
  10: [
    'FOR i IN [] WINDOW {} AGGREGATE a = SUM(i) RETURN a',
    'FOR i IN [] WINDOW {preceding: -1} AGGREGATE a = SUM(i) RETURN a',
    'FOR i IN [] WINDOW i WITH {preceding: 1, following: "P1D"} AGGREGATE a = SUM(i) RETURN a',
    'FOR a IN OUTBOUND "v/a" e OPTIONS {vertexCollections: [1]} RETURN a',
  ],
};

describe.each(Object.entries(REFUSALS))('error %s', (errorNum, queries) => {
  test.each(queries)('%s', async (text) => {
    expect(await db.refusal(text)).toBe(Number(errorNum));
  });
});

test.each([
  ['RETURN @a', {}, 1551],
  ['RETURN @constructor', {}, 1551],
  ['RETURN 1 /* @a */', { a: 1 }, 1552],
  ['FOR d IN @@c RETURN d', { '@c': ['v'] }, 1553],
  ['RETURN {}.@a', { a: ['x', 1] }, 1553],
  ['FOR d IN @c RETURN d', { c: 'v' }, 1563],
  ['RETURN @@c', { '@c': 'v' }, 1568],
  ['UPSERT @a INSERT {} UPDATE {} IN v', { a: 'text' }, 1501],
  ['INSERT {} INTO v OPTIONS {overwriteMode: @m} RETURN OLD', { m: 'update' }, 1203],
])('%s with %j is error %d', async (text, bindVars, errorNum) => {
  expect(await db.refusal(text, bindVars)).toBe(errorNum);
});

test('a syntax error says where it is', async () => {
  await expect(db.rows('FOR d IN v\n  FILTER d.a = 1 RETURN d')).rejects.toThrow(
    "AQL: syntax error, unexpected '=' near '= 1 RETURN d' at position 2:14 (while parsing)",
  );
});

describe("the server's limits", () => {
  const chain = (length) => `FOR i IN [1] RETURN ${repeat(length, () => 'i', ' OR ')}`;

  test('expressions have at most 500 levels', async () => {
    expect(await db.rows(chain(490))).toEqual([1]);
    expect(await db.refusal(chain(501))).toBe(1524);
    expect(await db.refusal(chain(100_000))).toBe(1524);
  });

  test.each(['(', '[', '{a:', '!', 'ABS(', '(RETURN ', 'a[', '1 ? 1 : '])('endless nesting of %s', async (opening) => {
    expect(await db.refusal(`RETURN ${opening.repeat(50_000)}`)).toBe(1524);
  });

  test('a plan has at most 4000 nodes', async () => {
    const lets = (count) => `FOR a0 IN [0] ${repeat(count, (at) => `LET a${at + 1} = a${at} + 1`)} RETURN a${count}`;
    expect(await db.rows(lets(3900))).toEqual([3900]);
    expect(await db.refusal(lets(4000))).toBe(1524);
  });

  test('at most 1000 variables are needed at once', async () => {
    const text = `FOR i IN [1] ${repeat(1001, (at) => `LET a${at} = i`)} RETURN [${repeat(1001, (at) => `a${at}`, ',')}]`;
    expect(await db.refusal(text)).toBe(32);
  });

  test('a query uses at most 2048 collections', async () => {
    const crowded = await openDatabase();
    for (let at = 0; at < 2049; at++) crowded.database.createCollection({ name: `c${at}` });
    expect(await crowded.refusal(`WITH ${repeat(2049, (at) => `c${at}`)} RETURN 1`)).toBe(1522);
  });
});

test.each([
  ['LET v = [1] FOR i IN v RETURN i', [1]],
  ['RETURN [(FOR i IN [1] RETURN i), (FOR i IN [2] RETURN i)]', [[[1], [2]]]],
  ['LET n = 1 + 1 FOR i IN 1..5 LIMIT n, LENGTH(1..2) RETURN i', [3, 4]],
  ['FOR options IN [{to: 1, count: 2}] LET search = options.to, at = options.count RETURN search + at', [3]],
  ['for i in [1] return LENGTH(v) + count(v)', [4]],
])('%s is accepted', async (text, rows) => {
  expect(await db.rows(text)).toEqual(rows);
});
