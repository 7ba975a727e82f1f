import type { BulkResult, DocumentKey, Executor, UpdateOptions, WriteResult } from 'arango-ecto/driver';
import { EncodedList } from 'arango-ecto/driver/internal';
import type { Statement } from 'arango-ecto/query';
import type { Budget } from '../session/budget';
import { observe, type QueryEvent } from '../session/events';
import { fetchRows } from '../session/rows';
import type { OpenTransaction } from '../transactions/open-transaction';

export type Attributes = Record<string, unknown>;
export type StoredDocument = Attributes & { _key: string; _id: string; _rev: string };
export type Written = BulkResult<WriteResult<Attributes>>;

/** Large enough that the number of requests does not follow the number of rows. */
const ONE_BATCH = 1_000_000;

function summarize({ results, errors }: Written): Pick<QueryEvent, 'rowCount' | 'error'> {
  const rowCount = results.length - errors.length;
  return errors[0] ? { rowCount, error: errors[0].error } : { rowCount };
}

/**
 * The requests that writes are made of. Documents go through the document API as lists, where AQL would not tell
 * which of them failed.
 */
export class Writer {
  readonly #database: Executor & { name: string };

  constructor(
    database: Executor & { name: string },
    readonly transaction: OpenTransaction | undefined,
    readonly budget: Budget,
  ) {
    this.#database = database;
  }

  /** False for a collection that the transaction left out because it does not exist. */
  has(collection: string): boolean {
    return !this.transaction?.missing.has(collection);
  }

  async rows<Row>(statement: Statement, { singleWrite = false } = {}): Promise<Row[]> {
    const options = { ...this.budget.next(), batchSize: ONE_BATCH, singleWrite };
    return (await fetchRows(this.#executor(!statement.readOnly), this.#database.name, statement, options))
      .rows as Row[];
  }

  read(collection: string, keys: readonly string[]): Promise<(StoredDocument | null)[]> {
    const request = (): Promise<(StoredDocument | null)[]> =>
      this.#executor(false).collection(collection).getMany(keys, this.budget.next());
    return observe('get', this.#database.name, collection, request, (found) => ({
      rowCount: found.filter(Boolean).length,
    }));
  }

  insert(collection: string, documents: readonly Attributes[] | EncodedList, returnNew: boolean): Promise<Written> {
    const options = { ...this.budget.next(), returnNew };
    return this.#write('insert', collection, (it) =>
      documents instanceof EncodedList
        ? it.collection(collection).insertEncoded(documents, options)
        : it.collection(collection).insertMany(documents, options),
    );
  }

  /** A patch with a `_rev` applies only to that revision. A nested object replaces the stored one. */
  update(
    collection: string,
    patches: readonly (Attributes & DocumentKey)[],
    given: UpdateOptions = {},
  ): Promise<Written> {
    const options = { ...this.budget.next(), mergeObjects: false, ignoreRevs: false, ...given };
    return this.#write('update', collection, (it) => it.collection(collection).updateMany(patches, options));
  }

  remove(collection: string, targets: readonly DocumentKey[]): Promise<Written> {
    const options = { ...this.budget.next(), ignoreRevs: false };
    return this.#write('remove', collection, (it) => it.collection(collection).removeMany(targets, options));
  }

  #write(
    operation: QueryEvent['operation'],
    collection: string,
    request: (executor: Executor) => Promise<Written>,
  ): Promise<Written> {
    const executor = this.#executor(true);
    return observe(operation, this.#database.name, collection, () => request(executor), summarize);
  }

  #executor(isWrite: boolean): Executor {
    return this.transaction?.use(isWrite) ?? this.#database;
  }
}

/** Throws the first failure of a list, but for documents that are gone already. */
export function ignoreMissing({ errors }: Written): void {
  const failure = errors.find(({ error }) => error.code !== 'document_not_found');
  if (failure) throw failure.error;
}
