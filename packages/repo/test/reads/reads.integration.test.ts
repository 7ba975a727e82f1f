import { aql, count, from } from 'arango-ecto';
import { Comment, Post, useBlog, User } from '../../../query/test/support/blog';
import { ids, queriesOf, refusal } from '../../../query/test/support/harness';
import { operationsOf } from '../writes/harness';

const db = useBlog();
const users = from(User);
const nobody = users.where({ id: 'nobody' });

test('get reads the document, and gives null for any id that none has', async () => {
  expect(await operationsOf(async () => expect((await db.repo.get(User, 'ada')).name).toBe('Ada'))).toEqual(['get']);
  for (const id of ['nobody', '', 'users/ada', '..', 'a b', 42]) expect(await db.repo.get(User, id)).toBeNull();
  await expect(db.repo.get(User, undefined)).rejects.toEqual(refusal('undefined_in_filter', 'User.id'));
  await expect(db.repo.get(User, ['ada'])).rejects.toEqual(refusal('invalid_argument'));
});

test('one and getBy read two rows at most', async () => {
  expect(
    (
      await db.run(
        () => db.repo.getBy(User, { name: 'Bob' }),
        ['FOR u_1 IN @@users', 'FILTER u_1.`first_name` == @p0', 'LIMIT 2', 'RETURN u_1'],
        ['Bob'],
      )
    ).id,
  ).toBe('bob');
  expect([await db.repo.one(nobody), await db.repo.getBy(User, { age: 1 })]).toEqual([null, null]);
  await expect(db.repo.one(User)).rejects.toEqual(refusal('multiple_results', 'repo.one'));
  await expect(db.repo.getBy(User, { karma: 3 })).rejects.toEqual(refusal('multiple_results', 'repo.getBy'));
  await expect(db.repo.getBy(User, {})).rejects.toEqual(refusal('invalid_argument', 'at least one field'));
  await expect(db.repo.getBy(User, { token: undefined })).rejects.toEqual(refusal('undefined_in_filter'));
});

test('the OrThrow forms name what is missing, and no secret', async () => {
  await expect(db.repo.getOrThrow(User, 'x')).rejects.toEqual(refusal('document_not_found', 'User with the id "x"'));
  await expect(db.repo.getByOrThrow(User, { token: 'guess' })).rejects.toEqual(
    refusal('document_not_found', 'with that token.'),
  );
  await expect(db.repo.oneOrThrow(nobody)).rejects.toEqual(refusal('document_not_found'));
  expect(await db.repo.oneOrThrow(users.where({ id: 'dee' }).select((u) => u.age))).toBeNull();
});

test('reload keeps the order, across classes, with null for what is gone', async () => {
  const [ada, post] = [await db.repo.get(User, 'ada'), await db.repo.get(Post, 'p1')];
  const gone = db.repo.load(User, { _id: 'users/gone', _key: 'gone' });
  ada.name = 'Changed';
  expect(
    (
      await db.run(
        () => db.repo.reload(ada),
        ['FOR u_1 IN @@users', 'FILTER u_1.`_key` IN @p0', 'RETURN u_1'],
        [['ada']],
      )
    ).name,
  ).toBe('Ada');
  expect(ids(await db.repo.reload([post, gone, ada]))).toEqual(['p1', null, 'ada']);
  await expect(db.repo.reloadOrThrow(gone)).rejects.toEqual(refusal('document_not_found', 'users/gone'));
  await expect(db.repo.reload({ ...ada })).rejects.toEqual(refusal('invalid_argument'));
});

test('count and exists skip the order and the preloads', async () => {
  const query = users.where({ karma: 3 }).orderBy('name').preload({ follows: true });
  expect(
    await db.run(
      () => db.repo.count(query),
      ['FOR u_1 IN @@users', 'FILTER u_1.`karma` == @p0', 'COLLECT WITH COUNT INTO t_2', 'RETURN t_2'],
      [3],
    ),
  ).toBe(2);
  expect(
    await db.run(
      () => db.repo.exists(query),
      ['FOR u_1 IN @@users', 'FILTER u_1.`karma` == @p0', 'LIMIT 1', 'RETURN true'],
      [3],
    ),
  ).toBe(true);
  const counts = [
    users.limit(3),
    users.offset(3),
    users.join('follows'),
    users.groupBy('karma').select(() => count()),
    nobody,
  ];
  expect(await Promise.all(counts.map((it) => db.repo.count(it)))).toEqual([3, 1, 5, 3, 0]);
  expect([await db.repo.exists(nobody), await db.repo.exists(users.limit(0))]).toEqual([false, false]);
});

