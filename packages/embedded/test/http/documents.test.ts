import { eventually, outcome, useEngine } from './client';

const api = useEngine();
beforeEach(() => api.post('collection', { name: 'c' }));

test('a document goes through insert, update, replace and removal', async () => {
  const inserted = await api.post('document/c?waitForSync=true', { _key: 'a:1', o: { x: 1 }, gone: 1 });
  expect(inserted.status).toBe(201);
  expect(inserted.headers.get('location')).toBe('/_db/_system/_api/document/c/a%3A1');
  const updated = await api.patch('document/c/a%3A1?keepNull=false&returnNew=true', { o: { y: 2 }, gone: null });
  expect(updated.body._oldRev).toBe(inserted.body._rev);
  expect(updated.body.new).toEqual({ _key: 'a:1', _id: 'c/a:1', _rev: updated.body._rev, o: { x: 1, y: 2 } });
  await api.put('document/c/a:1', { _key: 'ignored', z: 3 });
  expect((await api.remove('document/c/a:1?returnOld=true')).body.old).toMatchObject({ _key: 'a:1', z: 3 });
  expect(await outcome(api.get('document/c/a:1'))).toEqual([404, 1202]);
});

test('revisions are preconditions', async () => {
  const { _rev } = (await api.post('document/c', { _key: 'a' })).body;
  expect((await api.get('document/c/a', undefined, { 'if-none-match': `"${_rev}"` })).status).toBe(304);
  expect((await api.head('document/c/a', undefined, { 'if-match': 'stale' })).status).toBe(412);
  const stale = await api.patch('document/c/a?ignoreRevs=false', { _rev: 'stale', n: 1 });
  expect(stale).toMatchObject({ status: 412, body: { errorNum: 1200, _rev } });
  expect((await api.patch('document/c/a', { _rev: 'stale', n: 1 })).status).toBe(202);
});

test.each([
  ['overwriteMode=ignore', { a: 1 }],
  ['overwriteMode=update', { a: 1, b: 2 }],
  ['overwriteMode=replace', { b: 2 }],
  ['overwrite=true', { b: 2 }],
])('an insert with %s leaves %j', async (option, expected) => {
  await api.post('document/c', { _key: 'k', a: 1 });
  expect((await api.post(`document/c?${option}`, { _key: 'k', b: 2 })).status).toBe(202);
  const { _key, _id, _rev, ...attributes } = (await api.get('document/c/k')).body;
  expect(attributes).toEqual(expected);
});

test('the items of an array fail one by one', async () => {
  const { status, body, headers } = await api.post('document/c', [{ _key: 'a' }, { _key: 'a' }, 5, { _key: 'b' }]);
  expect([status, ...body.map((item) => item.errorNum ?? item._key)]).toEqual([202, 'a', 1210, 1227, 'b']);
  expect(JSON.parse(headers.get('x-arango-error-codes'))).toEqual({ 1210: 1, 1227: 1 });
  expect((await api.patch('document/c?silent=true', [{ _key: 'a', n: 1 }, {}])).body).toMatchObject([
    { errorNum: 1205 },
  ]);
  const read = await api.put('document/c?onlyget=true', ['c/a', { _key: 'z' }]);
  expect(read.body).toMatchObject([{ n: 1 }, { errorNum: 1202 }]);
});

test('an edge needs well-formed ends, also after an update', async () => {
  await api.post('collection', { name: 'e', type: 3 });
  expect(await outcome(api.post('document/e', { _from: 'c/a' }))).toEqual([400, 1233]);
  await api.post('document/e', { _key: 'k', _from: 'c/a', _to: 'c/b' });
  expect(await outcome(api.patch('document/e/k', { _to: 'b' }))).toEqual([400, 1233]);
  expect((await api.get('edges/e?vertex=c/b&direction=in')).body.edges).toMatchObject([{ _key: 'k' }]);
  expect((await api.get('edges/e?vertex=c/b&direction=out')).body.edges).toEqual([]);
});

