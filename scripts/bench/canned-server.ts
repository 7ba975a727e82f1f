// Answers as ArangoDB would, from replies that are made once. It runs in a process of its own.
import assert from 'node:assert/strict';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { BATCH_SIZE, identity, MANY, storedUser, times, userFields } from './documents';

type Reply = [status: number, body: string];

const STATS = {
  writesExecuted: 0,
  writesIgnored: 0,
  scannedFull: 0,
  scannedIndex: 10,
  filtered: 0,
  httpRequests: 0,
  executionTime: 0.0004,
  peakMemoryUsage: 32768,
};
const LAST_BATCH = { hasMore: false, cached: false, extra: { warnings: [], stats: STATS }, error: false, code: 201 };

const made = new Map<string, string>();

function once(key: string, make: () => unknown): string {
  if (!made.has(key)) made.set(key, JSON.stringify(make()));
  return made.get(key)!;
}

/** A parent with its posts, in the shape that a preload asks for. */
function preloaded(n: number): unknown {
  const posts = times(3, (at) => ({ ...identity('posts', n * 3 + at), title: `Post ${at} of ${n}` }));
  return [identity('users', n), posts];
}

let lastCursor = 0;
const nextBatchOf = new Map<string, number>();

/** A long stream repeats the first 100,000 documents. */
function batch(scenario: string, cursor: string): Reply {
  const [kind, total] = scenario.split('-');
  const at = nextBatchOf.get(cursor) ?? 0;
  const first = (at * BATCH_SIZE) % MANY;
  const rowAt = kind === 'stream' ? storedUser : preloaded;
  const rows = once(`${kind}/${first}`, () => times(BATCH_SIZE, (n) => rowAt(first + n)));
  const hasMore = (at + 1) * BATCH_SIZE < Number(total);
  nextBatchOf.set(cursor, at + 1);
  const rest = hasMore ? { hasMore, id: cursor, nextBatchId: String(at + 2), error: false, code: 200 } : LAST_BATCH;
  return [at === 0 ? 201 : 200, `{"result":${rows},${JSON.stringify(rest).slice(1)}`];
}

let lastKey = 0;

function insert(collection: string, documents: Record<string, unknown>[], returnsNew: boolean): Reply {
  const results = documents.map((document, at) => {
    if (collection === 'users' && at % 100 === 0) {
      assert.deepEqual(document, userFields(Number(/\d+/.exec(String(document.name)))));
    }
    const stored = identity(collection, ++lastKey);
    return returnsNew ? { ...stored, new: { ...stored, ...document } } : stored;
  });
  return [202, JSON.stringify(results)];
}

function answer({ method, url = '' }: IncomingMessage, body: string): Reply {
  const [path = '', search = ''] = url.split('?');
  const [, , scenario = '', , api, name = '', key = ''] = path.split('/');
  if (api === 'document' && method === 'GET') return [200, once(path, () => storedUser(Number(key)))];
  if (api === 'document') return insert(name, JSON.parse(body), search.includes('returnNew=true'));
  if (api === 'cursor' && method === 'DELETE') return [202, '{"error":false,"code":202}'];
  if (api === 'cursor' && scenario !== 'users') return batch(scenario, name || String(++lastCursor));
  if (api === 'cursor') return [201, once(path, () => ({ result: times(10, storedUser), ...LAST_BATCH }))];
  assert.equal(api, 'transaction', `There is no reply for ${method} ${url}`);
  const status = method === 'POST' ? 'running' : method === 'PUT' ? 'committed' : 'aborted';
  return [method === 'POST' ? 201 : 200, JSON.stringify({ result: { id: '1', status }, error: false })];
}

const server = createServer({ keepAliveTimeout: 0 }, (request, response) => {
  const chunks: Buffer[] = [];
  request.on('data', (chunk: Buffer) => chunks.push(chunk));
  request.on('end', () => {
    const [status, body] = answer(request, Buffer.concat(chunks).toString());
    const headers = { 'content-type': 'application/json; charset=utf-8', 'content-length': Buffer.byteLength(body) };
    response.writeHead(status, headers).end(body);
  });
});

server.listen(0, '127.0.0.1', () => process.send!(`http://127.0.0.1:${(server.address() as AddressInfo).port}`));
process.once('disconnect', () => process.exit());
