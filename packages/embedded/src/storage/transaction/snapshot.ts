import type { Collection } from '../collection/collection';
import { CollectionData, type CollectionReader } from '../collection/collection-data';

/** Keys that one commit both inserted and removed. They leave no trace in the data, yet they have been written. */
interface Vanished {
  readonly collection?: Collection;
  readonly keys?: ReadonlySet<string>;
  /** The list runs forwards, so an entry lives only as long as a snapshot from before it. */
  next?: Vanished;
}

/** Every collection of a database at one moment. It never changes. */
export class Snapshot {
  readonly #data: ReadonlyMap<Collection, CollectionData>;
  readonly #lastVanished: Vanished;

  constructor(data: ReadonlyMap<Collection, CollectionData>, lastVanished: Vanished = {}) {
    this.#data = data;
    this.#lastVanished = lastVanished;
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

  /** Whether a later commit has inserted the key and removed it again. */
  hasVanishedSince(collection: Collection, key: string): boolean {
    for (let later = this.#lastVanished.next; later; later = later.next) {
      if (later.collection === collection && later.keys?.has(key)) return true;
    }
    return false;
  }

  /** The snapshot that follows this one, which must be the latest. */
  with(collection: Collection, data: CollectionData, vanished?: ReadonlySet<string>): Snapshot {
    const last = vanished?.size ? (this.#lastVanished.next = { collection, keys: vanished }) : this.#lastVanished;
    return new Snapshot(new Map(this.#data).set(collection, data), last);
  }

  without(collection: Collection): Snapshot {
    const rest = new Map(this.#data);
    rest.delete(collection);
    return new Snapshot(rest, this.#lastVanished);
  }
}
