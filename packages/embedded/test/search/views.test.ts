import { basic, eventually, outcome } from '../http/client';
import { refusal, useSearch } from './support';

const { api, run, indexed, keys, query, insert, collection, view, access, index } = useSearch({ rootPassword: '' });

const ALL = { includeAllFields: true };
const SYNCED = 'true OPTIONS { waitForSync: true }';
const SLOW = { commitIntervalMsec: 600_000 };

describe('consistency', () => {
  test('a view has the documents that were there at once, and later writes only after a sync', async () => {
    await indexed({ a: { n: 1 }, b: { n: 1 } }, ALL, SLOW);
    await insert('docs', [{ _key: 'c', n: 1 }]);
    await api.patch('document/docs/a', { n: 2 });
    await api.remove('document/docs/b');
    expect(await keys('d.n == 1')).toBe('a b');
    expect(await keys('d.n == 1 OPTIONS { waitForSync: true }')).toBe('c');
    expect(await keys('d.n == 2')).toBe('a');
  });

  test('writes show once the commit interval has passed', async () => {
    await indexed({}, ALL, SLOW);
    await insert('docs', [{ _key: 'a' }]);
    expect(await keys('true')).toBe('');
    await api.patch('view/found/properties', { commitIntervalMsec: 20 });
    expect(await eventually(() => keys('true'))).toBe('a');
  });

  test('a stream transaction does not see its own writes, and cannot sync', async () => {
    await indexed({ a: {} }, ALL, { commitIntervalMsec: 1 });
    const { id, header } = await api.begin({ write: ['docs'] });
    await api.post('document/docs', { _key: 'b' }, header);
    expect([await keys('true', {}, header), await keys(SYNCED)]).toEqual(['a', 'a']);
    expect(await refusal(keys(SYNCED, {}, header))).toBe(10);
    await api.put(`transaction/${id}`);
    expect(await keys(SYNCED)).toBe('a b');
    expect(await outcome(api.post('transaction/begin', { collections: { read: ['found'] } }))).toEqual([404, 1203]);
  });

  test('an open cursor keeps its snapshot while the index is rewritten', async () => {
    await indexed(Array.from({ length: 1200 }, (_, n) => ({ n })));
    const text = 'FOR d IN found SEARCH d.n >= 0 RETURN d.n';
    const first = (await api.post('cursor', { query: text, batchSize: 600, options: { stream: true } })).body;
    await query('FOR d IN docs FILTER d.n > 2 REMOVE d IN docs');
    expect(await query('FOR d IN found SEARCH d.n > 0 OPTIONS { waitForSync: true } RETURN d.n')).toEqual([1, 2]);
    expect((await api.post(`cursor/${first.id}`)).body.result).toHaveLength(600);
  });

  test('a view follows the renaming, truncation and dropping of a collection', async () => {
    await indexed({ a: {} });
    await api.put('collection/docs/rename', { name: 'papers' });
    expect(await keys('d._id == "papers/a" OPTIONS { waitForSync: true }')).toBe('a');
    await api.put('collection/papers/truncate');
    expect(await keys(SYNCED)).toBe('');
    await api.remove('collection/papers');
    expect((await api.get('view/found/properties')).body.links).toEqual({});
  });
});

