import { setTimeout as sleep } from 'node:timers/promises';
import { callsOf, failureOf, listenTo, open, serve, startDeployment, until } from './support/fixtures';

const always = { times: Infinity };
const servedBy = async (db) => (await db.request({ path: '/_api/version' })).endpoint;
const follow = (leader) => ({ type: 'follower', leader: leader.url });

describe('choice of an endpoint', () => {
  test('the first is used for as long as it works', async () => {
    const { db, proxies } = await startDeployment(3);
    await Promise.all([db.version(), db.version(), db.version()]);
    expect(proxies.map(({ requests }) => requests.length)).toEqual([4, 0, 0]);
  });

  test('round robin takes those that work in turn', async () => {
    const { db, proxies } = await startDeployment(3, { strategy: 'round-robin' });
    await proxies[1].down();
    for (let n = 0; n < 8; n++) await db.version();
    expect(proxies.map((proxy) => callsOf(proxy).length)).toEqual([4, 0, 4]);
  });

  test('a write moves on from a refusal, which is announced once', async () => {
    const onFailover = jest.fn(() => Promise.reject(new Error('a broken callback')));
    const messages = listenTo('arango-ecto:failover');
    const { db, items, proxies, stored } = await startDeployment(2, { onFailover });
    await db.version();
    await proxies[0].down();
    await Promise.all([items.insert({}), items.insert({}), items.insert({})]);
    expect(await stored.count()).toBe(3);
    const move = { from: proxies[0].url, to: proxies[1].url };
    expect(onFailover.mock.calls).toEqual([
      [{ ...move, error: expect.objectContaining({ code: 'connection_failed' }) }],
    ]);
    expect(messages).toEqual([{ ...move, code: 'connection_failed' }]);
  });

  test.each([true, false])('a write survives a reset of its idle socket (noticed: %s)', async (noticed) => {
    const { db, items, proxies, stored } = await startDeployment(1);
    await db.version();
    const reset = proxies[0].resetSockets();
    if (noticed) await reset;
    await items.insert({});
    expect(await stored.count()).toBe(1);
  });

  test('when all refuse the call fails without waiting, and one in back-off is still tried', async () => {
    const onFailover = jest.fn();
    const { db, items, proxies } = await startDeployment(2, { onFailover, failover: { backoff: 60_000 } });
    await Promise.all(proxies.map((proxy) => proxy.down()));
    const error = await failureOf(items.insert({}));
    expect(error).toMatchObject({ code: 'connection_failed', message: expect.stringContaining('ECONNREFUSED') });
    expect(onFailover.mock.calls.map(([{ to }]) => to)).toEqual([proxies[1].url, undefined]);
    await proxies[1].up();
    expect(await servedBy(db)).toBe(proxies[1].url);
    expect(db.poolStatus().endpoints.map(({ state }) => state)).toEqual(['down', 'ready']);
  });

  test('an endpoint is left alone during its back-off', async () => {
    const { db, proxies } = await startDeployment(2, { failover: { backoff: 60_000 } });
    proxies[0].inject('reset-before');
    for (let n = 0; n < 5; n++) await db.version();
    expect(proxies[0].requests).toHaveLength(2);
  });

  test('a server in maintenance is skipped, and takes its place again afterwards', async () => {
    const { db, proxies } = await startDeployment(2, { failover: { backoff: 5 } });
    const end = proxies[0].inject('maintenance', always);
    await until(async () => (await servedBy(db)) === proxies[1].url && proxies[0].requests.length > 2);
    expect(callsOf(proxies[0])).toEqual([]);
    end();
    await until(async () => (await servedBy(db)) === proxies[0].url);
  });

  test('a server in read-only mode is used only if no other is left', async () => {
    const { db, proxies } = await startDeployment(2);
    proxies[0].inject({ type: 'reply', status: 200, body: { mode: 'readonly' } }, { path: 'availability', ...always });
    expect(await servedBy(db)).toBe(proxies[1].url);
    await proxies[1].down();
    expect(await servedBy(db)).toBe(proxies[0].url);
  });

  test('a gateway that hides the availability check does no harm', async () => {
    const { db, proxies } = await startDeployment(2);
    proxies[0].inject({ type: 'reply', status: 404, body: '<html>' }, { path: 'availability' });
    expect(await servedBy(db)).toBe(proxies[0].url);
  });
});

