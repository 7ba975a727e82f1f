import BTree from 'sorted-btree';
import { compare, compareStrings } from '../../values';
import type { Document } from '../document';
import type { SortedIndex } from '../indexes/sorted-index';
import { EDGE_INDEX, type EdgeEnd } from '../indexes/system-indexes';
import type { Bound, Index, IndexData, IndexRange } from '../indexes/types';
import type { Collection } from './collection';

/** A version of a document. Each write takes a higher sequence, which orders scans and ties in an index. */
export interface Row {
  readonly sequence: number;
  readonly document: Document;
}

/** A collection at one moment. It never changes, so its iterators stay valid whatever is written meanwhile. */
export interface CollectionReader {
  readonly count: number;
  /** The `_rev` of the latest write; `0` before the first. */
  readonly revision: string;
  get(key: string): Document | undefined;
  /** Every document, in the order in which they were last written. */
  all(): Iterable<Document>;
  /** A range of the primary index, in the order of `SORT doc._key`. */
  byKey(range?: Omit<IndexRange, 'equal'>): Iterable<Document>;
  /** A look-up in the edge index. */
  edges(end: '_from' | '_to', vertexId: string): Iterable<Document>;
  /** A range of a persistent index, in its order. */
  lookup(index: SortedIndex, range: IndexRange): Iterable<Document>;
  /** The entries of any index that has `createData`. */
  entries<Data extends IndexData>(index: Index<Data>): Data;
}

function passes(key: string, bound: Bound | undefined, side: 1 | -1): boolean {
  if (!bound) return true;
  const order = compare(key, bound.value) * side;
  return order > 0 || (order === 0 && bound.inclusive);
}

/** The documents and index entries of a collection. Only the transaction that forked one writes to it. */
export class CollectionData implements CollectionReader {
  revision = '0';
  readonly #collection: Collection;
  readonly #byKey: BTree<string, Row>;
  readonly #bySequence: BTree<number, Row>;
  readonly #entries = new Map<Index, IndexData>();

  constructor(
    collection: Collection,
    byKey = new BTree<string, Row>(undefined, compareStrings),
    bySequence = new BTree<number, Row>(undefined, (left, right) => left - right),
  ) {
    this.#collection = collection;
    this.#byKey = byKey;
    this.#bySequence = bySequence;
  }

  get count(): number {
    return this.#byKey.size;
  }

  row(key: string): Row | undefined {
    return this.#byKey.get(key);
  }

  get(key: string): Document | undefined {
    return this.#byKey.get(key)?.document;
  }

  rows(): Iterable<Row> {
    return this.#bySequence.values();
  }

  *all(): Generator<Document> {
    for (const [, row] of this.#bySequence.entries(undefined, [])) yield row.document;
  }

  *byKey({ lower, upper, descending = false }: IndexRange = {}): Generator<Document> {
    const [near, far, side] = descending ? ([upper, lower, -1] as const) : ([lower, upper, 1] as const);
    const start = typeof near?.value === 'string' ? near.value : undefined;
    for (const [key, row] of descending ? this.#byKey.entriesReversed(start, []) : this.#byKey.entries(start, [])) {
      if (!passes(key, far, -side as 1 | -1)) return;
      if (passes(key, near, side)) yield row.document;
    }
  }

  edges(end: EdgeEnd, vertexId: string): Iterable<Document> {
    return this.#collection.isEdge ? this.entries(EDGE_INDEX).find(end, vertexId) : [];
  }

  lookup(index: SortedIndex, range: IndexRange): Iterable<Document> {
    return this.entries(index).find(range);
  }

  entries<Data extends IndexData>(index: Index<Data>): Data {
    let entries = this.#entries.get(index);
    if (!entries) {
      // A snapshot may be older than the index.
      entries = index.createData?.() as Data;
      for (const row of this.rows()) entries.insert(row);
      this.adopt(index, entries);
    }
    return entries as Data;
  }

  /** Takes entries that were built from exactly these rows. */
  adopt(index: Index, entries: IndexData): void {
    this.#entries.set(index, entries);
  }

  /** A copy to write to, in a time that does not grow with the data. */
  fork(): CollectionData {
    const copy = new CollectionData(this.#collection, this.#byKey.clone(), this.#bySequence.clone());
    copy.revision = this.revision;
    for (const index of this.#collection.indexes) {
      if (index.createData) copy.adopt(index, this.entries(index).clone());
    }
    return copy;
  }

  insert(row: Row): void {
    this.#byKey.set(row.document._key, row);
    this.#bySequence.set(row.sequence, row);
    for (const entries of this.#entries.values()) entries.insert(row);
  }

  remove(row: Row): void {
    this.#byKey.delete(row.document._key);
    this.#bySequence.delete(row.sequence);
    for (const entries of this.#entries.values()) entries.remove(row);
  }
}
