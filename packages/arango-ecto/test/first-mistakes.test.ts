// Slips that newcomers make, through the public entry. Each must fail at once, and say what to write.
import { inspect } from 'node:util';
import {
  and,
  aql,
  BelongsTo,
  cast,
  change,
  Doc,
  EdgeSchema,
  EmbedsMany,
  EmbedsOne,
  Field,
  from,
  graph,
  Index,
  InsertedAt,
  Link,
  NamedGraph,
  Outgoing,
  Repo,
  Schema,
  UpdatedAt,
  View,
} from 'arango-ecto';
import { connect } from 'arango-ecto/driver';
import { createTestDatabase } from 'arango-ecto/testing';

class Address {
  @Field('string') city;
}

@Schema('users')
class User extends Doc {
  @Field('string') name;
  @Field('integer') karma;
  @Field(['string']) tags;
  @EmbedsOne(() => Address) address;
  @Outgoing(() => User) follows;
  @Outgoing(() => User) where;
  nickname;
}

const users = from(User);
let db, repo, ada;

beforeAll(async () => {
  db = await createTestDatabase({ schemas: [User] });
  repo = db.repo;
  ada = await repo.insertOrThrow(change(new User(), { name: 'Ada' }));
});
afterAll(() => db.close());

const refuses = (call, message) => expect(async () => call()).rejects.toThrow(message);

describe('a missing await', () => {
  it.each([
    ['the data of a changeset', (promise) => change(promise)],
    ['params', (promise) => cast(ada, promise, ['name'])],
    ['changes', (promise) => change(ada, promise)],
    ['one change', (promise) => change(ada).putChange('name', promise)],
    ['an embed', (promise) => change(ada).putEmbed('address', promise)],
    ['the entries of a relation', (promise) => change(new User()).putGraph('follows', promise)],
    ['one entry', (promise) => change(new User()).putGraph('follows', [promise])],
    ['update', (promise) => repo.update(promise)],
    ['delete', (promise) => repo.delete(promise)],
    ['preload', (promise) => repo.preload(promise, { follows: true })],
    ['link', (promise) => repo.link(ada, 'follows', promise)],
    ['the rows of insertAll', (promise) => repo.insertAll(User, promise)],
    ['one row', (promise) => repo.insertAll(User, [promise])],
    ['get', (promise) => repo.get(User, promise)],
    ['getBy', (promise) => repo.getBy(User, promise)],
    ['a condition', (promise) => users.where(promise)],
    ['a compared value', (promise) => users.where({ name: promise })],
    ['a value in raw AQL', (promise) => aql`RETURN ${promise}`],
    ['the start of a walk', (promise) => graph(1, 'any', promise, 'users_follows')],
    ['bulk changes', (promise) => repo.updateAll(users, { set: promise, inc: { karma: 1 } })],
    ["a repo's options", (promise) => new Repo(promise)],
    ["a connection's options", (promise) => connect(promise)],
  ])('is named for %s', async (_place, call) => {
    await refuses(() => call(Promise.resolve(ada)), /promise\. Await/);
  });

  it.each([
    ['where', () => users.where(async (u) => u.name.eq(u.missing()))],
    ['select', () => users.select(async (u) => u.name)],
    ['orderBy', () => users.orderBy(async (u) => u.name)],
    ['map', () => users.select((u) => u.tags.map(async (tag) => tag))],
    ['some', () => users.where((u) => u.tags.some(async (tag) => tag))],
    ['updateAll', () => repo.updateAll(users, async (u) => u.name)],
    ['updateChange', () => change(ada, { name: 'A' }).updateChange('name', () => Promise.reject(new Error()))],
    ['validateChange', () => change(ada, { name: 'A' }).validateChange('name', () => Promise.reject(new Error()))],
    ['prepareQuery', () => new Repo({ ...db.options, prepareQuery: () => Promise.reject(new Error()) }).all(User)],
  ])('refuses an async callback of %s, and handles its rejection', async (_place, call) => {
    const handle = jest.spyOn(Promise.prototype, 'catch');
    try {
      await refuses(call, /async|a promise|at once/);
      expect(handle).toHaveBeenCalled();
    } finally {
      handle.mockRestore();
    }
  });
});

it.each([
  ['change', (result) => change(result)],
  ['putGraph', (result) => change(new User()).putGraph('follows', [result])],
  ['preload', (result) => repo.preload(result, { follows: true })],
  ['delete', (result) => repo.delete(result)],
  ['link', (result) => repo.link(ada, 'follows', result)],
])('%s tells a result from its value', async (_place, call) => {
  const result = await repo.update(change(ada));
  await refuses(() => call(result), 'pass its `value`');
  const failure = await repo.update(change(ada).addError('name', 'is wrong'));
  await refuses(() => call(failure), 'Check `ok`');
});

