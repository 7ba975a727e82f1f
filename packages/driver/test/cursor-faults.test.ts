import { setTimeout as sleep } from 'node:timers/promises';
import { callsOf, failureOf, open, refusal, refuseWith, serve, startDeployment, until } from './support/fixtures';

const NUMBERS = [1, 2, 3, 4, 5, 6, 7, 8];
const batches = { method: 'POST', path: '/cursor/' };
const numbers = (db, options = {}) =>
  db.query('FOR n IN 1..8 RETURN n', {}, { readOnly: true, stream: true, batchSize: 2, ...options });

/** A server that answers a query and its fetches from a list. */
async function scripted(...replies) {
  const { url, requests } = await serve(({ method }) => (method === 'DELETE' ? {} : replies.shift()));
  return { cursor: await open({ endpoints: url }).query('RETURN 1'), requests };
}

async function readUntilFailure(cursor) {
  const rows = [];
  const read = async () => {
    for await (const row of cursor) rows.push(row);
  };
  return { error: await failureOf(read()), rows };
}

test.each(['reset-before', 'reset-after', 'cut-body', 'gateway-error'])(
  'after %s on every batch, no row is skipped or repeated',
  async (fault) => {
    const { db, proxies } = await startDeployment(2);
    for (const batch of [2, 3, 4]) proxies[0].inject(fault, { path: new RegExp(`/cursor/\\d+/${batch}$`) });
    expect(await (await numbers(db)).all()).toEqual(NUMBERS);
    expect(proxies[0].requests.filter((request) => request.fault)).toHaveLength(3);
    expect(callsOf(proxies[1])).toEqual([]);
  },
);

test('a batch that hangs is asked for again, also while the server is still busy with it', async () => {
  const { db, proxies } = await startDeployment(1);
  proxies[0].inject('hang-after', batches);
  proxies[0].inject(refuseWith(409, 1601), batches);
  expect(await (await numbers(db, { timeout: 1800 })).all()).toEqual(NUMBERS);
});

test('without allowRetry, a lost batch loses the cursor', async () => {
  const { db, proxies } = await startDeployment(1);
  proxies[0].inject('reset-after', batches);
  const { error, rows } = await readUntilFailure(await numbers(db, { allowRetry: false }));
  expect(error.code).toBe('cursor_lost');
  expect(rows).toEqual([1, 2]);
});

test('a coordinator that dies loses the cursor, which is neither cut short nor begun again', async () => {
  const { db, proxies } = await startDeployment(2, { failover: { retries: 1 } });
  const cursor = await numbers(db);
  await proxies[0].down();
  const { error, rows } = await readUntilFailure(cursor);
  expect(error).toMatchObject({ code: 'cursor_lost', endpoint: proxies[0].url });
  expect(rows).toEqual([1, 2]);
  expect((await failureOf(cursor.all())).code).toBe('cursor_lost');
  expect(callsOf(proxies[1])).toEqual([]);
});

test('a cursor stays on its endpoint under round robin', async () => {
  const { db, proxies } = await startDeployment(2, { strategy: 'round-robin' });
  await (await numbers(db)).all();
  expect(callsOf(proxies[1])).toEqual([]);
});

test('an expired cursor points to ttl', async () => {
  const { cursor } = await scripted({ result: [1], hasMore: true, id: '7' }, refusal(404, 1600));
  expect(await failureOf(cursor.all())).toMatchObject({ code: 'cursor_lost', message: expect.stringContaining('ttl') });
});

test('a query that fails late keeps its own error, after the rows before it', async () => {
  const { cursor } = await scripted({ result: [1], hasMore: true, id: '7' }, refusal(400, 1563));
  expect(await readUntilFailure(cursor)).toMatchObject({ rows: [1], error: { code: 'invalid_query', errorNum: 1563 } });
});

test('empty batches are passed over', async () => {
  const more = { hasMore: true, id: '7' };
  const { cursor } = await scripted(
    { result: [], ...more },
    { result: [null], ...more },
    { result: [], ...more },
    { result: [0], ...more },
    { result: [], hasMore: false },
  );
  const pages = [];
  for await (const page of cursor.pages()) pages.push(page);
  expect(pages).toEqual([[null], [0]]);
});

test('one batch is fetched ahead, and no more', async () => {
  const { db, proxies } = await startDeployment(1);
  const iterator = (await numbers(db))[Symbol.asyncIterator]();
  await iterator.next();
  await until(() => callsOf(proxies[0]).length === 2);
  await iterator.next();
  await sleep(50);
  expect(callsOf(proxies[0])).toEqual(['POST /cursor', 'POST /cursor/ID/2']);
});

describe('the cursor is deleted', () => {
  const deletions = (proxy) => callsOf(proxy).filter((call) => call === 'DELETE /cursor/ID').length;

  test.each([
    ['after its last batch', (cursor) => cursor.all()],
    ['by first()', (cursor) => cursor.first()],
    ['by disposal', (cursor) => cursor[Symbol.asyncDispose]()],
    [
      'when a loop over its pages is left',
      async (cursor) => {
        for await (const page of cursor.pages()) if (page.includes(3)) break;
      },
    ],
  ])('%s', async (_name, use) => {
    const { db, proxies } = await startDeployment(1);
    await use(await numbers(db));
    await db.close();
    expect(deletions(proxies[0])).toBe(1);
  });

  test('when its signal fires, and no further row is given', async () => {
    const { db, proxies } = await startDeployment(1);
    const controller = new AbortController();
    const iterator = (await numbers(db, { signal: controller.signal }))[Symbol.asyncIterator]();
    await iterator.next();
    controller.abort();
    expect((await failureOf(iterator.next())).code).toBe('aborted');
    await until(() => deletions(proxies[0]) === 1);
  });

  test('without waiting for a fetch that hangs', async () => {
    const { db, proxies } = await startDeployment(1);
    proxies[0].inject('hang-before', { ...batches, times: Infinity });
    expect(await (await numbers(db, { timeout: Infinity })).first()).toBe(1);
    expect(deletions(proxies[0])).toBe(1);
    await until(() => db.poolStatus().active === 0);
  });
});
