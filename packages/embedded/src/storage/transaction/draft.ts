import { ArangoError, ErrorNum } from '../../errors';
import type { Collection } from '../collection/collection';
import type { CollectionData, Row } from '../collection/collection-data';
import type { Document } from '../document';
import { SortedIndex } from '../indexes/sorted-index';
import { PRIMARY_INDEX } from '../indexes/system-indexes';
import type { Index } from '../indexes/types';
import { checkUnique, inIndex } from '../indexes/uniqueness';
import type { Snapshot } from './snapshot';

/** Error 1200 for a key or a unique value that another transaction has written. */
export class WriteConflict extends ArangoError {
  /** @param released Set while the other transaction is still open: it settles when that one ends. */
  constructor(
    index: Index,
    key: string,
    readonly released?: Promise<void>,
  ) {
    const reason = released ? 'Timeout waiting to lock key' : 'write-write conflict';
    super(ErrorNum.CONFLICT, `${reason} - ${inIndex(index, key)}`);
  }
}

/** One transaction's uncommitted writes to one collection. */
export class Draft {
  readonly #collection: Collection;
  readonly #base: Snapshot;
  readonly #written = new Set<string>();
  #data: CollectionData;
  /** While readers hold `#data`, the next write has to fork it. */
  #shared = true;
  #ended: Promise<void> | undefined;
  #end: (() => void) | undefined;

  constructor(collection: Collection, base: Snapshot) {
    this.#collection = collection;
    this.#base = base;
    this.#data = base.data(collection);
    collection.drafts.add(this);
  }

  get(key: string): Document | undefined {
    return this.#data.get(key);
  }

  /** The collection with the writes so far, and none of those to come. */
  freeze(): CollectionData {
    this.#shared = true;
    return this.#data;
  }

  /** Throws 1200 if another transaction is writing the key, or has committed it since this one began. */
  claim(key: string): void {
    for (const other of this.#collection.drafts) {
      if (other !== this && other.#written.has(key)) throw other.#lockedOut(PRIMARY_INDEX, key);
    }
    const latest = this.#committedSince();
    if (!latest) return;
    const isChanged = latest.row(key) !== this.#base.data(this.#collection).row(key);
    if (isChanged || this.#base.hasVanishedSince(this.#collection, key)) {
      throw new WriteConflict(PRIMARY_INDEX, key);
    }
  }

  /** Stores the document under a claimed key, or with none removes the key. If it throws, nothing has changed. */
  write(key: string, document: Document | undefined): void {
    if (this.#shared) this.#data = this.#data.fork();
    this.#shared = false;
    if (document) this.#checkIndexes(document);
    const { clock } = this.#collection.database.engine;
    const previous = this.#data.row(key);
    if (previous) this.#data.remove(previous);
    if (document) this.#data.insert({ sequence: clock.tick(), document });
    this.#data.revision = document?._rev ?? clock.revision();
    this.#written.add(key);
  }

  commit(): void {
    if (this.#written.size === 0) return;
    const { database } = this.#collection;
    const latest = database.committed.data(this.#collection);
    const rows = Array.from(this.#written, (key) => ({ key, before: latest.row(key), after: this.#data.row(key) }));
    const changes = rows
      .filter(({ before, after }) => before !== after)
      .map(({ before, after }) => ({ before: before?.document ?? null, after: after?.document ?? null }));
    const vanished = new Set(rows.filter(({ before, after }) => !before && !after).map(({ key }) => key));
    const data = this.#committedSince() ? this.#replay(latest, rows) : this.#data;
    database.publish(this.#collection, data, changes, vanished);
  }

  /** Unlocks the keys. */
  release(): void {
    this.#collection.drafts.delete(this);
    this.#end?.();
  }

  #replay(latest: CollectionData, rows: readonly { before?: Row; after?: Row }[]): CollectionData {
    const merged = latest.fork();
    for (const { before, after } of rows) {
      if (before) merged.remove(before);
      if (after) merged.insert(after);
    }
    merged.revision = this.#data.revision;
    return merged;
  }

  /** The committed data, if anyone has committed to the collection since this transaction began. */
  #committedSince(): CollectionData | undefined {
    const { committed } = this.#collection.database;
    return committed.agreesWith(this.#base, this.#collection) ? undefined : committed.data(this.#collection);
  }

  #lockedOut(index: Index, key: string): WriteConflict {
    this.#ended ??= new Promise((resolve) => (this.#end = resolve));
    return new WriteConflict(index, key, this.#ended);
  }

  #checkIndexes(document: Document): void {
    for (const index of this.#collection.indexes) {
      index.check?.(document);
      if (!index.unique || !(index instanceof SortedIndex)) continue;
      for (const tuple of checkUnique(index, this.#data.entries(index), document)) {
        const committed = this.#committedSince()?.entries(index).holderOf(tuple)?._key;
        if (committed !== undefined && committed !== document._key && !this.#written.has(committed)) {
          throw new WriteConflict(index, committed);
        }
        for (const other of this.#collection.drafts) {
          const pending = other === this ? undefined : other.#data.entries(index).holderOf(tuple)?._key;
          if (pending !== undefined && other.#written.has(pending)) throw other.#lockedOut(index, pending);
        }
      }
    }
  }
}
