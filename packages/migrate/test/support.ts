import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect, type Database } from 'arango-ecto/driver';
import { type MigrationModule, Migrator, type MigratorOptions } from 'arango-ecto/migrate';
import { openTestDatabase } from '../../../scripts/test/server';

/** Gives each test of a file an empty database and an empty folder. */
export function useDatabase() {
  const context = {
    db: undefined as unknown as Database,
    options: undefined as unknown as Awaited<ReturnType<typeof openTestDatabase>>['options'],
    folder: '',
    /** A migrator over these modules, with the versions 1, 2, … and the names m1, m2, … */
    over: (...modules: MigrationModule[]) => context.migrator({ migrations: numbered(modules) }),
    migrator: (options: MigratorOptions = {}) =>
      new Migrator({ connection: context.db, migrations: context.folder, ...options }),
    write: (name: string, text: string) => writeFileSync(join(context.folder, name), text),
    rows: async (query: string) => (await context.db.query(query)).all(),
    /** The documents in the order of their keys, without `_id` and `_rev`. */
    documents: (name: string) => context.rows(`FOR d IN ${name} SORT d._key RETURN UNSET(d, '_id', '_rev')`),
    collections: async () =>
      (await context.db.collections.list())
        .map(({ name }) => name)
        .filter((name) => name !== 'arango_ecto_migrations')
        .sort(),
    indexes: async (name: string) =>
      (await context.db.collection(name).indexes.definitions()).map((it) => it.name).sort(),
  };
  let server;
  beforeEach(async () => {
    server = await openTestDatabase();
    context.options = server.options;
    context.db = connect(server.options);
    context.folder = mkdtempSync(join(tmpdir(), 'migrations-'));
  });
  afterEach(async () => {
    await context.db.close();
    await server.close();
    rmSync(context.folder, { recursive: true });
  });
  return context;
}

export function numbered(modules: MigrationModule[]) {
  return modules.map((module, at) => ({ version: String(at + 1), name: `m${at + 1}`, ...module }));
}

export const creating = (name: string): MigrationModule => ({ change: (m) => m.createCollection(name) });

export async function states(migrator: Migrator) {
  return (await migrator.status()).migrations.map(({ state }) => state);
}

export function failureOf(work: Promise<unknown>) {
  return work.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );
}
