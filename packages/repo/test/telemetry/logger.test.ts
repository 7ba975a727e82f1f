import { change, Doc, Field, from, logQueries, Schema } from 'arango-ecto';
import { startFaultProxy } from '../../../testing/src/fault-proxy';
import { failureOf, times } from '../writes/harness';
import { useServer } from './support';

@Schema('users')
class User extends Doc {
  @Field('string') name;
}

const t = useServer([User]);

async function logOf(work, options = {}) {
  const entries = [];
  const logging = logQueries({ slowThreshold: Infinity, ...options, write: (entry) => entries.push(entry) });
  await work().finally(logging.stop);
  return entries;
}

const linesOf = (entries) => entries.map(({ level, message }) => `${level} ${message.replace(/[\d.]+ms/, 'Nms')}`);

afterEach(() => jest.restoreAllMocks());

it('logs each call on one line, with its time, rows, AQL and values', async () => {
  const entries = await logOf(async () => {
    await t.repo.insertOrThrow(change(new User(), { name: 'Ada' }));
    await t.repo.all(from(User).where({ name: 'Ada' }));
  });
  expect(linesOf(entries)).toEqual([
    'debug insert _system/users Nms rows=1',
    expect.stringMatching(/^debug query _system\/users Nms rows=1 FOR \w+ IN @@users FILTER .* \{p0: "Ada"\}$/),
  ]);
  expect(entries[1]).toMatchObject({ kind: 'query', slow: false, event: { operation: 'query', rowCount: 1 } });
});

it('warns of a call that reaches the threshold, and can keep quiet about the rest', async () => {
  t.proxy.inject({ type: 'delay', milliseconds: 60 });
  const slow = await logOf(() => t.repo.get(User, 'a'), { level: 'warn', slowThreshold: 50 });
  expect(linesOf(slow)).toEqual(['warn SLOW get _system/users Nms rows=0']);
  expect(await logOf(() => t.repo.get(User, 'a'), { level: 'warn' })).toEqual([]);
});

it('logs a failure with its code', async () => {
  await t.repo.database.collections.drop('users');
  const entries = await logOf(() => failureOf(t.repo.all(User)), { level: 'error' });
  expect(linesOf(entries)).toEqual([expect.stringMatching(/^error FAILED query .*\[collection_not_found\] /)]);
});

it('logs retries and failovers', async () => {
  await using spare = await startFaultProxy(t.engine.url);
  const repo = t.open({ endpoints: [t.proxy.url, spare.url] });
  await repo.count(User);
  t.proxy.inject('maintenance', { times: Infinity });
  const entries = await logOf(() => repo.get(User, 'a'), { level: 'warn' });
  expect(linesOf(entries).sort()).toEqual([
    `warn failover from ${t.proxy.url} (unavailable) to ${spare.url}`,
    `warn retry GET /_api/document on ${t.proxy.url} in Nms: attempt 1 failed with unavailable`,
  ]);
});

it('lets no value forge a line or flood the log', async () => {
  const names = ['a\nerror b\u2028\u009b', ...times(1000, String)];
  const [{ message }] = await logOf(() => t.repo.all(from(User).where((user) => user.name.in(names))));
  expect(message).not.toMatch(/[\n\u2028\u009b]/);
  expect(message.length).toBeLessThan(400);
});

it('can leave out all values', async () => {
  const entries = await logOf(() => t.repo.all(from(User).where({ name: 'Ada' })), { bindVars: false });
  expect(entries).toHaveLength(1);
  expect(JSON.stringify(entries)).not.toContain('Ada');
});

it('writes to the console by default, until it is stopped', async () => {
  const debug = jest.spyOn(console, 'debug').mockImplementation();
  const logging = logQueries({ slowThreshold: Infinity });
  await t.repo.get(User, 'a');
  logging.stop();
  await t.repo.get(User, 'a');
  expect(debug.mock.calls).toEqual([[expect.stringMatching(/^\[arango-ecto\] get _system\/users /)]]);
});

it('survives a writer that fails, and warns once', async () => {
  const warn = jest.spyOn(process, 'emitWarning').mockImplementation();
  const logging = logQueries({ write: () => Promise.reject(new Error('disk full')) });
  expect([await t.repo.count(User), await t.repo.count(User)]).toEqual([0, 0]);
  logging[Symbol.dispose]();
  expect(warn.mock.calls).toEqual([[expect.stringContaining('disk full')]]);
});

it.each([
  [{ levl: 'warn' }, 'Did you mean "level"?'],
  [{ level: 'info' }, 'level must be "debug", "warn" or "error"'],
  [{ slowThreshold: NaN }, 'slowThreshold must be a number'],
  [null, 'must be an object'],
])('refuses the options %j', (options, text) => {
  expect(() => logQueries(options)).toThrow(text);
});
