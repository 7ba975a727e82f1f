import { setTimeout as sleep } from 'node:timers/promises';
import { MIGRATION_LOG, type Migration, Migrator } from 'arango-ecto/migrate';
import { startFaultProxy } from '../../testing/src/fault-proxy';
import { creating, failureOf, numbered, states, useDatabase } from './support';

const t = useDatabase();

describe('a failure part-way', () => {
  const start = (m: Migration) => {
    m.createCollection('users');
    m.aql("FOR n IN 1..2 INSERT { _key: TO_STRING(n), email: 'same' } INTO users");
  };
  const end = (m: Migration) => {
    m.createIndex('users', { fields: ['email'], unique: true });
    m.createCollection('posts');
  };
  const change = (m: Migration) => [start(m), end(m)];

  test('says exactly what was applied, and running again finishes the job', async () => {
    const migrator = t.over(creating('a'), { change }, creating('c'));
    const error = await failureOf(migrator.migrate());
    expect(error.code).toBe('migration_failed');
    expect(error.failure).toEqual({
      database: t.db.name,
      direction: 'up',
      finished: [{ version: '1', name: 'm1' }],
      migration: { version: '2', name: 'm2' },
      completedSteps: ['create collection users', expect.stringContaining('run AQL: FOR n')],
      failedStep: 'create index idx_email_unique on users',
      remainingSteps: ['create collection posts'],
    });
    expect(error.message).toMatch(
      /Remove the duplicates.*Applied before it:\n {2}1_m1\nSteps done:.*Failed:.*Not run:/s,
    );
    expect(await states(migrator)).toEqual(['applied', 'partial', 'pending']);

    await t.db.collection('users').update('2', { email: 'other' });
    expect((await migrator.migrate()).migrations[0].steps).toHaveLength(2);
    expect(await t.collections()).toEqual(['a', 'c', 'posts', 'users']);
  });

  test('the file may be mended with a step before the failed one, but not in those that ran', async () => {
    await failureOf(t.over({ change }).migrate());
    await expect(t.over({ change: end }).migrate()).rejects.toMatchObject({ code: 'migration_changed' });
    await t.over({ change: (m) => [start(m), m.aql("REMOVE '2' IN users"), end(m)] }).migrate();
    expect(await t.documents('users')).toEqual([{ _key: '1', email: 'same' }]);
  });

  test('a rollback undoes only the steps that ran', async () => {
    const migrator = t.over({ change: (m) => [m.createCollection('a'), end(m)] });
    await failureOf(migrator.migrate());
    expect((await migrator.rollback()).migrations[0].steps).toEqual(['drop collection a']);
    expect(await states(migrator)).toEqual(['pending']);
  });

  test('`down` is not run for half an `up`', async () => {
    const migrator = t.over({ up: change, down: (m) => m.dropCollection('users') });
    await failureOf(migrator.migrate());
    await expect(migrator.rollback()).rejects.toThrow('it stopped part-way');
  });

  test('a failed first step leaves the migration pending, and a failed query writes nothing', async () => {
    const migrator = t.over(creating('a'), { up: (m) => m.aql("FOR n IN ['x', 'y', 'x'] INSERT { _key: n } INTO a") });
    await failureOf(migrator.migrate());
    expect(await states(migrator)).toEqual(['applied', 'pending']);
    expect(await t.documents('a')).toEqual([]);
  });

  test('a failed rollback blocks migrating until it is finished', async () => {
    const work = jest.fn().mockRejectedValueOnce(new Error('not now'));
    const down = (m: Migration) => [m.aql("REMOVE '1' IN users"), m.run('tidy', work), m.dropCollection('users')];
    const migrator = t.over({ up: start, down });
    await migrator.migrate();
    expect((await failureOf(migrator.rollback())).failure).toMatchObject({ direction: 'down', failedStep: 'tidy' });
    await expect(migrator.migrate()).rejects.toMatchObject({ code: 'migration_unfinished' });
    await migrator.rollback();
    expect(await t.collections()).toEqual([]);
  });

  test('whichever reply is lost, running again does each step exactly once', async () => {
    await using proxy = await startFaultProxy(t.options.endpoints);
    const migrations = numbered([
      {
        up(m) {
          m.createCollection('tally');
          m.aql('INSERT { old: 1 } INTO tally');
          m.aql('FOR d IN tally UPDATE d WITH { old: d.old + 1 } IN tally');
          m.renameField('tally', 'old', 'count');
          m.createIndex('tally', { fields: ['count'] });
        },
      },
    ]);
    const connection = { ...t.options, endpoints: proxy.url, failover: { backoff: 1 } };
    let failures = 0;
    for (let lost = 1, writes = Infinity; writes >= lost - 1; lost++) {
      await using migrator = new Migrator({ connection, migrations, lock: { expiresAfter: 1000 } });
      writes = 0;
      // A transaction whose id never arrived would hold up the index until it expires.
      const isWrite = ({ method, path }) => method !== 'GET' && !path.endsWith('/begin');
      const heal = proxy.inject('reset-after', { when: (request) => isWrite(request) && ++writes === lost });
      await migrator.migrate().catch(() => failures++);
      heal();
      await migrator.migrate();
      expect(await t.rows('FOR d IN tally RETURN d.count')).toEqual([2]);
      await t.db.databases.clear(t.db.name);
    }
    expect(failures).toBeGreaterThan(5);
  });

  test('a step without an answer is reported as such, and a later rollback undoes it', async () => {
    await using proxy = await startFaultProxy(t.options.endpoints);
    const connection = { ...t.options, endpoints: proxy.url, failover: { backoff: 1 } };
    await using migrator = new Migrator({ connection, migrations: numbered([creating('orders')]) });
    proxy.inject('reset-after', { path: '/_api/collection', when: ({ body }) => body.includes('orders') });
    await expect(migrator.migrate()).rejects.toThrow('Unanswered, so perhaps done:\n  create collection orders');
    expect(await states(migrator)).toEqual(['partial']);
    await migrator.migrate();
    await migrator.rollback();
    expect(await t.collections()).toEqual([]);
  });

  test('a signal stops the run between steps, and frees the lock', async () => {
    const stop = new AbortController();
    const migrator = t.over({ up: (m) => [m.run('stop', () => stop.abort()), m.createCollection('a')] });
    const { failure } = await failureOf(migrator.migrate({ signal: stop.signal }));
    expect(failure).toMatchObject({ completedSteps: ['stop'], remainingSteps: ['create collection a'] });
    expect(await t.db.collection(MIGRATION_LOG).get('lock')).toBeNull();
  });
});

