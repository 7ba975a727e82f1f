import { getEventListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { callsOf, failureOf, open, serve, startDeployment, until } from './support/fixtures';

/** A server that holds every request until `release` is called. */
async function startGated(options) {
  let release;
  const gate = new Promise((resolve) => (release = resolve));
  const server = await serve(() => gate.then(() => ({})));
  const db = open({ endpoints: server.url, ...options });
  return { ...server, db, items: db.collection('items'), release };
}

describe('bounds', () => {
  test('calls beyond the pool wait in order, and those beyond the queue are refused', async () => {
    const { db, items, requests, sockets, release } = await startGated({ poolSize: 1, maxQueueSize: 3 });
    const accepted = ['a', 'b', 'c', 'd'].map((key) => items.get(key));
    const error = await failureOf(items.get('e'));
    expect(error).toMatchObject({ code: 'overloaded', message: expect.stringMatching(/3 calls are waiting/) });
    expect(db.poolStatus()).toMatchObject({ active: 1, queued: 3 });
    release();
    await Promise.all(accepted);
    expect(requests.map(({ path }) => path.at(-1))).toEqual(['a', 'b', 'c', 'd']);
    expect(sockets.size).toBe(1);
    expect(db.poolStatus()).toMatchObject({ active: 0, queued: 0 });
  });

  test('32 sockets by default, shared with other databases', async () => {
    const { db, sockets, release } = await startGated();
    release();
    await Promise.all(Array.from({ length: 200 }, (_, n) => db.withDatabase(`d${n}`).version()));
    expect(sockets.size).toBe(32);
  });

  test('idle sockets are retired', async () => {
    const { db, proxies } = await startDeployment(1, { idleTimeout: 30 });
    await db.version();
    await until(() => proxies[0].openSockets === 0);
    expect(await db.version()).toMatchObject({ server: 'arango' });
  });

  test('a reply beyond the limit is refused once, and the pool goes on', async () => {
    const { url, requests } = await serve(({ path }) => ({ text: 'x'.repeat(path.endsWith('big') ? 500_000 : 1) }));
    const items = open({ endpoints: url, maxResponseSize: 1000 }).collection('items');
    const error = await failureOf(items.get('big'));
    expect(error).toMatchObject({ code: 'response_too_large', message: expect.stringContaining('1000 bytes') });
    expect(await items.get('small')).toEqual({ text: 'x' });
    expect(requests).toHaveLength(2);
    expect((await failureOf(items.update('big', {}))).code).toBe('outcome_unknown');
  });
});

describe('time-outs and signals', () => {
  test('a write that gives up in the queue is never sent, and is not in doubt', async () => {
    const { db, items, requests, release } = await startGated({ poolSize: 1 });
    const first = items.get('a');
    const controller = new AbortController();
    const aborted = failureOf(items.insert({}, { signal: controller.signal }));
    const timedOut = await failureOf(items.insert({}, { timeout: 20 }));
    controller.abort('enough');
    expect(timedOut).toMatchObject({ code: 'timeout', message: expect.stringMatching(/never sent/) });
    expect(await aborted).toMatchObject({ code: 'aborted', cause: 'enough' });
    release();
    await first;
    expect(requests).toHaveLength(1);
    expect(db.poolStatus()).toMatchObject({ active: 0, queued: 0 });
  });

  test('a write that is aborted while it connects is never sent', async () => {
    const { db, items, requests, release } = await startGated();
    release();
    const controller = new AbortController();
    const aborted = failureOf(items.insert({}, { signal: controller.signal }));
    controller.abort();
    expect((await aborted).code).toBe('aborted');
    expect((await failureOf(items.insert({}, { signal: controller.signal }))).code).toBe('aborted');
    await db.version();
    expect(requests.map(({ method }) => method)).toEqual(['GET']);
  });

  test('in flight, a read is aborted and a write is in doubt', async () => {
    const { db, items, requests, sockets } = await startGated();
    const controller = new AbortController();
    const { signal } = controller;
    const errors = Promise.all([failureOf(items.get('a', { signal })), failureOf(items.insert({}, { signal }))]);
    await until(() => requests.length === 2);
    controller.abort();
    expect(await errors).toMatchObject([{ code: 'aborted' }, { code: 'outcome_unknown', cause: { code: 'aborted' } }]);
    await until(() => sockets.size === 0);
    expect(db.poolStatus().endpoints[0].state).toBe('ready');
  });

  test('calls that share a signal share one listener, and leave none', async () => {
    const { items, release } = await startGated();
    const { signal } = new AbortController();
    const calls = Array.from({ length: 50 }, () => items.get('a', { signal }));
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    release();
    await Promise.all(calls);
    expect(getEventListeners(signal, 'abort')).toHaveLength(0);
  });

  test.each([Infinity, 2 ** 40])('a time-out of %s does not fire', async (timeout) => {
    const { items, release } = await startGated({ timeout });
    void sleep(30).then(release);
    expect(await items.get('a')).toEqual({});
  });
});

describe('closing', () => {
  test('running and queued calls finish, and new ones are refused', async () => {
    const { db, items, sockets, release } = await startGated({ poolSize: 1 });
    const calls = Promise.all([items.insert({}), items.insert({})]);
    const closed = db.close();
    expect((await failureOf(db.withDatabase('other').version())).code).toBe('closed');
    release();
    expect(await calls).toEqual([{}, {}]);
    await closed;
    await until(() => sockets.size === 0);
  });

  test('what outlasts the grace period is ended', async () => {
    const { db, items, requests } = await startGated({ poolSize: 1 });
    const errors = Promise.all([failureOf(items.insert({})), failureOf(items.insert({}))]);
    await until(() => requests.length === 1);
    await db.close({ timeout: 20 });
    expect(await errors).toMatchObject([{ code: 'outcome_unknown' }, { code: 'closed' }]);
  });

  test('a transaction function may finish', async () => {
    const { db, stored } = await startDeployment(1);
    const work = db.transaction((tx) => sleep(50).then(() => tx.collection('items').insert({})), { write: 'items' });
    await db.close();
    await work;
    expect(await stored.count()).toBe(1);
  });

  test('`await using` deletes open cursors and aborts open transactions', async () => {
    const { reopen, proxies } = await startDeployment(1);
    let cursor, tx;
    {
      await using db = reopen();
      cursor = await db.query('FOR n IN 1..9 RETURN n', {}, { batchSize: 2 });
      tx = await db.beginTransaction({ write: 'items' });
    }
    expect(callsOf(proxies[0]).slice(2).sort()).toEqual(['DELETE /cursor/ID', 'DELETE /transaction/ID']);
    expect(tx.state).toBe('aborted');
    expect((await failureOf(cursor.all())).code).toBe('cursor_lost');
  });
});
