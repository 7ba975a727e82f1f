import { hasSubscribers } from 'node:diagnostics_channel';
import { assertQueries, captureQueries, createTestDatabase, TestingError } from 'arango-ecto/testing';
import { Post, schemas, User } from './schemas';

let db;
beforeEach(async () => void (db = await createTestDatabase({ schemas })));
afterEach(() => db.close());

const read = (times) => Promise.all(Array.from({ length: times }, () => db.repo.count(User)));
const operationsOf = async (work, options = {}) =>
  (await captureQueries(work, options)).queries.map(({ operation }) => operation);

it('gives the result and the calls, without what dynamic mode defines', async () => {
  expect(await captureQueries(() => db.repo.all(User))).toEqual({
    result: [],
    queries: [expect.objectContaining({ operation: 'query', collection: 'users' })],
  });
});

it("counts a transaction's own steps only if asked", async () => {
  const work = () => db.repo.transaction((tx) => tx.get(User, 'a'));
  expect(await operationsOf(work)).toEqual(['get']);
  expect(await operationsOf(work, { transactions: true })).toEqual(['begin', 'get', 'commit']);
});

it('narrows by database and by filter', async () => {
  await using other = await createTestDatabase({ schemas });
  const work = () => Promise.all([db.repo.get(User, 'a'), other.repo.all(Post)]);
  expect(await operationsOf(work, { database: db.name })).toEqual(['get']);
  expect(await operationsOf(work, { filter: ({ collection }) => collection === 'posts' })).toEqual(['query']);
});

it('tells functions that run at once apart, also when they nest', async () => {
  const own = (count, work) => assertQueries({ count, ownOnly: true }, work);
  const all = await operationsOf(() => Promise.all([own(3, () => own(2, () => read(2)).then(() => read(1))), read(4)]));
  expect(all).toHaveLength(7);
});

it('passes the result on if the number fits, and lists the calls if not', async () => {
  expect(await assertQueries({ min: 1, max: 2 }, () => read(2))).toEqual([0, 0]);
  await expect(assertQueries(1, () => read(2))).rejects.toThrow(/should be 1, but is 2.\n {2}1\. query .*\n {2}2\. /);
  await expect(assertQueries({ min: 1 }, () => read(0))).rejects.toThrow('should be at least 1, but is 0.');
  await expect(assertQueries({ max: 3 }, () => read(25))).rejects.toThrow(/at most 3, but is 25.*and 5 more$/s);
  await expect(assertQueries(0, () => read(1))).rejects.toThrow(TestingError);
});

it("throws the function's own error, and stops listening", async () => {
  await expect(assertQueries(1, () => Promise.reject(new Error('red')))).rejects.toThrow('red');
  expect(hasSubscribers('arango-ecto:query')).toBe(false);
});

it.each([
  [{}, 'give either count'],
  [{ count: 1, max: 2 }, 'give either count'],
  [{ min: 2, max: 1 }, 'min must not be above max'],
  [{ mx: 1 }, 'Did you mean "max"?'],
  [-1, 'count must be a whole number'],
])('refuses the expectation %j', async (expected, text) => {
  await expect(assertQueries(expected, () => undefined)).rejects.toThrow(text);
});