describe('leaders and followers', () => {
  test('followers are skipped', async () => {
    const { items, proxies } = await startDeployment(3);
    for (const proxy of proxies.slice(0, 2)) proxy.inject(follow(proxies[2]), always);
    await items.insert({});
    expect(proxies.map(callsOf)).toEqual([[], [], ['POST /document/items']]);
  });

  test('a leader that steps down redirects to the new one, which is kept', async () => {
    const { db, items, proxies } = await startDeployment(3);
    await db.version();
    proxies[0].inject(follow(proxies[2]), always);
    await items.insert({});
    await items.insert({});
    expect(proxies.map((proxy) => callsOf(proxy).length)).toEqual([2, 0, 2]);
  });

  test('a write waits through the death of the leader and the election', async () => {
    const { db, items, proxies, stored } = await startDeployment(3);
    const [dead, loser, winner] = proxies;
    await db.version();
    await dead.down();
    const ends = [loser, winner].map((proxy) => proxy.inject(follow(dead), always));
    const write = items.insert({});
    await until(() => callsOf(winner).length >= 2);
    for (const proxy of [loser, winner]) proxy.inject('election', always);
    ends.forEach((end) => end());
    await until(() => winner.requests.some(({ fault, method }) => fault === 'election' && method === 'POST'));
    winner.clear();
    await write;
    expect(await stored.count()).toBe(1);
  });

  test.each([{ tries: 3 }, { timeout: 100 }])('the wait ends at %j', async (failover) => {
    const { items, proxies } = await startDeployment(2, { failover });
    proxies[0].inject('election', always);
    await proxies[1].down();
    expect(await failureOf(items.insert({}))).toMatchObject({ code: 'no_leader', errorNum: 1495 });
    if (failover.tries) expect(callsOf(proxies[0])).toHaveLength(3);
  });

  test('followers that name each other do not trap a call', async () => {
    const { items, proxies } = await startDeployment(2, { failover: { tries: 2 } });
    proxies[0].inject(follow(proxies[1]), always);
    proxies[1].inject(follow(proxies[0]), always);
    expect((await failureOf(items.insert({}))).code).toBe('no_leader');
    expect(proxies.flatMap(callsOf)).toHaveLength(4);
  });
});

describe('a read-only pool', () => {
  test('reads from a follower, and from the leader when none is left', async () => {
    const { db, proxies } = await startDeployment(2, { readOnly: true });
    proxies[1].inject(follow(proxies[0]), always);
    expect(await servedBy(db)).toBe(proxies[1].url);
    expect(proxies[1].requests.at(-1).headers['x-arango-allow-dirty-read']).toBe('true');
    await proxies[1].down();
    expect(await servedBy(db)).toBe(proxies[0].url);
  });

  test('refuses writes before they are sent', async () => {
    const { db, items, proxies } = await startDeployment(1, { readOnly: true });
    const writes = [items.insert({}), db.query('INSERT {} INTO items'), db.beginTransaction({ write: 'items' })];
    expect((await Promise.all(writes.map(failureOf))).map(({ code }) => code)).toEqual(Array(3).fill('read_only'));
    expect(proxies[0].requests).toEqual([]);
    expect(await db.transaction((tx) => tx.collection('items').count(), { read: 'items' })).toBe(0);
  });
});

