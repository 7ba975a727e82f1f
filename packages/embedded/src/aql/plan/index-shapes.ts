import { SortedIndex, type Collection, type CollectionReader, type Document } from '../../storage';
import type { FieldPath, Index, IndexRange } from '../../storage';

/** One way to search an index. The primary index has two, by `_key` and by `_id`, and so has the edge index. */
export interface IndexShape {
  readonly index: Index;
  readonly fields: readonly FieldPath[];
  /** Whether it also serves ranges and sorts. */
  readonly isSorted: boolean;
  find(reader: CollectionReader, range: IndexRange): Iterable<Document>;
}

export function shapesOf(collection: Collection): IndexShape[] {
  return collection.indexes.flatMap((index) => {
    if (index.type === 'primary') return primaryShapes(index, `${collection.name}/`);
    if (index.type === 'edge') return [edgeShape(index, '_from'), edgeShape(index, '_to')];
    // A TTL index holds only the documents with a valid date.
    if (!(index instanceof SortedIndex) || index.type === 'ttl') return [];
    return [{ index, fields: index.paths, isSorted: true, find: (reader, range) => reader.lookup(index, range) }];
  });
}

function primaryShapes(index: Index, idPrefix: string): IndexShape[] {
  const byKey = (reader: CollectionReader, key: unknown): Document[] => {
    const document = typeof key === 'string' && reader.get(key);
    return document ? [document] : [];
  };
  return [
    {
      index,
      fields: [{ path: ['_key'] }],
      isSorted: true,
      find: (reader, range) => (range.equal?.length ? byKey(reader, range.equal[0]) : reader.byKey(range)),
    },
    {
      index,
      fields: [{ path: ['_id'] }],
      isSorted: false,
      find: (reader, { equal: [id] = [] }) =>
        typeof id === 'string' && id.startsWith(idPrefix) ? byKey(reader, id.slice(idPrefix.length)) : [],
    },
  ];
}

function edgeShape(index: Index, end: '_from' | '_to'): IndexShape {
  return {
    index,
    fields: [{ path: [end] }],
    isSorted: false,
    find: (reader, { equal: [id] = [] }) => (typeof id === 'string' ? reader.edges(end, id) : []),
  };
}
