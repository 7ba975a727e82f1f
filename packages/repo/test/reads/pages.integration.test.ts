import { from, graph, subquery } from 'arango-ecto';
import { Follows, Post, useBlog, User } from '../../../query/test/support/blog';
import { ids, refusal } from '../../../query/test/support/harness';

const db = useBlog();
const users = from(User);
const byAge = users.orderBy('age', 'desc');

async function oneByOne(query) {
  const pages = [await db.repo.page(query, { size: 1 })];
  while (pages.at(-1).next) pages.push(await db.repo.page(query, { size: 1, after: pages.at(-1).next }));
  return pages;
}

test('a page by offset has the total, in one query', async () => {
  const page = await db.run(
    () => db.repo.paginate(byAge, { page: 2, size: 3 }),
    ['FOR u_1 IN @@users', 'SORT u_1.`age` DESC, u_1.`_key` DESC', 'LIMIT @p0, @p1', 'RETURN u_1'],
    [3, 3],
  );
  expect({ ...page, rows: ids(page.rows) }).toEqual({ rows: ['cy'], page: 2, size: 3, total: 4, pageCount: 2 });
  expect(await db.repo.paginate(users.preload({ follows: { $limit: 1 } }), { page: 9 })).toMatchObject({
    rows: [],
    total: 4,
  });
  expect(await db.repo.paginate(users.first().traverse('follows'))).toMatchObject({ total: 2 });
});

test('pages by keyset go both ways, through ties and nulls', async () => {
  const first = await db.repo.page(byAge, { size: 3 });
  const second = await db.run(
    () => db.repo.page(byAge, { size: 3, after: first.next }),
    [
      'FOR u_1 IN @@users',
      'FILTER u_1.`age` <= @p0 AND (u_1.`age` < @p0 OR u_1.`_key` < @p1)',
      'SORT u_1.`age` DESC, u_1.`_key` DESC',
      'LIMIT @p2',
      'RETURN [u_1, [u_1.`age`, u_1.`_key`]]',
    ],
    [null, 'dee', 4],
  );
  expect([ids(first.rows), first.previous, ids(second.rows), second.next]).toEqual([
    ['ada', 'bob', 'dee'],
    null,
    ['cy'],
    null,
  ]);
  expect(await db.repo.page(byAge, { size: 3, before: second.previous })).toEqual(first);
  expect(ids((await db.repo.page(byAge, { size: 2, last: true })).rows)).toEqual(['dee', 'cy']);
});

test('the way back from a page that has become empty misses no row', async () => {
  const { next } = await db.repo.page(User, { size: 3 });
  const shorter = users.where((u) => u.id.ne('dee'));
  const empty = await db.repo.page(shorter, { size: 2, after: next });
  const back = await db.repo.page(shorter, { size: 2, before: empty.previous });
  expect([empty.rows, ids(back.rows), back.next]).toEqual([[], ['bob', 'cy'], null]);
});

test.each([
  ['a union with repeats', users.unionAll(users)],
  ['a subquery with repeats', from(subquery(users.join('follows')))],
  [
    'a subquery of shapes',
    from(subquery(users.select((u) => ({ karma: u.karma, home: { city: u.address.city }, user: u })))),
  ],
  ['a left join with repeats', users.leftJoin(subquery(from(Post).select((p) => p.editorId)), (u, id) => id.eq(u.id))],
  ['distinct documents', users.join('follows').distinct()],
  ['a traversal', from(graph([0, 3], 'any', 'users/ada', Follows)).where((v) => v.age.isNotNull())],
  ['a stage', users.traverse('follows', { depth: [1, 2] })],
])('every row of %s is on one page, and no token holds a document', async (_name, query) => {
  const pages = await oneByOne(query);
  const asSet = (rows) => rows.map((row) => (row.user ?? row).id).sort();
  expect(asSet(pages.flatMap(({ rows }) => rows))).toEqual(asSet(await db.repo.all(query)));
  expect(pages.map(({ next }) => Buffer.from(next ?? '', 'base64url')).join()).not.toMatch(/hush|example/);
});

test('a subquery in a paged query keeps its own order', async () => {
  const titles = from(subquery(from(Post).orderBy('views'))).select((p) => p.title);
  expect(
    (
      await db.repo.page(
        users.select(() => titles),
        { size: 1 },
      )
    ).rows,
  ).toEqual([['Lists', 'Trees', 'Graphs']]);
});

test('a token never holds a secret', async () => {
  for (const query of [users.orderBy('token'), users.orderBy('login'), users.distinct().select((u) => u.token)]) {
    await expect(db.repo.page(query)).rejects.toEqual(refusal('invalid_query', 'redact'));
    expect((await db.repo.paginate(query)).rows).not.toEqual([]);
  }
});

test('bad tokens and options are refused', async () => {
  const { next } = await db.repo.page(byAge, { size: 1 });
  for (const after of ['nonsense', next.slice(0, -4), 5, { a: 1 }]) {
    await expect(db.repo.page(byAge, { after })).rejects.toEqual(refusal('invalid_page_token'));
  }
  await expect(db.repo.page(users.orderBy('name', 'desc'), { after: next })).rejects.toEqual(
    refusal('invalid_page_token'),
  );
  await expect(db.repo.page(byAge, { after: next, before: next })).rejects.toEqual(
    refusal('invalid_argument', 'not both'),
  );
  await expect(db.repo.page(byAge, { size: 0 })).rejects.toEqual(refusal('invalid_argument', 'size'));
  await expect(db.repo.paginate(byAge, { page: '2' })).rejects.toEqual(refusal('invalid_argument', 'page'));
  await expect(db.repo.paginate(byAge.limit(2))).rejects.toEqual(refusal('invalid_query', 'its own limit'));
});
