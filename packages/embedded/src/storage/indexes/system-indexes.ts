import BTree from 'sorted-btree';
import type { Row } from '../collection/collection-data';
import type { Document } from '../document';
import { walk } from './tree-walk';
import type { Index, IndexData } from './types';

export const EDGE_ENDS = ['_from', '_to'] as const;

export type EdgeEnd = (typeof EDGE_ENDS)[number];

/** Vertices need no order, so a hash does most comparisons without a trip to memory for the id. */
interface Entry {
  readonly hash: number;
  readonly vertexId: string;
  readonly sequence: number;
  readonly edge?: Document;
}

function entryOf(vertexId: string, sequence: number, edge?: Document): Entry {
  let hash = 0;
  for (let at = 0; at < vertexId.length; at++) hash = (Math.imul(hash, 31) + vertexId.charCodeAt(at)) & 0x3fffffff;
  return { hash, vertexId, sequence, edge };
}

function compareEntries(left: Entry, right: Entry): number {
  if (left.hash !== right.hash) return left.hash - right.hash;
  if (left.vertexId === right.vertexId) return left.sequence - right.sequence;
  return left.vertexId < right.vertexId ? -1 : 1;
}

function emptyTree(): BTree<Entry, undefined> {
  return new BTree(undefined, compareEntries);
}

export class EdgeEntries implements IndexData {
  readonly #trees: Record<EdgeEnd, BTree<Entry, undefined>>;

  constructor(from = emptyTree(), to = emptyTree()) {
    this.#trees = { _from: from, _to: to };
  }

  clone(): EdgeEntries {
    return new EdgeEntries(this.#trees._from.clone(), this.#trees._to.clone());
  }

  insert({ sequence, document }: Row): void {
    for (const end of EDGE_ENDS) this.#trees[end].set(entryOf(document[end] as string, sequence, document), undefined);
  }

  remove({ sequence, document }: Row): void {
    for (const end of EDGE_ENDS) this.#trees[end].delete(entryOf(document[end] as string, sequence));
  }

  *find(end: EdgeEnd, vertexId: string): Generator<Document> {
    const start = entryOf(vertexId, 0);
    const within = (entry: Entry): boolean => entry.hash === start.hash && entry.vertexId === vertexId;
    for (const { edge } of walk(this.#trees[end], start, false, within)) yield edge as Document;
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
