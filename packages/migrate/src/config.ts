import type { Database } from 'arango-ecto/driver';
import type { Repo, RepoOptions } from 'arango-ecto/repo';
import { type Class, definedClasses } from 'arango-ecto/schema';
import { checkCount, checkKeys, isRecord, MigrationError } from './errors';
import type { MigrationSource } from './files/load';

/** Classes, or modules (`import * as schemas from './schemas'`) whose exported classes count. */
export type SchemaList = readonly (Class | object)[] | object;

/** Times in milliseconds. */
export interface LockOptions {
  /** How long the lock outlives a migrator that died. A living one renews it. 30,000 by default. */
  expiresAfter?: number;
  /** How long to wait for another migrator. Without limit by default. */
  timeout?: number;
}

/** What `arango-ecto.config.ts` exports. */
export interface Config {
  /** The options of the repo. */
  connection?: RepoOptions;
  /** What the database is compared with. By default `connection.schemas`. */
  schemas?: SchemaList;
  /** The folder of the migration files, `migrations` by default. */
  migrations?: string;
  /** The databases of `migrateTenants`, or a function that finds them. */
  tenants?: readonly string[] | ((database: Database) => readonly string[] | Promise<readonly string[]>);
  lock?: LockOptions;
}

/** A configuration, which may also hold things that are already open or loaded. */
export interface MigratorOptions extends Omit<Config, 'connection' | 'migrations'> {
  /** A repo or database that is given stays open after `close`. */
  connection?: RepoOptions | Repo | Database;
  /** A folder, relative to the working directory; or a list, for a bundled program. */
  migrations?: string | readonly MigrationSource[];
}

export const DEFAULT_FOLDER = 'migrations';

function invalid(problem: string): MigrationError {
  return new MigrationError('invalid_config', `The configuration is not valid: ${problem}`);
}

export function checkConfig(config: MigratorOptions): void {
  checkKeys('The configuration', config, ['connection', 'schemas', 'migrations', 'tenants', 'lock'], 'invalid_config');
  const { connection = {}, schemas = [], migrations = DEFAULT_FOLDER, tenants = [], lock = {} } = config;
  if (!isRecord(connection)) throw invalid("connection must be an object, such as { database: 'shop' }.");
  if (!Array.isArray(migrations) && (typeof migrations !== 'string' || migrations === '')) {
    throw invalid('migrations must be the path of a folder.');
  }
  if (!Array.isArray(tenants) && typeof tenants !== 'function') {
    throw invalid('tenants must be a list of database names, or a function that gives one.');
  }
  checkKeys('The option lock', lock, ['expiresAfter', 'timeout'], 'invalid_config');
  checkCount('lock.expiresAfter', lock.expiresAfter, 'invalid_config');
  if (lock.timeout !== Infinity) checkCount('lock.timeout', lock.timeout, 'invalid_config');
  schemaClasses(schemas);
}

/**
 * Checks and types the configuration of the command line. A `Migrator` takes it too.
 *
 * @example
 * export default defineConfig({ connection: { database: 'shop' }, schemas: [User, Post], migrations: 'migrations' });
 */
export function defineConfig(config: Config): Config {
  checkConfig(config);
  return config;
}

/** The classes that the option `schemas` names. */
export function schemaClasses(schemas: SchemaList): Class[] {
  const entries: unknown[] = Array.isArray(schemas) ? schemas : [schemas];
  const classes = entries.flatMap((entry, at) => {
    if (typeof entry === 'function') return [entry as Class];
    if (isRecord(entry)) return Object.values(entry).filter((it): it is Class => definedClasses.includes(it as Class));
    throw invalid(`schemas[${at}] is neither a class nor a module. Import it; a cycle can leave it undefined.`);
  });
  return [...new Set(classes)];
}
