import { openDatabase } from './support';

let db;
beforeAll(async () => (db = await openDatabase()));

describe('SORT and LIMIT', () => {
  test.each([
    ['FOR x IN ["b", 1, null, "A", [], "a"] SORT x RETURN x', [null, 1, 'A', 'a', 'b', []]],
    [
      'FOR i IN 1..4 LET odd = i % 2 SORT odd DESC, i DESC RETURN [odd, i]',
      [
        [1, 3],
        [1, 1],
        [0, 4],
        [0, 2],
      ],
    ],
    ['FOR i IN 1..1000 SORT i % 100 DESC, i LIMIT 9, 3 RETURN i', [999, 98, 198]],
    ['FOR i IN 1..5 LIMIT 3, null RETURN i', [4, 5]],
    ['FOR i IN 1..5 LIMIT 3 FILTER i > 1 RETURN i', [2, 3]],
    ['FOR i IN 1..5 SORT i LIMIT 0 RETURN i', []],
    ['FOR i IN 1..2 RETURN (FOR j IN 1..3 SORT j DESC LIMIT 1 RETURN [i, j])', [[[1, 3]], [[2, 3]]]],
    [
      'FOR i IN 1..2 RETURN (FOR x IN [2, {}, 2, {a: null}, 1] RETURN DISTINCT x)',
      [
        [2, {}, 1],
        [2, {}, 1],
      ],
    ],
  ])('%s', async (text, rows) => {
    expect(await db.rows(text)).toEqual(rows);
  });
});

describe('COLLECT', () => {
  test.each([
    [
      'FOR x IN [3, 1, 3, null] COLLECT k = x WITH COUNT INTO n RETURN [k, n]',
      [
        [null, 1],
        [1, 1],
        [3, 2],
      ],
    ],
    ['FOR i IN 1..4 COLLECT a = i % 2, b = i > 2 INTO g = i RETURN g', [[2], [4], [1], [3]]],
    ['LET top = RAND() FOR i IN [1] LET j = i + 1 COLLECT k = i INTO g RETURN g', [[{ i: 1, j: 2 }]]],
    ['FOR o IN [0] RETURN (FOR i IN [1] COLLECT k = i INTO g RETURN [o, g])', [[[0, [{ i: 1 }]]]]],
    ['FOR i IN [1] LET j = 2 COLLECT k = i INTO g KEEP j RETURN g', [[{ j: 2 }]]],
    ['FOR i IN 1..2 COLLECT AGGREGATE s = SUM(i) INTO g = i RETURN [s, g]', [[3, [1, 2]]]],
    ['FOR i IN 1..4 COLLECT i = i % 2 COLLECT WITH COUNT INTO n RETURN n', [2]],
    ['FOR i IN [] COLLECT k = i RETURN k', []],
    ['LET a = NOOPT(7) FOR i IN 1..3 LIMIT 0 COLLECT WITH COUNT INTO n RETURN [a, n]', [[7, 0]]],
    ['FOR o IN [0] RETURN (LET a = o + 1 FOR i IN [1] FILTER o COLLECT WITH COUNT INTO n RETURN [a, n])', [[[1, 0]]]],
  ])('%s', async (text, rows) => {
    expect(await db.rows(text)).toEqual(rows);
  });

  test.each([
    ['COUNT', 5, 0, 2],
    ['MIN', 1, null, 1],
    ['MAX', 7, null, 'a'],
    ['SUM', 16, null, null],
    ['AVG', 4, null, null],
    ['VARIANCE', 5, null, null],
    ['VARIANCE_SAMPLE', 20 / 3, null, null],
    ['STDDEV_POPULATION', Math.sqrt(5), null, null],
    ['STDDEV_SAMPLE', Math.sqrt(20 / 3), null, null],
    ['UNIQUE', [3, 1, null, 5, 7], [], [1, 'a']],
    ['SORTED_UNIQUE', [null, 1, 3, 5, 7], [], [1, 'a']],
    ['COUNT_DISTINCT', 5, 0, 2],
    ['BIT_AND', 1, null, null],
    ['BIT_OR', 7, null, null],
    ['BIT_XOR', 0, null, null],
    ['PUSH', [3, 1, null, 5, 7], [], [1, 'a']],
  ])('%s over numbers and a null, over nothing, and over a string', async (name, ...expected) => {
    const text = `FOR list IN [[3, 1, null, 5, 7], [], [1, "a"]]
      RETURN FIRST(FOR x IN list COLLECT AGGREGATE a = ${name}(x) RETURN a)`;
    expect(await db.rows(text)).toEqual(expected);
  });

  test('a constant argument is aggregated, not passed to the function of that name', async () => {
    const text = 'FOR i IN 1..3 COLLECT AGGREGATE a = SUM(2), b = COUNT(), c = LENGTH("text") RETURN [a, b, c]';
    expect(await db.rows(text)).toEqual([[6, 3, 3]]);
  });
});

describe('WINDOW', () => {
  test.each([
    [
      '1..4',
      '{preceding: 1, following: 1}',
      [
        [1, 2],
        [1, 2, 3],
        [2, 3, 4],
        [3, 4],
      ],
    ],
    ['1..3', '{preceding: "unbounded"}', [[1], [1, 2], [1, 2, 3]]],
    ['1..3', '{following: "unbounded"}', [[1, 2, 3], [2, 3], [3]]],
    ['[9, 1, 3, 3]', 'x WITH {preceding: 2}', [[1], [1, 3, 3], [1, 3, 3], [9]]],
    ['[0, 60000, 120001]', 'x WITH {preceding: "PT1M"}', [[0], [0, 60000], [120001]]],
    ['[1, {}]', 'x WITH {following: 1}', [[1], null]],
  ])('over %s with %s', async (list, frame, rows) => {
    expect(await db.rows(`FOR x IN ${list} WINDOW ${frame} AGGREGATE all_ = PUSH(x) RETURN all_`)).toEqual(rows);
  });

  test('keeps the variables before it, through a second window', async () => {
    const text = `FOR x IN 1..3 WINDOW {following: 1} AGGREGATE a = MAX(x)
      WINDOW {preceding: "unbounded"} AGGREGATE b = SUM(a) RETURN [x, a, b]`;
    expect(await db.rows(text)).toEqual([
      [1, 2, 2],
      [2, 3, 5],
      [3, 3, 8],
    ]);
  });
});
