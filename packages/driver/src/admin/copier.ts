import type { BindVars, QueryOptions } from '../cursor/query-options';
import type { Database } from '../database';
import { byExample } from '../documents/statements';
import { requireRecord, requireText, wrongArgument } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';
import { Executor } from '../executor';
import { copyRows, type CopyOptions, type CopyProgress } from './copy-rows';
import * as structure from './copy-structure';

/** Seconds for which the source waits while a batch is written. */
const CURSOR_TTL = 600;

/** Where documents are copied to. The collection must exist. */
export interface CopyTarget {
  /** The source's by default. It may be on another server. */
  database?: Database;
  collection: string;
}

/** Streaming copies out of one database. They hold two batches in memory, keep keys, and are not atomic. */
export class Copier {
  readonly #source: Database;

  /** @internal */
  constructor(source: Database) {
    this.#source = source;
  }

  /**
   * Copies the documents of a collection: all, or those that match `example`.
   *
   * @example await db.copy.collection('orders', { database: archive, collection: 'orders' }, { example: { year: 2024 } });
   */
  async collection(
    name: string,
    to: CopyTarget,
    options: CopyOptions & { example?: object } = {},
  ): Promise<CopyProgress> {
    const { example, signal, timeout } = options;
    const target = this.#databaseOf(to);
    if (to.collection === name) this.#requireOther(target, `The collection ${name}`);
    const total = example ? undefined : await this.#source.collection(name).count({ signal, timeout });
    const { text, bindVars } = byExample(name, example ?? {}, undefined, 'JSON_STRINGIFY(doc)');
    const cursor = await this.#source.query(text, bindVars, streaming(options));
    return copyRows({ cursor, total, isText: true }, target, to.collection, options);
  }

  /** Inserts the rows of a query, which must only read and must return objects. */
  async query(text: string, bindVars: BindVars, to: CopyTarget, options: CopyOptions = {}): Promise<CopyProgress> {
    const target = this.#databaseOf(to);
    const cursor = await this.#source.query(text, bindVars, streaming(options));
    return copyRows({ cursor, isText: false }, target, to.collection, options);
  }

  /**
   * Copies the analyzers, collections, documents, indexes, graphs and views into another database, which is created if
   * it is missing. What it already has is kept. Each collection is read at its own moment.
   *
   * @example await template.copy.database(template.withDatabase('acme'), { documents: false });
   */
  async database(target: Database, options: CopyOptions & { documents?: boolean } = {}): Promise<CopyProgress[]> {
    const { documents = true, signal, timeout } = options;
    const call = { signal, timeout };
    const source = this.#source;
    this.#requireOther(requireDatabase(target), `The database ${source.name}`);
    const collections = await structure.describeCollections(source, call);
    if (documents) collections.forEach(structure.requireKeptKeys);
    if (!(await target.databases.exists(target.name, call))) await target.databases.create(target.name, call);

    await structure.copyAnalyzers(source, target, call);
    const copied: CopyProgress[] = [];
    for (const collection of collections) {
      const { name } = collection;
      await target.collections.create(name, { ...structure.initialProperties(collection), ...call, ifNotExists: true });
      if (documents) copied.push(await this.collection(name, { database: target, collection: name }, options));
      await structure.completeCollection(source, target, collection, call);
    }
    await structure.copyGraphsAndViews(source, target, call);
    return copied;
  }

  #databaseOf(to: CopyTarget): Database {
    requireRecord(to, 'The target of a copy, such as { collection },');
    requireText(to.collection, 'The collection to copy into');
    return requireDatabase(to.database ?? this.#source);
  }

  #requireOther(target: Database, what: string): void {
    if (target.url !== this.#source.url) return;
    throw new DriverError('invalid_argument', `${what} cannot be copied onto itself.`);
  }
}

function requireDatabase(database: Database): Database {
  if (database instanceof Executor) return database;
  throw wrongArgument('The database to copy into', 'a Database, from connect() or withDatabase()', database);
}

function streaming({ batchSize, signal, timeout }: CopyOptions): QueryOptions {
  return { batchSize, signal, timeout, readOnly: true, stream: true, ttl: CURSOR_TTL, fillBlockCache: false };
}
