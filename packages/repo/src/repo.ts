import { type Changeset, InvalidChangesetError, type Result } from 'arango-ecto/changeset';
import type { CallOptions, Database } from 'arango-ecto/driver';
import { type Class, type Doc, type Edge, type Item, type RelationKey, schemaOf } from 'arango-ecto/schema';
import { argumentError } from './errors';
import { loadWrites } from './load-writes';
import { Multi } from './multi/multi';
import type { MultiResult } from './multi/run-multi';
import { QueryRepo } from './reads/query-repo';
import type { RepoOptions } from './session/options';
import { Session } from './session/session';
import { ambientFrame, runInFrame } from './transactions/ambient';
import type { TransactionOptions } from './transactions/options';
import type { OpenSandbox } from './transactions/sandbox';
import type { InsertAllOptions, InsertAllResult, InsertRow } from './writes/bulk/options';
import type { DeleteOptions, InsertOptions, SaveMethod, UpdateOptions } from './writes/save';

declare module 'arango-ecto/changeset' {
  interface WriterTypes {
    repo: Repo;
  }
}

const repoFor = (session: Session): Repo => new Repo(session);

/**
 * Reads and writes the documents of one database. Nothing is sent until the first call.
 *
 * @example
 * await using repo = new Repo({ endpoints: 'http://localhost:8529', database: 'shop' });
 * const result = await repo.insert(User.changeset(new User(), params));
 */
export class Repo extends QueryRepo implements AsyncDisposable {
  constructor(options?: RepoOptions);
  /** @internal */
  constructor(session: Session);
  constructor(source: RepoOptions | Session = {}) {
    super(source instanceof Session ? source : Session.open(source));
  }

  /** The driver's handle on the same database and pool. Its calls do not join the repo's transactions. */
  get database(): Database {
    return this.session.database;
  }

  /** Whether a call made here and now joins a transaction. */
  get inTransaction(): boolean {
    return this.session.transactionToken !== undefined;
  }

  /**
   * A repo on another database, such as a tenant's, with the same options and pool.
   *
   * @example
   * await repo.withDatabase(`tenant_${tenant.id}`).all(Invoice);
   */
  withDatabase(name: string): Repo {
    return repoFor(this.session.withDatabase(name));
  }

  /**
   * Writes a new document with its related documents and edges, whole or not at all.
   *
   * @example
   * const result = await repo.insert(User.changeset(new User(), params));
   * if (!result.ok) return respond(422, result.changeset.errors);
   */
  insert<T extends Doc>(changeset: Changeset<T> | T, options?: NoInfer<InsertOptions<T>>): Promise<Result<T>> {
    return this.#save('insert', changeset, options);
  }

  /** Like `insert`, but gives the document, or throws an `InvalidChangesetError`. */
  async insertOrThrow<T extends Doc>(changeset: Changeset<T> | T, options?: NoInfer<InsertOptions<T>>): Promise<T> {
    return unwrap('insert', await this.insert(changeset, options));
  }

  /**
   * Writes the changes of a stored document. Without any it sends nothing.
   *
   * @example
   * await repo.update(change(user, { name: 'Ada' }).optimisticLock(), { staleErrorField: 'name' });
   */
  update<T extends Doc>(changeset: Changeset<T>, options?: NoInfer<UpdateOptions<T>>): Promise<Result<T>> {
    return this.#save('update', changeset, options);
  }

  /** Like `update`, but gives the document, or throws an `InvalidChangesetError`. */
  async updateOrThrow<T extends Doc>(changeset: Changeset<T>, options?: NoInfer<UpdateOptions<T>>): Promise<T> {
    return unwrap('update', await this.update(changeset, options));
  }

  /** Updates if the changeset's data is a stored document, and else inserts. */
  insertOrUpdate<T extends Doc>(
    changeset: Changeset<T>,
    options?: NoInfer<InsertOptions<T> & UpdateOptions<T>>,
  ): Promise<Result<T>> {
    return this.#save('insertOrUpdate', changeset, options);
  }

  /** Like `insertOrUpdate`, but gives the document, or throws an `InvalidChangesetError`. */
  async insertOrUpdateOrThrow<T extends Doc>(
    changeset: Changeset<T>,
    options?: NoInfer<InsertOptions<T> & UpdateOptions<T>>,
  ): Promise<T> {
    return unwrap('write', await this.insertOrUpdate(changeset, options));
  }

  /** Deletes a document with its edges, and does what the `onDelete` of its relations says. */
  delete<T extends Doc>(document: Changeset<T> | T, options?: NoInfer<DeleteOptions<T>>): Promise<Result<T>> {
    return this.#save('delete', document, options);
  }

  /** Like `delete`, but gives the document, or throws an `InvalidChangesetError`. */
  async deleteOrThrow<T extends Doc>(document: Changeset<T> | T, options?: NoInfer<DeleteOptions<T>>): Promise<T> {
    return unwrap('delete', await this.delete(document, options));
  }

