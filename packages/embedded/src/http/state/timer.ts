import { clearTimeout, setTimeout } from 'node:timers';

const LONGEST_DELAY_MS = 2 ** 31 - 1;

/** A time-out that starts anew on each use. It holds no process open, and a test's fake timers do not touch it. */
export class IdleTimer {
  #timeout: NodeJS.Timeout | undefined;
  readonly #delay: number;
  readonly #expire: () => void;

  constructor(seconds: number, expire: () => void) {
    this.#delay = Math.min(seconds * 1000, LONGEST_DELAY_MS);
    this.#expire = expire;
  }

  start(): void {
    this.stop();
    this.#timeout = setTimeout(this.#expire, this.#delay).unref();
  }

  stop(): void {
    clearTimeout(this.#timeout);
  }
}
