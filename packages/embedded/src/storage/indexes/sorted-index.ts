import BTree from 'sorted-btree';
import { compare, distinct, getPath, type Value, type ValueObject } from '../../values';
import type { Row } from '../collection/collection-data';
import type { Document } from '../document';
import { parseFieldPath, type FieldPath } from './field-path';
import { walk } from './tree-walk';
import type { Bound, Index, IndexData, IndexIdentity, IndexRange } from './types';

export interface SortedIndexDefinition extends IndexIdentity {
  readonly type: string;
  readonly fields: readonly string[];
  readonly unique: boolean;
  readonly sparse: boolean;
  readonly properties: ValueObject;
}

/** An index in AQL's order of its fields' values: of type `persistent`, its aliases `hash` and `skiplist`, or `ttl`. */
export class SortedIndex implements Index<SortedEntries> {
  readonly id: string;
  readonly name: string;
  readonly type: string;
  readonly fields: readonly string[];
  readonly unique: boolean;
  readonly sparse: boolean;
  readonly properties: ValueObject;
  readonly paths: readonly FieldPath[];
  /** Whether a field has `[*]`, so that a document can have any number of entries. */
  readonly expands: boolean;

  constructor(definition: SortedIndexDefinition, indexedFields: readonly string[] = definition.fields) {
    this.id = definition.id;
    this.name = definition.name;
    this.type = definition.type;
    this.fields = definition.fields;
    this.unique = definition.unique;
    this.sparse = definition.sparse;
    this.properties = definition.properties;
    this.paths = indexedFields.map(parseFieldPath);
    this.expands = this.paths.some(({ expansion }) => expansion);
  }

  createData(): SortedEntries {
    return new SortedEntries(this, new BTree(undefined, compareEntries));
  }

  /** The tuples under which a document is indexed. Repeats are left in only where they violate the index. */
  tuplesOf(document: Document): Value[][] {
    const values = this.paths.map(({ path }) => getPath(document, path));
    if (!this.expands) return this.sparse && values.includes(null) ? [] : [values];
    const first = this.paths.findIndex(({ expansion }) => expansion);
    const array = values[first];
    const hasElements = Array.isArray(array) && array.length > 0;
    // Without elements, a document can still be found by the fields that come before the array.
    if (!hasElements && (first === 0 || this.sparse || this.unique)) return [];
    const tuples = (hasElements ? array : [null]).map((element) =>
      this.paths.map(({ expansion }, at) => (expansion ? getPath(element, expansion) : (values[at] as Value))),
    );
    const indexed = this.sparse ? tuples.filter((tuple) => !this.#isSparseGap(tuple)) : tuples;
    return this.unique && this.properties.deduplicate === false ? indexed : (distinct(indexed) as Value[][]);
  }

  /** A null that stands in an array is indexed even by a sparse index. */
  #isSparseGap(tuple: readonly Value[]): boolean {
    return tuple.some((value, at) => value === null && this.paths[at]?.expansion?.length !== 0);
  }
}

const BEFORE = -1;
const AFTER = 1;

/** A stored entry, or a probe: it has no row, and stands `BEFORE` or `AFTER` all entries that begin with its values. */
interface Entry {
  /** `values[0]`, which settles most comparisons without a further trip to memory. */
  readonly first: Value | undefined;
  readonly values: readonly Value[];
  readonly side: number;
  readonly row: Row | undefined;
}

function entryOf(values: readonly Value[], row: Row | undefined, side = 0): Entry {
  return { first: values[0], values, side, row };
}

function compareValues(left: Entry, right: Entry): number {
  if (left.first === undefined || right.first === undefined) return 0;
  let order = compare(left.first, right.first);
  for (let at = 1; order === 0 && at < left.values.length && at < right.values.length; at++) {
    order = compare(left.values[at] as Value, right.values[at] as Value);
  }
  return order;
}

function compareEntries(left: Entry, right: Entry): number {
  const order = compareValues(left, right);
  if (order !== 0) return order;
  return left.row && right.row ? left.row.sequence - right.row.sequence : left.side - right.side;
}

function probe(equal: readonly Value[], outward: number, bound?: Bound): Entry {
  if (!bound) return entryOf(equal, undefined, outward);
  return entryOf([...equal, bound.value], undefined, bound.inclusive ? outward : -outward);
}

export class SortedEntries implements IndexData {
  readonly #index: SortedIndex;
  readonly #tree: BTree<Entry, undefined>;

  constructor(index: SortedIndex, tree: BTree<Entry, undefined>) {
    this.#index = index;
    this.#tree = tree;
  }

  clone(): SortedEntries {
    return new SortedEntries(this.#index, this.#tree.clone());
  }

  insert(row: Row): void {
    for (const values of this.#index.tuplesOf(row.document)) {
      this.#tree.set(entryOf(values, row), undefined);
    }
  }

  remove(row: Row): void {
    for (const values of this.#index.tuplesOf(row.document)) this.#tree.delete(entryOf(values, row));
  }

  /** The documents in a range, each once. */
  *find({ equal = [], lower, upper, descending = false }: IndexRange): Generator<Document> {
    const from = probe(equal, BEFORE, lower);
    const to = probe(equal, AFTER, upper);
    const within = descending
      ? (entry: Entry) => compareEntries(entry, from) > 0
      : (entry: Entry) => compareEntries(entry, to) < 0;
    const seen = this.#index.expands ? new Set<Row | undefined>() : undefined;
    for (const { row } of walk(this.#tree, descending ? to : from, descending, within)) {
      if (seen?.has(row)) continue;
      seen?.add(row);
      yield (row as Row).document;
    }
  }

  /** The first document with exactly these values. */
  holderOf(values: readonly Value[]): Document | undefined {
    const start = probe(values, BEFORE);
    const next = this.#tree.nextHigherKey(start);
    return next && compareValues(next, start) === 0 ? next.row?.document : undefined;
  }

  /** Distinct tuples per entry, estimated from the first thousand entries. */
  get selectivity(): number {
    let entries = 0;
    let changes = 0;
    let previous: Entry | undefined;
    for (const entry of walk(this.#tree, undefined, false, () => entries < 1000)) {
      entries++;
      if (!previous || compareValues(previous, entry) !== 0) changes++;
      previous = entry;
    }
    return entries === 0 ? 1 : changes / entries;
  }
}
