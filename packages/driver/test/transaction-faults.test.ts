import { callsOf, failureOf, listenTo, open, refuseWith, serve, startDeployment, until } from './support/fixtures';

const commits = { method: 'PUT', path: '/transaction/' };

async function begin(options = {}) {
  const deployment = await startDeployment(2, { failover: { retries: 2 }, ...options });
  const tx = await deployment.db.beginTransaction({ write: 'items' });
  await tx.collection('items').insert({});
  return { ...deployment, tx, proxy: deployment.proxies[0] };
}

describe('a commit', () => {
  test.each(['reset-before', 'reset-after', 'cut-body', 'gateway-error', 'hang-after'])(
    'is settled by asking again after %s',
    async (fault) => {
      const { tx, proxy, stored } = await begin();
      proxy.inject(fault, commits);
      await tx.commit({ timeout: 1800 });
      expect(tx.state).toBe('committed');
      expect(await stored.count()).toBe(1);
    },
  );

  test('is unknown if no reply ever comes, and an abort does not pretend otherwise', async () => {
    const { tx, proxy } = await begin();
    proxy.inject('reset-after', { ...commits, times: Infinity });
    expect((await failureOf(tx.commit())).code).toBe('outcome_unknown');
    await tx.abort();
    expect(tx.state).toBe('unknown');
  });

  test('is unknown if the coordinator dies on it', async () => {
    const { tx, proxy } = await begin();
    proxy.inject('hang-after', commits);
    const error = failureOf(tx.commit());
    await until(() => proxy.requests.at(-1).method === 'PUT');
    await proxy.down();
    expect((await error).code).toBe('outcome_unknown');
  });

  test.each([
    [0, refuseWith(404, 1655), 'transaction_lost'],
    [1, refuseWith(404, 1655), 'outcome_unknown'],
    [1, refuseWith(400, 1653), 'transaction_aborted'],
    [2, refuseWith(400, 1653), 'outcome_unknown'],
  ])('after %i lost replies and then %j is %s', async (times, answer, code) => {
    const { tx, proxy } = await begin();
    proxy.inject('reset-before', { ...commits, times });
    proxy.inject(answer, commits);
    expect((await failureOf(tx.commit())).code).toBe(code);
  });
});

describe('a coordinator that dies', () => {
  test('loses the transaction, which does not move', async () => {
    const { tx, proxy, proxies, stored } = await begin();
    await proxy.down();
    expect((await failureOf(tx.collection('items').insert({}))).code).toBe('transaction_lost');
    await proxy.up();
    expect((await failureOf(tx.commit())).code).toBe('transaction_aborted');
    expect(callsOf(proxies[1])).toEqual([]);
    expect(await stored.count()).toBe(0);
  });

  test('before the commit is sent leaves no doubt', async () => {
    const { tx, proxy } = await begin();
    await proxy.down();
    expect((await failureOf(tx.commit())).code).toBe('transaction_lost');
    expect(tx.state).toBe('aborted');
  });
});

test('a write with a lost reply spoils the transaction, even if it is caught', async () => {
  const { tx, proxy, stored } = await begin();
  proxy.inject('reset-after');
  expect((await failureOf(tx.collection('items').insert({}))).code).toBe('outcome_unknown');
  expect((await failureOf(tx.collection('items').count())).code).toBe('transaction_aborted');
  expect((await failureOf(tx.commit())).code).toBe('transaction_aborted');
  expect(callsOf(proxy).at(-1)).toBe('DELETE /transaction/ID');
  expect(await stored.count()).toBe(0);
});

test('a read with a lost reply is repeated in place, once the server is free', async () => {
  const { tx, proxy } = await begin({ strategy: 'round-robin' });
  proxy.inject('reset-after');
  proxy.inject(refuseWith(500, 28));
  expect(await tx.collection('items').count()).toBe(1);
  await tx.commit();
});

test('a coordinator that is shutting down makes it begin elsewhere', async () => {
  const { db, proxies } = await startDeployment(2);
  proxies[0].inject(refuseWith(503, 30));
  expect((await db.beginTransaction({ write: 'items' })).endpoint).toBe(proxies[1].url);
});

test('a call that gives up while it waits for its turn is dropped, and spoils nothing', async () => {
  const { tx, proxy, stored } = await begin();
  proxy.inject({ type: 'delay', milliseconds: 200 });
  const slow = tx.collection('items').insert({});
  expect((await failureOf(tx.collection('items').insert({}, { timeout: 20 }))).code).toBe('timeout');
  await Promise.all([slow, tx.commit()]);
  expect(await stored.count()).toBe(2);
});

test("the transaction's signal ends it, and it is still aborted on the server", async () => {
  const { db, proxies } = await startDeployment(1);
  const controller = new AbortController();
  const work = (tx) =>
    tx
      .collection('items')
      .insert({})
      .then(() => controller.abort());
  expect((await failureOf(db.transaction(work, { write: 'items', signal: controller.signal }))).code).toBe('aborted');
  expect(callsOf(proxies[0])).toEqual(['POST /transaction/begin', 'POST /document/items', 'DELETE /transaction/ID']);
});

test('a conflict runs the whole function again, as often as `retries` says', async () => {
  const { db, proxies, stored } = await startDeployment(1);
  const retries = listenTo('arango-ecto:retry');
  const work = jest.fn((tx) => tx.collection('items').insert({}));
  proxies[0].inject(refuseWith(409, 1200, 'write-write conflict'), { path: '/document/', times: 3 });
  expect((await failureOf(db.transaction(work, { write: 'items' }))).code).toBe('write_conflict');
  await db.transaction(work, { write: 'items', retries: 2 });
  expect(work).toHaveBeenCalledTimes(4);
  expect(retries).toMatchObject([1, 2].map((attempt) => ({ api: '/_api/transaction', attempt })));
  expect(await stored.count()).toBe(1);
});

test('transactions that wait for a lock cannot starve the one that holds it', async () => {
  const { db, stored } = await startDeployment(1, { poolSize: 3, timeout: 20_000 });
  const insert = () => db.transaction((tx) => tx.collection('items').insert({}), { exclusive: 'items' });
  await Promise.all(Array.from({ length: 12 }, insert));
  expect(await stored.count()).toBe(12);
});

describe('a begin that waits for a lock', () => {
  test.each([
    ['timeout', () => ({ timeout: 300 })],
    ['aborted', () => ({ signal: AbortSignal.timeout(300) })],
  ])('does not keep the lock that it gets after its caller is gone (%s)', async (code, limit) => {
    const { db, direct, proxies, stored } = await startDeployment(1);
    await db.version();
    const holder = await direct.beginTransaction({ exclusive: 'items' });
    expect((await failureOf(db.beginTransaction({ exclusive: 'items', ...limit() }))).code).toBe(code);
    await holder.commit();
    await until(() => callsOf(proxies[0]).includes('DELETE /transaction/ID'));
    await stored.insert({});
    expect(await stored.count()).toBe(1);
  });

  test.each([
    [{ timeout: 4500 }, 6],
    [{ timeout: 4500, lockTimeout: 0.5 }, 0.5],
    [{ timeout: Infinity }, undefined],
  ])('is told how long, given %j', async (options, lockTimeout) => {
    const server = await serve(() => ({ result: { id: '1' } }));
    await open({ endpoints: server.url }).transaction(() => undefined, options);
    expect(JSON.parse(server.requests[0].body).lockTimeout).toBe(lockTimeout);
  });
});
