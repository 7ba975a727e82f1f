import { and, aql, count, exists, expr, firstOf, from, graph, matches, or, subquery, sum } from 'arango-ecto';
import { Follows, Post, User } from '../support/blog';
import { refusal } from '../support/harness';

const users = from(User);
const times = (total, start, step) => Array.from({ length: total }).reduce((made, _, at) => step(made, at), start);
const cycle = {};
cycle.self = cycle;

test.each([
  ['undefined_in_filter', 'Use isNull()', () => users.where({ token: undefined })],
  ['null_in_filter', 'User.token', () => users.where((u) => u.token.eq(null))],
  ['null_in_filter', 'Use isNull()', () => users.where((u) => u.age.in([1, null]))],
  ['undefined_in_filter', 'Use isNull()', () => users.where((u) => u.age.between(1))],
  ['unknown_field', 'Did you mean "name"', () => users.where({ nmae: 'Ada' })],
  ['unknown_field', 'It is a relation', () => users.orderBy('follows')],
  ['unknown_field', 'Address has no field', () => users.where((u) => u.address.town.eq('Oslo'))],
  ['unknown_field', 'no relation "folows"', () => users.join('folows')],
  ['invalid_value', 'User.age', () => users.where({ age: 'old' })],
  ['invalid_value', 'expected text', () => users.where(JSON.parse('{"name":{"kind":"field","path":["name"]}}'))],
  ['invalid_value', 'one of draft, live', () => from(Post).where({ status: 'gone' })],
  ['invalid_value', 'needs an array', () => users.where((u) => u.age.in(new Set([1])))],
  ['invalid_value', 'contains itself', () => users.where({ meta: cycle })],
  ['invalid_value', 'contains itself', () => users.select(() => cycle)],
  ['invalid_query', 'cannot hold an expression', () => users.where((u) => expr(u.meta).eq({ desc: u.name }))],
  ['invalid_query', 'is virtual', () => users.where({ nickname: 'A' })],
  ['invalid_query', "use the type 'integer'", () => users.where((u) => u.balance.gt(1n))],
  ['invalid_query', "use the type 'integer'", () => users.orderBy('balance')],
  ['invalid_query', "use the type 'integer'", () => users.select((u) => sum(u.balance))],
  ['invalid_query', 'like() needs string', () => users.where((u) => u.age.like('1%'))],
  ['invalid_query', 'no option "ignorecase"', () => users.where((u) => u.name.like('a', { ignorecase: true }))],
  ['invalid_query', 'run at once in JavaScript', () => users.where((u) => u.name === 'Ada')],
  ['invalid_query', 'used as a JavaScript value', () => users.where((u) => u.age > 5)],
  ['invalid_query', 'lack a return', () => users.where(() => undefined)],
  ['invalid_query', 'not a condition', () => users.where((u) => u.name)],
  ['invalid_query', 'cannot be spread', () => users.select((u) => ({ ...u }))],
  ['invalid_query', 'whole number', () => users.limit(-1)],
  ['invalid_query', 'whole number', () => users.offset('2')],
  ['invalid_query', "'asc' or 'desc'", () => users.orderBy('age', 'DESC; REMOVE')],
  ['invalid_query', 'only after a field name', () => users.orderBy((u) => u.age, 'desc')],
  ['invalid_query', 'cannot follow limit', () => users.limit(2).last()],
  ['invalid_query', 'may differ within a group', () => users.groupBy('age').select((u) => u.name)],
  [
    'invalid_query',
    'Select it too',
    () =>
      users
        .select((u) => u.name)
        .distinct()
        .orderBy('age'),
  ],
  ['invalid_query', 'is an aggregate', () => users.where(() => count().gt(1))],
  ['invalid_query', 'needs a condition', () => users.join(Post)],
  ['invalid_query', 'Select one field', () => users.where((u) => u.id.in(from(Post)))],
  ['invalid_query', 'preload has no effect', () => from(subquery(users.preload({ follows: true })))],
  ['invalid_query', 'only in search()', () => users.where((u) => matches(u.name, 'a'))],
  ['invalid_query', 'search() needs a view', () => users.search({ name: 'Ada' })],
  ['invalid_query', 'template tag', () => users.where(() => aql('true'))],
  ['invalid_query', 'is undefined', () => users.where(() => aql`${undefined}`)],
  ['invalid_query', 'import cycle', () => from(undefined)],
  ['invalid_query', 'is backwards', () => users.traverse('follows', { depth: [2, 1] })],
  ['invalid_query', 'Use join', () => users.traverse('manager')],
  ['invalid_value', 'such as "users/42"', () => from(graph(1, 'any', 'ada', Follows))],
  ['invalid_query', 'not stored yet', () => from(graph(1, 'any', new User(), Follows))],
  ['invalid_query', 'at least one class', () => from(graph(1, 'any', 'users/a', Follows, { vertexCollections: [] }))],
  [
    'invalid_query',
    "needs order: 'bfs'",
    () => from(graph(1, 'any', 'users/a', Follows, { uniqueVertices: 'global' })),
  ],
  ['invalid_query', 'from 0 up', () => from(graph(1, 'any', 'users/a', Follows, { defaultWeight: -1 }))],
  [
    'invalid_query',
    'prune cannot hold',
    () => from(graph(1, 'any', 'users/a', Follows, { prune: (v) => v.tags.some((it) => it.eq('a')) })),
  ],
])('%s: %s (%#)', (code, message, build) => {
  expect(() => build().toAql()).toThrow(refusal(code, message));
});

