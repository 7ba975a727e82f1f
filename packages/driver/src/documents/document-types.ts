import type { CallOptions } from '../connection/api-request';
import type { DriverError } from '../errors/driver-error';

/** The attributes of a document whose shape is not declared. */
export type DocumentData = Record<string, unknown>;

/** The attributes that the server gives every document. */
export interface DocumentMeta {
  _key: string;
  _id: string;
  _rev: string;
}

/** A document as it is read. */
export type Stored<Data> = Data & DocumentMeta;

/** A document as it is written, with or without the server's attributes. */
export type Draft<Data> = Data & Partial<DocumentMeta>;

/** Some attributes of a document, at any depth. Null clears one, or with `keepNull: false` removes it. */
export type Patch<Data> = {
  [Name in keyof Data]?: Data[Name] extends readonly unknown[] | Date
    ? Data[Name] | null
    : Data[Name] extends object
      ? Patch<Data[Name]> | null
      : Data[Name] | null;
};

/** Names a document in a write of many, with the revision to check if `ignoreRevs` is false. */
export interface DocumentKey {
  _key: string;
  _rev?: string;
}

export interface WriteResult<Data> extends DocumentMeta {
  _oldRev?: string;
  /** With `returnNew`. */
  new?: Stored<Data>;
  /** With `returnOld`. */
  old?: Stored<Data>;
}

/** The result of a write of many documents. The server applies each on its own, so always look at `errors`. */
export interface BulkResult<Item> {
  /** In the order of the input, with null where an item failed. */
  results: (Item | null)[];
  errors: { index: number; error: DriverError }[];
}

export interface ReadOptions extends CallOptions {
  /** Lets a follower answer, with data that may be stale. */
  allowDirtyRead?: boolean;
}

/** Makes a call on one document fail with `stale_revision` unless the document has this `_rev`. */
export interface RevisionOptions {
  revision?: string;
}

/** The option of a write of one document. */
export interface RetryOptions {
  /** How often to repeat the write after a write-write conflict, outside a transaction. 3 by default. */
  retries?: number;
}

export interface RemoveOptions extends CallOptions {
  /** Answers only when the write is on disk. */
  waitForSync?: boolean;
  returnOld?: boolean;
  /** False checks the `_rev` of each given document. */
  ignoreRevs?: boolean;
  refillIndexCaches?: boolean;
}

export interface ReplaceOptions extends RemoveOptions {
  returnNew?: boolean;
  /** Writes only if this attribute is higher than the stored one. From ArangoDB 3.12. */
  versionAttribute?: string;
}

export interface UpdateOptions extends ReplaceOptions {
  /** False removes the attributes that are set to null. */
  keepNull?: boolean;
  /** False replaces nested objects instead of merging into them. */
  mergeObjects?: boolean;
}

export interface InsertOptions extends Omit<UpdateOptions, 'ignoreRevs'> {
  /** What to do if the `_key` is taken. `conflict` by default. */
  overwriteMode?: 'conflict' | 'ignore' | 'update' | 'replace';
}
