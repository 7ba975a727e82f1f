import { eventually, outcome, useEngine } from './client';

describe('stream transactions', () => {
  const api = useEngine();
  beforeEach(() => api.post('collection', { name: 'c' }));

  test('writes show only after the commit, and a failed one does not end the transaction', async () => {
    const { id, header } = await api.begin({ write: 'c' });
    await api.post('document/c', { _key: 'a' }, header);
    expect(await outcome(api.post('document/c', { _key: 'a' }, header))).toEqual([409, 1210]);
    expect(await api.rows('FOR d IN c RETURN d._key', header)).toEqual(['a']);
    expect((await api.get('collection/c/count')).body.count).toBe(0);
    await api.put(`transaction/${id}`);
    expect((await api.get('collection/c/count')).body.count).toBe(1);
  });

  test.each([
    ['put', 'remove', [400, 1653]],
    ['remove', 'put', [410, 1654]],
  ])('after %s the same verb succeeds, %s fails and an operation gets %j', async (verb, opposite, refusal) => {
    const { id, header } = await api.begin({ write: ['c'] });
    await api[verb](`transaction/${id}`);
    expect((await api[verb](`transaction/${id}`)).status).toBe(200);
    expect(await outcome(api[opposite](`transaction/${id}`))).toEqual([400, 1653]);
    expect(await outcome(api.post('document/c', {}, header))).toEqual(refusal);
  });

  test('unknown and undeclared things are refused', async () => {
    expect(await outcome(api.post('transaction/begin', { collections: { read: 'nope' } }))).toEqual([404, 1203]);
    expect(await outcome(api.post('transaction/begin', {}))).toEqual([400, 10]);
    expect(await outcome(api.get('transaction/1'))).toEqual([404, 1655]);
    const { header } = await api.begin({ read: 'c' });
    expect(await outcome(api.post('cursor', { query: 'INSERT {} INTO c' }, header))).toEqual([400, 1652]);
  });

  test('an open streaming cursor blocks its transaction until it is deleted', async () => {
    const { id, header } = await api.begin({ write: 'c' });
    const query = { query: 'FOR i IN 1..9 RETURN i', batchSize: 1, options: { stream: true } };
    const cursor = (await api.post('cursor', query, header)).body;
    expect(await outcome(api.post('document/c', {}, header))).toEqual([500, 28]);
    expect(await outcome(api.put(`transaction/${id}`))).toEqual([500, 28]);
    await api.remove(`cursor/${cursor.id}`);
    expect((await api.put(`transaction/${id}`)).status).toBe(200);
  });

  test('a plain write waits for a locked key, and gives up with 1200', async () => {
    const { id, header } = await api.begin({ write: 'c' });
    await api.post('document/c', { _key: 'a' }, header);
    expect(await outcome(api.post('document/c', { _key: 'a' }))).toEqual([409, 1200]);
    const other = await api.begin({ write: 'c' });
    expect(await outcome(api.put('document/c/a', {}, { ...other.header, 'if-match': 'any' }))).toEqual([412, 1200]);
    const waiting = api.patch('document/c/a', { n: 1 });
    await api.put(`transaction/${id}`);
    expect((await waiting).status).toBe(202);
  });

  test('dropping a database frees whoever waits in it', async () => {
    await api.post('database', { name: 'other' });
    const other = api.client({}, '/_db/other');
    await other.post('collection', { name: 'c' });
    await other.post('transaction/begin', { collections: { exclusive: 'c' } });
    const waiting = other.post('document/c', {});
    await api.remove('database/other');
    expect((await waiting).status).toBe(404);
  });
});

describe('an idle transaction', () => {
  const api = useEngine({ transactionIdleSeconds: 0.05 });

  test('is aborted, which frees its locks', async () => {
    await api.post('collection', { name: 'c' });
    const { id } = await api.begin({ exclusive: 'c' });
    await eventually(async () => (await api.get(`transaction/${id}`)).body.result.status === 'aborted');
    expect((await api.post('document/c', {})).status).toBe(202);
  });
});
