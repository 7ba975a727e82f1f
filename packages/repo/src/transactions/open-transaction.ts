import type { Transaction } from 'arango-ecto/driver';
import { ArangoEctoError } from 'arango-ecto/errors';
import { RepoError } from '../errors';
import type { Budget } from '../session/budget';
import { observe } from '../session/events';
import { DECLARE_ADVICE, MIGRATE_ADVICE } from '../session/server-errors';

/** A stream transaction, and what the repo knows about it. */
export class OpenTransaction {
  state: 'open' | 'committed' | 'rolled back' = 'open';
  /** How many requests that write have been sent. */
  writes = 0;
  /** A sandbox stands in for the database, so a transaction in it that wrote nothing may fail without harm. */
  isSandbox = false;
  readonly #stream: Transaction;
  readonly #database: string;
  readonly #pending = new Set<Promise<unknown>>();
  #doom: { cause: unknown } | undefined;

  constructor(
    stream: Transaction,
    database: string,
    readonly budget: Budget,
    /** The collections that it may write. */
    readonly held: ReadonlySet<string>,
    /** The collections that it would have declared if they existed. */
    readonly missing: ReadonlySet<string>,
  ) {
    this.#stream = stream;
    this.#database = database;
  }

  /** The driver's transaction, for one request. */
  use(isWrite: boolean): Transaction {
    this.checkUsable();
    if (isWrite) this.writes++;
    return this.#stream;
  }

  checkUsable(): void {
    if (this.state !== 'open') throw this.finishedError();
    if (this.#doom) throw this.#doomedError('The call was refused, as its transaction can only roll back.');
  }

  /** Refuses before anything is written, where the server would refuse halfway. */
  checkDeclared(collections: Iterable<string>): void {
    for (const name of collections) {
      if (this.held.has(name)) continue;
      if (this.missing.has(name)) {
        throw new RepoError(
          'collection_not_found',
          `The database ${this.#database} lacks the collection ${name}. ${MIGRATE_ADVICE}`,
        );
      }
      const message = `The write needs the collection ${name}, which its transaction did not declare.`;
      throw new RepoError('undeclared_collection', `${message} ${DECLARE_ADVICE}`);
    }
  }

  /** Leaves rolling back as the only way out. */
  doom(cause: unknown): void {
    this.#doom ??= { cause };
  }

  /** Makes the commit wait for a call, so that it never takes half of one that was not awaited. */
  track<T>(call: Promise<T>): Promise<T> {
    this.#pending.add(call);
    return call.finally(() => this.#pending.delete(call));
  }

  async commit(): Promise<void> {
    const { budget } = this;
    while (this.#pending.size > 0) await budget.wait(Promise.allSettled(this.#pending));
    if (this.#doom) throw this.#doomedError('The transaction was rolled back instead of committed.');
    const limits = budget.next();
    this.state = 'committed';
    await observe('commit', this.#database, undefined, () => this.#stream.commit(limits));
  }

  async rollBack(): Promise<void> {
    const wasOpen = this.state === 'open';
    this.state = 'rolled back';
    // The driver has already aborted a transaction whose commit failed.
    if (wasOpen) await observe('abort', this.#database, undefined, () => this.#stream.abort());
  }

  finishedError(): RepoError {
    return new RepoError(
      'transaction_finished',
      `The call belongs to a transaction that has been ${this.state}. Await every call inside the transaction, ` +
        'or start independent work with repo.outsideTransaction().',
    );
  }

  #doomedError(outcome: string): RepoError {
    const { cause } = this.#doom!;
    const reason = cause instanceof ArangoEctoError ? cause.message : 'see `cause`.';
    const advice = this.isSandbox ? 'Run this test outside the sandbox.' : 'Let the failure end the transaction.';
    return new RepoError(
      'transaction_aborted',
      `${outcome} A nested transaction or a write of several documents failed in it, and ArangoDB has no ` +
        `savepoints to undo just that part. ${advice} The failure: ${reason}`,
      { cause },
    );
  }
}
