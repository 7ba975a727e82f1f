import { DriverError, isConflict, isNotFound, isUnauthorized, isUnavailable } from 'arango-ecto/driver';
import { readUniqueViolation } from 'arango-ecto/driver/internal';
import { ArangoEctoError } from 'arango-ecto/errors';
import { failureOf, open, refusal, serve } from './support/fixtures';

async function start(answer = undefined, options = {}) {
  const { url, requests } = await serve(answer);
  return { db: open({ endpoints: url, database: 'shop', ...options }), url, requests };
}

describe('raw requests', () => {
  test.each(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'])('%s', async (method) => {
    const { db, url, requests } = await start(() => ({ fine: true }));
    const response = await db.request({ method, path: '/_admin/x', params: { a: 'b&c', skipped: undefined } });
    expect(response).toMatchObject({
      status: 200,
      endpoint: url,
      body: method === 'HEAD' ? undefined : { fine: true },
    });
    expect(requests).toMatchObject([{ method, path: '/_db/shop/_admin/x?a=b%26c' }]);
  });

  test('the database goes before a path that names none', async () => {
    const { db, url, requests } = await start();
    await db.request({ path: '/_db/other/x' });
    await db.withDatabase('a b/é').request({ path: '/x' });
    await open({ endpoints: `${url}/gateway`, database: 'shop' }).request({ path: '/x' });
    expect(requests.map(({ path }) => path)).toEqual(['/_db/other/x', '/_db/a%20b%2F%C3%A9/x', '/gateway/_db/shop/x']);
  });

  test("headers: the request's, then the driver's, then the connection's", async () => {
    const headers = { 'X-Team': 'a', Authorization: 'connection', 'Content-Type': 'connection' };
    const { db, requests } = await start(undefined, { headers, auth: { token: 'driver' } });
    await db.request({ method: 'POST', path: '/x', body: {} });
    await db.request({ path: '/x', headers: { 'x-TEAM': 'b', AUTHORIZATION: 'request' } });
    expect(requests).toMatchObject([
      { headers: { 'x-team': 'a', authorization: 'Bearer driver', 'content-type': 'application/json' } },
      { headers: { 'x-team': 'b', authorization: 'request' } },
    ]);
  });

  test('text passes both ways as it is, and a redirect is not followed', async () => {
    const { db, requests } = await start((_request, response) => {
      response.writeHead(302, { 'content-type': 'text/plain', location: '/elsewhere' }).end('42');
    });
    expect(await db.request({ method: 'POST', path: '/x', body: 'é\n' })).toMatchObject({ status: 302, body: '42' });
    expect(requests).toMatchObject([{ body: 'é\n', headers: { 'content-length': '3' } }]);
  });

  test('a character that is split between two chunks stays whole', async () => {
    const bytes = Buffer.from('{"name":"é"}');
    const { db } = await start((_request, response) => {
      response.write(bytes.subarray(0, 10), () => setTimeout(() => response.end(bytes.subarray(10)), 10));
    });
    expect(await db.collection('c').get('a')).toEqual({ name: 'é' });
  });

  test.each([
    ['a relative path', (db) => db.request({ path: 'http://elsewhere.test/x' })],
    ['an unencoded path', (db) => db.request({ path: '/a b' })],
    ['a body on a GET', (db) => db.request({ path: '/x', body: {} })],
    ['an unknown method', (db) => db.request({ method: 'FETCH', path: '/x' })],
    ['a line break in a header', (db) => db.request({ path: '/x', headers: { a: 'b\r\nc: d' } })],
    ['a bigint', (db) => db.collection('c').insert({ n: 1n })],
    ['a list for one document', (db) => db.collection('c').insert([])],
    ['an empty key', (db) => db.collection('c').remove('')],
    ['a key that is no string', (db) => db.collection('c').get(undefined)],
    ['an empty name', (db) => db.collections.drop('')],
    ['half a surrogate pair', (db) => db.collections.drop('\ud800')],
    ['an unknown option of a write', (db) => db.collection('c').insert({}, { returnnew: true })],
    ['an unknown overwriteMode', (db) => db.collection('c').insert({}, { overwriteMode: 'merge' })],
    ['an unknown option of a query', (db) => db.query('RETURN 1', {}, { batchsize: 1 })],
    ['a batchSize of 0', (db) => db.query('RETURN 1', {}, { batchSize: 0 })],
    ['a count of a stream', (db) => db.query('RETURN 1', {}, { stream: true, count: true })],
    ['retries of a query in pieces', (db) => db.query('RETURN 1', {}, { retries: 1, intermediateCommitCount: 5 })],
    ['a negative time-out', (db) => db.version({ timeout: -1 })],
    ['a controller for a signal', (db) => db.version({ signal: new AbortController() })],
    ['an unknown option of a transaction', (db) => db.beginTransaction({ writes: ['c'] })],
    ['options in place of the function', (db) => db.transaction({ write: ['c'] }, () => {})],
    ['a user without a password', (db) => db.users.create('ada', {})],
  ])('%s is refused, and nothing is sent', async (_name, call) => {
    const { db, requests } = await start();
    expect((await failureOf(call(db))).code).toBe('invalid_argument');
    expect(requests).toEqual([]);
    expect(db.poolStatus()).toMatchObject({ active: 0, endpoints: [{ state: 'ready' }] });
  });

  test('keys stay literal in paths', async () => {
    const { db, requests } = await start();
    for (const key of ['..', '%2F', 'a+b']) await db.collection('c').get(key);
    expect(await db.collection('c').get('../../user/root')).toBeNull();
    expect(requests.map(({ path }) => path.split('/c/')[1])).toEqual(['..', '%252F', 'a%2Bb']);
  });
});

