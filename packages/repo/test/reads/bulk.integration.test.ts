import { exists, from, ifElse } from 'arango-ecto';
import { Comment, Follows, Post, useBlog, User } from '../../../query/test/support/blog';
import { expectAql, ids, refusal, sortedIds } from '../../../query/test/support/harness';

const db = useBlog();
const users = from(User);
const bob = users.where({ id: 'bob' });
const changed = async (query, updates) => (await db.repo.updateAll(query, updates, { returning: true })).rows;

afterEach(() => db.fill());

test('set replaces a value whole, under its stored name', async () => {
  const set = { name: 'Ann', meta: { only: 1 }, seenAt: new Date(0), age: null, email: undefined };
  expectAql(
    users.where({ id: 'ada' }).toAql({ updateAll: { set } }),
    [
      'FOR u_1 IN @@users',
      'FILTER u_1.`_key` == @p0',
      'UPDATE u_1 WITH { "first_name": @p1, "meta": @p2, "seenAt": @p3, "age": @p4 } IN @@users OPTIONS { "mergeObjects": false }',
    ],
    ['ada', 'Ann', { only: 1 }, '1970-01-01T00:00:00.000Z', null],
  );
  const [ada] = await changed(users.where({ id: 'ada' }), { set });
  expect([ada.name, ada.meta, ada.seenAt, ada.age, ada.email]).toEqual([
    'Ann',
    { only: 1 },
    new Date(0),
    null,
    'ada@example.com',
  ]);
});

test('inc, push and pull take a missing value for empty', async () => {
  const updates = {
    inc: { age: -2 },
    push: { tags: ['a', 'b'], phones: { kind: 'home', number: '9' } },
    pull: { tags: 'code' },
  };
  expect(
    await db.run(
      () => db.repo.updateAll(User, updates),
      [
        'FOR u_1 IN @@users',
        'UPDATE u_1 WITH { "age": NOT_NULL(u_1.`age`, @p0) + @p1, "tags": REMOVE_VALUES(NOT_NULL(APPEND(NOT_NULL(u_1.`tags`, @p2), @p3), @p4), @p5), "phones": APPEND(NOT_NULL(u_1.`phones`, @p6), @p7) } IN @@users OPTIONS { "mergeObjects": false }',
      ],
      [0, -2, [], ['a', 'b'], [], ['code'], [], [{ kind: 'home', no: '9' }]],
    ),
  ).toEqual({ count: 4 });
  expect(
    await db.repo.all(users.orderBy('id').select((u) => [u.age, u.tags.length(), u.phones.at(-1).number])),
  ).toEqual([
    [34, 3, '9'],
    [15, 2, '9'],
    [-2, 2, '9'],
    [-2, 2, '9'],
  ]);
});

test('changes may be expressions over the row', async () => {
  const updates = (u) => ({
    set: { name: ifElse(u.active, u.name, u.name.upper()) },
    inc: { karma: u.age },
    push: { tags: u.id },
  });
  expect(
    await db.run(
      () => changed(bob, updates),
      [
        'FOR u_1 IN @@users',
        'FILTER u_1.`_key` == @p0',
        'UPDATE u_1 WITH { "first_name": (u_1.`active` == true) ? u_1.`first_name` : ((u_1.`first_name` == null) ? null : UPPER(u_1.`first_name`)), "karma": NOT_NULL(u_1.`karma`, @p1) + u_1.`age`, "tags": APPEND(NOT_NULL(u_1.`tags`, @p2), [u_1.`_key`]) } IN @@users OPTIONS { "mergeObjects": false }',
        'RETURN NEW',
      ],
      ['bob', 0, []],
    ),
  ).toMatchObject([{ name: 'BOB', karma: 20, tags: ['code', 'bob'] }]);
});

