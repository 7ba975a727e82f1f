import { afterThisTest, failureOf, open, openDatabase } from './support/fixtures';

let db, options;
beforeEach(async () => {
  ({ db, options } = await openDatabase('users'));
});

const namesOf = (items) => items.map(({ name }) => name).sort();
const lowerCase = { type: 'norm', properties: { locale: 'en', case: 'lower' }, features: ['frequency'] };
const follows = { collection: 'follows', from: ['users'], to: ['users'] };

/** A name for a database and a user, both of which are dropped after the test. */
function spareName(suffix = 'spare') {
  const name = `${db.name}_${suffix}`;
  afterThisTest(() => Promise.all([db.databases, db.users].map((resource) => resource.drop(name, { ifExists: true }))));
  return name;
}

describe('resources', () => {
  test('collections', async () => {
    expect(await db.collections.create('links', { type: 'edge' })).toMatchObject({ name: 'links', type: 'edge' });
    expect((await failureOf(db.collections.create('links'))).code).toBe('already_exists');
    expect((await db.collections.create('links', { ifNotExists: true })).type).toBe('edge');
    await db.collections.rename('links', 'edges');
    expect(namesOf(await db.collections.list())).toEqual(['edges', 'users']);

    const revision = await db.collections.revision('users');
    await db.collections.update('users', { schema: { rule: { required: ['name'] } } });
    expect((await failureOf(db.collection('users').insert({}))).code).toBe('schema_violation');
    await db.collection('users').insert({ name: 'Ada' });
    expect(await db.collections.revision('users')).not.toBe(revision);

    expect([await db.collections.drop('edges'), await db.collections.drop('edges', { ifExists: true })]).toEqual([
      true,
      false,
    ]);
    expect([await db.collections.exists('edges'), await db.collections.get('edges')]).toEqual([false, null]);
    expect((await failureOf(db.withDatabase(spareName()).collections.exists('users'))).code).toBe('database_not_found');
  });

  test('indexes', async () => {
    const { indexes } = db.collection('users');
    const definition = { type: 'persistent', name: 'by_email', fields: ['email'], unique: true };
    const created = await indexes.create(definition);
    expect([created.isNewlyCreated, (await indexes.create(definition)).isNewlyCreated]).toEqual([true, false]);
    expect(namesOf(await indexes.list())).toEqual(['by_email', 'primary']);
    expect(await indexes.definitions()).toMatchObject([definition]);
    expect((await indexes.get('by_email')).id).toBe(created.id);
    await indexes.drop(created.id);
    await indexes.create(definition);
    expect([await indexes.drop('by_email'), await indexes.drop('by_email', { ifExists: true })]).toEqual([true, false]);
  });

  test('analyzers and views', async () => {
    expect((await db.analyzers.create('lower', lowerCase)).name).toBe(`${db.name}::lower`);
    expect(namesOf(await db.analyzers.list())).toEqual(expect.arrayContaining(['identity', `${db.name}::lower`]));
    const view = await db.views.create('people', { links: { users: { fields: { name: { analyzers: ['lower'] } } } } });
    expect(view).toMatchObject({ type: 'arangosearch', links: { users: {} } });
    expect((await failureOf(db.analyzers.drop('lower'))).category).toBe('conflict');
    expect((await db.views.update('people', { commitIntervalMsec: 500 })).links).toHaveProperty('users');
    expect((await db.views.replace('people', { links: {} })).links).toEqual({});
    await db.views.rename('people', 'folk');
    expect(namesOf(await db.views.list())).toEqual(['folk']);
    await db.views.drop('folk');
    await db.analyzers.drop('lower');
    expect([await db.views.exists('folk'), await db.analyzers.exists('lower')]).toEqual([false, false]);
  });

  test('graphs', async () => {
    await db.graphs.create('social', { edgeDefinitions: [follows] });
    expect((await db.graphs.create('social', { ifNotExists: true })).edgeDefinitions).toMatchObject([follows]);
    await db.graphs.addEdgeDefinition('social', { ...follows, collection: 'likes' });
    await db.graphs.replaceEdgeDefinition('social', { collection: 'likes', from: ['users'], to: ['posts'] });
    await db.graphs.removeEdgeDefinition('social', 'likes', { dropCollections: true });
    await db.graphs.addVertexCollection('social', 'tags');
    expect((await db.graphs.removeVertexCollection('social', 'posts')).orphanCollections).toEqual(['tags']);
    expect(namesOf(await db.graphs.list())).toEqual(['social']);
    await db.graphs.drop('social');
    expect(await db.graphs.exists('social')).toBe(false);
    expect(namesOf(await db.collections.list())).toEqual(['follows', 'posts', 'tags', 'users']);
  });

  test('databases, users and grants', async () => {
    const name = spareName();
    expect([await db.databases.create(name), await db.databases.create(name, { ifNotExists: true })]).toEqual([
      true,
      false,
    ]);
    expect(await db.databases.list()).toContain(name);
    expect(await db.databases.get(name)).toMatchObject({ name, isSystem: false });

    await db.users.create(name, { password: 'first', extra: { team: 'a' } });
    await db.users.update(name, { password: 'second' });
    expect(await db.users.list()).toContainEqual({ username: name, active: true, extra: { team: 'a' } });
    await db.users.grant(name, { database: db.name }, 'rw');
    await db.users.grant(name, { database: db.name, collection: 'users' }, 'ro');
    expect(await db.users.databases(name)).toEqual({ [db.name]: 'rw' });

    const asUser = open({ ...options, auth: { username: name, password: 'second' } });
    expect(await asUser.databases.accessible()).toEqual([db.name]);
    expect((await failureOf(asUser.collection('users').insert({}))).category).toBe('unauthorized');
    await db.users.revoke(name, { database: db.name, collection: 'users' });
    expect(await db.users.access(name, { database: db.name, collection: 'users' })).toBe('rw');
    expect((await db.users.replace(name, { password: 'third', active: false })).active).toBe(false);
  });
});

