import { ArangoError, ErrorNum } from '../../errors';

/** In milliseconds of processor time. */
export const EFFORT_LIMITS = {
  /** For one fetch of a query that has no `maxRuntime`. */
  fetch: 10_000,
  /** On top of that, as writes are slow and have a limit of their own. */
  perWrite: 0.05,
  /** A query that is known to be hopeless still runs for a while, so that it can be listed, killed or timed out. */
  hopeless: 2000,
  /** For one expression, which cannot pause. */
  expression: 3000,
};

/** Unlike the clock, it does not make a query fail because the machine is busy. */
export function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Adds up what one fetch computes between its pauses, and ends a query that runs away. */
export class Effort {
  readonly #hasOwnDeadline: boolean;
  readonly #hopelessBecause: () => string | undefined;
  #total = 0;
  /** Not counted, as it may have gone into catching up on an index. */
  #longest = 0;

  constructor(hasOwnDeadline: boolean, hopelessBecause: () => string | undefined) {
    this.#hasOwnDeadline = hasOwnDeadline;
    this.#hopelessBecause = hopelessBecause;
  }

  measure<Result>(work: () => Result): Result {
    const before = processorTime();
    const result = work();
    const spent = processorTime() - before;
    this.#total += spent;
    this.#longest = Math.max(this.#longest, spent);
    return result;
  }

  /** @param writes How many documents the query has written so far. */
  check(writes: number): void {
    const spent = this.#total - this.#longest;
    const reason = spent >= EFFORT_LIMITS.hopeless && this.#hopelessBecause();
    if (reason) throw new ArangoError(ErrorNum.RESOURCE_LIMIT, `resource limit exceeded: ${reason}`);
    if (this.#hasOwnDeadline || spent < EFFORT_LIMITS.fetch + writes * EFFORT_LIMITS.perWrite) return;
    const message = `query killed after computing for ${Math.round(spent / 1000)} s; set maxRuntime to allow more`;
    throw new ArangoError(ErrorNum.QUERY_KILLED, message);
  }
}
