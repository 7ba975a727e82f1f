import { afterThisTest, failureOf, open, serve, until } from '../../driver/test/support/fixtures';
import { startFaultProxy } from '../src/fault-proxy';

async function start() {
  const server = await serve(() => ({ from: 'the server' }));
  const proxy = await startFaultProxy(server.url);
  afterThisTest(() => proxy.close());
  const statusOf = async (path, method = 'GET') => (await fetch(proxy.url + path, { method })).status;
  return { server, proxy, statusOf };
}

test('it passes requests on as they are, and records them', async () => {
  const { server, proxy } = await start();
  const request = { method: 'DELETE', path: '/a/../b%2F?c=1', body: 'é', headers: { 'x-note': 'kept' } };
  expect((await open({ endpoints: proxy.url }).request(request)).body).toEqual({ from: 'the server' });
  const seen = { ...request, path: expect.stringContaining(request.path) };
  expect(server.requests).toMatchObject([seen]);
  expect(proxy.requests).toMatchObject([seen]);
});

test.each([
  ['reset-before', 0],
  ['hang-before', 0],
  ['reset-after', 1],
  ['hang-after', 1],
  ['cut-body', 1],
])('with %s no whole reply comes, and the server sees %i requests', async (fault, count) => {
  const { server, proxy } = await start();
  proxy.inject(fault);
  const failure = failureOf(fetch(proxy.url, { method: 'POST' }).then((response) => response.text()));
  await until(() => proxy.requests.length === 1 && server.requests.length === count);
  if (fault.startsWith('hang')) await proxy.resetSockets();
  expect((await failure).name).toBe('TypeError');
  expect(server.requests).toHaveLength(count);
});

test('rules choose their requests, are used up in order, and can be taken back', async () => {
  const { proxy, statusOf } = await start();
  const reply = (status) => ({ type: 'reply', status });
  proxy.inject(reply(401), { method: 'put' });
  proxy.inject(reply(402), { path: /b$/g, times: 2 });
  proxy.inject(reply(403), { when: ({ path }) => path === '/c', times: 0 });
  const takeBack = proxy.inject(reply(404), { path: '/d', times: Infinity });
  const statuses = [];
  for (const [path, method] of [['/c'], ['/b', 'PUT'], ['/b', 'PUT'], ['/b'], ['/b'], ['/d'], ['/d']]) {
    statuses.push(await statusOf(path, method));
  }
  expect(statuses).toEqual([200, 401, 402, 402, 200, 404, 404]);
  takeBack();
  expect(await statusOf('/d')).toBe(200);
});

test('an availability check does not use up a counted fault', async () => {
  const { proxy, statusOf } = await start();
  proxy.inject('gateway-error');
  expect([await statusOf('/_admin/server/availability'), await statusOf('/x')]).toEqual([200, 502]);
});

test('it refuses connections while it is down, and comes back at the same address', async () => {
  const { proxy, statusOf } = await start();
  const { url } = proxy;
  await proxy.down();
  expect((await failureOf(statusOf('/'))).cause.code).toBe('ECONNREFUSED');
  await proxy.up();
  expect([proxy.url, await statusOf('/')]).toEqual([url, 200]);
});

test('an unknown fault is refused', async () => {
  const { proxy } = await start();
  expect(() => proxy.inject('reset_after')).toThrow('Did you mean "reset-after"?');
  expect(() => proxy.inject('follower')).toThrow("Write it as { type: 'follower'");
});