describe('queries', () => {
  async function bodySentFor(options) {
    const { db, requests } = await start(() => ({ result: [], hasMore: false }), { timeout: 20_000 });
    await db.query('RETURN @a', { a: 1 }, options);
    return JSON.parse(requests[0].body);
  }

  test('each option goes where the server reads it', async () => {
    const outer = { count: true, batchSize: 5, ttl: 9, memoryLimit: 1000 };
    const inner = {
      ...{ cache: true, fullCount: true, fillBlockCache: false, maxNodesPerCallstack: 3, maxWarningCount: 4 },
      ...{ failOnWarning: true, stream: false, optimizer: { rules: ['-all'] }, profile: 2, satelliteSyncWait: 5 },
      ...{ maxRuntime: 6, maxTransactionSize: 7, intermediateCommitSize: 8, intermediateCommitCount: 9 },
      ...{ skipInaccessibleCollections: true, allowRetry: false },
    };
    expect(await bodySentFor({ ...outer, ...inner, maxPlans: 2, readOnly: true })).toEqual({
      ...{ query: 'RETURN @a', bindVars: { a: 1 }, ...outer },
      options: { ...inner, maxNumberOfPlans: 2 },
    });
  });

  test.each([
    [{}, 20],
    [{ timeout: 1500 }, 1.5],
    [{ timeout: Infinity }, undefined],
    [{ stream: true }, undefined],
  ])('with %j, maxRuntime is %s', async (options, maxRuntime) => {
    expect((await bodySentFor(options)).options.maxRuntime).toBe(maxRuntime);
  });

  test('a query that may be run again never commits in pieces', async () => {
    expect((await bodySentFor({ retries: 1 })).options.intermediateCommitCount).toBe(Number.MAX_SAFE_INTEGER);
  });
});

describe('errors', () => {
  const failWith = async (...reply) => {
    const { db } = await start(() => refusal(...reply));
    return failureOf(db.request({ method: 'POST', path: '/x' }));
  };

  test.each([
    [404, 1202, 'document not found', 'document_not_found', isNotFound],
    [404, 1203, 'collection or view not found', 'collection_not_found', isNotFound],
    [404, 1924, 'graph not found', 'not_found', isNotFound],
    [412, 1200, 'conflict, _rev values do not match', 'stale_revision', isConflict],
    [409, 1200, 'AQL: conflict, _rev values do not match (while executing)', 'stale_revision', isConflict],
    [412, 1200, 'write-write conflict', 'write_conflict', isConflict],
    [409, 1200, 'Timeout waiting to lock key', 'write_conflict', isConflict],
    [409, 1210, 'unique constraint violated', 'unique_violation', isConflict],
    [409, 1207, 'duplicate name', 'already_exists', isConflict],
    [401, 11, 'not authorized', 'unauthorized', isUnauthorized],
    [403, 11, 'forbidden', 'forbidden', isUnauthorized],
    [400, 1501, 'syntax error', 'invalid_query', undefined],
    [400, 1620, 'schema validation failed', 'schema_violation', undefined],
    [410, 1500, 'query killed', 'query_killed', undefined],
    [500, 32, 'resource limit exceeded', 'server_error', undefined],
    [503, 1478, 'backend unavailable', 'outcome_unknown', undefined],
  ])('%i with %i "%s" is %s', async (status, errorNum, serverMessage, code, category) => {
    const error = await failWith(status, errorNum, serverMessage);
    expect(error).toBeInstanceOf(DriverError);
    expect(error).toBeInstanceOf(ArangoEctoError);
    expect(error).toMatchObject({ code, status, errorNum, serverMessage });
    expect(error.message).toContain(`POST /_db/shop/x failed: ${serverMessage}`);
    const categories = [isNotFound, isConflict, isUnauthorized, isUnavailable].filter((fits) => fits(error));
    expect(categories).toEqual(category ? [category] : []);
  });

  test("a gateway's 404 is not a missing document or collection", async () => {
    const { db } = await start((_request, response) => void response.writeHead(404).end('<html>'));
    expect((await failureOf(db.collection('c').get('a'))).code).toBe('invalid_response');
    expect((await failureOf(db.collections.exists('c'))).code).toBe('invalid_response');
  });

  test.each([
    ["in index by_name of type persistent over 'name.first, name.last'; conflicting key: 9", 'by_name', 2, '9'],
    [
      "AQL: x - in index primary of type primary over '_key'; conflicting key: a'b (while executing)",
      'primary',
      1,
      "a'b",
    ],
    ["AQL: x - in index i of type persistent over 'it's' [node #3: InsertNode]", 'i', 1, undefined],
  ])('the index is read from "%s"', async (message, index, fieldCount, key) => {
    const violation = readUniqueViolation(await failWith(409, 1210, message));
    expect(violation).toEqual({ index, key, fields: expect.any(Array) });
    expect(violation.fields).toHaveLength(fieldCount);
  });
});
