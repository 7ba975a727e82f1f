import { refusal, useSearch } from '../search/support';

const { api, collection, index, query, insert, access } = useSearch();

const POINTS = { a: { v: [1, 0], n: 1 }, b: { v: [3, 1], n: 2 }, c: { v: [-20, 40], n: 3 }, d: { v: [-21, 44], n: 4 } };

const define = (metric, params = {}, more = {}) =>
  index('docs', {
    type: 'vector',
    name: metric,
    fields: ['v'],
    params: { metric, dimension: 2, nLists: 1, ...params },
    ...more,
  });
const NEAREST = 'FOR d IN docs SORT APPROX_NEAR_L2(d.v, [0, 0]) LIMIT 9 RETURN d._key';

describe('with documents', () => {
  beforeEach(() => collection('docs', POINTS));

  test.each([
    [
      'l2',
      'L2',
      'ASC',
      [
        ['a', 1],
        ['b', Math.SQRT2],
      ],
    ],
    [
      'cosine',
      'COSINE',
      'DESC',
      [
        ['a', 1],
        ['b', 3 / Math.sqrt(10)],
      ],
    ],
    [
      'innerProduct',
      'INNER_PRODUCT',
      'DESC',
      [
        ['b', 6],
        ['a', 2],
      ],
    ],
  ])('the metric %s', async (metric, name, order, expected) => {
    await define(metric);
    const text = `FOR d IN docs LET m = APPROX_NEAR_${name}([2, 0], d.v) SORT m ${order} LIMIT 2 RETURN [d._key, m]`;
    expect(await query(text)).toEqual(expected.map(([key, measure]) => [key, expect.closeTo(Number(measure), 6)]));
    expect(await access(text)).toBe('EnumerateNearVectorNode vector');
  });

  test('only the probed lists are searched', async () => {
    await define('l2', { nLists: 2 });
    expect(await query(NEAREST)).toEqual(['a', 'b']);
    expect(await query(NEAREST.replace('[0, 0]', '[0, 0], { nProbe: 2 }'))).toEqual(['a', 'b', 'c', 'd']);
  });

  test('one filter may come first, and the vector may come from an outer query', async () => {
    await define('l2');
    const inner =
      'FOR d IN docs FILTER d._key != o._key AND d.n > 0 SORT APPROX_NEAR_L2(d.v, o.v) LIMIT 1 RETURN d._key';
    expect(await query(`FOR o IN docs SORT o._key RETURN FIRST(${inner})`)).toEqual(['b', 'a', 'd', 'c']);
  });

  test.each([
    'SORT APPROX_NEAR_L2(d.v, [0, 0])',
    'SORT APPROX_NEAR_L2(d.v, [0, 0]) DESC LIMIT 1',
    'SORT APPROX_NEAR_L2(d.v, [0, 0]), d.n LIMIT 1',
    'SORT APPROX_NEAR_COSINE(d.v, [0, 1]) DESC LIMIT 1',
    'SORT APPROX_NEAR_L2(d.w, [0, 0]) LIMIT 1',
    'SORT APPROX_NEAR_L2(d.v, [0, 0, 0]) LIMIT 1',
    'FILTER d.n > 0 FILTER d.n < 9 SORT APPROX_NEAR_L2(d.v, [0, 0]) LIMIT 1',
    'SORT APPROX_NEAR_L2(d.v, [0, 0]) FILTER d.n > 0 LIMIT 1',
    'LET m = APPROX_NEAR_L2(d.v, [0, 0]) FILTER m < 5 SORT m LIMIT 1',
  ])('%s is error 1554', async (clauses) => {
    await define('l2');
    expect(await refusal(query(`FOR d IN docs ${clauses} RETURN d`))).toBe(1554);
  });

  test('it follows writes, and refuses those without a fitting vector', async () => {
    await define('l2');
    await api.patch('document/docs/a', { v: [90, 90] });
    await api.remove('document/docs/c');
    expect(await query(NEAREST)).toEqual(['b', 'd', 'a']);
    const writes = [{}, { v: [1] }, { v: [1, '2'] }].map((document) => refusal(insert('docs', [document])));
    expect(await Promise.all(writes)).toEqual([10, 17, 17]);
  });

  test('a sparse index leaves out documents without a vector', async () => {
    await insert('docs', [{}]);
    expect(await refusal(define('l2'))).toBe(10);
    await define('l2', {}, { sparse: true });
    expect(await query(NEAREST)).toHaveLength(4);
  });

  test('bad parameters are refused', async () => {
    const attempts = [
      define('manhattan'),
      define('l2', { dimension: 0 }),
      define('l2', { nLists: { multiplier: 2 } }),
      define('l2', { factory: 'IVF1,SQ4' }),
    ];
    expect(await Promise.all(attempts.map(refusal))).toEqual([10, 10, 10, 9]);
  });
});

test('an index is unusable until it has enough documents to train on', async () => {
  await collection('docs');
  expect(await refusal(query(NEAREST))).toBe(1554);
  expect(await define('l2', { nLists: 2, defaultNProbe: 2 })).toMatchObject({ code: 201, trainingState: 'unusable' });
  expect(await refusal(query(NEAREST))).toBe(1555);
  await insert('docs', Object.values(POINTS));
  expect((await api.get('index/docs/l2')).body.trainingState).toBe('ready');
  expect(await query(NEAREST)).toHaveLength(4);
});
