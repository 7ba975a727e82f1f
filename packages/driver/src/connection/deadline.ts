import { wrongArgument } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';
import { watchAbort } from './abort-watch';
import type { CallOptions } from './api-request';

const LONGEST_TIMER = 2 ** 31 - 1;

/** A wait ended early: its time ran out, or the call was stopped. */
export const INTERRUPTED = Symbol('interrupted');

/** The time that one call has, and the reasons to stop it sooner. It serves one wait at a time. */
export class Deadline {
  readonly timeout: number;
  readonly #endsAt: number;
  readonly #signal: AbortSignal | undefined;
  readonly #unwatch: (() => void) | undefined;
  #ended: 'aborted' | 'closed' | 'timeout' | undefined;
  #interrupt: ((result: typeof INTERRUPTED) => void) | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(options: CallOptions | undefined, defaultTimeout: number) {
    const timeout = options?.timeout ?? defaultTimeout;
    const signal = options?.signal ?? undefined;
    if (typeof timeout !== 'number' || !(timeout > 0)) {
      throw new DriverError('invalid_argument', 'The timeout must be a positive number of milliseconds, or Infinity.');
    }
    this.timeout = timeout;
    this.#endsAt = performance.now() + timeout;
    this.#signal = signal;
    if (signal === undefined) return;
    if (typeof signal.addEventListener !== 'function') throw wrongArgument('The signal', 'an AbortSignal', signal);
    if (signal.aborted) this.#ended = 'aborted';
    else this.#unwatch = watchAbort(signal, () => this.stop('aborted'));
  }

  /** Whole milliseconds, so that calls with equal time-outs share one of Node's timer lists. */
  get remaining(): number {
    return Math.ceil(this.#endsAt - performance.now());
  }

  /** Why the call must end now, if it must. */
  get ended(): 'aborted' | 'closed' | 'timeout' | undefined {
    return this.#ended;
  }

  stop(reason: 'aborted' | 'closed' | 'timeout'): void {
    this.#ended ??= reason;
    this.#interrupt?.(INTERRUPTED);
  }

  /** Waits for a promise, but no longer than `limit` milliseconds or than the call may last. */
  wait<T>(promise: Promise<T> | undefined, limit = Infinity): Promise<T | typeof INTERRUPTED> {
    clearTimeout(this.#timer);
    return new Promise((resolve, reject) => {
      promise?.then(resolve, reject);
      this.#interrupt = resolve;
      const { remaining } = this;
      if (this.#ended || remaining <= 0) this.stop('timeout');
      else if (limit < remaining) this.#timer = setTimeout(resolve, Math.min(limit, LONGEST_TIMER), INTERRUPTED);
      else if (remaining <= LONGEST_TIMER) this.#timer = setTimeout(expire, remaining, this);
    });
  }

  /** The error for a call that has ended, naming the last real failure. */
  toError(action: string, lastFailure?: DriverError): DriverError {
    if (this.#ended === 'aborted') {
      return new DriverError('aborted', `${action} was aborted by its signal.`, { cause: this.#signal?.reason });
    }
    if (this.#ended === 'closed') return new DriverError('closed', `${action} was ended by close().`);
    const { status, errorNum, serverMessage, endpoint } = lastFailure ?? {};
    const hint = lastFailure ? `The last failure: ${lastFailure.message}` : 'If it needs longer, raise `timeout`.';
    const details = { status, errorNum, serverMessage, endpoint, cause: lastFailure };
    return new DriverError('timeout', `${action} did not finish within ${this.timeout} ms. ${hint}`, details);
  }

  dispose(): void {
    clearTimeout(this.#timer);
    this.#unwatch?.();
    // Or else a finished call would keep its reply alive through a collection or two, which the benchmark shows.
    this.#interrupt = this.#timer = undefined;
  }
}

function expire(deadline: Deadline): void {
  deadline.stop('timeout');
}
