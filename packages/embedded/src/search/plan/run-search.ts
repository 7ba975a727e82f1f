import { badParameter } from '../../errors';
import type { Transaction } from '../../storage';
import type { Value, ValueObject } from '../../values';
import { offsetInfo } from '../matching/highlighting';
import type { Filter, Finding, Matcher } from '../matching/matcher';
import { bm25, score, tfidf } from '../matching/scoring';
import type { Hit } from '../source';
import type { Segment } from '../store/segment';
import type { SearchStore, SegmentSnapshot } from '../store/store';

const snapshotsByTransaction = new WeakMap<Transaction, Map<SearchStore, SegmentSnapshot>>();

/** Whether the function takes the variable of a loop over a view, and tells about its match. */
export function isScorer(name: string): boolean {
  return name === 'BM25' || name === 'TFIDF' || name === 'OFFSET_INFO';
}

/** Has the stores commit what they hold back, which a server refuses within a stream transaction. */
export function synchronize(stores: readonly SearchStore[], transaction: Transaction): void {
  if (transaction.isStream) throw badParameter('cannot use waitForSync with views and streaming or js transaction');
  for (const store of stores) store.commit();
}

/** A transaction keeps the state of each index that it first saw, and never sees its own writes there. */
function snapshotOf(store: SearchStore, transaction: Transaction): SegmentSnapshot {
  const snapshots = snapshotsByTransaction.get(transaction) ?? new Map<SearchStore, SegmentSnapshot>();
  snapshotsByTransaction.set(transaction, snapshots);
  if (!snapshots.has(store)) snapshots.set(store, store.snapshot());
  return snapshots.get(store)!;
}

class SearchHit implements Hit {
  #findings: Finding[] | undefined;

  constructor(
    private readonly segment: Segment,
    private readonly id: number,
    private readonly matcher: Matcher,
  ) {}

  get document(): ValueObject {
    return this.segment.documents[this.id]!;
  }

  answer(name: string, [, ...args]: readonly Value[]): Value {
    this.#findings ??= this.matcher.findings(this.id);
    if (name === 'OFFSET_INFO') return offsetInfo(this.segment, this.id, this.#findings, args[0] ?? null);
    const result = score(this.#findings, name === 'BM25' ? bm25(args) : tfidf(args));
    return Number.isFinite(result) ? result : null;
  }
}

export function* runSearch(stores: readonly SearchStore[], filter: Filter, transaction: Transaction): Generator<Hit> {
  const snapshots = stores.map((store) => snapshotOf(store, transaction));
  const corpus = snapshots.map(({ segment }) => segment);
  for (const { segment, size, removalCount } of snapshots) {
    const matcher = filter({ segment, corpus });
    for (let id = matcher.seek(0); id < size; id = matcher.seek(id + 1)) {
      if (!segment.wasRemoved(id, removalCount) && matcher.test(id)) yield new SearchHit(segment, id, matcher);
    }
  }
}
