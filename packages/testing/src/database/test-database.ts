import { randomBytes } from 'node:crypto';
import { Repo, type RepoOptions } from 'arango-ecto';
import { connect, type ConnectOptions, type Database } from 'arango-ecto/driver';
import { findSlip } from 'arango-ecto/errors';
import type * as Migrate from 'arango-ecto/migrate';
import { argumentError, checkOptions } from 'arango-ecto/repo/internal';
import { CONTAINER_RULE, startServer, type TestServer, type TestServerOptions } from './test-server';

/** The options of `createTestDatabase`: where the database lives, what is in it, and the options of its repo. */
export interface TestDatabaseOptions extends TestServerOptions, Omit<RepoOptions, 'endpoints' | 'database'> {
  /** A running server, on which the user may create databases. Without `url` or `container`, the embedded engine. */
  url?: string | readonly string[];
  /** A folder, or a list. With migrations the repo's `mode` is `static` by default, and without them `dynamic`. */
  migrations?: string | readonly Migrate.MigrationSource[];
}

const CALL = 'createTestDatabase';

const loadMigrate = (): typeof Migrate => require('arango-ecto/migrate') as typeof Migrate;

/**
 * Creates a database with a random name, and runs the migrations in it.
 *
 * @example
 * await using db = await createTestDatabase({ migrations: 'migrations' });
 * await db.repo.insertOrThrow(change(new User(), { name: 'Ada' }));
 */
export async function createTestDatabase(options: TestDatabaseOptions = {}): Promise<TestDatabase> {
  checkTestOptions(options);
  const { url, container, migrations, mode = migrations ? 'static' : 'dynamic', ...repoOptions } = options;
  const server = url === undefined ? await startServer(CALL, { container }) : undefined;
  const name = `test_${randomBytes(8).toString('hex')}`;
  const location = server ? { endpoints: server.url, auth: server.auth } : { endpoints: url };
  let database: TestDatabase | undefined;
  try {
    database = new TestDatabase({ ...repoOptions, ...location, database: name, mode }, server);
    await database.create(migrations);
    return database;
  } catch (error) {
    // The first failure is the one to report.
    await (database ?? server)?.close().catch(() => undefined);
    throw error;
  }
}

function checkTestOptions(options: TestDatabaseOptions): void {
  if (typeof options !== 'object' || options === null) throw argumentError(CALL, 'its options must be an object.');
  const { url, container, migrations, endpoints, database } = options as TestDatabaseOptions & ConnectOptions;
  checkOptions(
    CALL,
    { url, container, migrations },
    {
      url: ['the URL of a server, or a list of them', isTextOrList],
      container: CONTAINER_RULE,
      migrations: ['the path of a folder, or a list of migrations', isTextOrList],
    },
  );
  const slip = findSlip(options, ['url', 'container', 'migrations']);
  if (slip) throw argumentError(CALL, slip);
  if (endpoints !== undefined) throw argumentError(CALL, 'give the server as `url`, in place of `endpoints`.');
  if (database !== undefined) throw argumentError(CALL, 'it chooses a new name itself, so leave out `database`.');
  if (url !== undefined && container) throw argumentError(CALL, 'give either `url` or `container`, not both.');
}

const isTextOrList = (value: unknown): boolean => (typeof value === 'string' && value !== '') || Array.isArray(value);

/** A database of its own for tests. `createTestDatabase` makes it. */
export class TestDatabase implements AsyncDisposable {
  readonly name: string;
  readonly repo: Repo;
  readonly #options: RepoOptions;
  readonly #server: TestServer | undefined;
  /** A pool apart from the repo's, which the code under test may close, and which may be read-only. */
  readonly #admin: Database;
  #isCreated = false;
  #closing: Promise<void> | undefined;

  /** @internal */
  constructor(options: RepoOptions & { database: string }, server: TestServer | undefined) {
    const { mode, schemas, checks, prepareQuery, readOnly, ...connection } = options;
    this.name = options.database;
    this.repo = new Repo(options);
    this.#admin = connect(connection);
    this.#options = options;
    this.#server = server;
  }

  /** For another repo on this database, such as the application's. They include the credentials. */
  get options(): RepoOptions {
    return { ...this.#options };
  }

  /** @internal */
  async create(migrations: TestDatabaseOptions['migrations']): Promise<void> {
    await this.#admin.databases.create(this.name);
    this.#isCreated = true;
    if (migrations) await new (loadMigrate().Migrator)({ connection: this.#admin, migrations }).migrate();
  }

  /** Empties every collection but the log of migrations. For tests that a sandbox cannot hold. */
  async truncate(): Promise<void> {
    if (this.repo.inTransaction) {
      throw argumentError('db.truncate', 'it would wait for the open sandbox or transaction. Roll that back first.');
    }
    const { MIGRATION_LOG } = loadMigrate();
    const collections = (await this.#admin.collections.list()).filter(({ name }) => name !== MIGRATION_LOG);
    await Promise.all(collections.map(({ name }) => this.#admin.collection(name).truncate()));
  }

  /** Closes the repo, and drops the database or stops the server that was started for it. */
  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #close(): Promise<void> {
    try {
      await this.repo.close();
      if (this.#isCreated && !this.#server) await this.#admin.databases.drop(this.name, { ifExists: true });
    } finally {
      await this.#admin.close();
      await this.#server?.close();
    }
  }
}
