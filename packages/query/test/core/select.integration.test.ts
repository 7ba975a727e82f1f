import { aql, coalesce, from, ifElse, now } from 'arango-ecto';
import { Address, Phone, Post, useBlog, User } from '../support/blog';
import { ids } from '../support/harness';

const db = useBlog();
const users = from(User);
const valuesOf = (id, shape) => db.repo.one(users.where({ id }).select(shape));

async function selected(shape, result, values) {
  const lines = ['FOR u_1 IN @@users', 'FILTER u_1.`_key` == @p0', `RETURN ${result}`];
  return (await db.run(users.where({ id: 'ada' }).select(shape), lines, ['ada', ...values]))[0];
}

test('any shape, with values loaded to their types', async () => {
  const row = await selected(
    (u) => ({ user: u, 'a "key"': [u.seenAt, { balance: u.balance }], home: u.address, n: 1 }),
    '{ "user": u_1, "a \\"key\\"": [u_1.`seenAt`, { "balance": u_1.`balance` }], "home": u_1.`address`, "n": @p1 }',
    [1],
  );
  expect(row).toEqual({
    user: expect.any(User),
    'a "key"': [new Date('2024-03-04T15:30Z'), { balance: 9007199254740993n }],
    home: { city: 'Turin', zip: '10121' },
    n: 1,
  });
  expect(row.home).toBeInstanceOf(Address);
  expect(await valuesOf('ada', () => [new Date(0), 5n, null, {}])).toEqual([new Date(0), 5n, null, {}]);
});

test('a missing attribute is selected as its default', async () => {
  expect(await selected((u) => u.karma, '(u_1 != null AND (NOT HAS(u_1, "karma"))) ? @p1 : u_1.`karma`', [0])).toBe(7);
  expect(await valuesOf('dee', (u) => [u.karma, u.phones, u.age, u.address.city])).toEqual([0, [], null, null]);
});

test('text', async () => {
  expect(
    await selected(
      (u) => u.name.lower().substring(1, 1).trim().upper(),
      '(u_1.`first_name` == null) ? null : UPPER(TRIM(SUBSTRING(LOWER(u_1.`first_name`), @p1, @p2)))',
      [1, 1],
    ),
  ).toBe('D');
  expect(
    await selected(
      (u) => [u.name.concat(' ', u.age), u.name.length()],
      '[CONCAT(u_1.`first_name`, @p1, u_1.`age`), LENGTH(u_1.`first_name`)]',
      [' '],
    ),
  ).toEqual(['Ada 36', 3]);
});

test('arithmetic', async () => {
  expect(
    await selected(
      (u) => u.age.add(4).sub(u.karma).mul(2).div(4),
      '(u_1.`age` == null OR u_1.`karma` == null) ? null : ((((u_1.`age` + @p1) - u_1.`karma`) * @p2) / @p3)',
      [4, 2, 4],
    ),
  ).toBe(16.5);
  const rounded = (u) => [u.age.div(5).floor(), u.age.div(5).ceil(), u.age.div(-5).abs().round(), u.age.mod(5)];
  expect(await valuesOf('ada', rounded)).toEqual([7, 8, 7, 1]);
  expect(await valuesOf('ada', (u) => [u.age.div(0), u.age.div(0).add(1), u.age.mod(0).lt(1)])).toEqual([
    null,
    null,
    false,
  ]);
});

test('dates', async () => {
  expect(
    await selected(
      (u) => u.born.dateAdd(1, 'day'),
      '(u_1.`born` == null) ? null : LEFT(DATE_ADD(u_1.`born`, @p1, "day"), 10)',
      [1],
    ),
  ).toBe('1990-02-01');
  expect(
    await selected(
      (u) => u.seenAt.dateTrunc('month'),
      '(u_1.`seenAt` == null) ? null : DATE_TRUNC(u_1.`seenAt`, "month")',
      [],
    ),
  ).toEqual(new Date('2024-03-01'));
  expect(
    await selected((u) => u.seenAt.datePart('week'), '(u_1.`seenAt` == null) ? null : DATE_ISOWEEK(u_1.`seenAt`)', []),
  ).toBe(10);
  expect(
    await selected(
      (u) => u.seenAt.dateDiff(new Date('2024-03-04T17:00Z'), 'hour'),
      '(u_1.`seenAt` == null) ? null : DATE_DIFF(u_1.`seenAt`, @p1, "hour", true)',
      ['2024-03-04T17:00:00.000Z'],
    ),
  ).toBe(1.5);
  expect(
    await selected((u) => u.seenAt.lt(now()), 'u_1.`seenAt` > null AND u_1.`seenAt` < DATE_ISO8601(DATE_NOW())', []),
  ).toBe(true);
  const parts = ['year', 'quarter', 'month', 'day', 'weekday', 'hour', 'minute', 'second', 'millisecond'];
  expect(await valuesOf('ada', (u) => parts.map((part) => u.seenAt.datePart(part)))).toEqual([
    2024, 1, 3, 4, 1, 15, 30, 0, 0,
  ]);
});

test('an operator on a missing value gives a missing value', async () => {
  const shape = (u) => [u.name.upper(), u.age.add(1), u.age.abs(), u.seenAt.datePart('year'), u.born.dateAdd(1, 'day')];
  expect(await valuesOf('dee', shape)).toEqual([null, null, null, null, null]);
});

