import { once } from 'node:events';
import { createServer } from 'node:http';
import { aql, change, from, Repo } from 'arango-ecto';
import { createSandbox } from 'arango-ecto/testing';
import { openTestDatabase } from '../../../scripts/test/server';
import { Post, schemas, User } from './schemas';

let database, repo, outsider;

const newUser = (name, values = {}) => change(new User(), { name, email: `${name}@example.com`, ...values });
const add = (name, values = {}) => repo.insertOrThrow(newUser(name, values));
const names = async (on = repo) => (await on.all(User)).map(({ name }) => name).sort();

beforeAll(async () => {
  database = await openTestDatabase();
  [repo, outsider] = [1, 2].map(() => new Repo({ ...database.options, mode: 'dynamic', schemas }));
  await add('seed');
});

afterAll(async () => {
  await Promise.all([repo.close(), outsider.close()]);
  await database.close();
});

describe('from hooks', () => {
  const sandbox = createSandbox(() => repo);
  let server, everyone;

  // Both are older than any sandbox, as an application's are.
  beforeAll(async () => {
    everyone = repo.prepare(() => from(User));
    server = createServer((_request, response) => add('web').then(() => response.end()));
    await once(server.listen(0, '127.0.0.1'), 'listening');
  });
  afterAll(() => void server.close());
  beforeEach(sandbox.begin);
  afterEach(sandbox.rollback);
  afterEach(async () => expect(await names()).toEqual(['seed']));

  it.each([1, 2])('lets test %i write the same unique value, unseen by others', async () => {
    await add('ada', { posts: [{ title: 'First' }] });
    expect([await names(), await repo.count(Post)]).toEqual([['ada', 'seed'], 1]);
    expect(await names(outsider)).toEqual(['seed']);
  });

  it('holds the writes of an HTTP handler', async () => {
    await fetch(`http://127.0.0.1:${server.address().port}`, { headers: { connection: 'close' } });
    expect(await names()).toEqual(['seed', 'web']);
  });

  it('holds transactions, work outside them, bulk writes and streams', async () => {
    await repo.transaction(async (tx) => {
      await tx.insertOrThrow(newUser('a'));
      await repo.outsideTransaction(() => add('b'));
    });
    await repo.insertAll(User, [{ name: 'c' }]);
    await repo.deleteAll(from(User).where({ name: 'seed' }));
    for await (const user of repo.stream(User, { batchSize: 1 })) await repo.updateOrThrow(change(user, { role: 'x' }));
    expect((await everyone.all({})).map(({ name, role }) => name + role).sort()).toEqual(['ax', 'bx', 'cx']);
    expect(await repo.loader().allBy(User, { role: 'x' })).toHaveLength(3);
  });

  it('goes on after a refused write, and after a transaction that failed before it wrote', async () => {
    expect(await repo.insert(newUser('seed').uniqueConstraint('email'))).toMatchObject({ ok: false });
    await expect(repo.transaction((tx) => tx.rollback())).rejects.toMatchObject({ code: 'rolled_back' });
    await add('ada');
    expect(await names()).toEqual(['ada', 'seed']);
  });

  it('never shows the writes of a transaction that failed, and says why it cannot go on', async () => {
    await expect(repo.transaction(() => add('ada').then(() => repo.rollback()))).rejects.toThrow('rolled back');
    await expect(names()).rejects.toMatchObject({
      code: 'transaction_aborted',
      message: expect.stringContaining('outside the sandbox'),
    });
  });

  it('refuses a second begin on the same repo', async () => {
    await expect(sandbox.begin()).rejects.toThrow('it has begun already');
    await expect(createSandbox(repo).begin()).rejects.toThrow('has an open sandbox already');
  });
});

describe('run', () => {
  it('keeps functions that run at once apart, and rolls each back', async () => {
    const sandbox = createSandbox(repo);
    const seen = await Promise.all(['a', 'b'].map((name) => sandbox.run((own) => add(name).then(() => names(own)))));
    expect(seen).toEqual([
      ['a', 'seed'],
      ['b', 'seed'],
    ]);
    expect(await names()).toEqual(['seed']);
  });

  it('holds work outside a transaction, and writes to a collection without a class', async () => {
    await repo.database.collections.create('notes');
    await createSandbox(repo).run(async () => {
      await repo.transaction(() => repo.outsideTransaction(() => add('a')));
      await repo.query(aql`INSERT {} INTO notes`);
    });
    expect([await names(), await repo.database.collection('notes').count()]).toEqual([['seed'], 0]);
  });

  it('rolls back when the function throws', async () => {
    const failing = createSandbox(repo).run(() => add('a').then(() => Promise.reject(new Error('red'))));
    await expect(failing).rejects.toThrow('red');
    expect(await names()).toEqual(['seed']);
  });

  it('refuses a write that outlives it', async () => {
    const { promise, resolve } = deferred();
    const { late } = await createSandbox(repo).run(() => ({ late: promise.then(() => add('late')) }));
    resolve();
    await expect(late).rejects.toMatchObject({ code: 'transaction_finished' });
  });

  it('writes only what `write` lists', async () => {
    const sandbox = createSandbox(repo, { write: ['posts'] });
    await expect(sandbox.run(() => add('a'))).rejects.toMatchObject({ code: 'undeclared_collection' });
  });
});

function deferred() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}

it('can begin again after a begin that failed, and roll back without one', async () => {
  const sandbox = createSandbox(jest.fn().mockReturnValueOnce(undefined).mockReturnValue(repo));
  await expect(sandbox.begin()).rejects.toThrow('it needs a Repo');
  await sandbox.rollback();
  await sandbox.begin();
  expect(repo.inTransaction).toBe(true);
  await sandbox.rollback();
  expect(repo.inTransaction).toBe(false);
});