it('takes plain values that only look like a result', () => {
  class Probe {
    @Field('boolean') ok;
    @Field('integer') value;
  }
  class Report {
    @EmbedsOne(() => Probe) probe;
  }
  const { probe } = change(new Report(), { probe: { ok: true, value: 3 } }).applyChanges();
  expect(probe).toEqual({ ok: true, value: 3 });
});

it.each([
  [() => repo.all(users.where({ karma: { gt: 5 } })), 'Operators are written in a callback'],
  [() => repo.getBy(User, { karma: { gt: 5 } }), 'Operators are written in a callback'],
  [() => repo.all(users.where({ name: ['Ada'] })), 'use in()'],
  [() => repo.all(users.where({ tags: 'new' })), 'use has()'],
  [() => repo.all(users.where({ _key: '1' })), 'Its name in a class is "id"'],
  [() => repo.all(users.select((u) => u.tags.length)), 'length()'],
  [() => users.where((u) => u.tags.includes('new')), 'Use has()'],
  [() => users.where((u) => u.name.startWith('A')), 'Did you mean "startsWith"?'],
  [() => users.where((u) => and([u.karma.gt(1)])), 'got a list. Combine several conditions with and(...list)'],
  [() => users.preload({ follows: { limit: 1 } }), 'Did you mean "$limit"?'],
  [() => users.preload({ follows: { where: { name: 'Ada' } } }), 'Did you mean "$where"?'],
  [() => repo.query(aql`FOR u IN ${User} FILTER u.name == "${'Ada'}" RETURN u`), 'takes no quotes'],
  [() => repo.query(aql`FOR u IN ${'users'} RETURN u`), 'aql.collection(name)'],
  [() => repo.insert(User, { name: 'Ada' }), 'it needs a changeset or an instance'],
  [() => change(null), 'a get that found nothing'],
  [() => new Repo({ ...db.options, schema: [User] }), 'Did you mean "schemas"?'],
  [() => createTestDatabase({ migration: 'migrations' }), 'Did you mean "migrations"?'],
  [() => new Repo({ ...db.options, url: db.options.endpoints }), 'Did you mean "endpoints"?'],
  [() => new Repo({ ...db.options, password: 'secret' }), 'The login goes in `auth`'],
])('answers %s with the right spelling', refuses);

it('still preloads a relation that is named like an option', async () => {
  const loaded = await repo.preload(ada, { follows: { where: { follows: true } } });
  expect(loaded.follows).toEqual([]);
});

it('shows a query as its AQL, without the values', () => {
  const shown = inspect(users.where({ name: 'secret' }));
  expect(shown).toMatch(/^Query \{ FOR \w+ IN @@users FILTER .* == @p0 RETURN \w+ \}$/);
  expect(inspect(users.orderBy('missing'))).toBe('Query {}');
});

describe('decorators', () => {
  it.each([
    () => cast(ada, {}, ['nickname']),
    () => change(ada).castGraph('nickname'),
    () => repo.all(users.orderBy('nickname')),
    () => repo.all(users.preload({ nickname: true })),
  ])('are suggested by %s', (call) => refuses(call, 'give it a decorator'));

  it.each([Field, InsertedAt, UpdatedAt, EmbedsOne, EmbedsMany, Outgoing, BelongsTo, Link])(
    'need their parentheses on a property: %p',
    (decorator) => {
      expect(() => decorator(User.prototype, 'name')).toThrow(/^User\.name: .*lacks the parentheses/);
      const context = { kind: 'field', name: 'name', addInitializer: jest.fn() };
      expect(() => decorator(undefined, context)).toThrow(/^name: .*lacks the parentheses/);
    },
  );

  it.each([Schema, EdgeSchema, Index, View, NamedGraph])('need their parentheses on a class: %p', (decorator) => {
    expect(() => decorator(User)).toThrow(/^User: .*lacks the parentheses/);
  });
});

describe('the URL', () => {
  it.each(['/_admin/aardvark/index.html', '/_admin/aardvark/index.html#collections', '/_admin/aardvark'])(
    'may be that of the web interface: %s',
    async (page) => {
      const { endpoints, auth } = db.options;
      await using other = new Repo({ endpoints: `${endpoints}/_db/${db.name}${page}`, auth });
      expect(await other.count(User)).toBe(1);
    },
  );

  it('is blamed for https on a server without TLS', async () => {
    const endpoints = db.options.endpoints.replace('http:', 'https:');
    await using other = new Repo({ ...db.options, endpoints, failover: { tries: 1 } });
    await refuses(() => other.count(User), 'does not answer in TLS');
  });
});
