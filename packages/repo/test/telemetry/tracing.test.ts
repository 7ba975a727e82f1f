import { SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { change, Doc, Field, from, Schema, traceQueries } from 'arango-ecto';
import { failureOf, times } from '../writes/harness';
import { useServer, useSubscriptions, useTracing } from './support';

@Schema('users')
class User extends Doc {
  @Field('string') name;
}

const t = useServer([User]);
const { provider, spans, inSpan } = useTracing();
const keep = useSubscriptions();
const start = (options = {}) => keep(traceQueries({ tracerProvider: provider, ...options }));
const milliseconds = ([seconds, nanoseconds]) => seconds * 1000 + nanoseconds / 1e6;

/** Each database span as `parent > name`. */
function family() {
  const names = new Map(spans().map((span) => [span.spanContext().spanId, span.name]));
  return spans()
    .filter(({ kind }) => kind === SpanKind.CLIENT)
    .map((span) => `${names.get(span.parentSpanContext?.spanId)} > ${span.name}`);
}

it('describes a query by the database conventions, with its real start and length', async () => {
  start();
  t.proxy.inject({ type: 'delay', milliseconds: 40 });
  const before = Date.now();
  await t.repo.all(from(User).where({ name: 'Ada' }));
  const [span] = spans();
  expect(span).toMatchObject({ name: 'query users', kind: SpanKind.CLIENT, status: { code: SpanStatusCode.UNSET } });
  expect(span.attributes).toEqual({
    'db.system.name': 'arangodb',
    'db.namespace': '_system',
    'db.collection.name': 'users',
    'db.operation.name': 'query',
    'db.query.text': expect.stringContaining('@p0'),
    'db.response.returned_rows': 0,
  });
  expect(milliseconds(span.startTime)).toBeGreaterThanOrEqual(before - 1);
  expect(milliseconds(span.duration)).toBeGreaterThan(35);
});

it('marks a failure', async () => {
  await t.repo.database.collections.drop('users');
  start();
  await failureOf(t.repo.all(User));
  expect(spans()[0].status).toEqual({ code: SpanStatusCode.ERROR, message: expect.stringContaining('users') });
  expect(spans()[0].attributes).toMatchObject({
    'error.type': 'collection_not_found',
    'db.response.status_code': '1203',
    'server.address': '127.0.0.1',
    'server.port': Number(new URL(t.proxy.url).port),
  });
});

it('gives each call the parent of its caller, though all wait for one socket', async () => {
  const repo = t.open({ poolSize: 1 });
  start();
  await Promise.all([
    inSpan('a', () => repo.get(User, 'a')),
    inSpan('b', () => repo.insertOrThrow(change(new User(), { name: 'Bob' }))),
    inSpan('c', () => repo.loader().get(User, 'a')),
    repo.count(User),
  ]);
  expect(family().sort()).toEqual(['a > get users', 'b > insert users', 'c > query users', 'undefined > query users']);
});

it('keeps the parents of calls that queue in a transaction', async () => {
  start();
  await inSpan('outer', () =>
    t.repo.transaction((tx) => Promise.all([inSpan('a', () => tx.get(User, 'a')), inSpan('b', () => tx.count(User))])),
  );
  expect(family()).toEqual(['outer > begin _system', 'a > get users', 'b > query users', 'outer > commit _system']);
});

it('puts a stream under the span in which it began', async () => {
  await t.repo.insertAll(
    User,
    times(3, () => ({ name: 'x' })),
  );
  start();
  const rows = t.repo.stream(User, { batchSize: 1 })[Symbol.asyncIterator]();
  await inSpan('first', () => rows.next());
  await inSpan('rest', async () => {
    while (!(await rows.next()).done);
  });
  expect(family()).toEqual(['first > query users']);
});

it("adds a failover and a retry to the caller's span", async () => {
  start();
  t.proxy.inject('overload');
  await inSpan('request', () => t.repo.get(User, 'a'));
  expect(spans().at(-1).events).toMatchObject([
    { name: 'arango-ecto.failover', attributes: { from: t.proxy.url } },
    { name: 'arango-ecto.retry', attributes: { attempt: 1, code: 'overloaded' } },
  ]);
});

it('obeys its options', async () => {
  start({ requireParent: true, queryText: false, bindVars: true });
  await t.repo.count(User);
  await inSpan('request', () => t.repo.all(from(User).where({ name: 'Ada' })));
  expect(family()).toEqual(['request > query users']);
  expect(spans()[0].attributes['db.query.text']).toBeUndefined();
  expect(spans()[0].attributes['db.query.parameter.p0']).toBe('"Ada"');
  expect(() => start({ tracerProvider: {} })).toThrow('tracerProvider must be a TracerProvider');
});

it('uses the global provider, even one that is registered later, until it is stopped', async () => {
  const tracing = traceQueries();
  trace.setGlobalTracerProvider(provider);
  await t.repo.get(User, 'a');
  tracing.stop();
  await t.repo.get(User, 'a');
  trace.disable();
  expect(family()).toEqual(['undefined > get users']);
});

it('loads the peer only when asked to trace, and explains its absence', () => {
  jest.isolateModules(() => {
    jest.doMock('@opentelemetry/api', () => {
      throw Object.assign(new Error('Cannot find module'), { code: 'MODULE_NOT_FOUND' });
    });
    const entry = require('arango-ecto');
    expect(entry.traceQueries).toThrow(expect.objectContaining({ code: 'missing_peer' }));
    expect(entry.traceQueries).toThrow('npm install @opentelemetry/api');
  });
});
