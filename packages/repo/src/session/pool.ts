import { type CallOptions, connect, type Database } from 'arango-ecto/driver';
import { Deadline, resolveSettings } from 'arango-ecto/driver/internal';
import { Catalog, type Class } from 'arango-ecto/schema';
import type { Provisioner } from '../dynamic/provisioner';
import type { Frame } from '../transactions/ambient';
import { connectionOptions, type RepoOptions } from './options';

/** One database as one pool reaches it. An ambient transaction belongs to a scope. */
export interface Scope {
  readonly database: Database;
  /** Only in dynamic mode. */
  readonly provisioner: Provisioner | undefined;
  /** While a test has one open, every call that is in no other transaction joins it. */
  sandbox: Frame | undefined;
}

/** What a repo shares with its tenants and transactions: the connections, the known classes and the running work. */
export class Pool {
  /** Of a call that gives none. */
  readonly timeout: number;
  /** The database of the options. */
  readonly home: Scope;
  readonly #options: RepoOptions;
  readonly #scopes = new Map<string, Scope>();
  readonly #running = new Set<Promise<unknown>>();
  #known: Catalog | undefined;
  #closing: Promise<void> | undefined;

  constructor(options: RepoOptions) {
    const connection = connectionOptions(options);
    this.#options = { ...options };
    this.home = this.#addScope(connect(connection));
    this.timeout = resolveSettings(connection).timeout;
  }

  /** Behind a getter, so that printing a repo never shows its credentials. */
  get options(): RepoOptions {
    return this.#options;
  }

  scope(name: string): Scope {
    return this.#scopes.get(name) ?? this.#addScope(this.home.database.withDatabase(name));
  }

  /** The known classes, widened by these. A class that has been used once stays known. */
  catalog(classes: readonly Class[]): Catalog {
    const { schemas } = this.options;
    let catalog = this.#known ?? new Catalog(schemas ?? []);
    if (!schemas) catalog = catalog.amongLoaded();
    for (const target of classes) catalog = catalog.including(target);
    return (this.#known = catalog);
  }

  /** Makes `close` wait for work that takes several requests. */
  hold<T>(work: Promise<T>): Promise<T> {
    this.#running.add(work);
    return work.finally(() => this.#running.delete(work));
  }

  close(options: CallOptions | undefined): Promise<void> {
    return (this.#closing ??= this.#close(new Deadline(options, this.timeout), options?.signal));
  }

  async #close(grace: Deadline, signal: AbortSignal | undefined): Promise<void> {
    if (this.#running.size > 0) await grace.wait(Promise.allSettled(this.#running));
    grace.dispose();
    await this.home.database.close({ signal, timeout: Math.max(grace.remaining, 1) });
  }

  #addScope(database: Database): Scope {
    let provisioner: Provisioner | undefined;
    if (this.options.mode === 'dynamic') {
      const dynamic = require('../dynamic/provisioner') as typeof import('../dynamic/provisioner');
      provisioner = new dynamic.Provisioner(database);
    }
    const scope = { database, provisioner, sandbox: undefined };
    this.#scopes.set(database.name, scope);
    return scope;
  }
}