test('__proto__ is an attribute like any other', async () => {
  await api.post('document/c', '{"_key":"a","__proto__":{"x":1}}');
  await api.patch('document/c/a', '{"__proto__":{"y":2}}');
  expect(JSON.stringify((await api.get('document/c/a')).body)).toContain('"__proto__":{"x":1,"y":2}');
  expect({}.x).toBeUndefined();
});

test('computed values follow overwrite, computeOn and keepNull', async () => {
  const computedValues = [
    { name: 'upper', expression: 'RETURN @doc.name ? UPPER(@doc.name) : null', overwrite: true, keepNull: false },
    { name: 'first', expression: 'RETURN @doc.name', overwrite: false, computeOn: ['insert'] },
  ];
  await api.put('collection/c/properties', { computedValues });
  expect((await api.post('document/c?returnNew=true', { _key: 'a', name: 'x' })).body.new.upper).toBe('X');
  const updated = (await api.patch('document/c/a?returnNew=true', { name: null })).body.new;
  expect([updated.first, 'upper' in updated]).toEqual(['x', false]);
});

test.each(['RETURN', 'FOR d IN c RETURN d', 'RETURN DOCUMENT("c/a")', 'RETURN @other', 'RETURN (RETURN 1)'])(
  '%s is no computed value',
  async (expression) => {
    const computedValues = [{ name: 'n', expression, overwrite: true }];
    expect(await outcome(api.put('collection/c/properties', { computedValues }))).toEqual([400, 10]);
  },
);

test('a collection can be renamed, truncated and dropped', async () => {
  await api.post('document/c', { _key: 'a' });
  const { checksum } = (await api.get('collection/c/checksum?withData=true')).body;
  await api.put('collection/c/rename', { name: 'ünï code' });
  expect((await api.get('document/ünï code/a')).body._id).toBe('ünï code/a');
  expect((await api.get('collection/ünï code/checksum?withData=true')).body.checksum).toBe(checksum);
  await api.put('collection/ünï code/truncate');
  expect((await api.get('collection/ünï code/count')).body.count).toBe(0);
  await api.remove('collection/ünï code');
  expect((await api.get('collection?excludeSystem=true')).body.result).toEqual([]);
});

test('a TTL index removes documents by itself, and can be dropped by name', async () => {
  const index = { type: 'ttl', fields: ['at'], expireAfter: 0, name: 'expiry' };
  expect([
    (await api.post('index?collection=c', index)).status,
    (await api.post('index?collection=c', index)).status,
  ]).toEqual([201, 200]);
  await api.post('document/c', { _key: 'a', at: 1 });
  await eventually(async () => (await api.head('document/c/a')).status === 404);
  expect((await api.remove('index/c/expiry')).status).toBe(200);
  expect(await outcome(api.get('index/c/expiry'))).toEqual([404, 1212]);
  expect(await outcome(api.remove('index/c/0'))).toEqual([403, 11]);
});

describe('import', () => {
  test('counts each line, and says which failed', async () => {
    const lines = '{"_key":"a"}\n\n{"_key":"a","n":1}\n{broken\n[]\n';
    const { body } = await api.post('import?collection=c&type=auto&details=true&onDuplicate=update', lines);
    expect(body).toMatchObject({ created: 1, updated: 1, empty: 1, errors: 2 });
    expect(body.details[0]).toMatch(/^at position 3/);
  });

  test('with complete it is all or nothing, truncation included', async () => {
    await api.post('document/c', { _key: 'old' });
    const path = 'import?collection=c&complete=true&overwrite=true';
    expect(await outcome(api.post(path, '["_key"]\n["a"]\n["a"]'))).toEqual([409, 1210]);
    expect((await api.head('document/c/old')).status).toBe(200);
  });

  test('prefixes the ends of edges', async () => {
    await api.post('collection', { name: 'e', type: 3 });
    await api.post('import?collection=e&type=list&fromPrefix=c&toPrefix=c', [{ _key: 'k', _from: 'a', _to: 'd/b' }]);
    expect((await api.get('document/e/k')).body).toMatchObject({ _from: 'c/a', _to: 'd/b' });
  });
});