describe('the lock', () => {
  async function plantLock(lifetime: number) {
    await t.db.collections.create(MIGRATION_LOG, { ifNotExists: true });
    await t.rows(`INSERT { _key: 'lock', format: 1, owner: 'x', holder: 'a rival', expiresAt: DATE_NOW() + ${lifetime} }
      INTO ${MIGRATION_LOG} OPTIONS { overwriteMode: 'replace' }`);
  }

  test('racing migrators all succeed, and each migration runs once', async () => {
    const work = jest.fn(() => sleep(30));
    const modules = [creating('a'), { up: (m: Migration) => [m.aql('INSERT {} INTO a'), m.run('slow', work)] }];
    const results = await Promise.all(Array.from({ length: 8 }, () => t.over(...modules).migrate()));
    expect(results.flatMap((result) => result.migrations.map((it) => it.version))).toEqual(['1', '2']);
    expect(work).toHaveBeenCalledTimes(1);
    expect(await t.db.collection('a').count()).toBe(1);
  });

  test('is renewed during a step that outlasts it', async () => {
    const work = jest.fn(() => sleep(2500));
    const options = { migrations: numbered([{ up: (m) => m.run('long', work) }]), lock: { expiresAfter: 1000 } };
    await Promise.all([t.migrator(options).migrate(), t.migrator(options).migrate()]);
    expect(work).toHaveBeenCalledTimes(1);
  });

  test('of a dead migrator is waited for and taken over', async () => {
    await plantLock(1000);
    const onProgress = jest.fn();
    await t.over(creating('a')).migrate({ onProgress });
    expect(onProgress).toHaveBeenCalledWith({ type: 'waiting', holder: 'a rival', database: t.db.name });
    expect(await t.collections()).toEqual(['a']);
  });

  test('waiting ends with a time-out or a signal, and is skipped with nothing to do', async () => {
    await plantLock(60_000);
    const migrations = numbered([creating('a')]);
    const error = await failureOf(t.migrator({ migrations, lock: { timeout: 50 } }).migrate());
    expect(error).toMatchObject({ code: 'lock_timeout', message: expect.stringContaining('a rival is migrating') });
    const stopped = t.migrator({ migrations }).migrate({ signal: AbortSignal.timeout(50) });
    await expect(stopped).rejects.toMatchObject({ code: 'aborted' });
    expect((await t.over().migrate()).migrations).toEqual([]);
  });

  test('a migrator that was overtaken stops, and leaves the log alone', async () => {
    const work = jest.fn().mockImplementationOnce(async () => {
      await plantLock(-1);
      await migrator.migrate();
    });
    const migrator = t.over(creating('a'), { up: (m) => [m.run('stall', work), m.aql('INSERT {} INTO a')] });
    expect((await failureOf(migrator.migrate())).cause.code).toBe('lock_lost');
    expect(await t.db.collection('a').count()).toBe(1);
    expect(await states(migrator)).toEqual(['applied', 'applied']);
  });
});
