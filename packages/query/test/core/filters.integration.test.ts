import { and, aql, expr, from, isNull, not, or, parseFilter, parseOrder, path } from 'arango-ecto';
import { useBlog, User } from '../support/blog';
import { ids, refusal, sortedIds } from '../support/harness';

const db = useBlog();
const users = from(User);
const matching = async (condition) => sortedIds(await db.repo.all(users.where(condition)));

async function filtered(condition, filter, values) {
  return sortedIds(
    await db.run(users.where(condition), ['FOR u_1 IN @@users', `FILTER ${filter}`, 'RETURN u_1'], values),
  );
}

test('an object of values uses stored names, and casts each value', async () => {
  expect(
    await filtered(
      { name: 'Ada', id: 'ada', age: '36' },
      'u_1.`first_name` == @p0 AND u_1.`_key` == @p1 AND u_1.`age` == @p2',
      ['Ada', 'ada', 36],
    ),
  ).toEqual(['ada']);
  expect(
    await filtered(
      { seenAt: new Date('2024-03-04T15:30Z'), balance: 9007199254740993n },
      'u_1.`seenAt` == @p0 AND u_1.`balance` == @p1',
      ['2024-03-04T15:30:00.000Z', '9007199254740993'],
    ),
  ).toEqual(['ada']);
});

test('lt and lte never match a missing value, and ne and notIn do', async () => {
  expect(await filtered((u) => u.age.lt(18), 'u_1.`age` > null AND u_1.`age` < @p0', [18])).toEqual(['bob']);
  expect(await filtered((u) => u.age.lte(36), 'u_1.`age` > null AND u_1.`age` <= @p0', [36])).toEqual(['ada', 'bob']);
  expect(await filtered((u) => u.age.gt(17.5), 'u_1.`age` > @p0', [17.5])).toEqual(['ada']);
  expect(await filtered((u) => u.age.between(17, 36), 'u_1.`age` >= @p0 AND u_1.`age` <= @p1', [17, 36])).toEqual([
    'ada',
    'bob',
  ]);
  expect(await filtered((u) => u.age.ne(17), 'u_1.`age` != @p0', [17])).toEqual(['ada', 'cy', 'dee']);
  expect(await filtered((u) => u.age.notIn([17, 36]), 'u_1.`age` NOT IN @p0', [[17, 36]])).toEqual(['cy', 'dee']);
  expect(await filtered((u) => u.age.in([17, 18]), 'u_1.`age` IN @p0', [[17, 18]])).toEqual(['bob']);
  expect(await filtered((u) => u.age.isNull(), 'u_1.`age` == null', [])).toEqual(['cy', 'dee']);
  expect(await filtered((u) => u.karma.gte(u.age), 'u_1.`age` > null AND u_1.`karma` >= u_1.`age`', [])).toEqual([]);
});

test('two missing values are not equal', async () => {
  expect(await filtered((u) => u.age.eq(u.age), 'u_1.`age` != null AND u_1.`age` == u_1.`age`', [])).toEqual([
    'ada',
    'bob',
  ]);
  expect(await filtered((u) => u.age.ne(u.age), 'NOT (u_1.`age` != null AND u_1.`age` == u_1.`age`)', [])).toEqual([
    'cy',
    'dee',
  ]);
  expect(
    await filtered((u) => u.age.in([u.karma, 17]), 'u_1.`age` != null AND u_1.`age` IN [u_1.`karma`, @p0]', [17]),
  ).toEqual(['bob']);
  expect(await matching((u) => u.age.notIn([u.karma, 17]))).toEqual(['ada', 'cy', 'dee']);
});

test('a row is compared with a document by its _id', async () => {
  const ada = await db.repo.get(User, 'ada');
  expect(await filtered((u) => expr(u).eq(ada), 'u_1.`_id` == @p0', ['users/ada'])).toEqual(['ada']);
  expect(await matching((u) => expr(u).notIn([ada]))).toEqual(['bob', 'cy', 'dee']);
  expect(await matching((u) => expr(u).in(users.where({ karma: 3 })))).toEqual(['bob', 'cy']);
});

