import { mkdtempSync, rmSync } from 'node:fs';
import http2 from 'node:http2';
import https from 'node:https';
import { networkInterfaces, tmpdir } from 'node:os';
import path from 'node:path';
import { selfSigned } from './support/certificate';
import { afterThisTest, failureOf, open, serve, until } from './support/fixtures';

const identity = selfSigned();
const withTls = (options = {}) => ({ create: (handler) => https.createServer({ ...identity, ...options }, handler) });
const ping = (db) => db.request({ path: '/_api/version' });

function socketPath() {
  const folder = mkdtempSync(path.join(tmpdir(), 'arango-ecto-'));
  afterThisTest(() => rmSync(folder, { recursive: true }));
  return path.join(folder, 'db.sock');
}

describe('TLS', () => {
  test('an unknown certificate is refused before anything is sent', async () => {
    const { port, requests } = await serve(undefined, withTls());
    const error = await failureOf(
      open({ endpoints: `ssl://127.0.0.1:${port}` })
        .collection('c')
        .insert({}),
    );
    expect(error).toMatchObject({ code: 'connection_failed', message: expect.stringMatching(/self.signed/) });
    expect(requests).toEqual([]);
  });

  test.each([{ ca: identity.cert }, { rejectUnauthorized: false }])(
    'it is accepted as configured (%#)',
    async (tls) => {
      const { port } = await serve(undefined, withTls());
      expect((await ping(open({ endpoints: `tls://127.0.0.1:${port}`, tls }))).status).toBe(200);
    },
  );

  test('the name is verified', async () => {
    const { port } = await serve(undefined, withTls());
    const db = open({ endpoints: `https://127.0.0.1:${port}`, tls: { ca: identity.cert, servername: 'other.test' } });
    expect((await failureOf(ping(db))).message).toMatch(/does not match/);
  });

  test('a client certificate is presented', async () => {
    const { port } = await serve(undefined, withTls({ requestCert: true, ca: identity.cert }));
    const endpoints = `https://127.0.0.1:${port}`;
    expect((await ping(open({ endpoints, tls: { ca: identity.cert, ...identity } }))).status).toBe(200);
    expect((await failureOf(ping(open({ endpoints, tls: { ca: identity.cert } })))).category).toBe('unavailable');
  });

  test('a write goes elsewhere after a reset in the handshake', async () => {
    const [broken, working] = [await serve(undefined, withTls()), await serve(undefined, withTls())];
    const endpoints = [broken, working].map(({ port }) => `https://127.0.0.1:${port}`);
    const db = open({ endpoints, tls: { ca: identity.cert }, idleTimeout: 20 });
    await ping(db);
    await until(() => broken.sockets.size === 0);
    broken.server.prependListener('connection', (socket) => socket.resetAndDestroy());
    expect((await db.request({ method: 'POST', path: '/write' })).endpoint).toBe(endpoints[1]);
  });

  test('a handshake that hangs meets the connect time-out', async () => {
    const { port, server } = await serve();
    server.on('clientError', (_error, socket) => socket.resume());
    const db = open({ endpoints: `https://127.0.0.1:${port}`, connectTimeout: 50 });
    const error = await failureOf(db.collection('c').insert({}));
    expect(error).toMatchObject({ code: 'connection_failed', message: expect.stringMatching(/timeout/i) });
  });
});

describe('HTTP/2', () => {
  test('by negotiation', async () => {
    const { port, requests } = await serve(undefined, {
      create: (handler) => http2.createSecureServer(identity, handler),
    });
    const db = open({ endpoints: `https://127.0.0.1:${port}`, http2: true, tls: { ca: identity.cert } });
    await db.collection('c').insert({ a: 1 });
    expect(requests).toMatchObject([{ httpVersion: '2.0', body: '{"a":1}', headers: { 'content-length': '7' } }]);
  });

  test('in plain text, with a body on a DELETE, and an idle socket retired', async () => {
    const { url, requests, sockets } = await serve(() => [{ _key: 'a' }], { create: http2.createServer });
    const db = open({ endpoints: url, http2: true, idleTimeout: 30 });
    await db.collection('c').removeMany(['a']);
    expect(requests).toMatchObject([{ httpVersion: '2.0', method: 'DELETE', body: '[{"_key":"a"}]' }]);
    await until(() => sockets.size === 0);
    expect((await ping(db)).headers['content-type']).toBe('application/json');
  });

  test.each([
    ['a reset stream', (response) => response.stream.close(http2.constants.NGHTTP2_CANCEL)],
    ['a GOAWAY', (response) => response.stream.session.goaway()],
  ])('%s leaves writes in doubt, and none is sent twice', async (_name, interrupt) => {
    const { url, requests } = await serve((_request, response) => void interrupt(response), {
      create: http2.createServer,
    });
    const items = open({ endpoints: url, http2: true }).collection('c');
    const errors = await Promise.all([1, 2, 3].map((n) => failureOf(items.insert({ n }))));
    expect(errors.map(({ code }) => code)).toEqual(Array(3).fill('outcome_unknown'));
    expect(requests).toHaveLength(3);
  });
});

