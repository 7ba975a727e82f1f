import { eventually, outcome, useEngine } from './client';

const api = useEngine();
const open = async (query, rest = {}) => (await api.post('cursor', { query, batchSize: 2, ...rest })).body;

test('batches end with the last row, and then the cursor is gone', async () => {
  const first = await open('FOR i IN 1..4 RETURN i', { count: true });
  expect(first).toMatchObject({ result: [1, 2], hasMore: true, count: 4, nextBatchId: '2' });
  expect((await api.post(`cursor/${first.id}`)).body).toMatchObject({ result: [3, 4], hasMore: false });
  expect(await outcome(api.post(`cursor/${first.id}`))).toEqual([404, 1600]);
});

test('only with allowRetry can the latest batch be fetched again, the last one too', async () => {
  const plain = await open('FOR i IN 1..3 RETURN i');
  expect((await api.post(`cursor/${plain.id}/1`)).status).toBe(404);
  const { id } = await open('FOR i IN 1..3 RETURN i', { options: { allowRetry: true } });
  expect((await api.post(`cursor/${id}/2`)).body.result).toEqual([3]);
  expect((await api.post(`cursor/${id}/2`)).body.result).toEqual([3]);
  expect((await api.post(`cursor/${id}/1`)).status).toBe(404);
  expect((await api.remove(`cursor/${id}`)).status).toBe(202);
});

test('a streaming cursor commits, and reports, with its last batch', async () => {
  await api.post('collection', { name: 'c' });
  const first = await open('FOR i IN 1..3 INSERT {} INTO c RETURN i', { count: true, options: { stream: true } });
  expect([first.count, first.extra]).toEqual([undefined, undefined]);
  expect((await api.get('collection/c/count')).body.count).toBe(0);
  expect((await api.post(`cursor/${first.id}`)).body.extra.stats.writesExecuted).toBe(3);
  expect((await api.get('collection/c/count')).body.count).toBe(3);
});

test('an expired cursor is gone, and its writes with it', async () => {
  await api.post('collection', { name: 'c' });
  const { id } = await open('FOR i IN 1..9 INSERT {} INTO c RETURN i', { ttl: 0.02, options: { stream: true } });
  await eventually(async () => (await api.get('query/current')).body.length === 0);
  expect(await outcome(api.post(`cursor/${id}`))).toEqual([404, 1600]);
  expect((await api.get('collection/c/count')).body.count).toBe(0);
});

test('a query that fails writes nothing', async () => {
  await api.post('collection', { name: 'c' });
  expect((await open('FOR _key IN ["a", "b", "a"] INSERT { _key } INTO c')).errorNum).toBe(1210);
  expect((await api.get('collection/c/count')).body.count).toBe(0);
});

test('a runaway query leaves the engine serving, and can be listed and killed', async () => {
  await api.put('query/properties', { slowQueryThreshold: 0 });
  const runaway = api.post('cursor', { query: 'FOR i IN 1..1e12 FILTER i < 0 RETURN i' });
  const running = await eventually(async () => (await api.get('query/current')).body[0]);
  await api.remove(`query/${running.id}`);
  expect(await outcome(runaway)).toEqual([410, 1500]);
  expect((await api.get('query/slow')).body).toMatchObject([{ id: running.id, exitCode: 1500 }]);
  expect(await outcome(api.remove(`query/${running.id}`))).toEqual([404, 1591]);
});

test.each([
  [{ query: 'RETURN SLEEP(60)', options: { maxRuntime: 0.02 } }, [410, 1500]],
  [{ query: 'FOR i IN 1..1e6 SORT i RETURN i', memoryLimit: 1e5 }, [500, 32]],
  [{ query: 'RETURN 1 / 0', options: { failOnWarning: true } }, [400, 1562]],
  [{ query: 'RETURN 1', batchSize: 0 }, [400, 17]],
  [{ query: 'RETURN 1', bindVars: [] }, [400, 17]],
  [{ query: 'RETURN 1', options: { maxRuntime: 'soon' } }, [400, 10]],
  [{}, [400, 1502]],
])('%j is %j', async (body, expected) => {
  expect(await outcome(api.post('cursor', body))).toEqual(expected);
});

test('explaining and parsing run nothing', async () => {
  await api.post('collection', { name: 'c' });
  const query = 'INSERT { n: @n } INTO c';
  expect((await api.post('query', { query })).body).toMatchObject({ collections: ['c'], bindVars: ['n'] });
  const explained = await api.post('explain', { query, bindVars: { n: 1 }, options: { allPlans: true } });
  expect(explained.body.plans).toMatchObject([{ isModificationQuery: true }]);
  expect((await api.get('collection/c/count')).body.count).toBe(0);
});
