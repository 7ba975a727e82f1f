import type { Collection } from '../collection/collection';
import { CollectionData, type CollectionReader } from '../collection/collection-data';

/** Every collection of a database at one moment. It never changes. */
export class Snapshot {
  readonly #data: ReadonlyMap<Collection, CollectionData>;

  constructor(data: ReadonlyMap<Collection, CollectionData>) {
    this.#data = data;
  }

  read(collection: Collection): CollectionReader {
    return this.data(collection);
  }

  /** A collection that nobody has written to, or that is younger than the snapshot, is empty. */
  data(collection: Collection): CollectionData {
    return this.#data.get(collection) ?? new CollectionData(collection);
  }

  /** Whether a collection is as it was in another snapshot. */
  agreesWith(other: Snapshot, collection: Collection): boolean {
    return this.#data.get(collection) === other.#data.get(collection);
  }

  with(collection: Collection, data: CollectionData): Snapshot {
    return new Snapshot(new Map(this.#data).set(collection, data));
  }

  without(collection: Collection): Snapshot {
    const rest = new Map(this.#data);
    rest.delete(collection);
    return new Snapshot(rest);
  }
}
