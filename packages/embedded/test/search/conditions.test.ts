import fc from 'fast-check';
import { refusal, useSearch } from './support';

const { indexed, keys, query, value, analyzer, collection, view } = useSearch();

describe('values', () => {
  beforeEach(() =>
    indexed(
      {
        a: { n: 5, s: 'apple', tags: ['x', ['y']], deep: { list: [{ v: 1 }, { v: 2 }] } },
        b: { n: 5.5, s: 'Zebra', tags: ['y'], flag: true },
        c: { n: null, s: 'äpfel', flag: false, tags: [] },
        d: { n: '3' },
        e: {},
      },
      { includeAllFields: true, storeValues: 'id' },
    ),
  );

  test.each([
    ['d.tags == "y" AND d["deep"].list.v == 2', 'a'],
    ['d.tags[0] == "x"', ''],
    ['d.n == null', 'c'],
    ['d.n != null', 'a b d e'],
    ['NOT (d.n == 5) AND NOT (d.flag == true)', 'c d e'],
    ['d.n < 6', 'a b'],
    ['5 < d.n', 'b'],
    ['d.n > null', ''],
    ['d.flag > false', 'b'],
    ['d.s < "b"', 'a b'],
    ['d.n IN 4..6', 'a b'],
    ['d.n NOT IN 4..5', 'b c d e'],
    ['d.n IN [5, "3", null]', 'a c d'],
    ['d.n IN []', ''],
    ['IN_RANGE(d.n, 5, 6, false, true)', 'b'],
    ['["x", "y"] ALL IN d.tags', 'a'],
    ['["x", "y"] ANY == d.tags', 'a b'],
    ['["x"] NONE == d.tags', 'b c d e'],
    ['["x", "y", "z"] AT LEAST (1 + 1) == d.tags', 'a'],
    ['[5.2, 9] NONE < d.n', 'a'],
    ['[] ALL == d.n', 'a b c d e'],
    ['MIN_MATCH(d.n == 5, d.tags == "y", d.flag == false, 2)', 'a'],
    ['STARTS_WITH(d.s, ["ap", "Z"])', 'a b'],
    ['STARTS_WITH(d.s, ["ap", "a", "Z"], 2)', 'a'],
    ['d.s LIKE "_p%"', 'a c'],
    ['d.s NOT LIKE "%e%"', 'd e'],
    ['LEVENSHTEIN_MATCH(d.s, "appel", 1)', 'a'],
    ['LEVENSHTEIN_MATCH(d.s, "appel", 1, false)', ''],
    ['LEVENSHTEIN_MATCH(d.s, "appel", 2, true, 1)', 'a'],
    ['LEVENSHTEIN_MATCH(d.s, "bro", 1, true, 64, "Ze")', 'b'],
    ['EXISTS(d.n) AND NOT EXISTS(d.deep)', 'b c d'],
    ['EXISTS(d.tags)', 'a b'],
    ['EXISTS(d.n, "type")', 'a b c'],
    ['EXISTS(d.n, "string") OR EXISTS(d.n, "null")', 'c d'],
    ['EXISTS(d.s, "analyzer", "text_en")', ''],
    ['d._id == "docs/e" OR 1 > 2', 'e'],
  ])('%s', async (condition, expected) => {
    expect(await keys(condition)).toBe(expected);
  });

  test.each([
    ['d.tags == ["x"]', 10],
    ['d.n IN 5', 10],
    ['d.n IN [{}]', 10],
    ['IN_RANGE(d.n, 1, "z", true, true)', 10],
    ['ANALYZER(d.s == "a", "missing")', 10],
    ['LIKE(d.s, "A%", true)', 10],
    ['STARTS_WITH(d.s, 1)', 10],
    ['LEVENSHTEIN_MATCH(d.s, "a", 4)', 10],
    ['LEVENSHTEIN_MATCH(d.s, "a", 5, false)', 10],
    ['EXISTS(d.s, "text")', 10],
    ['PHRASE(d.s, "a", "b", "c", "text_en")', 10],
    ['true OPTIONS { collections: ["_graphs"] }', 10],
    ['LOWER(d.s) == "a"', 9],
    ['d.s == d.n', 9],
    ['d.s =~ "a"', 9],
    ['d.flag', 9],
    ['d.n > RAND()', 9],
    ['"x" IN d.tags', 9],
    ['d.tags[*] == "x"', 9],
    ['BM25(d) > 0', 9],
  ])('%s is error %d', async (condition, errorNum) => {
    expect(await refusal(keys(condition))).toBe(errorNum);
  });

  test('what the index cannot answer fails only when a document is tested', async () => {
    expect(await keys('d.n == 99 AND LOWER(d.s) == "a"')).toBe('');
  });

  test('values and attribute names may come from outer loops', async () => {
    const text = 'FOR p IN [["n", 5], ["s", "Zebra"]] FOR d IN found SEARCH d[p[0]] == p[1] RETURN d._key';
    expect(await query(text)).toEqual(['a', 'b']);
  });
});

