import { openDatabase } from './support';

let db;
beforeAll(async () => (db = await openDatabase()));

test.each([
  ['1 + 2 * 3 - 4 / 2 % 3', 5],
  ['-2 + 3..2 * 2', [1, 2, 3, 4]],
  ['NOT 1 == 2', false],
  ['1 < 2 IN [true] == true', true],
  ['[1] ALL IN [1] == true', true],
  ['true == "a" NOT LIKE "b"', true],
  ['false OR true AND null', null],
  ['0 ? 1 : 0 ? 2 : 3', 3],
  ['[5 ?: 1, "" ? : 1]', [5, 1]],
  ['[[] && 1, {} && 2, "" || 3, 0 AND 4]', [1, 2, 3, 0]],
  ['[null < false, true < 0, 9 < "", "z" < [], [1] < {}, {} == {a: null}]', Array(6).fill(true)],
  ['["a" < "B", "A" < "a", "\\u00e9" == "e\\u0301"]', [true, true, false]],
  ['[1 + "2", null + 1, "x" * 2, [3] * 2, {} - 1, -"4", +true, 1e308 * 10]', [3, 1, 0, 6, -1, -4, 1, null]],
  [
    '[1 IN null, 1 NOT IN null, 2 NOT IN [1], 2 IN 3..1, 2.5 IN 1..3, "2" IN 1..3]',
    [false, false, true, true, false, false],
  ],
  ['[{} IN [1, 2, 3, 4, 5, 6, 7, {a: null}], "1" IN [1, 2, 3, 4, 5, 6, 7, 8]]', [true, false]],
  ['5e9 IN 1..1e12', true],
  [
    '[3..1, 1.9..2.9]',
    [
      [3, 2, 1],
      [1, 2],
    ],
  ],
  [
    '["a\\nb" LIKE "a_b", "ab" LIKE "A%", "ab" =~ "b", "ab" !~ "^b", LIKE("A", "a", true)]',
    [true, false, true, true, true],
  ],
  ['[[] ALL == 1, [] ANY == 1, [] NONE == 1, null ALL == 1, [1, 2] ALL NOT IN [3]]', [true, false, true, false, true]],
  ['[[1, 2, 3] AT LEAST (2) > 1, [1, 2, 3] at least (3) > 1]', [true, false]],
  ['[[1, 2][-1], [1, 2][5], [1, 2]["1"], [1, 2][1.7], {"1": 2}[1], [1].length]', [2, null, 2, 2, 2, null]],
  ['[{a: [1, 2]}, {a: [3]}][*].a[0]', [1, 3]],
  ['([{a: [1, 2]}, {a: [3]}][*].a)[0]', [1, 2]],
  ['[{a: [{b: 1}]}, {a: 2}][*].a[*].b', [[1], []]],
  ['[{a: [1, 2]}, {a: [3]}][*].a[**]', [1, 2, 3]],
  ['[[1, [2]], 3][***]', [1, 2, 3]],
  ['(1..9)[* FILTER CURRENT % 2 LIMIT 1, 2 RETURN {n: CURRENT}].n', [3, 5]],
  ['[[1, 2], [3]][* RETURN CURRENT[* RETURN CURRENT * 2]]', [[2, 4], [6]]],
  ['[[][?], [0][?], (null)[?]]', [false, true, false]],
  ['[1, 2, 3][? 2 FILTER CURRENT > 1]', true],
  ['[1, 2, 3][? 0..1 FILTER CURRENT > 1]', false],
  ['[[1][? ALL FILTER CURRENT], [1][? NONE FILTER CURRENT], [1][? AT LEAST (1) FILTER CURRENT]]', [true, false, true]],
  ['{a: 1, a: 2, ["b" || 0]: 3, [1]: 4, limit: 5, `for`: 6,}', { a: 1, b: 3, 1: 4, limit: 5, for: 6 }],
  ["[0x1F, 0b11, .5, 1e2, 'it\\'s', \"\\ud83d\\ude00\"] // done", [31, 3, 0.5, 100, "it's", '😀']],
  ['{}.constructor', null],
])('%s', async (expression, expected) => {
  expect(await db.rows(`RETURN ${expression}`)).toEqual([expected]);
});

test('operators give the same for row values as for constants', async () => {
  const text = 'FOR x IN [3] RETURN [x + 1, -x, x..4, x ? "y" : "n", x > 2 AND x, [x][0], {x}["x"], {[x]: 1}]';
  expect(await db.rows(text)).toEqual([[4, -3, [3, 4], 'y', 3, 3, 3, { 3: 1 }]]);
});

