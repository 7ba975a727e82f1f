import { AsyncLocalStorage } from 'node:async_hooks';
import { change, checks, defineType, Doc, Field, from, Schema } from 'arango-ecto';
import { Comment, Post, useBlog, User } from '../../../query/test/support/blog';
import { ids, queriesOf, refusal, sortedIds } from '../../../query/test/support/harness';
import { times } from '../writes/harness';

class Code {
  #text;
  constructor(text) {
    this.#text = text;
  }
  read() {
    return this.#text;
  }
}

const code = defineType({
  name: 'code',
  storedAs: 'string',
  cast: (text) => new Code(text),
  load: (text) => new Code(text),
  dump: (it) => it.read(),
});

@Schema('coupons')
class Coupon extends Doc {
  @Field(code) code;
  @Field('integer') cents;
}

const db = useBlog();
const outcomes = async (calls) => (await Promise.allSettled(calls)).map(({ value, reason }) => reason?.code ?? value);

test('the calls of one tick are one query, planned into few batches', async () => {
  const loader = db.repo.loader();
  const calls = () =>
    Promise.all([
      ...['ada', 'nobody', 'ada'].map((id) => loader.get(User, id)),
      ...['live', 'draft'].map((status) => loader.getBy(Post, { editorId: 'ada', status })),
    ]);
  const rows = await db.run(
    calls,
    [
      'RETURN [(',
      'FOR u_1 IN @@users',
      'FILTER u_1.`_key` IN @p0',
      'RETURN u_1',
      '), (',
      'FOR p_2 IN @@posts',
      'FILTER p_2.`status` IN @p1 AND p_2.`editorId` == @p2',
      'RETURN p_2',
      ')]',
    ],
    [['ada', 'nobody'], ['live', 'draft'], 'ada'],
  );
  expect(ids(rows)).toEqual(['ada', null, 'ada', 'p1', 'p2']);
  expect(rows[0].meta).not.toBe(rows[2].meta);
});

test('each caller gets what the single call gives, mistakes included', async () => {
  const lookups = [
    ...[{ age: '36' }, { age: 36 }, { karma: 3 }, { karma: 0 }, { karma: 3, active: false }, { id: 'bob', karma: 3 }],
    ...[{ seenAt: new Date('2024-03-04T15:30Z') }, { seenAt: '2024-03-04 15:30' }, { balance: 9007199254740993n }],
    ...[{ address: { city: 'Oslo' } }, { tags: ['code'] }, { tags: [] }, { name: 'ada' }, { active: false }],
    ...[{ name: undefined }, { age: 'old' }, { nmae: 'Ada' }, {}],
  ];
  const calls = (reader) =>
    outcomes([
      ...lookups.map((fields) => reader.getBy(User, fields)),
      ...['ada', 'a b', 7, null].map((id) => reader.get(User, id)),
    ]);
  const expected = await calls(db.repo);
  expect(await queriesOf(async () => expect(await calls(db.repo.loader())).toEqual(expected))).toHaveLength(1);
});

test('values that hide their state are told apart', async () => {
  await db.repo.insertAll(Coupon, [
    { id: 'a', code: new Code('A') },
    { id: 'b', code: new Code('B') },
  ]);
  const loader = db.repo.loader();
  expect(ids(await Promise.all(['B', 'A', 'C'].map((text) => loader.getBy(Coupon, { code: new Code(text) }))))).toEqual(
    ['b', 'a', null],
  );
});

test('a document that cannot load fails only those who asked for it', async () => {
  await db.repo.count(Coupon);
  await db.fill({ coupons: [{ _key: 'good' }, { _key: 'bad', cents: 'many' }] });
  const loader = db.repo.loader();
  expect(await outcomes([loader.get(Coupon, 'bad'), loader.get(Coupon, 'good')])).toEqual([
    'invalid_stored_value',
    expect.any(Coupon),
  ]);
});

test('resolvers, as of GraphQL, take one query a level', async () => {
  const loader = db.repo.loader();
  const resolveComment = async (comment) => (await loader.get(Post, comment.postId)).title;
  async function resolvePost(post) {
    const [{ author }, comments] = await Promise.all([
      loader.preload(post, { author: true }),
      loader.allBy(Comment, { postId: post.id }),
    ]);
    return [author.name, await Promise.all(comments.map(resolveComment))];
  }
  let result;
  const sent = await queriesOf(
    async () => (result = await Promise.all((await db.repo.all(from(Post).orderBy('id'))).map(resolvePost))),
  );
  expect(result).toEqual([
    ['Ada', ['Graphs', 'Graphs']],
    ['Ada', []],
    ['Bob', []],
  ]);
  expect(sent).toHaveLength(3);
});

test('preloads that differ in a value stay apart, even if their options are changed later', async () => {
  const [loader, ada] = [db.repo.loader(), await db.repo.get(User, 'ada')];
  const filter = { name: 'Bob' };
  const first = loader.preload(ada, { follows: { $where: filter } });
  filter.name = 'Cy 100%';
  const second = loader.preload([ada], { follows: { $where: filter } });
  expect([ids((await first).follows), ids((await second)[0].follows)]).toEqual([['bob'], ['cy']]);
});

test('more batches than one query can hold are split', async () => {
  const loader = db.repo.loader();
  const rows = await Promise.all(times(1100, (at) => loader.allBy(User, { age: at, karma: at - 14 })));
  expect(ids(rows.flat())).toEqual(['bob']);
});

test("a call joins its caller's transaction, and no other", async () => {
  const loader = db.repo.loader();
  const outside = AsyncLocalStorage.bind(() => loader.get(User, 'eve'));
  const work = async () => {
    await db.repo.insertOrThrow(change(new User(), { id: 'eve' }));
    expect(ids(await Promise.all([outside(), loader.get(User, 'eve')]))).toEqual([null, 'eve']);
    throw new Error('Roll back.');
  };
  await expect(db.repo.transaction(work, { write: [User] })).rejects.toThrow('Roll back.');
});

test("prepareQuery sees each caller's own context", async () => {
  const team = new AsyncLocalStorage();
  const loader = db.open({ prepareQuery: (query) => query.where({ karma: team.getStore() }) }).loader();
  const found = await Promise.all([3, 7, 3].map((karma) => team.run(karma, () => loader.allBy(User, {}))));
  expect(found.map(sortedIds)).toEqual([['bob', 'cy'], ['ada'], ['bob', 'cy']]);
});

test('a check fails only the call that breaks it', async () => {
  const loader = db.open({ checks: [checks.mandatoryWhereKeys({ keys: ['managerId'] })] }).loader();
  const [refused, passed] = [loader.get(User, 'bob'), loader.allBy(User, { managerId: 'ada' })];
  await expect(refused).rejects.toEqual(refusal('check_failed'));
  expect(await passed).toHaveLength(2);
});