test('a row of one query cannot be used in another', () => {
  let stray;
  users.where((u) => (stray = u).active);
  expect(() => from(Post).where({ editorId: stray.id }).toAql()).toThrow(refusal('invalid_query', 'another query'));
});

test('a query does not follow later changes to its values', () => {
  const [list, moment, map] = [[1], new Date(0), { level: { at: 1 } }];
  const query = users.where((u) => and(u.age.in(list), u.seenAt.in([moment]))).where({ meta: map });
  const before = query.toAql();
  list.push(2);
  moment.setTime(5);
  map.level.at = 2;
  expect(query.toAql()).toEqual(before);
});

test('a long chain of divisions stays short', () => {
  expect(users.select((u) => times(40, u.age, (value) => value.div(2))).toAql().query.length).toBeLessThan(600);
});

describe("a query past the server's limits is refused with the cause", () => {
  const anyOf = (total) => users.where((u) => or(...Array.from({ length: total }, (_, at) => u.age.eq(at))));
  const lookups = (total, make) => users.select((u) => Array.from({ length: total }, () => make(u)));

  test.each([
    ['Use in() with a list', () => anyOf(501)],
    ['Use in() with a list', () => times(600, users, (query, age) => query.orWhere({ age }))],
    ['500 levels of expressions', () => users.select(() => times(20_000, expr(1), (value) => value.add(1)))],
    ['500 levels of queries', () => times(5000, users, (query) => from(subquery(query)))],
    ['500 levels of queries', () => times(5000, users, (query) => query.traverse('follows'))],
    [
      '1000 variables',
      () => times(1001, users, (query) => query.join(Post, (u, ...posts) => posts.at(-1).id.eq(u.id))),
    ],
    ['1000 variables', () => users.select((u) => Array.from({ length: 1001 }, (_, at) => count(u.age.add(at))))],
    ['4000 steps', () => lookups(700, (u) => exists(from(Post).where({ editorId: u.id })))],
    [
      '2048 collections',
      () =>
        from(
          graph(
            1,
            'any',
            'users/a',
            Array.from({ length: 2049 }, (_, at) => `e${at}`),
          ),
        ),
    ],
  ])('%s (%#)', (cause, build) => {
    expect(() => build().toAql()).toThrow(refusal('query_too_large', cause));
  });

  test('and one within them is not', () => {
    expect(Object.keys(anyOf(450).toAql().bindVars)).toHaveLength(451);
    expect(lookups(200, (u) => firstOf(from(Post).where({ editorId: u.id }))).toAql().query).toContain('p_201');
  });
});