test('__proto__ is an ordinary attribute', async () => {
  const [row] = await db.rows('FOR x IN [1] LET o = {"__proto__": {a: x}} RETURN [o, o.a, o.__proto__.a]');
  expect(JSON.stringify(row)).toBe('[{"__proto__":{"a":1}},null,1]');
});

test('destructuring takes arrays and objects apart, and gives null for the wrong shape', async () => {
  const text = `LET [, a, [b]] = [1, 2, [3]], {c, d: {e: f}, "g h": [i]} = {c: 4, d: {e: 5}, "g h": {"0": 6}}
    FOR [j, {k}] IN [[7, {k: 8}]] RETURN [a, b, c, f, i, j, k]`;
  expect(await db.rows(text)).toEqual([[2, 3, 4, 5, null, 7, 8]]);
});

test('a quoted variable name may hold any character after its first letter', async () => {
  expect(await db.rows('LET `a+b` = 1 RETURN ´a+b´')).toEqual([1]);
});

describe('bind parameters', () => {
  test('a string is one attribute name and an array is a path', async () => {
    const bindVars = { d: { 'a.b': 1, a: { b: 2 } }, name: 'a.b', path: ['a', 'b'] };
    expect(await db.rows('FOR d IN [@d] RETURN [d.@name, d.@path, {@name: 3}]', bindVars)).toEqual([
      [1, 2, { 'a.b': 3 }],
    ]);
  });

  test.each([
    ['desc', [2, 1]],
    [false, [2, 1]],
    ['ASC', [1, 2]],
    ['dsec', [1, 2]],
  ])('the sort direction %j', async (direction, expected) => {
    expect(await db.rows('FOR i IN 1..2 SORT i @direction RETURN i', { direction })).toEqual(expected);
  });
});

describe('subqueries', () => {
  test('give arrays, and see the variables around them', async () => {
    const text = 'FOR i IN 1..2 RETURN [(RETURN i), SUM(FOR j IN 1..i RETURN j), (FOR j IN [] RETURN j)]';
    expect(await db.rows(text)).toEqual([
      [[1], 1, []],
      [[2], 3, []],
    ]);
  });

  test.each([
    'x ? (RETURN FAIL()) : 0',
    '!x ? 0 : (RETURN FAIL())',
    'x AND (RETURN FAIL())',
    '(!x OR (RETURN FAIL())) ? 0 : 1',
    'x ? (FAIL() ? (RETURN 1) : 2) : 0',
    'x AND (FOR i IN [] COLLECT WITH COUNT INTO n RETURN FAIL())',
  ])('do not run in the untaken branch of %s', async (expression) => {
    expect(await db.rows(`FOR x IN [0] RETURN ${expression}`)).toEqual([0]);
  });

  test('see a condition that is evaluated once', async () => {
    const rows = await db.rows('FOR i IN 1..200 RETURN DISTINCT RAND() < 0.5 ? (RETURN 1) : (RETURN 1)');
    expect(rows).toEqual([[1]]);
  });
});

describe('warnings', () => {
  test.each([
    ['RETURN 1 / 0', [1562]],
    ['FOR i IN 0..1 RETURN 1 % i', [1562]],
    ['RETURN "a" =~ "("', [1543]],
    ['RETURN [1] AT LEAST (-1) == 2', [1542]],
    ['FOR i IN [1] COLLECT k = i OPTIONS {metod: "hash"} RETURN k', [1539]],
    ['FOR i IN [0] LET unused = 1 / i RETURN i', []],
  ])('%s', async (text, codes) => {
    expect(await db.warnings(text)).toEqual(codes);
  });

  test('are limited in number, or made errors', async () => {
    const text = 'FOR i IN 1..20 RETURN i / 0';
    expect((await db.run(text)).warnings).toHaveLength(10);
    expect((await db.run(text, {}, { maxWarningCount: 3 })).warnings).toHaveLength(3);
    expect(await db.refusal(text, {}, { failOnWarning: true })).toBe(1562);
  });
});

test('IN gives the same answers once a long list has become a set', async () => {
  const text = `FOR last IN [{a: null}, "1"] LET list = APPEND(1..8, [last])
    RETURN (FOR x IN [1, {}, "1", 9] RETURN x IN list)`;
  expect(await db.rows(text)).toEqual([
    [true, true, false, false],
    [true, false, true, false],
  ]);
});