test('alternatives, lists and fragments', async () => {
  expect(
    await selected(
      (u) => [coalesce(u.managerId, 'none'), ifElse(u.active, u.seenAt, null)],
      '[NOT_NULL(u_1.`managerId`, @p1), (u_1.`active` == true) ? u_1.`seenAt` : @p2]',
      ['none', null],
    ),
  ).toEqual(['none', new Date('2024-03-04T15:30Z')]);
  expect(
    await selected((u) => aql`REVERSE(${u.name})`.concat('!'), 'CONCAT((REVERSE(u_1.`first_name`)), @p1)', ['!']),
  ).toBe('adA!');
  const [work, numbers] = await valuesOf('ada', (u) => [
    u.phones.filter((it) => it.kind.eq('work')),
    u.phones.map((it) => ({ n: it.number })),
  ]);
  expect([work, numbers]).toEqual([[{ kind: 'work', number: '2' }], [{ n: '1' }, { n: '2' }]]);
  expect(work[0]).toBeInstanceOf(Phone);
});

test('the order of calls does not change the order of clauses', async () => {
  const query = users
    .select((u) => u.id)
    .limit(2)
    .offset(1)
    .orderBy('name', 'desc')
    .where((u) => u.karma.gt(0));
  expect(
    await db.run(
      query,
      [
        'FOR u_1 IN @@users',
        'FILTER u_1.`karma` > @p0',
        'SORT u_1.`first_name` DESC',
        'LIMIT @p1, @p2',
        'RETURN u_1.`_key`',
      ],
      [0, 1, 2],
    ),
  ).toEqual(['bob', 'ada']);
});

test('orders', async () => {
  expect(
    ids(
      await db.run(
        users.orderBy({ age: 'asc', id: 'desc' }),
        ['FOR u_1 IN @@users', 'SORT u_1.`age`, u_1.`_key` DESC', 'RETURN u_1'],
        [],
      ),
    ),
  ).toEqual(['dee', 'cy', 'bob', 'ada']);
  const nullsLast = users.orderBy((u) => [u.age.asc({ nulls: 'last' }), u.id]);
  expect(
    ids(
      await db.run(
        nullsLast,
        ['FOR u_1 IN @@users', 'SORT (u_1.`age` == null), u_1.`age`, u_1.`_key`', 'RETURN u_1'],
        [],
      ),
    ),
  ).toEqual(['bob', 'ada', 'cy', 'dee']);
  expect(
    ids(
      await db.run(
        nullsLast.last(),
        [
          'FOR u_1 IN @@users',
          'SORT (u_1.`age` == null) DESC, u_1.`age` DESC, u_1.`_key` DESC',
          'LIMIT @p0',
          'RETURN u_1',
        ],
        [1],
      ),
    ),
  ).toEqual(['dee']);
  expect(
    ids(
      await db.run(
        users.orderBy('id').offset(3),
        ['FOR u_1 IN @@users', 'SORT u_1.`_key`', 'LIMIT @p0, null', 'RETURN u_1'],
        [3],
      ),
    ),
  ).toEqual(['dee']);
});

test('first and last go by the key where there is no order', async () => {
  expect(
    ids(await db.run(users.first(), ['FOR u_1 IN @@users', 'SORT u_1.`_key`', 'LIMIT @p0', 'RETURN u_1'], [1])),
  ).toEqual(['ada']);
  expect(ids(await db.repo.all(users.last()))).toEqual(['dee']);
  expect(
    (
      await db.run(from('users').last(), ['FOR u_1 IN @@users', 'SORT u_1.`_key` DESC', 'LIMIT @p0', 'RETURN u_1'], [1])
    )[0]._key,
  ).toBe('dee');
  expect(
    await db.repo.one(
      users
        .groupBy('age')
        .select((u) => u.age)
        .last(),
    ),
  ).toBe(36);
  expect(
    await db.repo.one(
      from(Post)
        .distinct()
        .select((p) => p.status)
        .first(),
    ),
  ).toBe('draft');
});

test('exclude drops clauses, and leaves the first query as it was', async () => {
  const query = users
    .where({ karma: 3 })
    .orderBy('id')
    .limit(1)
    .select((u) => u.id);
  expect(
    await db.run(
      query.exclude('where', 'limit', 'orderBy').exclude('select'),
      ['FOR u_1 IN @@users', 'RETURN u_1'],
      [],
    ),
  ).toHaveLength(4);
  expect(await db.repo.all(query)).toEqual(['bob']);
});

test('a whole statement takes classes, fields, queries and values', async () => {
  const city = aql.field(User, 'address', 'zip');
  const statement = aql`FOR u IN ${User} FILTER u.${city} == ${'10121'} RETURN u.${aql.attribute('first_name')}`;
  expect(
    await db.run(
      () => db.repo.query(statement),
      ['FOR u IN @@users FILTER u.`address`.`post code` == @p0 RETURN u.`first_name`'],
      ['10121'],
    ),
  ).toEqual(['Ada']);
  const clauses = aql.join([aql`FILTER p.views > ${1}`, aql`SORT p.views`]);
  expect(await db.repo.query(aql`FOR p IN ${aql.collection('posts')} ${clauses} RETURN p._key`)).toEqual(['p2', 'p1']);
  const followed = users
    .where({ id: 'cy' })
    .traverse('follows')
    .select((u) => u.id);
  expect(await db.repo.query(aql`WITH ${Post} FOR id IN ${followed} RETURN [id, ${new Date(0)}]`)).toEqual([
    ['dee', '1970-01-01T00:00:00.000Z'],
  ]);
});

test('a row of several classes is selected with the default of its own', async () => {
  const rows = users.where({ id: 'dee' }).union(from(Post).first()).orderBy('id');
  expect(await db.repo.all(rows.select((row) => row.karma))).toEqual([0, null]);
});

test("a bound or a fallback need not be one of an enum's values", async () => {
  const late = from(Post)
    .where((p) => p.status.gt('e'))
    .first();
  expect(await db.repo.one(late.select((p) => [p.id, ifElse(p.views.gt(1), 'popular', p.status)]))).toEqual([
    'p1',
    'popular',
  ]);
});
