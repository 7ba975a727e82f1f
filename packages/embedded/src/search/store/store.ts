import type { Change, Collection, Document } from '../../storage';
import type { FieldRule } from './field-rule';
import { Segment } from './segment';

/** A segment as it was at one commit. */
export interface SegmentSnapshot {
  readonly segment: Segment;
  readonly size: number;
  readonly removalCount: number;
}

/** The latest state of each written key: null if it is gone. */
type Writes = Map<string, Document | null>;

/** Fewer removed documents than this are never worth a rebuild. */
const MIN_GARBAGE = 1000;

/**
 * The search index of one collection, which lags behind it. Writes gather in a batch that becomes visible one
 * commit interval after its first write. No timer is needed: a reader looks at the clock, and does the indexing.
 */
export class SearchStore {
  #segment: Segment;
  readonly #ids = new Map<string, number>();
  #isStarted = false;
  /** Committed, and yet to be indexed. */
  #due: Writes = new Map();
  #batch: Writes = new Map();
  #batchStart = 0;

  /** @param commitInterval In milliseconds. With 0, only a reader that asks to sync commits. */
  constructor(
    readonly collection: Collection,
    readonly rule: FieldRule,
    readonly commitInterval: () => number,
  ) {
    this.#segment = new Segment(rule);
  }

  /** Takes note of writes that have just been committed to the collection. */
  record(changes: readonly Change[]): void {
    this.#start(changes);
    this.#commitIfDue();
    if (this.#batch.size === 0) this.#batchStart = performance.now();
    for (const { before, after } of changes) this.#batch.set((after ?? before)!._key, after);
  }

  commit(): void {
    for (const [key, document] of this.#batch) this.#due.set(key, document);
    this.#batch = new Map();
  }

  snapshot(): SegmentSnapshot {
    this.#start([]);
    this.#commitIfDue();
    if (this.#due.size > 0) this.#indexDueWrites();
    const segment = this.#segment;
    return { segment, size: segment.documents.length, removalCount: segment.removalCount };
  }

  /** What the collection held when the index was made is visible at once: all that it holds now, less `since`. */
  #start(since: readonly Change[]): void {
    if (this.#isStarted) return;
    this.#isStarted = true;
    const { collection } = this;
    for (const document of collection.database.committed.read(collection).all()) this.#due.set(document._key, document);
    for (const { before, after } of since) {
      if (before) this.#due.set(before._key, before);
      else this.#due.delete(after!._key);
    }
  }

  #commitIfDue(): void {
    const interval = this.commitInterval();
    if (this.#batch.size > 0 && interval > 0 && performance.now() - this.#batchStart >= interval) this.commit();
  }

  #indexDueWrites(): void {
    for (const [key, document] of this.#due) {
      const id = this.#ids.get(key);
      if (id !== undefined) this.#segment.remove(id);
      this.#ids.delete(key);
      if (document) this.#ids.set(key, this.#segment.add(document));
    }
    this.#due = new Map();
    if (this.#segment.removalCount > Math.max(this.#ids.size, MIN_GARBAGE)) this.#rebuild();
  }

  /** Readers of the old segment keep it. */
  #rebuild(): void {
    const { documents } = this.#segment;
    this.#segment = new Segment(this.rule);
    for (const [key, id] of this.#ids) this.#ids.set(key, this.#segment.add(documents[id]!));
  }
}
