// The fixtures stand for users' files and databases. Never edit them: for a new format, add a folder beside them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MIGRATION_LOG } from 'arango-ecto/migrate';
import { creating, failureOf, states, useDatabase } from './support';

const t = useDatabase();
const migrations = join(__dirname, 'fixtures/format-1');
const recorded = () => JSON.parse(readFileSync(join(migrations, 'log.json'), 'utf8'));

/** The second migration stops at its last step, for want of the collection `reviews`. */
const migratePartly = () => failureOf(t.migrator({ migrations }).migrate());

test('the files of format 1 write the log of format 1', async () => {
  await migratePartly();
  const [applied, ...rest] = recorded();
  expect(MIGRATION_LOG).toBe('arango_ecto_migrations');
  expect(await t.documents(MIGRATION_LOG)).toEqual([
    { ...applied, appliedAt: expect.stringMatching(/^\d{4}-.*Z$/) },
    ...rest,
  ]);
});

test('a log of format 1 is read, resumed and rolled back, and keeps attributes of later releases', async () => {
  await migratePartly();
  const log = t.db.collection(MIGRATION_LOG);
  await log.truncate();
  await log.insertMany(recorded().map((document) => ({ ...document, addedLater: true })));
  const migrator = t.migrator({ migrations });
  expect(await states(migrator)).toEqual(['applied', 'partial']);

  await t.db.collections.create('reviews');
  const { migrations: runs, warnings } = await migrator.migrate();
  expect(runs.map((it) => it.steps)).toEqual([['create index idx_stars on reviews']]);
  expect(warnings).toEqual([expect.stringContaining('idx_embedding_vector')]);
  expect(await log.get('20260106120000')).toMatchObject({ state: 'applied', addedLater: true });
  await migrator.rollback();
  expect((await migrator.rollback({ dryRun: true })).migrations[0].steps).toHaveLength(13);
});

test.each([
  [{ _key: '1', format: 2 }, 'has format 2, and this release reads format 1. Upgrade'],
  [{ _key: 'stray' }, 'was not written by arango-ecto'],
])('a log that holds %j is left alone', async (document, message) => {
  await t.db.collections.create(MIGRATION_LOG);
  await t.db.collection(MIGRATION_LOG).insert(document);
  const error = await failureOf(t.over(creating('a')).migrate());
  expect(error).toMatchObject({ code: 'unsupported_log', message: expect.stringContaining(message) });
  expect(await t.collections()).toEqual([]);
});
