import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from 'arango-ecto/driver';
import { startEmbedded } from 'arango-ecto/embedded';
import { openTestDatabase } from '../../../../scripts/test/server';
import { startFaultProxy } from '../../../testing/src/fault-proxy';

const cleanups = [];
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

export function afterThisTest(cleanup) {
  cleanups.push(cleanup);
}

/** A connection that is closed after the test. */
export function open(options) {
  const db = connect(options);
  afterThisTest(() => db.close({ timeout: 50 }));
  return db;
}

/** A connection to a database of the test's own, which may be on a real server. */
export async function openDatabase(...collections) {
  const { options, close } = await openTestDatabase();
  afterThisTest(close);
  const db = open(options);
  for (const name of collections) await db.collections.create(name);
  return { db, options };
}

/** An engine with the collection `items`, behind several proxies. `direct` bypasses them. */
export async function startDeployment(count, options = {}) {
  const auth = { username: 'root', password: 'deployment-secret' };
  const engine = await startEmbedded({ rootPassword: auth.password });
  afterThisTest(() => engine.close());
  const direct = open({ endpoints: engine.url, database: '_system', auth });
  await direct.collections.create('items');
  const proxies = await Promise.all(Array.from({ length: count }, () => startFaultProxy(engine.url)));
  afterThisTest(() => Promise.all(proxies.map((proxy) => proxy.close())));
  const endpoints = proxies.map((proxy) => proxy.url);
  const reopen = (more = {}) => open({ endpoints, database: '_system', auth, ...options, ...more });
  const db = reopen();
  return { db, items: db.collection('items'), proxies, reopen, auth, direct, stored: direct.collection('items') };
}

/** The requests that a proxy saw, as "METHOD path", without the availability checks. */
export function callsOf(proxy) {
  return proxy.requests
    .filter(({ path }) => !path.startsWith('/_admin/server/'))
    .map(({ method, path }) => `${method} ${path.replace('/_db/_system/_api', '').replace(/\d+/, 'ID')}`);
}

/** Starts a server whose `answer` gives a JSON body, or writes the response itself. */
export async function serve(answer = (_request, _response) => ({}), { create = createServer, listenOn } = {} as never) {
  const requests = [];
  const sockets = new Set();
  const server = create(async (incoming, response) => {
    const { method, url: path, headers, httpVersion } = incoming;
    const request = { method, path, headers, httpVersion, body: Buffer.concat(await incoming.toArray()).toString() };
    requests.push(request);
    const body = await answer(request, response);
    if (body === undefined) return;
    response.writeHead(body.error ? body.code : 200, { 'content-type': 'application/json' });
    response.end(JSON.stringify(body));
  });
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  await once(server.listen(listenOn ?? { host: '127.0.0.1', port: 0 }), 'listening');
  afterThisTest(() => {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(resolve));
  });
  const { port } = server.address();
  return { url: `http://127.0.0.1:${port}`, port, requests, sockets, server };
}

export function refusal(code, errorNum, errorMessage = 'refused') {
  return { error: true, code, errorNum, errorMessage };
}

/** A fault that answers with one of the server's errors. */
export function refuseWith(code, errorNum, errorMessage = 'refused') {
  return { type: 'reply', status: code, body: refusal(code, errorNum, errorMessage) };
}

/** What a promise rejects with. */
export function failureOf(promise) {
  return promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );
}

export async function until(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries === 2000) throw new Error(`This never came true: ${condition}`);
    await sleep(10);
  }
}

/** The messages that a diagnostics channel gets during the test. */
export function listenTo(name) {
  const messages = [];
  const listener = (message) => messages.push(message);
  subscribe(name, listener);
  afterThisTest(() => unsubscribe(name, listener));
  return messages;
}
