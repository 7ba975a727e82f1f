import { defineConfig, MIGRATION_LOG, type MigrationEvent, type MigrationModule, Migrator } from 'arango-ecto/migrate';
import { creating, failureOf, numbered, states, useDatabase } from './support';

const t = useDatabase();
const abc = ['a', 'b', 'c'].map(creating);

describe('migrate', () => {
  test('applies what is pending in numeric order, once, and reports its progress', async () => {
    const migrations = [
      { version: '10', name: 'index', change: (m) => m.createIndex('users', { fields: ['email'], unique: true }) },
      { version: '9', name: 'users', ...creating('users') },
    ];
    const migrator = t.migrator({ migrations });
    const events: MigrationEvent[] = [];
    const result = await migrator.migrate({ onProgress: (event) => events.push(event) });
    expect(result.migrations.map((it) => it.steps)).toEqual([
      ['create collection users'],
      ['create index idx_email_unique on users'],
    ]);
    expect(events.map((it) => it.type).join()).toBe('migration,step,migrated,migration,step,migrated');
    expect((await migrator.migrate()).migrations).toEqual([]);
    expect(await migrator.status()).toMatchObject({ drift: false, migrations: [{ appliedAt: expect.any(Date) }, {}] });
  });

  test('stops at a version or a name', async () => {
    const migrator = t.over(...abc);
    await migrator.migrate({ to: '1' });
    expect(await t.collections()).toEqual(['a']);
    await migrator.migrate({ to: 'm2' });
    expect(await states(migrator)).toEqual(['applied', 'applied', 'pending']);
    expect((await migrator.status()).drift).toBe(true);
    await expect(migrator.migrate({ to: '7' })).rejects.toThrow('There is no migration "7"');
  });

  test('a dry run and a status write nothing, not even the log', async () => {
    const work = jest.fn();
    const migrator = t.over(creating('a'), { up: (m) => m.run('seed', work) });
    const { migrations } = await migrator.migrate({ dryRun: true });
    await migrator.status();
    expect(migrations.map((it) => it.steps)).toEqual([['create collection a'], ['seed']]);
    expect(work).not.toHaveBeenCalled();
    expect(await t.db.collections.list()).toEqual([]);
  });

  test('a mistake in a later migration stops the run before the first', async () => {
    const migrator = t.over(creating('a'), { change: (m) => m.createCollection('b', { waitForSink: true } as never) });
    await expect(migrator.migrate()).rejects.toMatchObject({
      code: 'invalid_migration',
      message: expect.stringContaining('2_m2 failed at step 1: The definition cannot have "waitForSink"'),
    });
    expect(await t.collections()).toEqual([]);
  });

  test('a migration merged in late runs with a warning, and is the first to be reverted', async () => {
    const [first, second, third] = numbered(abc);
    await t.migrator({ migrations: [first, third] }).migrate();
    const migrator = t.migrator({ migrations: [first, second, third] });
    expect((await migrator.migrate()).warnings).toEqual(['2_m2 runs out of order, after 3_m3.']);
    await migrator.rollback();
    expect(await t.collections()).toEqual(['a', 'c']);
  });

  test('older code still starts on a newer database, but cannot roll it back', async () => {
    await t.over(...abc).migrate();
    const older = t.over(...abc.slice(0, 2));
    expect((await older.migrate()).warnings).toEqual(['3_m3 is in the log, but has no file.']);
    await expect(older.rollback()).rejects.toMatchObject({ code: 'migration_missing' });
    await older.mark('3', 'pending');
    expect(await states(older)).toEqual(['applied', 'applied']);
  });

  test('a listener that throws disturbs nothing', async () => {
    await t.over(...abc).migrate({ onProgress: () => JSON.parse('{') });
    expect(await t.collections()).toEqual(['a', 'b', 'c']);
  });

  test('opens and closes a pool of its own, but leaves a given one open', async () => {
    const own = new Migrator({ connection: { ...t.options, mode: 'dynamic' }, migrations: numbered(abc) });
    await own.migrate();
    await own.close();
    await expect(own.status()).rejects.toMatchObject({ code: 'closed' });
    await t.over().close();
    expect(await t.collections()).toEqual(['a', 'b', 'c']);
  });
});