  /**
   * Inserts many documents, all or none. A row is plain values, an instance, or a changeset without relations.
   *
   * @example
   * await repo.insertAll(User, rows, { onConflict: { update: ['name'] }, conflictTarget: 'email' });
   */
  async insertAll<T extends Doc, const Options extends InsertAllOptions<T> = InsertAllOptions<T>>(
    schema: Class<T>,
    rows: Iterable<NoInfer<InsertRow<T>>> | AsyncIterable<NoInfer<InsertRow<T>>>,
    options?: Options,
  ): Promise<InsertAllResult<T, Options>> {
    const info = schemaOf(schema, 'repo.insertAll');
    const { insertAll } = loadWrites();
    return (await insertAll(this.session, info, rows, (options ?? {}) as object)) as InsertAllResult<T, Options>;
  }

  /**
   * Relates two stored documents without loading the relation, and gives the edge. If they are related already, it
   * updates that edge's fields. The target is an instance, an `_id`, or an `id`.
   *
   * @example
   * await repo.link(ada, 'follows', bob, { note: 'met in Turin' });
   */
  link<T extends Doc, K extends RelationKey<T>, E extends Edge = Edge>(
    owner: T,
    relation: K,
    target: Item<T[K]> | string,
    edge?: Changeset<E> | E | Record<string, unknown>,
    options: CallOptions = {},
  ): Promise<E> {
    const pair = { owner, name: relation as string, target: target as Doc | string };
    return loadWrites().link(this.session, pair, edge, options, repoFor) as Promise<E>;
  }

  /** Removes the edges of a relation between two documents, and counts them. The documents stay. */
  unlink<T extends Doc, K extends RelationKey<T>>(
    owner: T,
    relation: K,
    target: Item<T[K]> | string,
    options: CallOptions = {},
  ): Promise<{ count: number }> {
    return loadWrites().unlink(
      this.session,
      { owner, name: relation as string, target: target as Doc | string },
      options,
    );
  }

  /**
   * Runs a function in a transaction, which commits if it returns and rolls back if it throws. Calls on this repo join
   * it just as calls on `tx` do.
   *
   * @example
   * await repo.transaction(async (tx) => { ... }, { write: [Account], retries: 3 });
   */
  transaction<R>(work: (tx: Repo) => R | Promise<R>, options?: TransactionOptions): Promise<R>;
  /** Runs the steps of a `Multi` in a transaction, which rolls back at the first that fails. */
  transaction<R>(multi: Multi<R>, options?: TransactionOptions): Promise<MultiResult<R>>;
  async transaction(
    work: ((tx: Repo) => unknown) | Multi<unknown>,
    options: TransactionOptions = {},
  ): Promise<unknown> {
    if (work instanceof Multi) return loadWrites().runMulti(work, (steps) => this.transaction(steps, options));
    if (typeof work !== 'function') throw argumentError('repo.transaction', 'it needs a function or a Multi.');
    return loadWrites().runTransaction(this.session, (session) => work(repoFor(session)), options);
  }

  /** Leaves the current transaction, which then throws a `RollbackError` with this reason. */
  rollback(reason?: unknown): never {
    return loadWrites().rollBack(this.session, reason);
  }

  /**
   * Runs a function, and all that it starts, apart from the transaction around it: for a write that must survive a
   * rollback, or a job that outlives it. Calls on a `tx` still join theirs.
   */
  outsideTransaction<R>(work: () => R): R {
    const { scope } = this.session;
    const frame = ambientFrame(scope);
    // A sandbox stands in for the database, so there is nothing outside it.
    return runInFrame(scope, frame?.transaction.isSandbox ? frame : undefined, work);
  }

  /**
   * A repo bound to one transaction, which `close` rolls back.
   *
   * @internal
   */
  async openSandbox(
    options: TransactionOptions = {},
    { shared = false } = {},
  ): Promise<Omit<OpenSandbox, 'session'> & { repo: Repo }> {
    const { openSandbox } = require('./transactions/sandbox') as typeof import('./transactions/sandbox');
    const { session, ...sandbox } = await openSandbox(this.session, options, shared);
    return { ...sandbox, repo: repoFor(session) };
  }

  /** Lets running calls and transactions finish within `timeout`, then closes the pool, for every database on it. */
  async close(options?: CallOptions): Promise<void> {
    await this.session.pool.close(options);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #save<T>(method: SaveMethod, given: object, options: object = {}): Promise<Result<T>> {
    return loadWrites().save(this.session, method, given, options, repoFor);
  }
}

function unwrap<T>(action: string, result: Result<T>): T {
  if (result.ok) return result.value;
  throw new InvalidChangesetError(action, result.changeset);
}
