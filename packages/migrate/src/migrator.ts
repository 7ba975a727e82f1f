import { resolve } from 'node:path';
import type { Database } from 'arango-ecto/driver';
import { Repo, type RepoOptions } from 'arango-ecto/repo';
import { Catalog } from 'arango-ecto/schema';
import { checkConfig, DEFAULT_FOLDER, type MigratorOptions, type SchemaList, schemaClasses } from './config';
import { describePlan, type Plan, planDifference } from './diff/plan';
import { checkCount, checkFlags, checkKeys, MigrationError } from './errors';
import { fileNameOf, writeMigration } from './files/create';
import { checkSources, labelOf, loadMigrations, type MigrationSource } from './files/load';
import { renderMigration } from './files/render';
import { MigrationLog } from './log/log';
import type {
  Difference,
  DiffOptions,
  GenerateOptions,
  GenerateResult,
  MigrateOptions,
  MigrateTenantsOptions,
  RollbackOptions,
  RunResult,
  Status,
  TenantResult,
} from './results';
import { mark, migrate, rollback, type Target } from './run/commands';
import { statusOf } from './run/history';
import { migrateEach } from './run/tenants';

const RUN_OPTIONS = ['dryRun', 'onProgress', 'signal', 'to'];
const DIFF_OPTIONS = ['drop', 'fromEmpty'];

function checkOptions(method: string, options: object, known: readonly string[]): void {
  checkKeys(`The options of ${method}`, options, known);
  checkFlags(options, ['dryRun', 'all', ...DIFF_OPTIONS]);
}

/**
 * Applies, reverts and generates the migrations of a database.
 *
 * @example
 * await using migrator = new Migrator({ connection: { database: 'shop' }, migrations: 'migrations' });
 * await migrator.migrate();
 */
export class Migrator implements AsyncDisposable {
  readonly #options: MigratorOptions;
  readonly #database: Database;
  readonly #schemas: SchemaList | undefined;
  readonly #migrations: string | readonly MigrationSource[];
  readonly #ownsPool: boolean;

  constructor(options: MigratorOptions = {}) {
    checkConfig(options);
    const { connection = {}, migrations = DEFAULT_FOLDER } = options;
    this.#options = options;
    this.#migrations = typeof migrations === 'string' ? resolve(migrations) : checkSources(migrations);
    this.#schemas = options.schemas ?? (connection as RepoOptions).schemas;
    this.#ownsPool = !('withDatabase' in connection);
    // The application's poolSize could leave no connection for renewing the lock during a step.
    const handle = 'withDatabase' in connection ? connection : new Repo({ ...connection, poolSize: undefined });
    this.#database = 'database' in handle ? handle.database : handle;
  }

