import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { MAX_BODY_BYTES, MAX_JSON_DEPTH, MAX_JSON_VALUES } from '../../src/http/body';
import { MAX_ITEMS } from '../../src/http/bulk';
import { ROUTES } from '../../src/http/routes';
import { outcome, useEngine } from './client';

// Registered first, so that it runs before the engine closes: whatever was sent, the engine goes on serving.
afterEach(async () => expect((await api.get('version')).status).toBe(200));
const api = useEngine();
beforeEach(() => api.post('collection', { name: 'c' }));

/** Sends bytes that `fetch` would not, and returns the start of the answer. */
function sendRaw(text) {
  return new Promise((resolve, reject) => {
    const socket = connect(Number(new URL(api.url()).port), '127.0.0.1', () => socket.write(text));
    socket.on('error', reject).once('data', (data) => {
      socket.destroy();
      resolve(data.toString());
    });
  });
}

const nested = (depth) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`;

test.each([
  ['cut short', '{"a":'],
  ['with a number out of range', '{"a":[1e999]}'],
  ['with an attribute twice', '{"a":[{"b":1,"c":":","b":2}]}'],
  ['that is not UTF-8', Buffer.from('{"a":"caf\xe9"}', 'latin1')],
  ['nested too deeply', nested(MAX_JSON_DEPTH + 1)],
  ['of a million brackets', '['.repeat(1e6)],
])('JSON %s is error 600', async (_name, body) => {
  expect(await outcome(api.post('document/c', body))).toEqual([400, 600]);
});

test('the deepest JSON is taken, and brackets in strings do not count', async () => {
  expect((await api.post('document/c', nested(MAX_JSON_DEPTH))).status).toBe(202);
  expect((await api.post('document/c', { text: `\\"${'['.repeat(500)}` })).status).toBe(202);
});

test.each([
  ['values', 'document/c', () => `{"a":[${'0,'.repeat(MAX_JSON_VALUES)}0]}`],
  ['documents', 'document/c', () => `[${'0,'.repeat(MAX_ITEMS)}0]`],
  ['lines', 'import?collection=c&type=documents', () => `{}${'\n'.repeat(2 * MAX_ITEMS)}`],
])('a body of too many %s is a 413, and nothing is written', async (_name, path, body) => {
  expect(await outcome(api.post(path, body()))).toEqual([413, 32]);
  expect(await api.rows('RETURN LENGTH(c)')).toEqual([0]);
});

test('a query of too many tokens, or a string too long for a function, is refused', async () => {
  expect(await outcome(api.post('cursor', { query: `RETURN ${'-'.repeat(2e6)}1` }))).toEqual([400, 1524]);
  const query = 'LET s = REPEAT("a", 16e6) RETURN SPLIT(CONCAT(s, s, s), "")';
  expect(await outcome(api.post('cursor', { query }))).toEqual([500, 32]);
});

test('a syntax error does not echo the body', async () => {
  expect((await api.post('/_open/auth', '{"password": hunter2}')).body.errorMessage).not.toContain('hunter2');
});

test('a compressed body is read, within the size limit', async () => {
  const post = (bytes) => api.post('document/c', bytes, { 'content-encoding': 'gzip' });
  expect((await post(gzipSync('{}'))).status).toBe(202);
  expect((await post(Buffer.from('{}'))).status).toBe(400);
  const megabyte = gzipSync(Buffer.alloc(2 ** 20));
  expect((await post(Buffer.concat(Array(MAX_BODY_BYTES / 2 ** 20 + 1).fill(megabyte)))).status).toBe(413);
});

test.each([
  [413, `POST /_api/document/c HTTP/1.1\r\nhost: x\r\ncontent-length: ${MAX_BODY_BYTES + 1}\r\n\r\n`],
  [501, 'POST /_api/document/c HTTP/1.1\r\nhost: x\r\ntransfer-encoding: chunked\r\n\r\n'],
  [414, `GET /${'a'.repeat(20_000)} HTTP/1.1\r\nhost: x\r\n\r\n`],
  [400, 'GET /_api/document/c/%zz HTTP/1.1\r\nhost: x\r\n\r\n'],
  [400, 'hello\r\n\r\n'],
])('a bad request gets a %i in JSON (%#)', async (status, text) => {
  expect(await sendRaw(text)).toMatch(new RegExp(`^HTTP/1.1 ${status} .*"errorNum":\\d+`, 's'));
});

test('the key .. can be addressed', async () => {
  await api.post('document/c', { _key: '..' });
  expect(await sendRaw('GET /_api/document/c/.. HTTP/1.1\r\nhost: x\r\n\r\n')).toContain('"_id":"c/.."');
});

test('what only a real server has is error 9, and the rest is unknown', async () => {
  expect(await outcome(api.get('foxx'))).toEqual([501, 9]);
  expect(await outcome(api.post('transaction', {}))).toEqual([501, 9]);
  expect(await outcome(api.get('version', undefined, { 'x-arango-async': 'store' }))).toEqual([501, 9]);
  expect(await outcome(api.get('nothing'))).toEqual([404, 404]);
  expect(await outcome(api.patch('collection'))).toEqual([405, 405]);
});

test('no route answers an odd body with an internal error', async () => {
  const name = fc.constantFrom(
    ...['name', 'type', 'fields', 'query', 'options', 'collections', 'write', 'schema', 'rule', 'keyOptions', 'users'],
    ...['user', 'computedValues', 'edgeDefinitions', 'collection', 'from', 'to', '_key', 'links', 'properties'],
  );
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, true, -1, 2, 1e300, '', 'c', 'persistent', 'constructor', 'RETURN 1'),
      fc.array(tie('json'), { maxLength: 2 }),
      fc.dictionary(name, tie('json'), { maxKeys: 8 }),
    ),
  }));
  await api.post('gharial', { name: 'c' });
  const routes = ROUTES.filter(({ method }) => /^P/.test(method));
  for (const [seed, { method, path }] of routes.entries()) {
    for (const body of fc.sample(json, { seed, numRuns: 12 })) {
      const answer = await api[method.toLowerCase()](
        `${path.replace(/:\w+/g, 'c')}?collection=c`,
        JSON.stringify(body),
      );
      expect({ path, body, answer: answer.body }).not.toMatchObject({ answer: { errorNum: 4 } });
    }
  }
});
