import { ArangoError, badParameter } from '../../errors';
import type { CallContext } from '../../functions';
import type { Collection, CollectionReader, Database, Transaction } from '../../storage';
import { CollectionData } from '../../storage/collection/collection-data';
import { MemoryBudget } from './memory';
import { Pacer } from './pacer';

/** The options of a query that bear on how it runs. Most are those of `POST /_api/cursor`. */
export interface QueryOptions {
  readonly fullCount?: boolean;
  readonly failOnWarning?: boolean;
  /** 10 by default. */
  readonly maxWarningCount?: number;
  /** In seconds. */
  readonly maxRuntime?: number;
  /** In bytes. */
  readonly memoryLimit?: number;
  /** 1 adds the time of each phase to the result, and 2 also the plan and figures for its nodes. */
  readonly profile?: number;
  /** As `optimizer.rules`, such as `['-all', '+use-indexes']`. */
  readonly optimizerRules?: readonly string[];
  /** Whether a traversal may only reach collections that the query names, as in a cluster. */
  readonly requireWith?: boolean;
  /** Picks the collections that are read as empty, for `skipInaccessibleCollections`. */
  readonly skips?: (collection: Collection) => boolean;
  /** Null while authentication is off. */
  readonly userName?: string | null;
}

export type Warning = { code: number; message: string };

export type Statistics = {
  writesExecuted: number;
  writesIgnored: number;
  scannedFull: number;
  scannedIndex: number;
  filtered: number;
  fullCount?: number;
};

const DEFAULT_MAX_WARNING_COUNT = 10;

/** The state of one query, from its checking to its last row. */
export class QueryContext implements CallContext {
  readonly warnings: Warning[] = [];
  readonly stats: Statistics = { writesExecuted: 0, writesIgnored: 0, scannedFull: 0, scannedIndex: 0, filtered: 0 };
  readonly memory: MemoryBudget;
  readonly pacer: Pacer;
  readonly userName: string | null;
  readonly #database: Database | undefined;
  #session: { transaction: Transaction; read: (collection: Collection) => CollectionReader } | undefined;

  constructor(
    database: Database | undefined,
    readonly options: QueryOptions,
  ) {
    this.#database = database;
    this.memory = new MemoryBudget(options.memoryLimit);
    this.pacer = new Pacer(options.maxRuntime);
    this.userName = options.userName ?? null;
  }

  get database(): Database {
    return this.#database ?? noDatabase();
  }

  get transaction(): Transaction {
    return this.#session?.transaction ?? noDatabase();
  }

  /** From here on the query reads what the transaction sees at this moment. */
  attach(transaction: Transaction): void {
    this.#session = { transaction, read: transaction.pin() };
  }

  /** The collection without the query's own writes. */
  read(collection: Collection): CollectionReader {
    if (this.skips(collection)) return new CollectionData(collection);
    return this.#session?.read(collection) ?? noDatabase();
  }

  skips(collection: Collection): boolean {
    return this.options.skips?.(collection) ?? false;
  }

  /** Readies a query that has been compiled once for another run. */
  restart(): void {
    this.warnings.length = 0;
    this.pacer.resume();
  }

  warn(code: number, message: string): void {
    const { failOnWarning, maxWarningCount = DEFAULT_MAX_WARNING_COUNT } = this.options;
    if (failOnWarning) throw new ArangoError(code, message);
    if (this.warnings.length < maxWarningCount) this.warnings.push({ code, message });
  }

  sleep(milliseconds: number): void {
    this.pacer.sleep(milliseconds);
  }

  reserve(bytes: number): void {
    this.memory.reserve(bytes);
  }
}

function noDatabase(): never {
  throw badParameter('this query cannot access collections, views or graphs');
}
