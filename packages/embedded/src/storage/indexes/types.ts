import type { Value, ValueObject } from '../../values';
import type { Collection } from '../collection/collection';
import type { Row } from '../collection/collection-data';
import type { Document } from '../document';

export interface IndexIdentity {
  /** The number alone, without the collection's name. */
  readonly id: string;
  readonly name: string;
}

/** The definition of an index. Its entries are in an `IndexData`, of which each snapshot has its own. */
export interface Index<Data extends IndexData = IndexData> extends IndexIdentity {
  readonly type: string;
  /** Attribute paths as they were written, such as `a.b` and `tags[*]`. */
  readonly fields: readonly string[];
  readonly unique: boolean;
  readonly sparse: boolean;
  /**
   * What the HTTP API shows besides the members above; a `fields` here takes precedence.
   * Two indexes that agree in all of it, tuning options aside, are the same index.
   */
  readonly properties: ValueObject;
  /** What the HTTP API also shows, but changes over time and is no part of the definition. */
  state?(): ValueObject;
  /** Throws if the document cannot be indexed. It is called before a write changes anything. */
  check?(document: Document): void;
  /** An index that keeps no entries in storage leaves this out. */
  createData?(): Data;
}

/** The entries of an index. `insert` and `remove` must not throw. */
export interface IndexData {
  /** A copy that can be written without changing this one, made in constant time. */
  clone(): IndexData;
  insert(row: Row): void;
  remove(row: Row): void;
}

/** Checks the body of `POST /_api/index` and makes the index, which is thrown away if the same one exists. */
export type IndexFactory = (definition: ValueObject, identity: IndexIdentity, collection: Collection) => Index;

export interface Bound {
  readonly value: Value;
  readonly inclusive: boolean;
}

/** A stretch of a sorted index: the leading fields equal `equal`, and the next lies within the bounds. */
export interface IndexRange {
  readonly equal?: readonly Value[];
  readonly lower?: Bound;
  readonly upper?: Bound;
  readonly descending?: boolean;
}