test('conditions combine, and are values', async () => {
  const isAdult = (u) => u.age.gte(18);
  expect(
    await filtered(
      (u) => or(and(isAdult(u), u.active), not(u.karma.isNotNull())),
      '(u_1.`age` >= @p0 AND u_1.`active` == true) OR (NOT (u_1.`karma` != null))',
      [18],
    ),
  ).toEqual(['ada', 'dee']);
  const query = users.where({ karma: 3 }).where({ active: false }).orWhere(isAdult).orderBy('id');
  expect(
    ids(
      await db.run(
        query,
        [
          'FOR u_1 IN @@users',
          'FILTER (u_1.`karma` == @p0 AND u_1.`active` == @p1) OR u_1.`age` >= @p2',
          'SORT u_1.`_key`',
          'RETURN u_1',
        ],
        [3, false, 18],
      ),
    ),
  ).toEqual(['ada', 'bob']);
  expect([await matching(() => and()), await matching(() => or())]).toEqual([['ada', 'bob', 'cy', 'dee'], []]);
});

test('only like reads wildcards', async () => {
  expect(
    await filtered((u) => u.name.like('_o%'), 'u_1.`first_name` > null AND u_1.`first_name` LIKE @p0', ['_o%']),
  ).toEqual(['bob']);
  expect(
    await filtered((u) => u.name.startsWith('_'), 'u_1.`first_name` > null AND u_1.`first_name` LIKE @p0', ['\\_%']),
  ).toEqual([]);
  expect(
    await filtered((u) => u.name.endsWith('0%'), 'u_1.`first_name` > null AND u_1.`first_name` LIKE @p0', ['%0\\%']),
  ).toEqual(['cy']);
  expect(
    await filtered(
      (u) => u.name.contains('%'),
      'u_1.`first_name` > null AND (@p0 == "" OR CONTAINS(u_1.`first_name`, @p0))',
      ['%'],
    ),
  ).toEqual(['cy']);
  expect(
    await filtered(
      (u) => u.name.startsWith('a', { ignoreCase: true }),
      'u_1.`first_name` > null AND LIKE(u_1.`first_name`, @p0, true)',
      ['a%'],
    ),
  ).toEqual(['ada']);
  expect(
    await filtered(
      (u) => u.email.startsWith(u.name, { ignoreCase: true }),
      'u_1.`email` > null AND u_1.`first_name` > null AND LEFT(LOWER(u_1.`email`), CHAR_LENGTH(LOWER(u_1.`first_name`))) == LOWER(u_1.`first_name`)',
      [],
    ),
  ).toEqual(['ada', 'bob']);
  expect(
    await filtered(
      (u) => u.name.regex('^b.B$', { ignoreCase: true }),
      'u_1.`first_name` > null AND REGEX_TEST(u_1.`first_name`, @p0, true)',
      ['^b.B$'],
    ),
  ).toEqual(['bob']);
  expect(await matching((u) => u.name.contains(''))).toEqual(['ada', 'bob', 'cy']);
});

test('lists', async () => {
  expect(await filtered((u) => u.tags.has('code'), '@p0 IN u_1.`tags`', ['code'])).toEqual(['ada', 'bob']);
  expect(
    await filtered((u) => u.tags.hasAny(['math', 'art']), '@p0 ANY IN NOT_NULL(u_1.`tags`, [])', [['math', 'art']]),
  ).toEqual(['ada']);
  expect(
    await filtered((u) => u.tags.hasAll(['math', 'code']), '@p0 ALL IN NOT_NULL(u_1.`tags`, [])', [['math', 'code']]),
  ).toEqual(['ada']);
  expect(await filtered((u) => u.tags.isEmpty(), 'LENGTH(u_1.`tags`) == 0', [])).toEqual(['cy', 'dee']);
  expect(await filtered((u) => u.tags.at(-1).eq('code'), 'u_1.`tags`[@p0] == @p1', [-1, 'code'])).toEqual([
    'ada',
    'bob',
  ]);
  expect(await filtered((u) => u.tags.length().gt(1), 'LENGTH(u_1.`tags`) > @p0', [1])).toEqual(['ada']);
});

