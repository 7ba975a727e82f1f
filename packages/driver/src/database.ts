import type { Analyzers } from './admin/analyzers';
import type { Collections } from './admin/collections';
import type { Copier } from './admin/copier';
import type { Databases } from './admin/databases';
import type { Graphs } from './admin/graphs';
import type { Users } from './admin/users';
import type { Views } from './admin/views';
import type { ConnectOptions } from './config/options';
import { resolveSettings } from './config/settings';
import type { CallOptions } from './connection/api-request';
import { DatabaseChannel } from './connection/channel';
import { Connection } from './connection/connection';
import { requireText } from './errors/arguments';
import { Executor } from './executor';
import type { EndpointState } from './failover/endpoint';
import type { Transaction } from './transaction/transaction';
import type { ManagedTransactionOptions, TransactionOptions } from './transaction/transaction-options';

/** What the pool is doing at this moment. */
export interface PoolStatus {
  /** Calls that hold a place in the pool. */
  active: number;
  /** Calls that wait for one. */
  queued: number;
  endpoints: { url: string; state: EndpointState }[];
}

export interface ServerVersion {
  server: string;
  /** Such as `3.12.4`, perhaps with a suffix. */
  version: string;
  license: string;
}

/**
 * Opens a pool of connections. Nothing is sent until the first call.
 *
 * @example
 * await using db = connect({ endpoints: ['http://db1:8529', 'http://db2:8529'], database: 'shop' });
 * const order = await db.collection('orders').get('1042');
 */
export function connect(options?: ConnectOptions): Database {
  const settings = resolveSettings(options);
  return new Database(new DatabaseChannel(new Connection(settings), settings.database));
}

// Many programs use neither of these parts, so they load on first use.
const admin = (): typeof import('./admin') => require('./admin');
const transactions = (): typeof import('./transaction/run-transaction') => require('./transaction/run-transaction');

/** One database of a deployment, reached through a pool. `connect` makes it. */
export class Database extends Executor implements AsyncDisposable {
  readonly name: string;
  readonly #channel: DatabaseChannel;

  /** @internal */
  constructor(channel: DatabaseChannel) {
    super(channel);
    this.#channel = channel;
    this.name = channel.databaseName;
  }

  /** The address of this database on the first configured endpoint, without credentials. */
  get url(): string {
    return `${this.#channel.connection.settings.addresses[0]!.url}/_db/${encodeURIComponent(this.name)}`;
  }

  /** Another database, through the same pool and login. */
  withDatabase(name: string): Database {
    return new Database(new DatabaseChannel(this.#channel.connection, requireText(name, 'The name of a database')));
  }

  get collections(): Collections {
    return new (admin().Collections)(this.#channel);
  }

  get views(): Views {
    return new (admin().Views)(this.#channel);
  }

  get analyzers(): Analyzers {
    return new (admin().Analyzers)(this.#channel);
  }

  get graphs(): Graphs {
    return new (admin().Graphs)(this.#channel);
  }

  get databases(): Databases {
    return new (admin().Databases)(this.#channel);
  }

  get users(): Users {
    return new (admin().Users)(this.#channel);
  }

  /** Streaming copies of this database, of a collection or of a query. */
  get copy(): Copier {
    return new (admin().Copier)(this);
  }

  /** Begins a transaction that the caller must commit or abort. `transaction` does that for you. */
  beginTransaction(options: TransactionOptions = {}): Promise<Transaction> {
    return transactions().beginTransaction(this.#channel, options);
  }

  /**
   * Runs a function in a transaction, which commits if it returns and aborts if it throws.
   * Only calls on `tx` are part of it.
   *
   * @example
   * await db.transaction((tx) => tx.collection('orders').insert(order), { write: ['orders'], retries: 3 });
   */
  transaction<Result>(
    work: (tx: Transaction) => Result | Promise<Result>,
    options: ManagedTransactionOptions = {},
  ): Promise<Result> {
    return transactions().runTransaction(this.#channel, work, options);
  }

  /** The server's version. It needs the login and the database, so it also serves as a readiness check. */
  async version(options?: CallOptions): Promise<ServerVersion> {
    const path = '/_api/version';
    return (await this.#channel.send<ServerVersion>({ kind: 'read', method: 'GET', path, options })).body;
  }

  /** The load on the pool and the health of its endpoints. Nothing is sent. */
  poolStatus(): PoolStatus {
    const { slots, endpoints } = this.#channel.connection;
    return {
      active: slots.taken,
      queued: slots.waiting,
      endpoints: endpoints.all.map(({ url, state }) => ({ url, state })),
    };
  }

  /**
   * Closes the pool, also for the handles from `withDatabase`. New calls are refused; running calls and `transaction`
   * functions get `timeout` to finish; then open cursors are deleted and open transactions aborted.
   */
  async close(options?: CallOptions): Promise<void> {
    await this.#channel.connection.close(options);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