test('aggregate computes over the rows that all would give', async () => {
  expect(
    await db.run(
      () => db.repo.aggregate(User, 'max', 'seenAt'),
      ['FOR u_1 IN @@users', 'COLLECT AGGREGATE m_2 = MAX(u_1.`seenAt`)', 'RETURN m_2'],
      [],
    ),
  ).toEqual(new Date('2024-03-04T15:30Z'));
  expect(await db.repo.aggregate(from(Post).orderBy('views').limit(2), 'sum', 'views')).toBe(6);
  expect(
    await db.repo.aggregate(
      users.groupBy('karma').select(() => ({ total: count() })),
      'max',
      'total',
    ),
  ).toBe(2);
  expect(await db.repo.aggregate(nobody, 'sum', 'age')).toBeNull();
  await expect(db.repo.aggregate(User, 'median', 'age')).rejects.toEqual(refusal('invalid_query'));
});

test('load makes instances of raw documents, by their _id, with their relations', async () => {
  const raw = await db.repo.query(aql`FOR id IN ${['comments/c1', 'posts/p1']} RETURN DOCUMENT(id)`);
  expect(db.repo.load([Post, Comment], raw)).toEqual([expect.any(Comment), expect.any(Post)]);
  const user = db.repo.load(User, { first_name: 'Eve', content: raw, manager: null });
  expect([user.name, user.karma, user.content[0].title, user.manager, user.follows]).toEqual([
    'Eve',
    0,
    'Nice',
    null,
    undefined,
  ]);
  expect(() => db.repo.load(User, raw)).toThrow(refusal('invalid_argument', 'comments/c1 is no User'));
  expect(() => db.repo.load([Post, Comment], {})).toThrow(refusal('invalid_argument', 'needs its _id'));
  expect(() => db.repo.load(User, { _id: 'users/x', age: 'old' })).toThrow(
    refusal('invalid_stored_value', 'users/x: User.age'),
  );
});

test('a prepared query casts and checks its parameters on each run', async () => {
  const find = db.repo.prepare((p) =>
    users
      .where((u) => u.id.in(p.ids))
      .where((u) => u.name.startsWith(p.prefix))
      .limit(p.size),
  );
  const params = { ids: ['ada', 'bob'], prefix: 'B', size: 5 };
  expect(
    ids(
      await db.run(
        () => find.all(params),
        [
          'FOR u_1 IN @@users',
          'FILTER u_1.`_key` IN @p0 AND u_1.`first_name` > null AND u_1.`first_name` LIKE @p1',
          'LIMIT @p2',
          'RETURN u_1',
        ],
        [['ada', 'bob'], 'B%', 5],
      ),
    ),
  ).toEqual(['bob']);
  expect([(await find.one({ ...params, prefix: 'A' })).id, await find.one({ ...params, prefix: '%' })]).toEqual([
    'ada',
    null,
  ]);
  await expect(find.all({ ...params, prefix: undefined })).rejects.toEqual(refusal('undefined_in_filter', 'prefix'));
  await expect(find.all({ ...params, ids: [null] })).rejects.toEqual(refusal('null_in_filter'));
  await expect(find.all({ ...params, size: -1 })).rejects.toEqual(refusal('invalid_query', 'limit'));
  await expect(find.one({ ...params, prefix: '' })).rejects.toEqual(refusal('multiple_results'));
});

test('no event shows the value of a redact field', async () => {
  const login = { password: 'hush' };
  const events = await queriesOf(async () => {
    await db.repo.getBy(User, { token: 'hush', login });
    await db.repo.all(
      users.where((u) => u.login.password.lower().in(['hush'])).orWhere((u) => aql`${u.token} == ${'hush'}`),
    );
    await db.repo.loader().getBy(User, { login });
    await db.repo.prepare((p) => users.where({ token: p.token })).all({ token: 'hush' });
    await db.repo.updateAll(nobody, { set: { token: 'hush', login } });
  });
  expect(events).toHaveLength(5);
  expect(JSON.stringify(events)).not.toContain('hush');
});

test('mistakes in a call are named', async () => {
  await expect(db.repo.all(User, { limit: 1 })).rejects.toEqual(refusal('invalid_argument', 'limit'));
  await expect(db.repo.query('RETURN 1')).rejects.toEqual(refusal('invalid_query', 'takes a template'));
  await expect(db.repo.all(User, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'aborted' });
});
