import { avg, collect, count, countDistinct, expr, firstOf, from, max, min, stddev, sum, variance } from 'arango-ecto';
import { Post, useBlog, User } from '../support/blog';
import { ids } from '../support/harness';

const db = useBlog();
const users = from(User);
const nobody = users.where({ id: 'nobody' });

test('groupBy and having', async () => {
  const query = users
    .groupBy((u) => u.address.city)
    .having(() => count().gt(1))
    .select((u) => ({ city: u.address.city, users: count(), oldest: max(u.age) }));
  expect(
    await db.run(
      query,
      [
        'FOR u_1 IN @@users',
        'COLLECT k_2 = u_1.`address`.`city` AGGREGATE c_3 = COUNT(1), m_4 = MAX(u_1.`age`)',
        'FILTER c_3 > @p0',
        'RETURN { "city": k_2, "users": c_3, "oldest": m_4 }',
      ],
      [1],
    ),
  ).toEqual([{ city: 'Turin', users: 2, oldest: 36 }]);
});

test('aggregates skip missing values', async () => {
  expect(
    await db.run(
      users.select((u) => [count(), count(u.age)]),
      [
        'FOR u_1 IN @@users',
        'COLLECT AGGREGATE c_2 = COUNT(1), s_3 = SUM((u_1.`age` == null) ? 0 : 1)',
        'RETURN [c_2, NOT_NULL(s_3, 0)]',
      ],
      [],
    ),
  ).toEqual([[4, 2]]);
  expect(
    await db.run(
      users.select((u) => [countDistinct(u.karma), sum(u.age)]),
      [
        'FOR u_1 IN @@users',
        'COLLECT AGGREGATE u_2 = UNIQUE(u_1.`karma`), m_3 = MAX(u_1.`age`), s_4 = SUM(u_1.`age`)',
        'RETURN [LENGTH(REMOVE_VALUE(NOT_NULL(u_2, []), null)), (m_3 == null) ? null : s_4]',
      ],
      [],
    ),
  ).toEqual([[2, 53]]);
  const statistics = (u) => [avg(u.age), min(u.age), stddev(u.age), variance(u.age), max(u.seenAt)];
  expect(
    await db.run(
      users.select(statistics),
      [
        'FOR u_1 IN @@users',
        'COLLECT AGGREGATE a_2 = AVERAGE(u_1.`age`), m_3 = MIN(u_1.`age`), s_4 = STDDEV_POPULATION(u_1.`age`), v_5 = VARIANCE_POPULATION(u_1.`age`), m_6 = MAX(u_1.`seenAt`)',
        'RETURN [a_2, m_3, s_4, v_5, m_6]',
      ],
      [],
    ),
  ).toEqual([[26.5, 17, 9.5, 90.25, new Date('2024-03-04T15:30Z')]]);
});

test('over no value, counts are 0 and the others are null', async () => {
  const all = (u) => [count(u.age), countDistinct(u.age), sum(u.age), avg(u.age), min(u.age), max(u.age)];
  for (const query of [nobody, users.where({ id: 'dee' })]) {
    expect(await db.repo.all(query.select(all))).toEqual([[0, 0, null, null, null, null]]);
  }
  expect(await db.repo.all(nobody.groupBy('age').select(() => count()))).toEqual([]);
});

test('collect works with and without keys', async () => {
  const byStatus = from(Post)
    .where({ status: 'draft' })
    .groupBy('status')
    .select((p) => [collect(p.title), collect({ post: p })]);
  expect(
    await db.run(
      byStatus,
      [
        'FOR p_1 IN @@posts',
        'FILTER p_1.`status` == @p0',
        'COLLECT k_2 = p_1.`status` INTO g_3 = [p_1.`title`, { "post": p_1 }]',
        'RETURN [g_3[*][0], g_3[*][1]]',
      ],
      ['draft'],
    ),
  ).toEqual([[['Trees'], [{ post: expect.any(Post) }]]]);
  const [titles] = await db.run(
    from(Post).select((p) => collect(p.title)),
    ['FOR p_1 IN @@posts', 'COLLECT AGGREGATE c_3 = COUNT(1) INTO g_2 = [p_1.`title`]', 'RETURN g_2[*][0]'],
    [],
  );
  expect(titles.sort()).toEqual(['Graphs', 'Lists', 'Trees']);
  expect(await db.repo.all(nobody.select((u) => collect(u.id)))).toEqual([[]]);
  expect(await db.repo.all(users.having(() => expr(true)).select(() => 1))).toEqual([1]);
});

test('grouping by id leaves the whole document usable', async () => {
  const query = users
    .leftJoin('reports')
    .groupBy('id')
    .orderBy((u, report) => [count(report).desc(), u.id])
    .limit(2);
  expect(
    await db.run(
      query.select((u, report) => [u.name, count(report)]),
      [
        'FOR u_1 IN @@users',
        'LET m_3 = (',
        'FOR r_2 IN @@users',
        'FILTER r_2.`managerId` == u_1.`_key`',
        'RETURN r_2',
        ')',
        'FOR r_4 IN ((LENGTH(m_3) > 0) ? m_3 : [null])',
        'COLLECT k_5 = u_1.`_key` AGGREGATE s_6 = SUM((r_4 == null) ? 0 : 1), m_7 = MAX(u_1)',
        'SORT NOT_NULL(s_6, 0) DESC, k_5',
        'LIMIT @p0',
        'RETURN [m_7.`first_name`, NOT_NULL(s_6, 0)]',
      ],
      [2],
    ),
  ).toEqual([
    ['Ada', 2],
    ['Bob', 0],
  ]);
  expect(ids((await db.repo.all(query.preload({ reports: { $orderBy: 'id' } })))[0].reports)).toEqual(['bob', 'cy']);
});

test('a key may be computed', async () => {
  const initial = (u) => u.karma.mod(2);
  expect(
    await db.repo.all(
      users
        .groupBy(initial)
        .orderBy(initial)
        .select((u) => [initial(u), count()]),
    ),
  ).toEqual([
    [null, 1],
    [1, 3],
  ]);
});

test('distinct comes before the order and the limit', async () => {
  const cities = users
    .select((u) => u.address.city)
    .distinct()
    .orderBy((u) => u.address.city.desc())
    .limit(2);
  expect(
    await db.run(
      cities,
      ['FOR u_1 IN @@users', 'COLLECT k_2 = u_1.`address`.`city`', 'SORT k_2 DESC', 'LIMIT @p0', 'RETURN k_2'],
      [2],
    ),
  ).toEqual(['Turin', 'Oslo']);
  expect(ids(await db.repo.all(users.join('follows').distinct().orderBy('name', 'desc')))).toEqual([
    'cy',
    'bob',
    'ada',
    'dee',
  ]);
  expect(
    await db.repo.all(
      users
        .groupBy('karma')
        .select(() => count())
        .distinct()
        .orderBy(() => count()),
    ),
  ).toEqual([1, 2]);
});

test('a subquery can use the keys and aggregates of the groups around it', async () => {
  const city = (u) => u.address.city.upper();
  const groups = users
    .where((u) => u.age.isNotNull())
    .groupBy(city)
    .orderBy(city);
  const oldest = (u) => firstOf(users.where((other) => city(other).eq(city(u))).where({ age: max(u.age) })).id;
  expect(await db.repo.all(groups.select(oldest))).toEqual(['bob', 'ada']);
  // This one shares its binding with the outer query, and still means its own rows.
  const first = users.first().select(city);
  expect(await db.repo.all(groups.select(() => firstOf(first)))).toEqual(['TURIN', 'TURIN']);
});
