import path from 'node:path';
import { type Config, Migrator } from 'arango-ecto/migrate';
import { schemaClasses } from 'arango-ecto/migrate/internal';
import type { RepoOptions } from 'arango-ecto/repo';
import type { Class } from 'arango-ecto/schema';
import { CliError } from '../errors';
import type { Host } from '../host';
import { CONFIG_FILE, findConfig, loadConfig } from './config';
import { type ConnectionFlags, withFlags } from './connection';

export interface ProjectFlags extends ConnectionFlags {
  /** False for `--no-config`. */
  config?: string | false;
}

/** The configuration, with the flags applied and its paths resolved. */
export class Project {
  /** The folder of the configuration file, or else the working directory. */
  readonly root: string;
  readonly connection: RepoOptions;
  readonly #config: Config | undefined;

  constructor(host: Host, flags: ProjectFlags) {
    const file =
      flags.config === undefined ? findConfig(host.cwd) : flags.config && path.resolve(host.cwd, flags.config);
    this.root = file ? path.dirname(file) : host.cwd;
    this.#config = file ? loadConfig(file, host) : undefined;
    this.connection = withFlags(this.#config?.connection ?? {}, flags);
  }

  get migrations(): string {
    return path.resolve(this.root, this.#requireConfig().migrations ?? 'migrations');
  }

  get classes(): Class[] {
    return schemaClasses(this.#requireConfig().schemas ?? this.connection.schemas ?? []);
  }

  /** The caller closes it. */
  openMigrator(): Migrator {
    return new Migrator({ ...this.#config, connection: this.connection, migrations: this.migrations });
  }

  #requireConfig(): Config {
    if (this.#config) return this.#config;
    throw new CliError(
      'config_not_found',
      `This command needs a configuration, and no ${CONFIG_FILE} was read for ${this.root}. ` +
        'Run `arango-ecto init` to write one, or name one with --config.',
    );
  }
}
