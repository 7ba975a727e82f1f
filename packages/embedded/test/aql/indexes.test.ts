import fc from 'fast-check';
import { openDatabase } from './support';

describe('the planner', () => {
  let db;
  beforeAll(async () => {
    const c = Array.from({ length: 100 }, (_, n) => ({
      _key: `k${n}`,
      a: n % 10,
      b: n,
      s: n < 5 ? n : null,
      tags: [`t${n}`],
      items: [{ id: n }],
    }));
    db = await openDatabase({ c, e: c.map(({ b }) => ({ _from: `c/k${b}`, _to: `c/k${(b + 1) % 100}` })) });
    await db.index('c', { name: 'ab', fields: ['a', 'b'] });
    await db.index('c', { name: 'b', fields: ['b'], unique: true });
    await db.index('c', { name: 's', fields: ['s'], sparse: true });
    await db.index('c', { name: 'tags', fields: ['tags[*]'] });
    await db.index('c', { name: 'items', fields: ['items[*].id'] });
  });

  async function planned(text, options?) {
    const { nodes } = (await db.explain(text, {}, options)).plan;
    const { stats } = await db.run(text, {}, options);
    const indexes = nodes.flatMap((node) => (node.type === 'IndexNode' ? node.indexes.map(({ name }) => name) : []));
    const sorts = nodes.some(({ type }) => type === 'SortNode');
    return [[...indexes, ...(sorts ? ['sort'] : [])].join(' '), stats.scannedFull + stats.scannedIndex];
  }

  test.each([
    ['FILTER d._key == "k1"', 'primary', 1],
    ['FILTER d._id IN ["c/k1", "c/k1", "e/k2", 3]', 'primary', 1],
    ['FILTER 3 == d["a"]', 'ab', 10],
    ['FILTER d.a == 3 FILTER d.b > 50', 'ab', 5],
    ['FILTER d.a == 3 AND d.b == 13', 'b', 1],
    ['FILTER d.b >= 10 AND d.b > 10 AND d.b <= 12', 'b', 2],
    ['FILTER d.b IN 5..3', 'b', 3],
    ['FILTER IN_RANGE(d.b, 1, 3, true, false)', 'b', 2],
    ['LET x = d.b FILTER x < 2', 'b', 2],
    ['FILTER d.b == 3 OR d.a == 3', 'b ab', 10],
    ['FILTER d.b == 3 OR d.other == 3', '', 100],
    ['FILTER ABS(d.b) == 3', '', 100],
    ['LIMIT 50 FILTER d.b == 3', '', 50],
    ['FILTER d.s == 3', 's', 1],
    ['FILTER d.s < 3', '', 100],
    ['FILTER d.s > null AND d.s < 3', 's', 3],
    ['FILTER d.s != null SORT d.s', 's', 5],
    ['SORT d.s', 'sort', 100],
    ['FILTER "t1" IN d.tags', 'tags', 1],
    ['FILTER d.tags[*] ANY == "t1"', 'tags', 1],
    ['FILTER 1 IN d.items[*].id', 'items', 1],
    ['FILTER d.tags == ["t1"]', '', 100],
    ['SORT d.b DESC LIMIT 2', 'b', 2],
    ['SORT d._key LIMIT 2', 'primary', 2],
    ['FILTER d.a == 3 SORT d.b DESC LIMIT 2', 'ab', 2],
    ['FILTER d.a IN [4, 3] SORT d.a, d.b LIMIT 2', 'ab', 2],
    ['FILTER d.a IN [4, 3] SORT d.b', 'ab sort', 20],
    ['SORT d.a, d.b DESC', 'sort', 100],
    ['FILTER d.a >= 3 AND (d.a > 3 OR d.b > 83) SORT d.a, d.b LIMIT 2', 'ab', 11],
    ['OPTIONS {indexHint: ["missing", "ab"]} FILTER d.a == 3 AND d.b == 13', 'ab', 1],
    ['OPTIONS {indexHint: "s"} FILTER d.b == 1', 'b', 1],
    ['OPTIONS {disableIndex: true} FILTER d.b == 1', '', 100],
    ['FOR x IN e FOR t IN c FILTER d.b == 1 AND x._from == d._id AND t._id == x._to', 'b edge primary', 3],
    ['FILTER d.b == 1 FOR x IN e FILTER x._from IN [d._id] OR x._to IN [d._id]', 'b edge edge', 3],
  ])('%s', async (clauses, indexes, scanned) => {
    expect(await planned(`FOR d IN c ${clauses} RETURN d`)).toEqual([indexes, scanned]);
  });

  test('UPSERT looks its document up in an index', async () => {
    expect(await planned('UPSERT {b: 7} INSERT {} UPDATE {} IN c')).toEqual(['b', 1]);
  });

  test('an inner loop cannot do the sort', async () => {
    const text = 'FOR a IN [2, 1] FOR d IN c FILTER d.a == a SORT d.b LIMIT 2 RETURN d.b';
    expect(await db.rows(text)).toEqual([1, 2]);
  });

  test('optimizer rules can be switched off and on', async () => {
    const text = 'FOR d IN c FILTER d.b < 3 SORT d.b RETURN d';
    expect(await planned(text, { optimizerRules: ['-all'] })).toEqual(['sort', 100]);
    expect(await planned(text, { optimizerRules: ['-all', '+use-indexes'] })).toEqual(['b sort', 3]);
  });

  test('a forced hint must be usable', async () => {
    const text = 'FOR d IN c OPTIONS {indexHint: "s", forceIndexHint: true} FILTER d.b == 1 RETURN d';
    expect(await db.refusal(text)).toBe(1577);
  });
});

