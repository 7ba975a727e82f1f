import { count, exists, firstOf, from, isA, isNull, not, subquery } from 'arango-ecto';
import { Comment, Follows, Post, useBlog, User } from '../support/blog';
import { ids, sortedIds } from '../support/harness';

const db = useBlog();
const users = from(User);
const pairs = (query) => query.orderBy((a, b) => [a.id, b.id]).select((a, b) => a.id.concat('>', b.id));

test('a join over edges skips dangling ones and other collections', async () => {
  expect(
    await db.run(
      pairs(users.join('follows')),
      [
        'WITH @@users',
        'FOR u_1 IN @@users',
        'FOR f_2, e_3 IN 1..1 OUTBOUND u_1.`_id` @@follows OPTIONS { "vertexCollections": ["users"] }',
        'FILTER f_2 != null',
        'SORT u_1.`_key`, f_2.`_key`',
        'RETURN CONCAT(u_1.`_key`, @p0, f_2.`_key`)',
      ],
      ['>'],
    ),
  ).toEqual(['ada>bob', 'ada>cy', 'bob>cy', 'cy>dee', 'dee>ada']);
  expect(await db.repo.all(pairs(users.where({ id: 'dee' }).join('followers')))).toEqual(['dee>cy']);
  expect(await db.repo.all(pairs(users.join('livePosts')))).toEqual(['ada>p1', 'bob>p3']);
});

test('a join can bind the edge, and start at any binding', async () => {
  const heavy = users.join('follows', { edge: Follows, on: (_u, _f, edge) => edge.weight.gt(1) });
  const query = heavy.join('manager', { from: 1 }).select((_u, _f, edge, manager) => [edge, manager.id]);
  expect(
    await db.run(
      query,
      [
        'WITH @@users',
        'FOR u_1 IN @@users',
        'FOR f_2, e_3 IN 1..1 OUTBOUND u_1.`_id` @@follows OPTIONS { "vertexCollections": ["users"] }',
        'FILTER f_2 != null',
        'FILTER e_3.`w` > @p0',
        'FOR m_4 IN @@users',
        'FILTER m_4.`_key` == f_2.`managerId`',
        'RETURN [e_3, m_4.`_key`]',
      ],
      [1],
    ),
  ).toEqual([[expect.any(Follows), 'ada']]);
});

test('a polymorphic join reads each class by its own stored names', async () => {
  const content = users.where({ id: 'bob' }).join('content');
  expect(
    await db.run(
      content.orderBy((_u, item) => item.id).select((_u, item) => item.title),
      [
        'WITH @@users, @@posts, @@comments',
        'FOR u_1 IN @@users',
        'FOR c_2, e_3 IN 1..1 OUTBOUND u_1.`_id` @@authored OPTIONS { "vertexCollections": ["posts", "comments"] }',
        'FILTER c_2 != null',
        'FILTER u_1.`_key` == @p0',
        'SORT c_2.`_key`',
        'RETURN IS_SAME_COLLECTION(@p1, c_2) ? c_2.`title` : (IS_SAME_COLLECTION(@p2, c_2) ? c_2.`text` : null)',
      ],
      ['bob', 'posts', 'comments'],
    ),
  ).toEqual(['Nice', 'Lists']);
  expect(await db.repo.all(content.where((_u, item) => isA(item, Comment)).select((_u, item) => item))).toEqual([
    expect.any(Comment),
  ]);
});

test('a join on a condition never pairs two missing values', async () => {
  expect(
    await db.run(
      pairs(users.join(Post, (u, p) => p.editorId.eq(u.managerId))),
      [
        'FOR u_1 IN @@users',
        'FOR p_2 IN @@posts',
        'FILTER u_1.`managerId` != null AND p_2.`editorId` == u_1.`managerId`',
        'SORT u_1.`_key`, p_2.`_key`',
        'RETURN CONCAT(u_1.`_key`, @p0, p_2.`_key`)',
      ],
      ['>'],
    ),
  ).toEqual(['bob>p1', 'bob>p2', 'cy>p1', 'cy>p2']);
});

test('a left join keeps rows without a match', async () => {
  expect(
    await db.run(
      pairs(users.leftJoin('manager')),
      [
        'FOR u_1 IN @@users',
        'LET m_3 = (',
        'FOR m_2 IN @@users',
        'FILTER m_2.`_key` == u_1.`managerId`',
        'RETURN m_2',
        ')',
        'FOR m_4 IN ((LENGTH(m_3) > 0) ? m_3 : [null])',
        'SORT u_1.`_key`, m_4.`_key`',
        'RETURN CONCAT(u_1.`_key`, @p0, m_4.`_key`)',
      ],
      ['>'],
    ),
  ).toEqual(['ada>', 'bob>ada', 'cy>ada', 'dee>']);
  const idle = users.leftJoin(Post, (u, p) => p.editorId.eq(u.id)).where((_u, p) => isNull(p));
  expect(sortedIds(await db.repo.all(idle))).toEqual(['bob', 'cy', 'dee']);
  const onward = users.where({ id: 'dee' }).leftJoin('content', { edge: true }).leftJoin('comments', { from: 1 });
  expect(await db.repo.all(onward.select((_u, item, edge, comment) => [item, item.title, edge, comment]))).toEqual([
    [null, null, null, null],
  ]);
});

