import { from } from 'arango-ecto';
import { useBlog, User } from '../../../query/test/support/blog';
import { refusal } from '../../../query/test/support/harness';
import { startFaultProxy } from '../../../testing/src/fault-proxy';
import { times } from '../writes/harness';

const db = useBlog();
const everyAge = times(50, (at) => at);
const ages = from(User)
  .orderBy('age')
  .select((u) => u.age);
const NEXT_BATCH = /\/_api\/cursor\/\d+/;
let proxy;
let repo;

/** Reads into `seen`, so that it shows how far a failed stream came. */
async function read(seen, options = {}, onRow = () => undefined) {
  for await (const age of repo.stream(ages, { batchSize: 10, ...options })) await onRow(seen.push(age));
  return seen;
}

beforeAll(async () => {
  await db.fill({ users: everyAge.map((age) => ({ age })) });
  proxy = await startFaultProxy(db.endpoint);
  repo = db.open({ endpoints: proxy.url });
  await repo.count(User);
});
beforeEach(() => {
  proxy.clear();
  proxy.requests.length = 0;
});
afterAll(() => proxy.close());

test('rows come a batch at a time', async () => {
  expect(await db.run(() => read([]), ['FOR u_1 IN @@users', 'SORT u_1.`age`', 'RETURN u_1.`age`'], [])).toEqual(
    everyAge,
  );
  expect(proxy.requests.filter(({ method, path }) => method === 'POST' && NEXT_BATCH.test(path))).toHaveLength(4);
});

test.each(['reset-before', 'reset-after', 'cut-body', 'gateway-error'])(
  'a batch lost by %s is fetched again',
  async (fault) => {
    const seen = await read(
      [],
      {},
      (total) => total === 5 && proxy.inject(fault, { method: 'POST', path: NEXT_BATCH }),
    );
    expect(seen).toEqual(everyAge);
    expect(proxy.requests.filter((request) => request.fault)).toHaveLength(1);
  },
);

test('a cursor that is gone is an error, never a short or restarted list', async () => {
  const body = { error: true, code: 404, errorNum: 1600, errorMessage: 'cursor not found' };
  proxy.inject({ type: 'reply', status: 404, body }, { method: 'POST', path: NEXT_BATCH });
  const seen = [];
  await expect(read(seen)).rejects.toEqual(refusal('cursor_lost'));
  expect(seen).toEqual(everyAge.slice(0, 10));
});

test('leaving the loop frees the cursor', async () => {
  for await (const age of repo.stream(ages, { batchSize: 10 })) if (age === 13) break;
  const [cursor] = NEXT_BATCH.exec(proxy.requests.findLast(({ method }) => method === 'POST').path);
  expect(proxy.requests.filter(({ method, path }) => method === 'DELETE' && path.endsWith(cursor))).toHaveLength(1);
});

test.each([3, 10, 49])('an abort after %i rows stops it at once', async (total) => {
  const [controller, seen] = [new AbortController(), []];
  const reading = read(seen, { signal: controller.signal }, (count) => count === total && controller.abort());
  await expect(reading).rejects.toEqual(refusal('aborted'));
  expect(seen).toHaveLength(total);
});

test('a loop in a transaction can write, and rows have their preloads', async () => {
  await db.repo.transaction(async (tx) => {
    for await (const user of tx.stream(
      from(User)
        .where((u) => u.age.lt(5))
        .preload({ reports: true }),
      { batchSize: 2 },
    )) {
      await tx.updateAll(from(User).where({ id: user.id }), { set: { karma: user.reports.length + 1 } });
    }
  });
  expect(await db.repo.aggregate(User, 'sum', 'karma')).toBe(5);
});