describe('queries give the same rows with and without indexes', () => {
  const scalar = fc.constantFrom(null, false, 0, 1, 2, 'a', 'B', 'k3', 'c/k3');
  const value = fc.oneof({ weight: 8, arbitrary: scalar }, { weight: 1, arbitrary: fc.constantFrom([], [1], {}) });
  const item = fc.record({ p: scalar, q: scalar }, { requiredKeys: [] });
  const document = fc.record(
    {
      a: value,
      b: value,
      o: item,
      tags: fc.oneof(fc.array(scalar, { maxLength: 3 }), scalar),
      items: fc.array(item, { maxLength: 3 }),
    },
    { requiredKeys: [] },
  );
  const FIELDS = [
    ['a'],
    ['b'],
    ['a', 'b'],
    ['b', '_key'],
    ['o.p', 'a'],
    ['tags[*]'],
    ['a', 'tags[*]'],
    ['tags[*]', 'b'],
    ['items[*].p'],
    ['items[*].p', 'items[*].q'],
  ];
  const index = fc.record({ fields: fc.constantFrom(...FIELDS), sparse: fc.boolean() });

  const attribute = fc.constantFrom('d.a', 'd.a', 'd.b', 'd.o.p', 'd._key', 'd._id', 'alias');
  const operand = fc.oneof(
    value.map((constant) => JSON.stringify(constant)),
    fc.constantFrom('outer', 'd.b'),
  );
  const operator = fc.constantFrom('==', '==', '!=', '<', '<=', '>', '>=');
  const joined = (...parts) =>
    fc
      .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
      .map((texts) => texts.join(' '));
  const list = fc.constantFrom('d.tags', 'd.tags[*]', 'd.items[*].p', 'd.items[*].q');
  const simple = fc.oneof(
    joined(attribute, operator, operand),
    joined(operand, operator, attribute),
    joined(
      attribute,
      'IN',
      fc.oneof(
        fc.array(operand, { maxLength: 3 }).map((items) => `[${items}]`),
        operand,
        fc.constant('2..0'),
      ),
    ),
    joined(operand, 'IN', list),
    joined(list, 'ANY ==', operand),
  );
  const { condition } = fc.letrec((tie) => ({
    condition: fc.oneof(
      { maxDepth: 3 },
      simple,
      joined('(', tie('condition'), fc.constantFrom('AND', 'AND', 'OR'), tie('condition'), ')'),
    ),
  }));
  const query = fc.record({
    filters: fc.array(condition, { maxLength: 2 }),
    keys: fc.array(fc.tuple(attribute, fc.constantFrom('ASC', 'DESC')), { maxLength: 2 }),
    outer: scalar,
  });

  test('on random documents, indexes and conditions', async () => {
    let indexed = 0;
    const property = fc.asyncProperty(
      fc.array(document, { minLength: 30, maxLength: 30 }),
      fc.array(index, { minLength: 2, maxLength: 5 }),
      fc.array(query, { minLength: 25, maxLength: 25 }),
      async (documents, indexes, queries) => {
        const db = await openDatabase({
          c: documents.map((body, at) => ({ ...body, _key: `${'kK'[at % 2]}${at >> 1}` })),
        });
        for (const definition of indexes) await db.index('c', definition);
        for (const { filters, keys, outer } of queries) {
          const text = `LET outer = NOOPT(@outer) FOR d IN c LET alias = d.a
            ${filters.map((filter) => `FILTER ${filter}`).join(' ')}
            ${keys.length > 0 ? `SORT ${keys.map((key) => key.join(' '))}` : ''}
            RETURN {key: d._key, order: [${keys.map(([key]) => key)}]}`;
          const fast = await db.run(text, { outer });
          const plain = await db.run(text, { outer }, { optimizerRules: ['-all'] });
          const outcome = ({ rows }) => ({
            text,
            keys: rows.map(({ key }) => key).sort(),
            order: rows.map(({ order }) => order),
          });
          expect(outcome(fast)).toEqual(outcome(plain));
          expect(plain.stats.scannedIndex).toBe(0);
          if (fast.stats.scannedFull === 0) indexed++;
        }
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 80, endOnFailure: true });
    expect(indexed).toBeGreaterThan(500);
  });
});
