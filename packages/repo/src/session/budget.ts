import { type CallOptions, DriverError } from 'arango-ecto/driver';
import { Deadline, INTERRUPTED, pauseBefore, publishRetry } from 'arango-ecto/driver/internal';

/** How often the repo repeats a write of its own that met another writer. Its time-out bounds this too. */
export const CONFLICT_RETRIES = 30;

/** The write-write conflict behind an error, even one that was caught and so doomed its transaction. */
function findConflict(error: unknown): DriverError | undefined {
  const { code, cause } = (error ?? {}) as { code?: unknown; cause?: unknown };
  if (code === 'transaction_aborted') return findConflict(cause);
  return error instanceof DriverError && code === 'write_conflict' ? error : undefined;
}

/** The time and the signal of one call, which all of its requests and waits share. */
export class Budget {
  readonly signal: AbortSignal | undefined;
  readonly #action: string;
  readonly #timeout: number;
  readonly #endsAt: number;
  #lastConflict: DriverError | undefined;

  /** `action` names the call in errors. */
  constructor(action: string, options: CallOptions | undefined, defaultTimeout: number) {
    const checked = new Deadline(options, defaultTimeout);
    checked.dispose();
    this.signal = options?.signal ?? undefined;
    this.#action = action;
    this.#timeout = checked.timeout;
    this.#endsAt = performance.now() + checked.timeout;
  }

  /** Whole milliseconds. */
  get remaining(): number {
    return Math.ceil(this.#endsAt - performance.now());
  }

  /** The options of the next request. Throws if the call must end. Without a limit, the connection's time-out holds. */
  next(): CallOptions {
    const timeout = this.remaining;
    if (timeout <= 0 || this.signal?.aborted) throw this.#ended();
    return { signal: this.signal, timeout: timeout === Infinity ? undefined : timeout };
  }

  /** Waits for a promise, or without one for `limit` milliseconds, but no longer than the call may last. */
  async wait<T>(promise: Promise<T> | undefined, limit?: number): Promise<T> {
    // If the call ends first, nobody is left to hear of the promise's failure.
    promise?.catch(() => undefined);
    const deadline = new Deadline(this.next(), Infinity);
    try {
      const result = await deadline.wait(promise, limit);
      if (result === INTERRUPTED && deadline.ended) throw this.#ended();
      return result as T;
    } finally {
      deadline.dispose();
    }
  }

  /** Waits for a random time that grows with `attempt`, so that writers who met do not meet again. */
  pauseAfter(conflict: DriverError, attempt: number, api: string): Promise<void> {
    const { endpoint, code, status, errorNum } = (this.#lastConflict = conflict);
    const delay = pauseBefore(attempt);
    publishRetry({ method: undefined, api, endpoint, attempt, delay, code, status, errorNum });
    return this.wait(undefined, delay);
  }

  /** Runs `attempt` again after a write-write conflict, which must have left nothing written. */
  async retrying<T>(retries: number, api: string, attempt: () => Promise<T>): Promise<T> {
    for (let count = 1; ; count++) {
      try {
        return await attempt();
      } catch (error) {
        const conflict = findConflict(error);
        if (conflict && count <= retries) await this.pauseAfter(conflict, count, api);
        else
          throw this.#lastConflict && error instanceof DriverError && error.code === 'timeout' ? this.#ended() : error;
      }
    }
  }

  #ended(): DriverError {
    if (this.signal?.aborted) {
      return new DriverError('aborted', `${this.#action} was aborted by its signal.`, { cause: this.signal.reason });
    }
    const cause = this.#lastConflict;
    const hint = cause ? `Its last failure: ${cause.message}` : 'Raise `timeout` if it needs longer.';
    return new DriverError('timeout', `${this.#action} did not finish within ${this.#timeout} ms. ${hint}`, { cause });
  }
}