test('exists and firstOf see the rows around them', async () => {
  const edited = (u) => from(Post).where({ editorId: u.id });
  expect(
    ids(
      await db.run(
        users.where((u) => exists(edited(u))),
        [
          'FOR u_1 IN @@users',
          'FILTER LENGTH((',
          'FOR p_2 IN @@posts',
          'FILTER p_2.`editorId` == u_1.`_key`',
          'LIMIT 1',
          'RETURN true',
          ')) > 0',
          'RETURN u_1',
        ],
        [],
      ),
    ),
  ).toEqual(['ada']);
  expect(await db.repo.count(users.where((u) => not(exists(edited(u)))))).toBe(3);
  const query = users
    .orderBy('id')
    .limit(2)
    .select((u) => firstOf(edited(u).orderBy('views')).title);
  expect(
    await db.run(
      query,
      [
        'FOR u_1 IN @@users',
        'SORT u_1.`_key`',
        'LIMIT @p0',
        'RETURN FIRST((',
        'FOR p_2 IN @@posts',
        'FILTER p_2.`editorId` == u_1.`_key`',
        'SORT p_2.`views`',
        'LIMIT 1',
        'RETURN p_2',
        ')).`title`',
      ],
      [2],
    ),
  ).toEqual(['Trees', null]);
  const nested = users.first().select((u) => [edited(u).orderBy('id'), firstOf(edited(u).select(() => count()))]);
  expect(await db.repo.one(nested)).toEqual([[expect.any(Post), expect.any(Post)], 2]);
});

test('a query can be nested in the one that it was made from', async () => {
  const ranked = users.where((u) => u.age.isNotNull());
  const oldest = ranked.where((u) => not(exists(ranked.where((other) => other.age.gt(u.age)))));
  expect(ids(await db.repo.all(oldest))).toEqual(['ada']);
});

test('a subquery that reads no outer row runs once', async () => {
  const editors = from(Post).select((p) => p.editorId);
  expect(
    sortedIds(
      await db.run(
        users.where((u) => u.managerId.in(editors)),
        [
          'LET s_3 = (',
          'FOR p_2 IN @@posts',
          'RETURN p_2.`editorId`',
          ')',
          'FOR u_1 IN @@users',
          'FILTER u_1.`managerId` != null AND u_1.`managerId` IN s_3',
          'RETURN u_1',
        ],
        [],
      ),
    ),
  ).toEqual(['bob', 'cy']);
});

test('a subquery is a source for from and join', async () => {
  const top = subquery(from(Post).orderBy('views', 'desc').limit(2));
  expect(
    ids(
      await db.run(
        from(top).orderBy('title', 'desc'),
        [
          'FOR s_2 IN (',
          'FOR p_1 IN @@posts',
          'SORT p_1.`views` DESC',
          'LIMIT @p0',
          'RETURN p_1',
          ')',
          'SORT s_2.`title` DESC',
          'RETURN s_2',
        ],
        [2],
      ),
    ),
  ).toEqual(['p2', 'p1']);
  const totals = subquery(
    from(Comment)
      .groupBy('postId')
      .select((c) => ({ postId: c.postId, total: count() })),
  );
  const joined = from(Post)
    .leftJoin(totals, (p, t) => t.postId.eq(p.id))
    .orderBy('id');
  expect(await db.repo.all(joined.select((_p, t) => t.total))).toEqual([2, null, null]);
  const lateral = users.join((u) => subquery(from(Post).where({ editorId: u.id }).orderBy('views').limit(1)));
  expect(await db.repo.all(pairs(lateral))).toEqual(['ada>p2']);
});

test('union, unionAll, intersect and except', async () => {
  const [coders, managed] = [users.where((u) => u.tags.has('code')), users.where({ managerId: 'ada' })];
  expect(
    ids(
      await db.run(
        coders.union(managed).orderBy('id'),
        [
          'FOR u_3 IN UNION_DISTINCT((',
          'FOR u_1 IN @@users',
          'FILTER @p0 IN u_1.`tags`',
          'RETURN u_1',
          '), (',
          'FOR u_2 IN @@users',
          'FILTER u_2.`managerId` == @p1',
          'RETURN u_2',
          '))',
          'SORT u_3.`_key`',
          'RETURN u_3',
        ],
        ['code', 'ada'],
      ),
    ),
  ).toEqual(['ada', 'bob', 'cy']);
  expect(sortedIds(await db.repo.all(coders.unionAll(managed)))).toEqual(['ada', 'bob', 'bob', 'cy']);
  expect(sortedIds(await db.repo.all(coders.intersect(managed)))).toEqual(['bob']);
  expect(sortedIds(await db.repo.all(coders.except(managed)))).toEqual(['ada']);
  const mixed = from(Post)
    .union(from(Comment))
    .where((row) => row.title.lt('I'))
    .orderBy('title');
  expect(await db.repo.all(mixed)).toEqual([expect.any(Post), expect.any(Comment)]);
});

test('a collection without a class gives plain rows', async () => {
  const query = from('users')
    .where({ first_name: 'Bob' })
    .select((row) => row.address);
  expect(
    await db.run(query, ['FOR u_1 IN @@users', 'FILTER u_1.`first_name` == @p0', 'RETURN u_1.`address`'], ['Bob']),
  ).toEqual([{ city: 'Oslo' }]);
});
