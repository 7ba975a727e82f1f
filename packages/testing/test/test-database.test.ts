import { inspect } from 'node:util';
import { change, Repo } from 'arango-ecto';
import { connect } from 'arango-ecto/driver';
import { MIGRATION_LOG } from 'arango-ecto/migrate';
import { createSandbox, createTestDatabase, startTestServer } from 'arango-ecto/testing';
import { Post, schemas, User } from './schemas';

const migrations = [{ version: '1', name: 'users', change: (m) => m.createCollection('users') }];
const addUser = (repo) => repo.insertOrThrow(change(new User(), { name: 'Ada' }));

describe('on the embedded engine', () => {
  it('is migrated, and creates nothing else', async () => {
    await using db = await createTestDatabase({ migrations, schemas });
    expect(await db.repo.count(User)).toBe(0);
    await expect(db.repo.count(Post)).rejects.toMatchObject({ code: 'collection_not_found' });
  });

  it('creates what classes need if there are no migrations', async () => {
    await using db = await createTestDatabase();
    expect(await db.repo.count(Post)).toBe(0);
  });

  it('demands WITH, as a cluster does', async () => {
    await using db = await createTestDatabase({ schemas });
    const { _id } = await db.repo.insertOrThrow(change(new User(), { posts: [{ title: 'a' }] }));
    const traversal = db.repo.database.query('FOR v IN OUTBOUND @_id users_posts RETURN v', { _id });
    await expect(traversal).rejects.toMatchObject({ errorNum: 1521 });
  });

  it('gives options for another repo, and does not print them', async () => {
    await using db = await createTestDatabase({ schemas });
    await using other = new Repo(db.options);
    await addUser(other);
    expect(await db.repo.count(User)).toBe(1);
    expect(inspect(db, { depth: Infinity })).not.toContain(db.options.auth.password);
  });

  it('truncates all but the log of migrations, though not under a sandbox', async () => {
    await using db = await createTestDatabase({ migrations, schemas });
    await addUser(db.repo);
    const logged = await db.repo.database.collection(MIGRATION_LOG).count();
    await expect(createSandbox(db.repo).run(() => db.truncate())).rejects.toThrow('Roll that back first');
    await db.truncate();
    expect(await db.repo.count(User)).toBe(0);
    expect(await db.repo.database.collection(MIGRATION_LOG).count()).toBe(logged);
    expect(logged).toBeGreaterThan(0);
  });
});

describe('on a given URL', () => {
  let server, system, given;
  beforeAll(async () => {
    server = await startTestServer();
    given = { url: server.url, auth: server.auth, schemas };
    system = connect({ endpoints: server.url, auth: server.auth, database: '_system' });
  });
  afterEach(async () => expect(await system.databases.list()).toEqual(['_system']));
  afterAll(() => system.close().then(server.close));

  it('keeps databases apart', async () => {
    await using first = await createTestDatabase(given);
    await using second = await createTestDatabase(given);
    await addUser(first.repo);
    expect([await first.repo.count(User), await second.repo.count(User)]).toEqual([1, 0]);
  });

  it('leaves alone the database that the URL names', async () => {
    await using db = await createTestDatabase({ ...given, url: `${server.url}/_db/_system`, migrations });
    expect(db.repo.database.name).toBe(db.name);
    expect(await system.collections.list()).toEqual([]);
  });

  it('drops the database after the repo was closed, or with a sandbox left open', async () => {
    await using closed = await createTestDatabase(given);
    await closed.repo.close();
    await using sandboxed = await createTestDatabase({ ...given, timeout: Infinity });
    await createSandbox(sandboxed.repo).begin();
    await addUser(sandboxed.repo);
    expect(await system.databases.list()).toHaveLength(3);
  });

  it('leaves nothing behind if a migration fails', async () => {
    const failing = [{ version: '1', name: 'bad', up: () => Promise.reject(new Error('no luck')) }];
    await expect(createTestDatabase({ ...given, migrations: failing })).rejects.toThrow('no luck');
  });

  it('reports a refused login', async () => {
    const refused = createTestDatabase({ ...given, auth: { password: 'wrong' } });
    await expect(refused).rejects.toMatchObject({ code: 'unauthorized' });
  });
});

it.each([
  [{ url: '' }, 'url must be the URL of a server'],
  [{ url: 'http://db.invalid', container: true }, 'either `url` or `container`'],
  [{ endpoints: 'http://db.invalid' }, 'give the server as `url`'],
  [{ database: 'shop' }, 'leave out `database`'],
  [{ migrations: true }, 'migrations must be the path of a folder'],
  [{ migration: 'migrations' }, 'migration'],
  [{ migrations: 'no-such-folder' }, 'does not exist'],
])('refuses %j', async (options, text) => {
  await expect(createTestDatabase(options)).rejects.toThrow(text);
});