describe('arangosearch views', () => {
  test('a field reports only what differs from its parent', async () => {
    await collection('docs');
    const fields = { a: { analyzers: ['text_en'] }, b: { includeAllFields: true, fields: { c: {} } } };
    const created = await view(
      'found',
      { docs: { analyzers: ['text_en'], fields } },
      { primarySort: [{ field: 'a', direction: 'DESC' }], storedValues: ['a', ['b', 'c']] },
    );
    expect(created).toMatchObject({
      primarySort: [{ field: 'a', asc: false }],
      storedValues: [
        { fields: ['a'], compression: 'lz4' },
        { fields: ['b', 'c'], compression: 'lz4' },
      ],
    });
    expect(created.links.docs).toEqual({
      analyzers: ['text_en'],
      fields: { a: {}, b: fields.b },
      includeAllFields: false,
      storeValues: 'none',
      trackListPositions: false,
    });
  });

  test('PATCH merges, PUT replaces, and neither changes what is immutable', async () => {
    await collection('more', { b: {} });
    await indexed({ a: {} }, ALL, { ...SLOW, writebufferIdle: 7 });
    await api.patch('view/found/properties', { links: { more: ALL } });
    expect([await keys('true'), await keys('true OPTIONS { collections: ["more"] }')]).toEqual(['a b', 'b']);
    expect((await api.patch('view/found/properties', { links: { docs: null } })).body).toMatchObject(SLOW);
    expect(await keys('true')).toBe('b');
    const { body } = await api.put('view/found/properties', { links: { docs: ALL }, writebufferIdle: 9 });
    expect(body).toMatchObject({ commitIntervalMsec: 1000, writebufferIdle: 7 });
    expect(await keys('true')).toBe('a');
  });

  test('a change with a bad link changes nothing', async () => {
    await indexed({ a: {} });
    expect(await outcome(api.put('view/found/properties', { links: { missing: ALL } }))).toEqual([404, 1203]);
    expect(await outcome(api.put('view/found/properties', { links: { docs: { analyzers: ['missing'] } } }))).toEqual([
      400, 10,
    ]);
    expect(await keys('true')).toBe('a');
  });

  test('views share their names with collections, and can be renamed and dropped', async () => {
    await indexed({ a: {} });
    expect(await access('FOR d IN found RETURN d')).toBe('EnumerateViewNode');
    expect([await refusal(view('docs', {})), await refusal(collection('found'))]).toEqual([1207, 1207]);
    expect(await outcome(api.post('view', { name: 'other', type: 'table' }))).toEqual([400, 10]);
    await api.put('view/found/rename', { name: 'seen' });
    expect([await query('FOR d IN seen RETURN d._key'), await refusal(keys('true'))]).toEqual([['a'], 1203]);
    await api.remove('view/seen');
    expect((await api.get('view')).body.result).toEqual([]);
  });

  test('a view shows no more than its user may read', async () => {
    await indexed({ a: {} });
    await api.post('user', { user: 'guest', passwd: 'secret' });
    await api.put('user/guest/database/_system', { grant: 'ro' });
    await api.put('user/guest/database/_system/docs', { grant: 'none' });
    const guest = api.client(basic('guest', 'secret'));
    expect(await outcome(guest.post('cursor', { query: 'FOR d IN found RETURN d' }))).toEqual([403, 11]);
    expect(await outcome(guest.get('view/found/properties'))).toEqual([403, 11]);
    expect(await outcome(guest.post('view', { name: 'mine', type: 'arangosearch' }))).toEqual([403, 11]);
    expect((await guest.get('view')).body.result).toEqual([]);
  });
});

describe('search-alias views', () => {
  const inverted = (name, fields, more = {}) => index('docs', { type: 'inverted', name, fields, ...more });
  const listing = (...names) => ({ indexes: names.map((name) => ({ collection: 'docs', index: name })) });
  const alias = (...names) => api.post('view', { name: 'found', type: 'search-alias', ...listing(...names) });
  beforeEach(() =>
    collection('docs', { a: { t: 'Big Ships', tags: ['x'], list: ['y'], deep: { v: [1] } }, b: { t: null }, c: {} }),
  );

  test('take the analyzer from the index, and need arrays to be declared', async () => {
    await inverted('main', [{ name: 't', analyzer: 'text_en' }, 'tags[*]', { name: 'list', searchField: true }], ALL);
    await alias('main');
    expect(await keys('d.t == "ship" AND PHRASE(d.t, "big ship") AND d.tags == "x" AND d.list == "y"')).toBe('a');
    expect([await keys('d.deep.v == 1'), await keys('d.t == null'), await keys('EXISTS(d.t)')]).toEqual([
      '',
      'b',
      'a b',
    ]);
  });

  test('warn of a text field searched under another analyzer, and use their own', async () => {
    await inverted('main', [{ name: 't', analyzer: 'text_en' }, 'n']);
    await alias('main');
    const text = 'FOR d IN found SEARCH ANALYZER(d.t == "ship" OR d.n > 1, "text_de") RETURN d._key';
    expect(await run(text)).toMatchObject({ result: ['a'], extra: { warnings: [{ code: 10 }] } });
  });

  test('refuse indexes that disagree about a field', async () => {
    await inverted('words', [{ name: 't', analyzer: 'text_en' }]);
    await inverted('whole', [], ALL);
    await inverted('other', ['u']);
    expect(await outcome(alias('words', 'whole'))).toEqual([400, 10]);
    expect(await outcome(alias('primary'))).toEqual([400, 10]);
    expect((await alias('words', 'other')).status).toBe(201);
  });

  test('lose an index that is taken out or dropped', async () => {
    await inverted('first', ['t']);
    await inverted('second', ['u']);
    await alias('first', 'second');
    const removal = { indexes: [{ collection: 'docs', index: 'first', operation: 'del' }] };
    expect((await api.patch('view/found/properties', removal)).body).toMatchObject(listing('second'));
    await api.remove('index/docs/second');
    expect((await api.get('view/found/properties')).body.indexes).toEqual([]);
  });
});
