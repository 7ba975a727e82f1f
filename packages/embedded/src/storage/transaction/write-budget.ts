import { getHeapStatistics } from 'node:v8';
import { ArangoError, ErrorNum } from '../../errors';
import type { Document } from '../document';

export interface WriteLimits {
  /** In bytes of JSON written; a write beyond it is error 32. */
  readonly maxSize?: number;
  /** After this many writes, or bytes, what has been written is committed and the transaction goes on. */
  readonly intermediateCommitCount?: number;
  readonly intermediateCommitSize?: number;
}

/** Ends a runaway write in seconds, long before the heap would. */
export const MAX_WRITTEN_DOCUMENTS = 2_000_000;
const DOCUMENTS_PER_LOOK_AT_THE_HEAP = 32;
const FULL_HEAP_SHARE = 0.75;
/** A heap may only look full, of garbage, so a transaction is blamed once it has added this share itself. */
const OWN_HEAP_SHARE = 0.05;

function exceeded(reason: string): ArangoError {
  return new ArangoError(ErrorNum.RESOURCE_LIMIT, `resource limit exceeded: ${reason}`);
}

/** Keeps a transaction within its limits, and from taking down the process that the engine shares. */
export class WriteBudget {
  readonly #limits: WriteLimits;
  #writes = 0;
  #bytes = 0;
  #documents = 0;
  #smallestHeap = Infinity;

  constructor(limits: WriteLimits) {
    this.#limits = limits;
  }

  get isCommitDue(): boolean {
    const { intermediateCommitCount, intermediateCommitSize } = this.#limits;
    return this.#writes >= (intermediateCommitCount || Infinity) || this.#bytes >= (intermediateCommitSize || Infinity);
  }

  /** Counts a write that is about to happen, or throws error 32. A removal has no document. */
  charge(key: string, document: Document | undefined): void {
    const { maxSize, intermediateCommitSize } = this.#limits;
    const size = maxSize || intermediateCommitSize ? Buffer.byteLength(JSON.stringify(document ?? key)) : 0;
    if (maxSize && this.#bytes + size > maxSize) throw exceeded(`the transaction is larger than ${maxSize} bytes`);
    if (document) this.#chargeDocument();
    this.#writes++;
    this.#bytes += size;
  }

  /** Starts counting anew after an intermediate commit. */
  reset(): void {
    this.#writes = this.#bytes = 0;
  }

  #chargeDocument(): void {
    if (this.#documents >= MAX_WRITTEN_DOCUMENTS)
      throw exceeded(`one transaction can write ${MAX_WRITTEN_DOCUMENTS} documents at most`);
    if ((this.#documents + 1) % DOCUMENTS_PER_LOOK_AT_THE_HEAP === 0) {
      const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
      this.#smallestHeap = Math.min(this.#smallestHeap, used);
      if (used > limit * FULL_HEAP_SHARE && used - this.#smallestHeap > limit * OWN_HEAP_SHARE) {
        throw exceeded('the heap is nearly full; store less, or raise --max-old-space-size');
      }
    }
    this.#documents++;
  }
}
