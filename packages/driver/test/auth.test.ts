import { inspect } from 'node:util';
import { afterThisTest, callsOf, failureOf, listenTo, open, refusal, serve, startDeployment } from './support/fixtures';

const tokenWith = (claims) => `header.${Buffer.from(JSON.stringify(claims)).toString('base64url')}.signature`;

test.each([
  [{ username: 'ada', password: 'pä:ss' }, `Basic ${Buffer.from('ada:pä:ss').toString('base64')}`],
  [{ token: 'given' }, 'Bearer given'],
  [false, undefined],
])('auth %j is sent as %s', async (auth, header) => {
  const { url, requests } = await serve();
  await open({ endpoints: url, auth }).version();
  expect(requests[0].headers.authorization).toBe(header);
});

describe('JWT', () => {
  async function startWithJwt() {
    const { reopen, auth, proxies, stored } = await startDeployment(1);
    const logins = () => callsOf(proxies[0]).filter((call) => call === 'POST /_open/auth').length;
    return { db: reopen({ auth: { ...auth, jwt: true }, poolSize: 2 }), proxy: proxies[0], logins, stored };
  }

  test('calls that fill the pool share one login', async () => {
    const { db, proxy, logins } = await startWithJwt();
    await Promise.all(Array.from({ length: 10 }, () => db.version()));
    expect(logins()).toBe(1);
    expect(proxy.requests[0].headers.authorization).toBeUndefined();
    expect(proxy.requests.at(-1).headers.authorization).toMatch(/^Bearer /);
  });

  test('an expired token is replaced, and the write is applied once', async () => {
    const { db, proxy, logins, stored } = await startWithJwt();
    await db.version();
    proxy.inject('expired-token');
    await db.collection('items').insert({});
    expect(logins()).toBe(2);
    expect(await stored.count()).toBe(1);
  });

  test('a refusal of the new token too is final', async () => {
    const { db, proxy, logins } = await startWithJwt();
    proxy.inject('expired-token', { path: '/_api/', times: Infinity });
    expect((await failureOf(db.version())).code).toBe('unauthorized');
    expect(logins()).toBe(2);
  });

  test("a token is renewed shortly before its end, whatever the server's clock says", async () => {
    const { url, requests } = await serve(() => ({ jwt: tokenWith({ iat: 1000, exp: 1100 }) }));
    const db = open({ endpoints: url, auth: { username: 'ada', password: 'pw', jwt: true } });
    const start = Date.now();
    const clock = jest.spyOn(Date, 'now');
    afterThisTest(() => clock.mockRestore());
    const logins = [];
    for (const seconds of [0, 80, 95]) {
      clock.mockReturnValue(start + seconds * 1000);
      await db.version();
      logins.push(requests.filter(({ path }) => path === '/_open/auth').length);
    }
    expect(logins).toEqual([1, 1, 2]);
  });

  test('the login moves on from a dead endpoint', async () => {
    const { reopen, auth, proxies } = await startDeployment(2);
    await proxies[0].down();
    await reopen({ auth: { ...auth, jwt: true } }).version();
    expect(callsOf(proxies[1])).toEqual(['POST /_open/auth', 'GET /version']);
  });
});

describe('a token function', () => {
  test('is asked again when its token is refused', async () => {
    const { url } = await serve(({ headers }) => (headers.authorization === 'Bearer new' ? {} : refusal(401, 11)));
    const token = jest.fn().mockResolvedValueOnce('old').mockResolvedValue('new');
    const db = open({ endpoints: url, auth: { token } });
    await Promise.all([db.version(), db.version(), db.version()]);
    expect(token).toHaveBeenCalledTimes(2);
  });

  test('that fails or hangs spoils only its own call', async () => {
    const { url } = await serve();
    const token = jest
      .fn()
      .mockRejectedValueOnce('vault down')
      .mockReturnValueOnce(new Promise(() => {}));
    const db = open({ endpoints: url, auth: { token: token.mockResolvedValue('fine') } });
    expect(await failureOf(db.version())).toMatchObject({ code: 'unauthorized', cause: 'vault down' });
    expect((await failureOf(db.version({ timeout: 20 }))).code).toBe('timeout');
    expect(await db.version()).toEqual({});
  });
});

test.each([false, true])('nothing that can be printed holds a secret (jwt: %s)', async (jwt) => {
  const { reopen, proxies } = await startDeployment(2);
  const events = [listenTo('arango-ecto:retry'), listenTo('arango-ecto:failover')];
  const endpoints = proxies.map(({ url }) => url.replace('//', '//root:hunter2@'));
  const db = reopen({ endpoints, auth: { jwt } });
  proxies[0].inject('reset-before');
  const errors = [await failureOf(db.query('RETURN @a', { a: 'hunter2' }, { readOnly: true }))];
  await Promise.all(proxies.map((proxy) => proxy.down()));
  errors.push(await failureOf(db.users.create('ada', { password: 'hunter2' })));

  expect(errors[0].code).toBe('unauthorized');
  expect(events.every((messages) => messages.length > 0)).toBe(true);
  const printed = inspect([db, db.collection('items'), db.poolStatus(), errors, events], {
    depth: null,
    showHidden: true,
  });
  expect(printed).not.toContain('hunter2');
  expect(printed).not.toContain(Buffer.from('root:hunter2').toString('base64'));
});