test('paths lead into maps, embeds and lists of embeds', async () => {
  expect(await filtered((u) => u.address.zip.eq('10121'), 'u_1.`address`.`post code` == @p0', ['10121'])).toEqual([
    'ada',
  ]);
  expect(await filtered((u) => isNull(u.address), 'u_1.`address` == null', [])).toEqual(['dee']);
  expect(
    await filtered(
      (u) => and(u.meta.desc.eq('first'), u.meta.level.at.gt(2)),
      'u_1.`meta`.`desc` == @p0 AND u_1.`meta`.`level`.`at` > @p1',
      ['first', 2],
    ),
  ).toEqual(['ada']);
  expect(await filtered((u) => path(u.meta, 'a.b').eq(1), 'u_1.`meta`.@p0 == @p1', ['a.b', 1])).toEqual(['ada']);
  expect(await filtered((u) => u.phones.number.has('3'), '@p0 IN (u_1.`phones`[*].`no`)', ['3'])).toEqual(['bob']);
  expect(await filtered({ address: { city: 'Oslo' } }, 'u_1.`address` == @p0', [{ city: 'Oslo' }])).toEqual(['bob']);
  const hasHomePhone = users.where((u) => u.phones.some((phone) => phone.kind.eq('home')));
  expect(
    ids(
      await db.run(
        hasHomePhone,
        [
          'FOR u_1 IN @@users',
          'FILTER LENGTH((',
          'FOR i_2 IN NOT_NULL(u_1.`phones`, [])',
          'FILTER i_2.`kind` == @p0',
          'LIMIT 1',
          'RETURN true',
          ')) > 0',
          'RETURN u_1',
        ],
        ['home'],
      ),
    ),
  ).toEqual(['ada']);
  expect(await matching((u) => u.phones.every((phone) => phone.kind.eq('work')))).toEqual(['bob', 'cy', 'dee']);
});

test('a fragment stays one expression, whatever it holds', async () => {
  expect(
    await filtered(
      (u) => and(u.karma.eq(3), aql`${u.age} == ${17} OR ${u.age} == ${36}`),
      'u_1.`karma` == @p0 AND (u_1.`age` == @p1 OR u_1.`age` == @p2)',
      [3, 17, 36],
    ),
  ).toEqual(['bob']);
  expect(await matching((u) => and(aql`${u.karma} == 3 // a note`, u.age.isNull()))).toEqual(['cy']);
});

test('a request is checked against the schema', async () => {
  const filters = [
    { field: 'karma', operator: 'gte', value: '3' },
    { field: 'address.city', value: 'Turin' },
    { field: 'email', operator: 'isNull', value: 'false' },
    { field: 'tags', operator: 'hasAny', value: 'code' },
  ];
  expect(
    await filtered(
      parseFilter(User, filters),
      'u_1.`karma` >= @p0 AND u_1.`address`.`city` == @p1 AND u_1.`email` != null AND @p2 ANY IN NOT_NULL(u_1.`tags`, [])',
      [3, 'Turin', ['code']],
    ),
  ).toEqual(['ada']);
  expect(await matching(parseFilter(User, undefined))).toHaveLength(4);
  expect(
    ids(
      await db.run(
        users.orderBy(parseOrder(User, '-karma, name')),
        ['FOR u_1 IN @@users', 'SORT u_1.`karma` DESC, u_1.`first_name`', 'RETURN u_1'],
        [],
      ),
    ),
  ).toEqual(['ada', 'bob', 'cy', 'dee']);
});