describe('text', () => {
  beforeEach(async () => {
    await analyzer('pairs', 'ngram', { min: 2, max: 2, preserveOriginal: false }, ['frequency', 'position']);
    await analyzer('bare', 'text', { locale: 'en', stopwords: [] });
    await indexed(
      { a: { t: 'Old ships sail the cold sea', other: 'x' }, b: { t: ['cold ships', 'sail home'] } },
      { fields: { t: { analyzers: ['text_en', 'pairs', 'bare'] } } },
    );
  });

  test.each([
    ['d.t == "ship"', ''],
    ['d.other == "x"', ''],
    ['EXISTS(d.t)', ''],
    ['ANALYZER(d.t == "ships", "text_en")', ''],
    ['ANALYZER(d.t IN TOKENS("Seas", "text_en"), "text_en")', 'a'],
    ['PHRASE(d.t, "ship sailing", "text_en")', 'a b'],
    ['PHRASE(d.t, "sail ships", "text_en")', ''],
    ['PHRASE(d.t, "ships", "bare")', ''],
    ['ANALYZER(PHRASE(d.t, "old", 3, "cold"), "text_en")', 'a'],
    ['PHRASE(d.t, "old", 1, [], 2, "cold", "text_en")', 'a'],
    ['PHRASE(d.t, "sea", -2, "cold", "text_en")', 'a'],
    ['PHRASE(d.t, [["old", "colds"], "ships", 1, { STARTS_WITH: "ho" }], "text_en")', 'b'],
    ['PHRASE(d.t, [{ WILDCARD: "_old" }, { LEVENSHTEIN_MATCH: ["see", 1] }], "text_en")', 'a'],
    ['PHRASE(d.t, [{ TERMS: ["sail"] }, { IN_RANGE: ["s", "u", true, true] }], "text_en")', 'a'],
    ['PHRASE(d.t, [], "text_en")', ''],
    ['NGRAM_MATCH(d.t, "cold shops", "pairs")', 'b'],
    ['NGRAM_MATCH(d.t, "cold shops", 0.5, "pairs")', 'a b'],
    ['NGRAM_MATCH(d.t, "ships", "bare")', ''],
  ])('%s', async (condition, expected) => {
    expect(await keys(condition)).toBe(expected);
  });

  test('some search functions also work on plain values', async () => {
    const calls =
      'NGRAM_MATCH("abcd", "abcx", 0.6, "pairs"), NGRAM_MATCH("abcd", "abcx", "pairs"), LEVENSHTEIN_MATCH("ab", "ba", 1)';
    expect(await value(`[${calls}, MIN_MATCH(1, 0, "a", 2), BOOST(7, 2), LEVENSHTEIN_MATCH("a", "b", 9)]`)).toEqual([
      true,
      false,
      true,
      true,
      7,
      null,
    ]);
    expect(await refusal(value('PHRASE("a", "a", "text_en")'))).toBe(9);
  });
});

test('with trackListPositions an element is found only by its index', async () => {
  await indexed({ a: { list: ['x', { v: 'y' }] } }, { includeAllFields: true, trackListPositions: true });
  expect([await keys('d.list[1].v == "y"'), await keys('d.list == "x"')]).toEqual(['a', '']);
});

test('attributes with the names of object internals are indexed like any other', async () => {
  await indexed(
    JSON.parse('{"a": {"__proto__": 1}, "b": {}}'),
    JSON.parse('{"fields": {"__proto__": {}, "constructor": {}}}'),
  );
  expect(await keys('d.`__proto__` == 1 OR d.constructor != null AND d.constructor == 1')).toBe('a');
});

describe('nested search', () => {
  const part = (kind, size, more = {}) => ({ kind, size, ...more });
  beforeEach(() =>
    indexed(
      {
        c: { parts: [] },
        d: {},
        a: { parts: [part('wheel', 1), part('door', 9)] },
        b: { parts: [part('wheel', 9, { bolts: [{ steel: true }] }), part('wheel', 8)] },
      },
      { storeValues: 'id', fields: { parts: { nested: { kind: {}, size: {}, bolts: { nested: { steel: {} } } } } } },
    ),
  );

  test.each([
    ['d.parts[? FILTER CURRENT.kind == "wheel" AND CURRENT.size > 5]', 'b'],
    ['d.parts[? 1 FILTER CURRENT.kind == "wheel"]', 'a'],
    ['d.parts[? 2..3 FILTER CURRENT.size > 5]', 'b'],
    ['d.parts[? ALL FILTER CURRENT.kind == "wheel"]', 'b c'],
    ['d.parts[? NONE FILTER CURRENT.kind == "door"]', 'b c'],
    ['d.parts[? AT LEAST (1) FILTER CURRENT.bolts[? FILTER CURRENT.steel == true]]', 'b'],
    ['EXISTS(d.parts, "nested")', 'a b c'],
    ['d.parts.kind == "door"', ''],
  ])('%s', async (condition, expected) => {
    expect(await keys(condition)).toBe(expected);
  });
});

test('on plain numbers a SEARCH finds what a FILTER does', async () => {
  await collection(
    'docs',
    Array.from({ length: 120 }, (_, n) => ({ x: n % 7, y: (n * 13) % 40 })),
  );
  await view('found', { docs: { includeAllFields: true } });
  const { condition } = fc.letrec((tie) => ({
    comparison: fc
      .tuple(fc.constantFrom('d.x', 'd.y'), fc.constantFrom('==', '!=', '<', '<=', '>', '>='), fc.nat(40))
      .map((parts) => parts.join(' ')),
    condition: fc.oneof(
      { maxDepth: 3 },
      tie('comparison'),
      tie('condition').map((inner) => `NOT (${inner})`),
      fc.tuple(tie('condition'), fc.constantFrom('AND', 'OR'), tie('condition')).map((parts) => `(${parts.join(' ')})`),
      fc.tuple(tie('condition'), tie('condition'), tie('condition'), fc.nat(3)).map((parts) => `MIN_MATCH(${parts})`),
    ),
  }));
  const property = fc.asyncProperty(condition, async (text) => {
    expect(await keys(text)).toBe((await query(`FOR d IN docs FILTER ${text} SORT d._key RETURN d._key`)).join(' '));
  });
  await fc.assert(property, { seed: 11, numRuns: 60 });
});
