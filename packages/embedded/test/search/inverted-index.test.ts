import { refusal, useSearch } from './support';

const { api, collection, index, query, insert, access } = useSearch();

const DEFINITION = {
  type: 'inverted',
  name: 'words',
  commitIntervalMsec: 600_000,
  fields: ['n', 'tags[*].name', { name: 't', analyzer: 'text_en' }, { name: 'parts', nested: ['size'] }],
};

const loop = (options = '') => `FOR d IN docs OPTIONS { indexHint: "words", forceIndexHint: true ${options} }`;
const keys = async (rest, options?) => (await query(`${loop(options)} ${rest} SORT d._key RETURN d._key`)).join(' ');

beforeEach(async () => {
  await collection('docs', {
    a: { n: 1, t: 'tall ships', tags: [{ name: 'x' }], parts: [{ size: 3 }], other: 1 },
    b: { n: 2, t: 'tall ship', other: 2 },
    c: {},
  });
  await index('docs', DEFINITION);
});

test.each([
  ['FILTER PHRASE(d.t, "tall ship")', 'a b'],
  ['FILTER d.t == "ship" AND d.other == 2', 'b'],
  ['LET double = d.other * 2 FILTER double == 2 AND STARTS_WITH(d.t, "sh")', 'a'],
  ['FILTER d.n < 2', 'a'],
  ['FILTER d.n == null', 'c'],
  ['FILTER d.n != null', 'a b'],
  ['FILTER ["x"] ALL IN d.tags[*].name', 'a'],
  ['FILTER d.parts[? FILTER CURRENT.size > 2]', 'a'],
])('%s', async (rest, expected) => {
  expect(await keys(rest)).toBe(expected);
});

test('it is only used if hinted, and a forced hint has to be of use', async () => {
  expect(await access(`${loop()} FILTER d.n == 1 RETURN d`)).toBe('IndexNode inverted');
  expect(await access('FOR d IN docs FILTER d.n == 1 RETURN d')).toBe('EnumerateCollectionNode');
  expect(await refusal(keys('FILTER d.other == 1'))).toBe(1577);
  expect(await refusal(keys('FILTER d.n == 1 OR d.other == 1'))).toBe(1577);
  expect(await refusal(keys('FILTER "x" IN d.tags[*].name'))).toBe(1577);
});

test('it lags behind writes', async () => {
  await insert('docs', [{ _key: 'e', n: 1 }]);
  expect([await keys('FILTER d.n == 1'), await keys('FILTER d.n == 1', ', waitForSync: true')]).toEqual(['a', 'a e']);
});

test('an array or object in a plain field fails the write', async () => {
  expect([await refusal(insert('docs', [{ n: [1] }])), await refusal(insert('docs', [{ n: {} }]))]).toEqual([9, 9]);
  expect(await query('RETURN LENGTH(docs)')).toEqual([3]);
});

test('its own description defines the same index', async () => {
  const { body } = await api.get('index/docs/words');
  expect(body).toMatchObject({
    analyzer: 'identity',
    sparse: true,
    fields: [{ name: 'n' }, {}, DEFINITION.fields[2], {}],
  });
  expect((await api.post('index?collection=docs', body)).status).toBe(200);
});

test.each([
  [[]],
  [['u', 'u']],
  [['u', 'u[*]']],
  [[{ name: 'u', analyzer: 'missing' }]],
  [[{ name: 'u', features: ['offset'] }]],
])('the fields %j are refused', async (fields) => {
  expect(await refusal(index('docs', { type: 'inverted', fields }))).toBe(10);
});