test('with a join, each document is written once', async () => {
  const call = () =>
    changed(
      users.join(Post, (u, p) => p.editorId.eq(u.id)),
      (_u, p) => ({ inc: { karma: 1 }, set: { managerId: p.editorId } }),
    );
  expect(
    await db.run(
      call,
      [
        'FOR u_1 IN @@users',
        'FOR p_2 IN @@posts',
        'FILTER p_2.`editorId` == u_1.`_key`',
        'COLLECT k_3 = u_1.`_key` INTO p_4 = { "managerId": p_2.`editorId`, "karma": NOT_NULL(u_1.`karma`, @p0) + @p1 }',
        'UPDATE k_3 WITH p_4[0] IN @@users OPTIONS { "mergeObjects": false }',
        'RETURN NEW',
      ],
      [0, 1],
    ),
  ).toMatchObject([{ id: 'ada', karma: 8, managerId: 'ada' }]);
  expect(sortedIds(await changed(users.where({ karma: 3 }).traverse('followers'), { inc: { karma: 1 } }))).toEqual([
    'ada',
    'bob',
  ]);
});

test('order and limit choose the documents, and a subquery may read the same collection', async () => {
  expect(ids(await changed(users.orderBy('age', 'desc').limit(1), { set: { active: false } }))).toEqual(['ada']);
  expect(
    ids(
      await changed(
        users.where((u) => exists(users.where({ managerId: u.id }))),
        { inc: { karma: 1 } },
      ),
    ),
  ).toEqual(['ada']);
});

test('deleteAll gives the documents as they were, and removes their edges', async () => {
  const query = users.join('manager').orderBy('id').limit(1);
  expectAql(
    query.toAql('deleteAll'),
    [
      'FOR u_1 IN @@users',
      'FOR m_2 IN @@users',
      'FILTER m_2.`_key` == u_1.`managerId`',
      'SORT u_1.`_key`',
      'LIMIT @p0',
      'COLLECT k_3 = u_1.`_key`',
      'REMOVE k_3 IN @@users',
    ],
    [1],
  );
  expect(await db.repo.deleteAll(query, { returning: true })).toEqual({
    count: 1,
    rows: [expect.objectContaining({ name: 'Bob' })],
  });
  expect(await db.repo.count(from(Follows).where({ _from: 'users/bob' }).orWhere({ _to: 'users/bob' }))).toBe(0);
  expect(await db.repo.deleteAll(from('comments').where({ text: 'Hmm' }))).toEqual({ count: 1 });
  expect([await db.repo.count(Comment), await db.repo.count(from('authored'))]).toEqual([1, 2]);
});

test('a unique violation changes nothing', async () => {
  await expect(db.repo.updateAll(User, { set: { email: 'same@example.com' } })).rejects.toEqual(
    refusal('unique_violation', 'email'),
  );
  expect(await db.repo.exists(users.where({ email: 'same@example.com' }))).toBe(false);
});

test('a callback that left a condition out is refused, whatever the checks', async () => {
  const careless = users.where((u) => u.id.eq('bob') && u.karma.gt(0));
  await expect(db.repo.deleteAll(careless, { checks: false })).rejects.toEqual(
    refusal('dropped_condition', 'and(a, b)'),
  );
  await expect(db.repo.updateAll(careless.traverse('follows'), { inc: { karma: 1 } })).rejects.toEqual(
    refusal('dropped_condition'),
  );
  expect(await db.repo.count(User)).toBe(4);
});

test.each([
  ['nothing to change', bob, {}],
  ['no option "name"', bob, { name: 'B' }],
  ['cannot change id', bob, { set: { id: 'b' } }],
  ['User.age', bob, { set: { age: 'old' } }],
  ['User.age', bob, { inc: { age: 0.5 } }],
  ['inc needs a number', bob, { inc: { age: null } }],
  ['needs an object of fields', bob, { set: 'name' }],
  ['inc() needs integer or float', bob, { inc: { name: 1 } }],
  ['Use round()', bob, (u) => ({ set: { age: u.age.div(2) } })],
  ['type integer into User.tags', bob, (u) => ({ push: { tags: u.age } })],
  ['type integer into User.tags', bob, (u) => ({ push: { tags: [u.age, 'a'] } })],
  ['type integer into User.tags', bob, (u) => ({ set: { tags: u.phones.map(() => u.age) } })],
  ['documents of one class', bob.traverse('content'), { set: { title: 'a' } }],
  ['takes no select', bob.select((u) => u.id), { inc: { age: 1 } }],
])('updateAll is refused: %s (%#)', async (message, query, updates) => {
  await expect(db.repo.updateAll(query, updates)).rejects.toThrow(message);
});