test.each([false, true])('a request that is given up leaves the pool usable (http2: %s)', async (useHttp2) => {
  const answer = ({ method }) => (method === 'GET' ? {} : undefined);
  const { url } = await serve(answer, useHttp2 ? { create: http2.createServer } : {});
  const db = open({ endpoints: url, http2: useHttp2 });
  await ping(db);
  expect((await failureOf(db.collection('c').removeMany(['a'], { timeout: 100 }))).code).toBe('outcome_unknown');
  expect((await ping(db)).status).toBe(200);
});

describe('addresses', () => {
  test('a unix socket, plain and encrypted', async () => {
    const [plain, secure] = [socketPath(), socketPath()];
    await serve(() => ({ via: 'plain' }), { listenOn: plain });
    await serve(() => ({ via: 'tls' }), { ...withTls(), listenOn: secure });
    expect((await ping(open({ endpoints: `tcp://unix:${plain}` }))).body.via).toBe('plain');
    expect((await ping(open({ endpoints: `ssl+unix://${secure}`, tls: { ca: identity.cert } }))).body.via).toBe('tls');
  });

  test('IPv6, on a socket where the machine has it', async () => {
    const send = jest.fn(async () => ({ status: 200 }));
    await ping(open({ endpoints: 'tcp://[::1]:1', transport: { send } }));
    expect(send.mock.calls[0][0].origin).toBe('http://[::1]:1');

    const addresses = Object.values(networkInterfaces()).flat();
    if (!addresses.some(({ address }) => address === '::1')) return;
    const { port, requests } = await serve(undefined, { listenOn: { host: '::1', port: 0 } });
    await ping(open({ endpoints: `tcp://[::1]:${port}` }));
    expect(requests[0].headers.host).toBe(`[::1]:${port}`);
  });
});

describe('replacements', () => {
  test('a transport gets whole requests, and is closed', async () => {
    const transport = { send: jest.fn(async () => ({ status: 200, body: '{"_key":"a"}' })), close: jest.fn() };
    const db = open({ endpoints: 'http://db.test:1/prefix', database: 'shop', auth: { token: 't' }, transport });
    expect(await db.collection('c').get('a')).toEqual({ _key: 'a' });
    expect(transport.send.mock.calls[0][0]).toMatchObject({
      origin: 'http://db.test:1',
      method: 'GET',
      path: '/prefix/_db/shop/_api/document/c/a',
      headers: { authorization: 'Bearer t' },
    });
    await db.close();
    expect(transport.close).toHaveBeenCalledTimes(1);
  });

  test.each([
    [Object.assign(new Error('refused'), { code: 'ECONNREFUSED' }), 'connection_failed'],
    [new Error('fetch failed', { cause: { code: 'ENOTFOUND' } }), 'connection_failed'],
    [new Error('anything else'), 'outcome_unknown'],
  ])('its failure "%s" makes a write %s', async (cause, code) => {
    const db = open({ endpoints: 'db.test:1', transport: { send: () => Promise.reject(cause) } });
    expect((await failureOf(db.collection('c').insert({}))).code).toBe(code);
  });

  test('its signal fires at the time-out', async () => {
    const send = jest.fn(() => new Promise(() => {}));
    const error = await failureOf(ping(open({ endpoints: 'db.test:1', transport: { send }, timeout: 30 })));
    expect(error.code).toBe('timeout');
    expect(send.mock.calls[0][0].signal.aborted).toBe(true);
  });

  test('a JSON codec reads and writes every body', async () => {
    const { url, requests } = await serve(() => ({ big: 'n9007199254740993' }));
    const json = {
      stringify: (value) => JSON.stringify(value, (_key, item) => (typeof item === 'bigint' ? `n${item}` : item)),
      parse: (text) => JSON.parse(text, (_key, item) => (/^n\d+$/.test(item) ? BigInt(item.slice(1)) : item)),
    };
    expect(await open({ endpoints: url, json }).collection('c').insert({ big: 1n })).toEqual({
      big: 9007199254740993n,
    });
    expect(requests[0].body).toBe('{"big":"n1"}');
  });
});
