import { callsOf, failureOf, listenTo, refuseWith, startDeployment } from './support/fixtures';

const countCalls = (proxies) => proxies.flatMap(callsOf).length;

describe.each([
  ['a reset before the server', 'reset-before', 0],
  ['a reset after the server', 'reset-after', 1],
  ['a cut-off body', 'cut-body', 1],
  ['an HTML page from a gateway', 'gateway-error', 0],
  ['a gateway time-out', { type: 'reply', status: 504, body: '<html>', afterRunning: true }, 1],
  ['an HTML page with the status 200', { type: 'reply', status: 200, body: '<html>', afterRunning: true }, 1],
  ['a shutdown', refuseWith(503, 30), 0],
  ['a lost shard', refuseWith(503, 1465), 0],
  ['an unexplained 503', refuseWith(503, 503), 0],
])('after %s', (_name, fault, applied) => {
  test('a read is repeated elsewhere, and a write is reported as doubtful', async () => {
    const { items, reopen, proxies, stored } = await startDeployment(2);
    proxies[0].inject(fault);
    expect((await failureOf(items.insert({}))).code).toBe('outcome_unknown');
    expect(countCalls(proxies)).toBe(1);
    expect(await stored.count()).toBe(applied);

    proxies[0].inject(fault);
    expect(await reopen().collection('items').count()).toBe(applied);
    expect(callsOf(proxies[1])).toEqual(['GET /collection/items/count']);
  });
});

test.each([
  ['an election', 'election'],
  ['a start-up', 'maintenance'],
  ['a start-up with its own number', refuseWith(503, 38)],
  ['a full queue', 'overload'],
  ['too long a queue time', refuseWith(412, 21004)],
])('a write waits through %s, and is applied once', async (_name, fault) => {
  const { items, proxies, stored } = await startDeployment(1);
  proxies[0].inject(fault, { times: 2 });
  await items.insert({});
  expect(countCalls(proxies)).toBe(3);
  expect(await stored.count()).toBe(1);
});

test('raw AQL counts as a write, unless it is marked', async () => {
  const { db, proxies } = await startDeployment(1);
  proxies[0].inject('reset-after', { times: 2 });
  const error = await failureOf(db.query('RETURN 1'));
  expect(error).toMatchObject({ code: 'outcome_unknown', message: expect.stringContaining('readOnly: true') });
  expect(await (await db.query('RETURN 1', {}, { readOnly: true })).all()).toEqual([1]);
});

test.each(['PUT', 'DELETE'])('a raw %s is not trusted to be repeatable', async (method) => {
  const { db, proxies } = await startDeployment(1);
  proxies[0].inject('reset-before');
  expect((await failureOf(db.request({ method, path: '/_api/document/items/a' }))).code).toBe('outcome_unknown');
});

test('a write that was turned away and then lost is doubtful', async () => {
  const { items, proxies } = await startDeployment(1);
  proxies[0].inject('overload');
  proxies[0].inject('reset-after');
  expect((await failureOf(items.insert({}))).code).toBe('outcome_unknown');
});

test('a read comes back to the endpoint that lost its reply, if the others are dead', async () => {
  const { items, proxies } = await startDeployment(2);
  proxies[0].inject('reset-after');
  await proxies[1].down();
  expect(await items.count()).toBe(0);
});

test('a read gives up after its retries, and each is published', async () => {
  const { items, proxies } = await startDeployment(1, { failover: { retries: 2 } });
  const retries = listenTo('arango-ecto:retry');
  proxies[0].inject('reset-before', { times: Infinity });
  expect(await failureOf(items.get('private-key'))).toMatchObject({
    code: 'connection_lost',
    endpoint: proxies[0].url,
  });
  expect(countCalls(proxies)).toBe(3);
  const common = { method: 'GET', api: '/_api/document', endpoint: proxies[0].url, code: 'connection_lost' };
  expect(retries).toEqual([1, 2].map((attempt) => ({ ...common, attempt, delay: expect.any(Number) })));
});

describe('write-write conflicts', () => {
  const conflict = refuseWith(409, 1200, 'write-write conflict');

  test.each([
    ['a document', (db) => db.collection('items').insert({}), 4],
    ['a document with retries: 0', (db) => db.collection('items').insert({}, { retries: 0 }), 1],
    ['a query', (db) => db.query('INSERT {} INTO items'), 1],
    ['a query with retries: 2', (db) => db.query('INSERT {} INTO items', {}, { retries: 2 }), 3],
  ])('%s', async (_name, write, attempts) => {
    const { db, proxies } = await startDeployment(1);
    proxies[0].inject(conflict, { times: Infinity });
    expect((await failureOf(write(db))).code).toBe('write_conflict');
    expect(countCalls(proxies)).toBe(attempts);
  });

  test('a stale revision is not tried again', async () => {
    const { items, proxies } = await startDeployment(1);
    proxies[0].inject(refuseWith(412, 1200, 'conflict, _rev values do not match'));
    expect((await failureOf(items.update('a', {}, { revision: 'old' }))).code).toBe('stale_revision');
    expect(countCalls(proxies)).toBe(1);
  });
});

describe('hangs', () => {
  test('a read shares its time-out among the endpoints', async () => {
    const { items, proxies } = await startDeployment(3);
    for (const proxy of proxies.slice(0, 2)) proxy.inject('hang-before');
    expect(await items.count({ timeout: 2400 })).toBe(0);
    expect(proxies.map((proxy) => callsOf(proxy).length)).toEqual([1, 1, 1]);
  });

  test('a write that has been sent gets the whole time-out', async () => {
    const { items, proxies, stored } = await startDeployment(3);
    proxies[0].inject({ type: 'delay', milliseconds: 1100 });
    await items.insert({}, { timeout: 3000 });
    expect(countCalls(proxies)).toBe(1);
    expect(await stored.count()).toBe(1);
  });

  test('a write that never gets its reply is doubtful, and the next goes elsewhere', async () => {
    const { db, items, proxies } = await startDeployment(2);
    await db.version();
    proxies[0].inject('hang-after');
    expect(await failureOf(items.insert({}, { timeout: 300 }))).toMatchObject({
      code: 'outcome_unknown',
      cause: { code: 'timeout' },
    });
    await items.insert({});
    expect(callsOf(proxies[1])).toEqual(['POST /document/items']);
  });

  test('a write is never sent to an endpoint whose check hangs', async () => {
    const { items, proxies } = await startDeployment(2);
    proxies[0].inject('hang-before', { times: Infinity });
    await items.insert({}, { timeout: 1600 });
    expect(proxies.map(callsOf)).toEqual([[], ['POST /document/items']]);
  });

  test('the time-out bounds the retries, and names the last real failure', async () => {
    const { items, proxies } = await startDeployment(1);
    proxies[0].inject('election', { times: Infinity });
    const error = await failureOf(items.get('a', { timeout: 400 }));
    expect(error).toMatchObject({ code: 'timeout', errorNum: 1495, cause: { code: 'no_leader' } });
    expect(error.message).toMatch(/within 400 ms.*leadership challenge/);
  });
});