describe('servers that are not configured', () => {
  const listing = (...urls) => ({
    type: 'reply',
    status: 200,
    body: { endpoints: urls.map((url) => ({ endpoint: url.replace('http', 'tcp') })) },
  });

  test('a redirect to one is followed only if it is allowed', async () => {
    const { reopen, proxies } = await startDeployment(2, { failover: { tries: 2 } });
    const [known, unknown] = proxies;
    known.inject(follow(unknown), always);
    for (const discovery of [undefined, { allow: () => false }, { allow: () => Promise.resolve(false) }]) {
      expect((await failureOf(servedBy(reopen({ endpoints: known.url, discovery })))).code).toBe('no_leader');
    }
    expect(unknown.requests).toEqual([]);
    const discovery = { allow: (url) => url.origin === unknown.url };
    expect(await servedBy(reopen({ endpoints: known.url, discovery }))).toBe(unknown.url);
  });

  test('discovery adds allowed coordinators, and drops those that leave', async () => {
    const { reopen, proxies } = await startDeployment(3);
    const [seed, allowed, forbidden] = proxies;
    const rule = { path: '/_api/cluster/endpoints', ...always };
    const endListing = seed.inject(listing(forbidden.url, allowed.url, 'nonsense://'), rule);
    const discovery = { allow: (url) => url.origin !== forbidden.url, interval: 1 };
    const db = reopen({ endpoints: seed.url, discovery, failover: { backoff: 1 } });
    const urls = async () => (await db.version()) && db.poolStatus().endpoints.map(({ url }) => url);
    await until(async () => (await urls()).length === 2);
    await seed.down();
    expect(await servedBy(db)).toBe(allowed.url);

    endListing();
    seed.inject(listing(seed.url), rule);
    await seed.up();
    await until(async () => (await urls()).length === 1);
    expect(forbidden.requests).toEqual([]);
  });

  test('a single server, which lists no coordinators, works with discovery on', async () => {
    const { db, proxies } = await startDeployment(1, { discovery: { allow: () => true } });
    await db.version();
    await until(() => proxies[0].requests.length === 2);
    expect(await servedBy(db)).toBe(proxies[0].url);
  });

  test('an encrypted pool never adopts a plain endpoint', async () => {
    const body = JSON.stringify(listing('http://plain.test:1').body);
    const transport = { send: jest.fn(async () => ({ status: 200, body })) };
    const db = open({ endpoints: 'https://db.test:1', transport, discovery: { allow: () => true } });
    await db.version();
    await sleep(10);
    expect(transport.send).toHaveBeenCalledTimes(2);
    expect(db.poolStatus().endpoints).toHaveLength(1);
  });
});

describe('the leader store', () => {
  test('spares a new process the search', async () => {
    let stored;
    const leaderStore = { get: () => stored, set: jest.fn((url) => void (stored = url)) };
    const { db, reopen, proxies } = await startDeployment(2, { leaderStore });
    proxies[0].inject(follow(proxies[1]), always);
    await db.version();
    await db.version();
    expect(leaderStore.set.mock.calls).toEqual([[proxies[1].url]]);
    proxies[0].requests.length = 0;
    expect(await servedBy(reopen())).toBe(proxies[1].url);
    expect(proxies[0].requests).toEqual([]);
  });

  test('is corrected when it is stale', async () => {
    const { reopen, proxies } = await startDeployment(2);
    const leaderStore = { get: () => proxies[1].url, set: jest.fn() };
    await proxies[1].down();
    expect(await servedBy(reopen({ leaderStore }))).toBe(proxies[0].url);
    expect(leaderStore.set).toHaveBeenCalledWith(proxies[0].url);
  });

  test('cannot send the credentials elsewhere', async () => {
    const stranger = await serve();
    const { db, proxies } = await startDeployment(2, { leaderStore: { get: () => stranger.url, set() {} } });
    expect(await servedBy(db)).toBe(proxies[0].url);
    expect(stranger.requests).toEqual([]);
  });

  test.each([
    ['throws', () => JSON.parse('')],
    ['rejects', () => Promise.reject(new Error('down'))],
    ['hangs', () => new Promise(() => {})],
    ['gives nonsense', () => ({ not: 'a URL' })],
  ])('breaks no request when it %s', async (_name, broken) => {
    const { db, proxies } = await startDeployment(2, { leaderStore: { get: broken, set: broken } });
    expect(await servedBy(db)).toBe(proxies[0].url);
  });
});
