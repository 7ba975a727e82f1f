import type BTree from 'sorted-btree';

/** The keys of a tree from `start` on, in either direction, for as long as `within` holds. */
export function* walk<Key>(
  tree: BTree<Key, undefined>,
  start: Key | undefined,
  descending: boolean,
  within: (key: Key) => boolean,
): Generator<Key> {
  const reused: [Key?, undefined?] = [];
  for (const [key] of descending ? tree.entriesReversed(start, reused) : tree.entries(start, reused)) {
    if (!within(key)) return;
    yield key;
  }
}
