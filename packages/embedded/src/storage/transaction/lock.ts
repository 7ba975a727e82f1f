import { clearTimeout, setTimeout } from 'node:timers';
import { ArangoError, ErrorNum } from '../../errors';

export const DEFAULT_LOCK_TIMEOUT_SECONDS = 900;

interface Waiter {
  readonly exclusive: boolean;
  grant(): void;
  fail(error: ArangoError): void;
}

/** Writers share it, and an exclusive writer or a change of the definition holds it alone. Readers never take it. */
export class CollectionLock {
  #holders = 0;
  #exclusive = false;
  #closedBy: ArangoError | undefined;
  /** In order of arrival, so that a stream of writers cannot starve an exclusive one. */
  readonly #queue = new Set<Waiter>();

  /** Whether a writer would get the lock without waiting. */
  get isShareable(): boolean {
    return !this.#closedBy && this.#queue.size === 0 && this.#isFree(false);
  }

  /** Resolves to the function that releases the lock. Throws 18 after the time-out. */
  async acquire(exclusive: boolean, timeoutSeconds: number): Promise<() => void> {
    if (this.#closedBy) throw this.#closedBy;
    if (this.#queue.size === 0 && this.#isFree(exclusive)) this.#take(exclusive);
    else await this.#wait(exclusive, timeoutSeconds);
    return () => {
      this.#holders--;
      this.#advance();
    };
  }

  /** Fails everyone who waits, now or later. */
  close(reason: ArangoError): void {
    this.#closedBy = reason;
    for (const waiter of this.#queue) waiter.fail(reason);
  }

  #isFree(exclusive: boolean): boolean {
    return this.#holders === 0 || (!exclusive && !this.#exclusive);
  }

  #take(exclusive: boolean): void {
    this.#holders++;
    this.#exclusive = exclusive;
  }

  #advance(): void {
    for (const waiter of this.#queue) {
      if (!this.#isFree(waiter.exclusive)) return;
      this.#take(waiter.exclusive);
      waiter.grant();
    }
  }

  #wait(exclusive: boolean, timeoutSeconds: number): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = (error?: ArangoError): void => {
        clearTimeout(timer);
        this.#queue.delete(waiter);
        if (error) reject(error);
        else resolve();
      };
      const waiter = { exclusive, grant: leave, fail: leave };
      const giveUp = (): void => {
        leave(new ArangoError(ErrorNum.LOCK_TIMEOUT, `timed out after ${timeoutSeconds} s waiting for a lock`));
        this.#advance();
      };
      const timer = setTimeout(giveUp, Math.min(timeoutSeconds * 1000, 2 ** 31 - 1)).unref();
      this.#queue.add(waiter);
    });
  }
}