  /** Applies the pending migrations in the order of their versions, and finishes one that stopped part-way. */
  async migrate(options: MigrateOptions = {}): Promise<RunResult> {
    checkOptions('migrate', options, RUN_OPTIONS);
    return migrate(await this.#target(), options);
  }

  /** Reverts the last applied migration, or those that the options choose. */
  async rollback(options: RollbackOptions = {}): Promise<RunResult> {
    checkOptions('rollback', options, [...RUN_OPTIONS, 'step', 'all']);
    checkCount('The option step', options.step);
    if ([options.step, options.to, options.all || undefined].filter((it) => it !== undefined).length > 1) {
      throw new MigrationError('invalid_argument', 'A rollback takes only one of step, to and all.');
    }
    return rollback(await this.#target(), options);
  }

  /**
   * Migrates several databases. One that fails does not stop the others: `tenants_failed` is thrown at the end.
   *
   * @example
   * await migrator.migrateTenants({ databases: ['tenant_acme', 'tenant_globex'] });
   */
  async migrateTenants(options: MigrateTenantsOptions = {}): Promise<TenantResult[]> {
    checkOptions('migrateTenants', options, [...RUN_OPTIONS, 'databases', 'concurrency']);
    checkCount('The option concurrency', options.concurrency);
    const tenants = options.databases ?? this.#options.tenants;
    const names = typeof tenants === 'function' ? await tenants(this.#database) : tenants;
    return migrateEach(await this.#target(), names, options);
  }

  /** A migrator for another database, such as a tenant's, on the same pool. */
  withDatabase(name: string): Migrator {
    const connection = this.#database.withDatabase(name);
    return new Migrator({ ...this.#options, connection, schemas: this.#schemas, migrations: this.#migrations });
  }

  /** The state of every migration, and how the database differs from the classes. It writes nothing. */
  async status(): Promise<Status> {
    const migrations = await this.#statuses();
    const difference = this.#schemas && (await this.diff());
    const misfits =
      difference && (difference.steps.length > 0 || difference.notes.some((it) => it.kind === 'immutable'));
    const drift = misfits === true || migrations.some(({ state }) => state !== 'applied');
    return { database: this.#database.name, migrations, difference, drift };
  }

  /** How the database differs from the classes. It writes nothing. */
  async diff(options: DiffOptions = {}): Promise<Difference> {
    checkOptions('diff', options, DIFF_OPTIONS);
    return describePlan(await this.#plan(options));
  }

  /** Writes a migration that makes the database fit the classes; or no file, if it fits. */
  async generate(name: string, options: GenerateOptions = {}): Promise<GenerateResult> {
    checkOptions('generate', options, [...DIFF_OPTIONS, 'dryRun']);
    const folder = this.#migrations;
    if (typeof folder !== 'string') {
      throw new MigrationError('invalid_config', 'To generate a migration, the option migrations must be a folder.');
    }
    const fileName = fileNameOf(name);
    if (!options.fromEmpty) await this.#refusePending();
    const plan = await this.#plan(options);
    const source = plan.steps.length > 0 ? renderMigration(plan) : undefined;
    const path = source === undefined || options.dryRun ? undefined : await writeMigration(folder, fileName, source);
    return { ...describePlan(plan), path, source };
  }

  /**
   * Corrects the log, and runs no step. `applied` adopts a migration whose work is done, or accepts its edited file;
   * `pending` forgets that it ran.
   */
  async mark(migration: string, state: 'applied' | 'pending'): Promise<void> {
    if (state !== 'applied' && state !== 'pending') {
      throw new MigrationError('invalid_argument', 'A migration can be marked as "applied" or as "pending".');
    }
    await mark(await this.#target(), migration, state);
  }

  /** Closes the pool, if this migrator opened it. */
  async close(): Promise<void> {
    if (this.#ownsPool) await this.#database.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #target(ifMissing: 'fail' | 'empty' = 'fail'): Promise<Target> {
    const given = this.#migrations;
    const sources =
      typeof given === 'string' ? await loadMigrations(given, { optional: ifMissing === 'empty' }) : given;
    return { database: this.#database, sources, lock: this.#options.lock ?? {} };
  }

  async #statuses(ifMissing?: 'empty'): Promise<Status['migrations']> {
    const { sources } = await this.#target(ifMissing);
    return statusOf(sources, await new MigrationLog(this.#database).entries());
  }

  async #refusePending(): Promise<void> {
    const pending = (await this.#statuses('empty')).filter(({ state }) => state === 'pending' || state === 'partial');
    if (pending.length === 0) return;
    throw new MigrationError(
      'migrations_pending',
      `No migration was generated, as it would repeat the work of ${pending.map(labelOf).join(', ')}. Migrate first.`,
    );
  }

  async #plan(options: DiffOptions): Promise<Plan> {
    const classes = schemaClasses(this.#schemas ?? []);
    if (!this.#schemas || (options.drop && classes.length === 0)) {
      throw new MigrationError('invalid_config', 'There is nothing to compare with. List the classes under schemas.');
    }
    return planDifference(this.#database, new Catalog(classes), options);
  }
}
