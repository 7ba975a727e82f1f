import type { CallOptions } from '../connection/api-request';
import type { Channel } from '../connection/channel';
import { EncodedList } from '../connection/encoded-list';
import { segment, withParams } from '../connection/paths';
import { isRecord, requireArray, requireRecord, requireText, wrongArgument } from '../errors/arguments';
import { ErrorNum } from '../errors/error-numbers';
import { serverError } from '../errors/server-error';
import { isFailedItem, itemsOf, readHeaders, toBulkResult, writeRequest, type WriteMethod } from './document-requests';
import type {
  BulkResult,
  DocumentKey,
  Draft,
  InsertOptions,
  Patch,
  ReadOptions,
  RemoveOptions,
  ReplaceOptions,
  RetryOptions,
  RevisionOptions,
  Stored,
  UpdateOptions,
  WriteResult,
} from './document-types';

const VALID_KEY = /^[\w\-.@()+,=;$!*'%:]{1,254}$/;

type OneDocument = RevisionOptions & RetryOptions;

/** The server's document API for one collection. */
export class Documents<Data extends object> {
  readonly name: string;
  readonly #channel: Channel;
  readonly #segment: string;
  readonly #path: string;

  /** @internal */
  constructor(channel: Channel, name: string) {
    this.name = name;
    this.#channel = channel;
    this.#segment = segment(name, 'The name of a collection');
    this.#path = `/_api/document/${this.#segment}`;
  }

  /** The document with this `_key`, or null. A missing collection is an error. */
  async get(key: string, options?: ReadOptions & RevisionOptions): Promise<Stored<Data> | null> {
    if (!couldExist(key)) return null;
    const { body } = await this.#channel.send<Stored<Data> | undefined>({
      kind: 'read',
      method: 'GET',
      path: `${this.#path}/${encodeURIComponent(key)}`,
      headers: readHeaders(options),
      options,
      tolerate: ErrorNum.documentNotFound,
    });
    return body ?? null;
  }

  /** The documents in the order of their keys, with null for each that is missing. One request. */
  async getMany(keys: readonly string[], options?: ReadOptions): Promise<(Stored<Data> | null)[]> {
    requireArray(keys, 'The keys');
    const wanted = keys.filter(couldExist);
    if (wanted.length === 0) return keys.map(() => null);
    const { body } = await this.#channel.send({
      kind: 'read',
      method: 'PUT',
      path: `${this.#path}?onlyget=true`,
      body: wanted,
      headers: readHeaders(options),
      options,
    });
    const found = itemsOf(body, wanted.length, 'invalid_response').map((item) => {
      // A stored document may have attributes named like those of an error.
      if (!isFailedItem(item) || '_key' in item) return item as Stored<Data>;
      if (item.errorNum === ErrorNum.documentNotFound) return null;
      throw serverError(`A read from ${this.name}`, item);
    });
    let next = 0;
    return keys.map((key) => (couldExist(key) ? (found[next++] ?? null) : null));
  }

  /** Whether a document has this `_key`. */
  async exists(key: string, options?: ReadOptions): Promise<boolean> {
    // A HEAD request would not tell a missing document from a missing collection.
    return (await this.get(key, options)) !== null;
  }

  /** @example const { _key } = await users.insert({ name: 'Ada' }); */
  async insert(document: Draft<Data>, options?: InsertOptions & RetryOptions): Promise<WriteResult<Data>> {
    requireRecord(document, 'A document');
    return this.#writeOne('POST', this.#path, document, options);
  }

  /** Merges the patch into the document. */
  async update(
    key: string,
    patch: Patch<Draft<Data>>,
    options?: UpdateOptions & OneDocument,
  ): Promise<WriteResult<Data>> {
    requireRecord(patch, 'A patch');
    return this.#writeOne('PATCH', this.#pathOf(key), patch, options);
  }

  /** Replaces every attribute of the document. */
  async replace(
    key: string,
    document: Draft<Data>,
    options?: ReplaceOptions & OneDocument,
  ): Promise<WriteResult<Data>> {
    requireRecord(document, 'A document');
    return this.#writeOne('PUT', this.#pathOf(key), document, options);
  }

  /** Removes a document, given itself or its `_key`. Its edges stay. */
  async remove(target: string | DocumentKey, options: RemoveOptions & OneDocument = {}): Promise<WriteResult<Data>> {
    const { _key, _rev } = toDocumentKey(target);
    // This request has no body that could carry the revision.
    const { ignoreRevs = true, revision = ignoreRevs ? undefined : _rev, ...rest } = options;
    return this.#writeOne('DELETE', this.#pathOf(_key), undefined, { ...rest, revision });
  }

  /** Inserts in one request. Items fail one by one, and the others stay written. */
  insertMany(documents: readonly Draft<Data>[], options?: InsertOptions): Promise<BulkResult<WriteResult<Data>>> {
    return this.#writeMany('POST', documents, options);
  }

  /** @internal Documents for a later `insertEncoded`. */
  encode(documents: readonly Draft<Data>[]): EncodedList {
    const { payload } = this.#channel.connection.prepare(writeRequest('POST', this.#path, documents), '');
    return new EncodedList(Buffer.from(payload as string), documents.length);
  }

  /** @internal */
  insertEncoded(documents: EncodedList, options?: InsertOptions): Promise<BulkResult<WriteResult<Data>>> {
    return this.#writeMany('POST', documents, options);
  }

  /** Updates in one request. Each patch names its document by `_key`. */
  updateMany(
    patches: readonly (Patch<Data> & DocumentKey)[],
    options?: UpdateOptions,
  ): Promise<BulkResult<WriteResult<Data>>> {
    return this.#writeMany('PATCH', patches, options);
  }

  /** Replaces in one request. Each document has its `_key`. */
  replaceMany(
    documents: readonly (Data & DocumentKey)[],
    options?: ReplaceOptions,
  ): Promise<BulkResult<WriteResult<Data>>> {
    return this.#writeMany('PUT', documents, options);
  }

  /** Removes in one request. */
  async removeMany(
    targets: readonly (string | DocumentKey)[],
    options?: RemoveOptions,
  ): Promise<BulkResult<WriteResult<Data>>> {
    requireArray(targets, 'The documents');
    // The server would read the bare string "other/1" as the key "1".
    return this.#writeMany('DELETE', targets.map(toDocumentKey), options);
  }

  /** The number of documents. */
  async count(options?: CallOptions): Promise<number> {
    const path = `/_api/collection/${this.#segment}/count`;
    return (await this.#channel.send<{ count: number }>({ kind: 'read', method: 'GET', path, options })).body.count;
  }

  /** Removes every document, and keeps the indexes. */
  async truncate(options: CallOptions & { waitForSync?: boolean; compact?: boolean } = {}): Promise<void> {
    const { waitForSync, compact } = options;
    const path = withParams(`/_api/collection/${this.#segment}/truncate`, { waitForSync, compact });
    await this.#channel.send({ kind: 'write', method: 'PUT', path, options });
  }

  #pathOf(key: string): string {
    return `${this.#path}/${segment(key, 'The key of a document')}`;
  }

  async #writeOne(method: WriteMethod, path: string, body: unknown, options?: object): Promise<WriteResult<Data>> {
    return (await this.#channel.send<WriteResult<Data>>(writeRequest(method, path, body, options))).body;
  }

  async #writeMany<Item>(
    method: WriteMethod,
    items: readonly unknown[] | EncodedList,
    options?: object,
  ): Promise<BulkResult<Item>> {
    if (!(items instanceof EncodedList)) requireArray(items, 'The documents');
    const request = writeRequest(method, this.#path, items, options);
    const count = items.length;
    if (count === 0) return { results: [], errors: [] };
    const { body } = await this.#channel.send(request);
    return toBulkResult(itemsOf(body, count, 'outcome_unknown'), this.name);
  }
}

/** No document can have an illegal key, and some of those would address another resource. */
function couldExist(key: unknown): boolean {
  if (typeof key !== 'string') throw wrongArgument('The key of a document', 'a string', key);
  return VALID_KEY.test(key);
}

function toDocumentKey(target: string | DocumentKey): DocumentKey {
  const { _key, _rev } = isRecord(target) ? (target as DocumentKey) : { _key: target, _rev: undefined };
  return { _key: requireText(_key, 'The key of a document'), _rev };
}
