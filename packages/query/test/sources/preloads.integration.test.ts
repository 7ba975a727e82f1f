import { from } from 'arango-ecto';
import { Comment, Follows, Post, useBlog, User } from '../support/blog';
import { ids, queriesOf, refusal, sortedIds } from '../support/harness';

const db = useBlog();
const users = from(User).orderBy('id');

test('a filter, an order and a limit hold for each parent', async () => {
  const follows = { $where: (u) => u.name.isNotNull(), $orderBy: { name: 'desc' }, $limit: 1 };
  const rows = await db.run(
    users.preload({ follows }),
    [
      'WITH @@users',
      'FOR u_1 IN @@users',
      'SORT u_1.`_key`',
      'RETURN [u_1, (',
      'FOR f_2, e_3 IN 1..1 OUTBOUND u_1.`_id` @@follows OPTIONS { "vertexCollections": ["users"] }',
      'FILTER f_2 != null',
      'FILTER f_2.`first_name` != null',
      'SORT f_2.`first_name` DESC, e_3.`_key`',
      'LIMIT @p0',
      'RETURN f_2',
      ')]',
    ],
    [1],
  );
  expect(rows.map((user) => ids(user.follows))).toEqual([['cy'], ['cy'], [], ['ada']]);
  expect(rows[0].followers).toBeUndefined();
  expect(ids((await db.repo.one(users.first().preload({ follows: { $offset: 1 } }))).follows)).toEqual(['cy']);
});

test('relations by key, and to one', async () => {
  const rows = await db.run(
    users.preload({ manager: true, reports: { $orderBy: 'id' } }),
    [
      'FOR u_1 IN @@users',
      'SORT u_1.`_key`',
      'RETURN [u_1, (',
      'FOR m_2 IN @@users',
      'FILTER m_2.`_key` == u_1.`managerId`',
      'RETURN m_2',
      '), (',
      'FOR r_3 IN @@users',
      'FILTER r_3.`managerId` == u_1.`_key`',
      'SORT r_3.`_key`, r_3.`_id`',
      'RETURN r_3',
      ')]',
    ],
    [],
  );
  expect(rows.map((user) => [user.manager && user.manager.id, ids(user.reports)])).toEqual([
    [null, ['bob', 'cy']],
    ['ada', []],
    ['ada', []],
    [null, []],
  ]);
  const posts = await db.repo.all(from(Post).orderBy('id').preload({ author: true, someComment: true }));
  expect(posts.map((post) => ids([post.author, post.someComment]))).toEqual([
    ['ada', 'c1'],
    ['ada', null],
    ['bob', null],
  ]);
});

test('a nested, polymorphic tree is one query', async () => {
  let bob;
  const spec = { content: { $orderBy: 'id', post: { author: true }, comments: true } };
  expect(await queriesOf(async () => (bob = await db.repo.one(users.where({ id: 'bob' }).preload(spec))))).toHaveLength(
    1,
  );
  expect(bob.content).toEqual([expect.any(Comment), expect.any(Post)]);
  expect([bob.content[0].post.author.name, bob.content[0].comments, bob.content[1].comments]).toEqual([
    'Ada',
    undefined,
    [],
  ]);
});

test('the edge is beside each vertex when asked', async () => {
  const follows = { $edge: Follows, $orderBy: (_user, edge) => edge.weight.desc() };
  const [ada] = await db.run(
    users.first().preload({ follows }),
    [
      'WITH @@users',
      'FOR u_1 IN @@users',
      'SORT u_1.`_key`',
      'LIMIT @p0',
      'RETURN [u_1, (',
      'FOR f_2, e_3 IN 1..1 OUTBOUND u_1.`_id` @@follows OPTIONS { "vertexCollections": ["users"] }',
      'FILTER f_2 != null',
      'SORT e_3.`w` DESC, e_3.`_key`',
      'RETURN [f_2, e_3]',
      ')]',
    ],
    [1],
  );
  expect(ada.follows.map((user) => [user.id, user.$edge.weight])).toEqual([
    ['cy', 5],
    ['bob', 1],
  ]);
  expect(ada.follows[0].$edge).toBeInstanceOf(Follows);
  await expect(db.repo.all(users.preload({ manager: { $edge: true } }))).rejects.toEqual(
    refusal('invalid_query', 'has no edges'),
  );
});

test("a relation's own order and filter apply", async () => {
  const ada = await db.repo.one(users.first().preload({ pinned: true, livePosts: true, quietFollows: true }));
  expect(ids(ada.quietFollows)).toEqual(['cy']);
  expect([ids(ada.pinned), ids(ada.livePosts)]).toEqual([['p3', 'p1'], ['p1']]);
});

test('the ends of an edge', async () => {
  const edges = await db.repo.all(
    from(Follows).where({ _from: 'users/bob' }).orderBy('id').preload({ from: true, to: true }),
  );
  expect(edges.map((edge) => ids([edge.from, edge.to]))).toEqual([
    ['bob', 'cy'],
    ['bob', null],
    ['bob', null],
  ]);
});

test('two preloads of one relation combine', async () => {
  const query = users
    .first()
    .preload({ follows: { $where: { karma: 3 } } })
    .preload({ follows: { $where: (u) => u.age.lt(18), manager: true } });
  expect((await db.repo.one(query)).follows.map((user) => [user.id, user.manager.id])).toEqual([['bob', 'ada']]);
});

test('loaded rows get their relations as copies, in their order', async () => {
  const [bob, ada] = [await db.repo.get(User, 'bob'), await db.repo.get(User, 'ada')];
  const rows = await db.run(
    () => db.repo.preload([bob, null, ada], { manager: true }),
    [
      'FOR r_1 IN @p0',
      'RETURN [r_1, (',
      'FILTER r_1 != null',
      'FOR m_2 IN @@users',
      'FILTER m_2.`_key` == r_1.`managerId`',
      'RETURN m_2',
      ')]',
    ],
    [
      [
        { _id: 'users/bob', _key: 'bob', managerId: 'ada' },
        { _id: 'users/ada', _key: 'ada', managerId: null },
      ],
    ],
  );
  expect([ids(rows), rows[0].name, rows[0].manager.id, rows[2].manager, bob.manager]).toEqual([
    ['bob', null, 'ada'],
    'Bob',
    'ada',
    null,
    undefined,
  ]);
  const more = await db.repo.preload(rows[0], { content: true });
  expect([more.manager.id, sortedIds(more.content)]).toEqual(['ada', ['c1', 'p3']]);
  expect(await queriesOf(async () => expect(await db.repo.preload([], { manager: true })).toEqual([]))).toEqual([]);
  await expect(db.repo.preload(new User(), { manager: true })).rejects.toEqual(
    refusal('invalid_argument', 'stored documents'),
  );
});
