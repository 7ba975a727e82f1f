import { getHeapStatistics } from 'node:v8';
import { ArangoError, ErrorNum } from '../../errors';
import type { Value } from '../../values';
import { tooMuchNesting } from '../syntax/token-stream';

/** What a server needs for one value, apart from its contents. */
export const CELL_BYTES = 16;

/** Estimates fall short of what V8 really needs, and the heap belongs to the application too. */
const HIGHEST_LIMIT = getHeapStatistics().heap_size_limit / 8;
/** Ends a runaway query of small rows long before their bytes would. */
const MOST_ITEMS = 3_000_000;
const FULL_HEAP_SHARE = 0.8;

/** The last guard for what no budget counts, such as the documents that a query writes. */
export function checkHeap(): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used > limit * FULL_HEAP_SHARE) {
    throw new ArangoError(ErrorNum.RESOURCE_LIMIT, 'query would use more memory than the process has left');
  }
}

/** Keeps a query within its `memoryLimit`, by estimates of the values that it holds on to. */
export class MemoryBudget {
  peak = 0;
  #used = 0;
  readonly #limit: number;

  /** @param limit In bytes. With none, or 0, the size of the heap sets it. */
  constructor(limit?: number) {
    this.#limit = Math.min(limit || Infinity, HIGHEST_LIMIT);
  }

  /** Throws error 32 unless there is room for so much more. */
  reserve(bytes: number): void {
    const needed = this.#used + bytes;
    if (needed > this.#limit)
      throw new ArangoError(ErrorNum.RESOURCE_LIMIT, 'query would use more memory than allowed');
    this.peak = Math.max(this.peak, needed);
  }

  /** Refuses a value that is too large to walk through. Parts that it holds many times count each time. */
  admit(value: Value, maxDepth = Infinity): Value {
    this.reserve(this.sizeOf(value, maxDepth));
    return value;
  }

  /** An account for one holder of values, such as a `SORT`. */
  open(): MemoryAccount {
    let held = 0;
    let items = 0;
    const charge = (bytes: number): void => {
      items += Math.sign(bytes);
      if (items > MOST_ITEMS) {
        const message = `query would hold more than ${MOST_ITEMS} rows at once, which is more memory than allowed`;
        throw new ArangoError(ErrorNum.RESOURCE_LIMIT, message);
      }
      this.reserve(bytes);
      this.#used += bytes;
      held += bytes;
    };
    const release = (): void => {
      this.#used -= held;
      held = items = 0;
    };
    return { charge, release, hold: (value) => charge(this.sizeOf(value)) };
  }

  /** Gives up at the limit, as a value that holds another many times over can be endless to walk. */
  sizeOf(value: Value, maxDepth = Infinity): number {
    if (typeof value === 'string') return CELL_BYTES + value.length;
    if (typeof value !== 'object' || value === null) return CELL_BYTES;
    if (maxDepth < 1) throw tooMuchNesting();
    let size = 2 * CELL_BYTES;
    for (const member of Array.isArray(value) ? value : Object.values(value)) {
      size += this.sizeOf(member, maxDepth - 1);
      if (size > this.#limit) this.reserve(size);
    }
    return size;
  }
}

export interface MemoryAccount {
  /** Takes on one item, or with a negative size gives one back. */
  charge(bytes: number): void;
  hold(value: Value): void;
  /** Gives back all that was charged. */
  release(): void;
}
