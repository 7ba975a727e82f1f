import BTree from 'sorted-btree';
import type { Row } from '../collection/collection-data';
import type { Document } from '../document';
import { walk } from './tree-walk';
import type { Index, IndexData } from './types';

export type EdgeEnd = '_from' | '_to';

function treeBy(end: EdgeEnd): BTree<Row, undefined> {
  return new BTree<Row, undefined>(undefined, (left, right) => {
    const leftVertex = left.document[end] as string;
    const rightVertex = right.document[end] as string;
    if (leftVertex === rightVertex) return left.sequence - right.sequence;
    return leftVertex < rightVertex ? -1 : 1;
  });
}

export class EdgeEntries implements IndexData {
  readonly #trees: Record<EdgeEnd, BTree<Row, undefined>>;

  constructor(from = treeBy('_from'), to = treeBy('_to')) {
    this.#trees = { _from: from, _to: to };
  }

  clone(): EdgeEntries {
    return new EdgeEntries(this.#trees._from.clone(), this.#trees._to.clone());
  }

  insert(row: Row): void {
    this.#trees._from.set(row, undefined);
    this.#trees._to.set(row, undefined);
  }

  remove(row: Row): void {
    this.#trees._from.delete(row);
    this.#trees._to.delete(row);
  }

  *find(end: EdgeEnd, vertexId: string): Generator<Document> {
    const start = { sequence: 0, document: { [end]: vertexId } as Document };
    for (const row of walk(this.#trees[end], start, false, ({ document }) => document[end] === vertexId)) {
      yield row.document;
    }
  }
}

/** The index that every edge collection has. */
export const EDGE_INDEX: Index<EdgeEntries> = {
  id: '2',
  name: 'edge',
  type: 'edge',
  fields: ['_from', '_to'],
  unique: false,
  sparse: false,
  properties: {},
  createData: () => new EdgeEntries(),
};

/** The index that every collection has. Its entries are the collection's own tree of keys. */
export const PRIMARY_INDEX: Index = {
  id: '0',
  name: 'primary',
  type: 'primary',
  fields: ['_key'],
  unique: true,
  sparse: false,
  properties: {},
};