describe('tenants', () => {
  test('get a database and a user who can reach nothing else', async () => {
    const name = spareName();
    const { database, username } = await db.databases.createTenant(name, { password: 'secret' });
    const tenant = open({ ...options, database, auth: { username, password: 'secret' } });
    await tenant.collections.create('notes');
    await tenant.collection('notes').insert({});
    expect((await failureOf(tenant.withDatabase(db.name).collection('users').count())).code).toBe('unauthorized');
  });

  test('never get a database that exists, and nothing is left behind', async () => {
    const username = spareName();
    const error = await failureOf(db.databases.createTenant(db.name, { username, password: 'secret' }));
    expect(error.code).toBe('already_exists');
    expect([await db.users.exists(username), await db.databases.exists(db.name)]).toEqual([false, true]);
  });
});

describe('copies', () => {
  const to = { collection: 'copies' };
  beforeEach(async () => {
    await db.collections.create('copies');
    await db.collection('users').insertMany([1, 2, 3, 4, 5].map((n) => ({ _key: `u${n}`, n, odd: n % 2 === 1 })));
  });

  test('of a collection keep keys and report progress', async () => {
    const onProgress = jest.fn();
    await db.copy.collection('users', to, { batchSize: 2, onProgress });
    expect(onProgress.mock.calls.flat()).toEqual([2, 4, 5].map((copied) => ({ ...to, copied, failed: 0, total: 5 })));
    expect(await db.collection('copies').get('u3')).toMatchObject({ _id: 'copies/u3', n: 3 });
  });

  test('stop at a refused document, unless told what to do', async () => {
    expect((await db.copy.collection('users', to, { example: { odd: false } })).copied).toBe(2);
    const error = await failureOf(db.copy.collection('users', to));
    expect(error).toMatchObject({ code: 'unique_violation', message: expect.stringContaining('after 3 documents') });
    const onError = jest.fn();
    expect(await db.copy.collection('users', to, { onError })).toMatchObject({ copied: 0, failed: 5 });
    expect(onError).toHaveBeenCalledTimes(5);
    expect((await db.copy.collection('users', to, { overwriteMode: 'replace' })).copied).toBe(5);
    expect((await failureOf(db.copy.collection('users', { collection: 'users' }))).code).toBe('invalid_argument');
  });

  test('of a collection pass their documents as text, so that no big integer is rounded', async () => {
    const json = { stringify: JSON.stringify, parse: jest.fn(JSON.parse) };
    await open({ ...options, json }).copy.collection('users', to);
    const { result } = json.parse.mock.results.map(({ value }) => value).find((body) => body.result);
    expect(result).toEqual(Array(5).fill(expect.any(String)));
  });

  test('of a query', async () => {
    await db.copy.query('FOR u IN users FILTER u.n > @n RETURN { double: u.n * 2 }', { n: 4 }, to);
    expect(await (await db.collection('copies').find({})).all()).toMatchObject([{ double: 10 }]);
  });

  test('of a database bring its structure, which clear() then drops', async () => {
    await db.graphs.create('social', { edgeDefinitions: [follows] });
    await db.collection('follows').insert({ _from: 'users/u1', _to: 'users/u2' });
    await db.collection('users').indexes.create({ type: 'persistent', name: 'by_n', fields: ['n'], unique: true });
    await db.collections.update('users', { schema: { rule: { required: ['added_later'] } } });
    await db.analyzers.create('lower', lowerCase);
    await db.views.create('people', { links: { users: { includeAllFields: true, analyzers: ['lower'] } } });

    const target = db.withDatabase(spareName());
    expect((await db.copy.database(target)).map(({ copied }) => copied)).toEqual([0, 1, 5]);
    const friends = await target.query('FOR v IN OUTBOUND "users/u1" GRAPH "social" RETURN v.n');
    expect(await friends.all()).toEqual([2]);
    expect(await target.collection('users').indexes.get('by_n')).toMatchObject({ unique: true });
    expect((await failureOf(target.collection('users').insert({}))).code).toBe('schema_violation');
    expect((await target.views.get('people')).links.users.analyzers).toEqual([expect.stringMatching(/lower$/)]);

    await db.databases.clear(target.name);
    const left = [target.collections.list(), target.graphs.list(), target.views.list(), target.analyzers.get('lower')];
    expect(await Promise.all(left)).toEqual([[], [], [], null]);
    expect(await db.collection('users').count()).toBe(5);
  });

  test('of a database are refused where keys could not be kept, but its structure can be copied', async () => {
    await db.collections.create('tickets', { keyOptions: { allowUserKeys: false } });
    const target = db.withDatabase(spareName());
    expect((await failureOf(db.copy.database(target))).message).toMatch(/Nothing was copied: tickets/);
    expect(await db.databases.exists(target.name)).toBe(false);
    await db.copy.database(target, { documents: false });
    expect(await target.collection('users').count()).toBe(0);
  });
});
