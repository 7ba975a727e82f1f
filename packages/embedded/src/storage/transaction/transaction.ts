import { ArangoError, ErrorNum } from '../../errors';
import type { Collection } from '../collection/collection';
import type { CollectionReader } from '../collection/collection-data';
import type { Database } from '../database';
import type { Document } from '../document';
import { Draft } from './draft';
import { DEFAULT_LOCK_TIMEOUT_SECONDS } from './lock';
import type { Snapshot } from './snapshot';
import { WriteBudget, type WriteLimits } from './write-budget';

export type Access = 'read' | 'write';

export interface TransactionOptions extends WriteLimits {
  readonly read?: readonly Collection[];
  readonly write?: readonly Collection[];
  /** Written too, and by no one else meanwhile. */
  readonly exclusive?: readonly Collection[];
  /** Whether undeclared collections can be read; true by default. */
  readonly allowImplicit?: boolean;
  readonly lockTimeoutSeconds?: number;
  /** Whether it spans several requests. */
  readonly isStream?: boolean;
  /** Throws if the user lacks the right. */
  readonly authorize?: (collection: Collection, access: Access) => void;
}

/**
 * Snapshot isolation: a transaction sees what was committed when it began, and its own writes. Of two that write
 * the same document, the second gets error 1200. A write that fails changes nothing and leaves the transaction open.
 *
 * @example
 * const transaction = await Transaction.begin(database, { write: [users] });
 * insertDocument(transaction, users, { name: 'Ada' });
 * for (const user of transaction.read(users).all()) console.log(user);
 * transaction.commit();
 */
export class Transaction {
  readonly isStream: boolean;
  intermediateCommits = 0;
  #status: 'running' | 'committed' | 'aborted' = 'running';
  readonly #options: TransactionOptions;
  #base: Snapshot;
  readonly #budget: WriteBudget;
  readonly #declared: Map<Collection, Access>;
  readonly #drafts = new Map<Collection, Draft>();
  readonly #releases: readonly (() => void)[];

  private constructor(
    readonly database: Database,
    options: TransactionOptions,
    declared: Map<Collection, Access>,
    releases: readonly (() => void)[],
  ) {
    this.isStream = options.isStream ?? false;
    this.#options = options;
    this.#budget = new WriteBudget(options);
    this.#declared = declared;
    this.#releases = releases;
    this.#base = database.committed;
  }

  /** Checks the user's rights, waits for the locks of the written collections, and takes the snapshot. */
  static async begin(database: Database, options: TransactionOptions = {}): Promise<Transaction> {
    const { read = [], write = [], exclusive = [], lockTimeoutSeconds = DEFAULT_LOCK_TIMEOUT_SECONDS } = options;
    // One order for all transactions, so that none waits for another that waits for it.
    const written = [...new Set([...write, ...exclusive])].sort((left, right) => Number(left.id) - Number(right.id));
    const declared = new Map<Collection, Access>();
    for (const collection of read) declared.set(collection, 'read');
    for (const collection of written) declared.set(collection, 'write');
    for (const [collection, access] of declared) options.authorize?.(collection, access);
    const releases: (() => void)[] = [];
    try {
      for (const collection of written) {
        releases.push(await collection.lock.acquire(exclusive.includes(collection), lockTimeoutSeconds));
      }
    } catch (error) {
      for (const release of releases) release();
      throw error;
    }
    return new Transaction(database, options, declared, releases);
  }

  /** Runs `work` in a transaction of its own, which is committed unless it throws. */
  static async run<Result>(
    database: Database,
    options: TransactionOptions,
    work: (transaction: Transaction) => Result | Promise<Result>,
  ): Promise<Result> {
    const transaction = await Transaction.begin(database, options);
    try {
      const result = await work(transaction);
      transaction.commit();
      return result;
    } finally {
      transaction.abort();
    }
  }

  get status(): 'running' | 'committed' | 'aborted' {
    return this.#status;
  }

  /** Throws unless the transaction may use the collection so: 1652 if undeclared, 11 or 1004 without the right. */
  checkAccess(collection: Collection, access: Access): void {
    const declared = this.#declared.get(collection);
    if (declared === 'write' || declared === access) return;
    if (access === 'write' || this.#options.allowImplicit === false) {
      const message = `unregistered collection used in transaction: ${collection.name} [${access}]`;
      throw new ArangoError(ErrorNum.TRANSACTION_UNREGISTERED_COLLECTION, message);
    }
    this.#options.authorize?.(collection, access);
    this.#declared.set(collection, access);
  }

  /** The collection as this transaction sees it now. Later writes, its own too, do not show in the reader. */
  read(collection: Collection): CollectionReader {
    this.checkAccess(collection, 'read');
    return this.#drafts.get(collection)?.freeze() ?? this.#base.read(collection);
  }

  /** Pins every collection as it is now, for a query: its reads must miss its own writes. */
  pin(): (collection: Collection) => CollectionReader {
    const written = new Map(Array.from(this.#drafts, ([collection, draft]) => [collection, draft.freeze()]));
    const base = this.#base;
    return (collection) => {
      this.checkAccess(collection, 'read');
      return written.get(collection) ?? base.read(collection);
    };
  }

  /** The collection as it is being written, for `insertDocument` and its like. */
  draft(collection: Collection): Draft {
    this.#checkRunning();
    let draft = this.#drafts.get(collection);
    if (!draft) {
      this.checkAccess(collection, 'write');
      draft = new Draft(collection, this.#base);
      this.#drafts.set(collection, draft);
    }
    return draft;
  }

  /** Stores a document under a claimed key, or with none removes the key, within the transaction's limits. */
  write(collection: Collection, key: string, document: Document | undefined): void {
    this.#budget.charge(key, document);
    this.draft(collection).write(key, document);
    if (this.#budget.isCommitDue) this.#commitSoFar();
  }

  commit(): void {
    this.#checkRunning();
    for (const draft of this.#drafts.values()) draft.commit();
    this.#finish('committed');
  }

  /** Does nothing once the transaction has ended. */
  abort(): void {
    if (this.#status === 'running') this.#finish('aborted');
  }

  #commitSoFar(): void {
    for (const draft of this.#drafts.values()) {
      draft.commit();
      draft.release();
    }
    this.#drafts.clear();
    this.#base = this.database.committed;
    this.#budget.reset();
    this.intermediateCommits++;
  }

  #checkRunning(): void {
    if (this.#status === 'aborted') throw new ArangoError(ErrorNum.TRANSACTION_ABORTED, 'transaction aborted');
    if (this.#status === 'committed') {
      throw new ArangoError(ErrorNum.TRANSACTION_DISALLOWED_OPERATION, 'transaction has already been committed');
    }
  }

  #finish(status: 'committed' | 'aborted'): void {
    this.#status = status;
    for (const draft of this.#drafts.values()) draft.release();
    for (const release of this.#releases) release();
  }
}
