import type { Indexes } from '../admin/indexes';
import type { CallOptions } from '../connection/api-request';
import type { Channel } from '../connection/channel';
import type { Cursor } from '../cursor/cursor';
import { runQuery } from '../cursor/run-query';
import { DriverError } from '../errors/driver-error';
import type { BulkResult, DocumentData, Draft, Patch, ReadOptions, Stored } from './document-types';
import { Documents } from './documents';
import { persist, persistMany, withoutMeta, type PersistOptions } from './persist';
import { byExample, changeAttribute, type AttributePath, type Change } from './statements';

const CHANGE_RETRIES = 20;

export interface FindOptions extends ReadOptions {
  limit?: number;
  batchSize?: number;
  stream?: boolean;
}

export interface ChangeOptions extends CallOptions {
  /** How often to repeat the change after a write-write conflict, outside a transaction. 20 by default. */
  retries?: number;
}

/**
 * The documents of one collection, as plain objects.
 *
 * @example
 * const users = db.collection<{ name: string; tags: string[] }>('users');
 * const ada = await users.persist({ name: 'Ada', tags: [] });
 * await users.push(ada._key, 'tags', 'admin');
 */
export class Collection<Data extends object = DocumentData> extends Documents<Data> {
  readonly #channel: Channel;

  /** @internal */
  constructor(channel: Channel, name: string) {
    super(channel, name);
    this.#channel = channel;
  }

  /** Index changes are never part of a transaction. */
  get indexes(): Indexes {
    const { Indexes } = require('../admin/indexes') as typeof import('../admin/indexes');
    return new Indexes(this.#channel, this.name);
  }

  /**
   * Inserts a new object, or updates a document that was read (it has `_id` or `_rev`), and gives what is stored.
   * An update checks the revision, replaces each given attribute whole, and keeps those that are left out.
   */
  persist(document: Draft<Data>, options: PersistOptions = {}): Promise<Stored<Data>> {
    return persist(this, document, options);
  }

  /** `persist` for many, in at most two requests. Items fail one by one. */
  persistMany(documents: readonly Draft<Data>[], options: PersistOptions = {}): Promise<BulkResult<Stored<Data>>> {
    return persistMany(this, documents, options);
  }

  /** Inserts a copy of a document under a new key. */
  async persistNew(document: Draft<Data>, options: Omit<PersistOptions, 'ignoreRevs'> = {}): Promise<Stored<Data>> {
    return persist(this, withoutMeta(document), options);
  }

  /** The documents that have the example's values, in no set order. Null matches a missing attribute. */
  async find(example: Patch<Stored<Data>>, { limit, ...options }: FindOptions = {}): Promise<Cursor<Stored<Data>>> {
    const { text, bindVars } = byExample(this.name, example, limit);
    return runQuery(this.#channel, text, bindVars, { ...options, readOnly: true });
  }

  /** One document that has the example's values, or null. */
  async findOne(example: Patch<Stored<Data>>, options?: ReadOptions): Promise<Stored<Data> | null> {
    const cursor = await this.find(example, { ...options, limit: 1 });
    return (await cursor.first()) ?? null;
  }

  /** Atomically sets an attribute, replacing its value whole, and gives the new document. */
  set(key: string, attribute: AttributePath, value: unknown, options?: ChangeOptions): Promise<Stored<Data>> {
    return this.#change(key, attribute, 'set', value, options);
  }

  /** Atomically appends to an array, which it makes if need be. With `unique`, only if the value is not in it. */
  push(
    key: string,
    attribute: AttributePath,
    value: unknown,
    { unique, ...options }: ChangeOptions & { unique?: boolean } = {},
  ): Promise<Stored<Data>> {
    return this.#change(key, attribute, unique ? 'pushUnique' : 'push', value, options);
  }

  /** Atomically removes every occurrence of a value from an array. */
  pull(key: string, attribute: AttributePath, value: unknown, options?: ChangeOptions): Promise<Stored<Data>> {
    return this.#change(key, attribute, 'pull', value, options);
  }

  /** Atomically sets an attribute to true. */
  switchOn(key: string, attribute: AttributePath, options?: ChangeOptions): Promise<Stored<Data>> {
    return this.set(key, attribute, true, options);
  }

  /** Atomically sets an attribute to false. */
  switchOff(key: string, attribute: AttributePath, options?: ChangeOptions): Promise<Stored<Data>> {
    return this.set(key, attribute, false, options);
  }

  async #change(
    key: string,
    attribute: AttributePath,
    change: Change,
    value: unknown,
    { retries = CHANGE_RETRIES, ...options }: ChangeOptions = {},
  ): Promise<Stored<Data>> {
    const { text, bindVars } = changeAttribute(this.name, key, attribute, change, value);
    const queryOptions = { ...options, retries, singleWrite: true };
    const [document] = await (await runQuery<Stored<Data>>(this.#channel, text, bindVars, queryOptions)).all();
    if (document) return document;
    throw new DriverError('document_not_found', `There is no document ${this.name}/${key} to change.`);
  }
}