describe('rollback', () => {
  test.each([
    [{}, ['a', 'b']],
    [{ step: 2 }, ['a']],
    [{ step: 9 }, []],
    [{ to: '1' }, ['a']],
    [{ all: true }, []],
    [{ all: true, dryRun: true }, ['a', 'b', 'c']],
  ])('with %j leaves %j', async (options, left) => {
    const migrator = t.over(...abc);
    await migrator.migrate();
    await migrator.rollback(options);
    expect(await t.collections()).toEqual(left);
  });

  test('runs `down`, and the opposites of `change` in reverse', async () => {
    const migrator = t.over(
      {
        change(m) {
          m.createCollection('users');
          m.createEdgeCollection('follows');
          m.createAnalyzer('words', { type: 'delimiter', properties: { delimiter: ' ' } });
          m.createView('people', { links: { users: { fields: { bio: { analyzers: ['words'] } } } } });
          m.renameView('people', 'everyone');
          m.createGraph('social', { edgeDefinitions: [{ collection: 'follows', from: ['users'], to: ['users'] }] });
        },
      },
      { up: (m) => m.aql("INSERT { _key: 'root' } INTO users"), down: (m) => m.aql("REMOVE 'root' IN users") },
    );
    await migrator.migrate();
    expect((await migrator.rollback({ all: true })).migrations.flatMap((it) => it.steps)).toEqual([
      "run AQL: REMOVE 'root' IN users",
      'drop graph social',
      'rename view everyone to people',
      'drop view people',
      'drop analyzer words',
      'drop collection follows',
      'drop collection users',
    ]);
    expect(await t.collections()).toEqual([]);
    expect(await states(migrator)).toEqual(['pending', 'pending']);
  });

  test.each<[string, MigrationModule]>([
    ['it has no `down`', { up: (m) => m.createCollection('x') }],
    ['"remove field x from a" has no opposite', { change: (m) => m.removeField('a', 'x') }],
    ['"drop collection a" has no opposite', { change: (m) => m.dropCollection('a') }],
  ])('reverts nothing if %s', async (reason, module) => {
    const migrator = t.over(creating('a'), module, creating('c'));
    await migrator.migrate();
    const error = await failureOf(migrator.rollback({ all: true }));
    expect(error).toMatchObject({ code: 'migration_irreversible', message: expect.stringContaining(reason) });
    expect(await t.collections()).toContain('c');
  });

  test('keeps a collection that was there before its migration', async () => {
    await t.db.collections.create('a');
    await t.db.collection('a').insert({ _key: 'precious' });
    const migrator = t.over(creating('a'));
    await migrator.migrate();
    expect((await migrator.rollback()).warnings).toEqual([
      expect.stringContaining('"create collection a" is not undone'),
    ]);
    expect(await t.documents('a')).toEqual([{ _key: 'precious' }]);
  });
});

describe('tenants', () => {
  test('one call migrates them all, and one that fails does not stop the others', async () => {
    const tenants = ['x', 'y', 'z'].map((suffix) => `${t.db.name}_${suffix}`);
    for (const name of tenants) await t.db.databases.create(name);
    try {
      const broken = t.db.withDatabase(tenants[0]);
      await broken.collections.create('b', { type: 'edge' });
      const migrator = t.migrator({ migrations: numbered(abc), tenants: async () => tenants });
      const error = await failureOf(migrator.migrateTenants({ concurrency: 2 }));
      expect(error.code).toBe('tenants_failed');
      expect(error.message).toContain('The collection b exists, but differs in type');
      expect(error.tenants.map((it) => it.ok)).toEqual([false, true, true]);

      await broken.collections.drop('b');
      const results = await migrator.migrateTenants();
      expect(results.map((it) => it.ok && it.result.migrations.length)).toEqual([2, 0, 0]);
      expect(await states(migrator.withDatabase(tenants[0]))).toEqual(['applied', 'applied', 'applied']);
      expect(await t.collections()).toEqual([]);
    } finally {
      for (const name of tenants) await t.db.databases.drop(name);
    }
  });
});

describe('bad input', () => {
  test.each([
    [{ migration: 'db' }, 'Did you mean "migrations"?'],
    [{ connection: 'http://localhost:8529' }, 'connection must be an object'],
    [{ schemas: [undefined] }, 'schemas[0] is neither a class nor a module'],
    [{ lock: { expiresAfter: 0 } }, 'lock.expiresAfter must be a whole number'],
  ])('defineConfig refuses %j', (config, message) => {
    expect(() => defineConfig(config as never)).toThrow(message);
  });

  test.each<[(migrator: Migrator) => Promise<unknown>, string]>([
    [(it) => it.migrate({ dryrun: true } as never), 'Did you mean "dryRun"?'],
    [(it) => it.rollback({ step: 0 }), 'at least 1'],
    [(it) => it.rollback({ all: 'false' } as never), 'must be true or false'],
    [(it) => it.rollback({ step: 1, all: true }), 'only one of step, to and all'],
    [(it) => it.migrateTenants(), 'The tenants are not known'],
    [(it) => it.diff(), 'List the classes under schemas'],
  ])('a wrong call is refused (%#)', async (call, message) => {
    await expect(call(t.over(...abc))).rejects.toThrow(message);
  });

  test.each<[NonNullable<MigrationModule['change']>, string]>([
    [(m) => m.dropCollection(MIGRATION_LOG), 'which is the log'],
    [(m) => m.renameField('a', '_key', 'id'), '_key belongs to the server'],
    [(m) => m.renameField('a', 'x', ['x', 'y']), 'into or out of itself'],
    [(m) => m.backfill('a', 'x', 'member' as never), 'one of value, aql and compute'],
    [(m) => m.createIndex('a', ['x'] as never), 'needs a list of fields'],
  ])('a wrong step is refused (%#)', async (change, message) => {
    await expect(t.over({ change }).migrate()).rejects.toThrow(message);
  });
});