test.each([
  [{ field: 'krama', value: 1 }, 'Did you mean "karma"'],
  [{ field: 'token', value: 'hush' }, 'Cannot filter by "token"'],
  [{ field: 'login.password', value: 'hush' }, 'Cannot filter by'],
  [{ field: '__proto__', value: 1 }, 'Cannot filter by'],
  [{ field: { toString: 1 }, value: 1 }, 'Cannot filter by'],
  [{ field: 'karma', op: 'gte', value: 1 }, 'no "op"'],
  [{ field: 'karma', operator: 'contains', value: 1 }, 'does not apply to karma'],
  [{ field: 'karma', operator: 'constructor', value: 1 }, 'does not apply to karma'],
  [{ field: 'balance', operator: 'gt', value: 1 }, 'does not apply to balance'],
  [{ field: 'karma', value: 'many' }, 'a whole number'],
  [{ field: 'name', value: { $ne: null } }, 'expected text'],
  [{ field: 'name' }, 'has no value'],
  ['name', 'is an object'],
])('the filter %j is refused', (filter, message) => {
  expect(() => parseFilter(User, filter)).toThrow(refusal('invalid_filter', message));
});

test('fields narrows what a request may use, and a slip in it is not blamed on the client', () => {
  expect(() => parseFilter(User, { field: 'age', value: 1 }, { fields: ['karma'] })).toThrow(refusal('invalid_filter'));
  expect(() => parseOrder(User, 'age', { fields: ['karma'] })).toThrow(refusal('invalid_filter', 'Cannot sort'));
  expect(() => parseFilter(User, [], { fields: ['krama'] })).toThrow(refusal('unknown_field', '"karma"'));
});

test('in takes 100,000 values, as one parameter', async () => {
  const values = Array.from({ length: 99_999 }, (_, at) => `nobody${at}`).concat('bob');
  expect(await filtered((u) => u.id.in(values), 'u_1.`_key` IN @p0', [values])).toEqual(['bob']);
});

test('persistent indexes serve equality, ranges and lists', async () => {
  const used = async (query) => {
    const { indexes, scans } = await db.repo.explain(query);
    return [indexes.map(({ name }) => name), scans];
  };
  expect(await used(users.where({ id: 'ada' }))).toEqual([['primary'], []]);
  expect(await used(users.where({ email: 'ada@example.com' }))).toEqual([['by_email'], []]);
  expect(await used(users.where((u) => u.email.lt('b')))).toEqual([['by_email'], []]);
  expect(await used(users.where((u) => u.age.between(1, 20)))).toEqual([['by_age'], []]);
  expect(await used(users.where((u) => u.age.in([1, 20])))).toEqual([['by_age'], []]);
  expect(await used(users.where((u) => u.tags.has('code')))).toEqual([['by_tag'], []]);
  expect(await used(users.where({ karma: 3 }))).toEqual([[], ['users']]);
  expect(await used(users.join(User, (a, b) => b.age.eq(a.karma)))).toEqual([['by_age'], ['users']]);
  expect((await db.repo.explain(users.where({ age: 1 }))).text).toContain('using by_age (persistent on age)');
});

test('an index hint chooses among indexes', async () => {
  const query = users.where({ email: 'bob@example.com', age: 17 }).useIndex('by_age', { force: true });
  expect(
    ids(
      await db.run(
        query,
        [
          'FOR u_1 IN @@users OPTIONS { "indexHint": ["by_age"], "forceIndexHint": true }',
          'FILTER u_1.`email` == @p0 AND u_1.`age` == @p1',
          'RETURN u_1',
        ],
        ['bob@example.com', 17],
      ),
    ),
  ).toEqual(['bob']);
  expect((await db.repo.explain(query)).indexes).toEqual([{ name: 'by_age', type: 'persistent', fields: ['age'] }]);
});
