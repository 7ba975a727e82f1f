import { Deadline } from './deadline';

/** Something that holds state on a server: a cursor or a transaction. */
export interface Resource {
  /** Frees it, and never rejects. */
  release(): Promise<void>;
}

/** Tracks what is going on in a connection, so that it can be closed gracefully. */
export class Lifecycle {
  /** While `closing`, work that has begun may go on, and no other is accepted. */
  state: 'open' | 'closing' | 'closed' = 'open';
  readonly #calls = new Set<Deadline>();
  // Weak, so that a cursor that its reader forgot does not keep its rows in memory.
  readonly #resources = new Set<WeakRef<Resource>>();
  readonly #collected = new FinalizationRegistry<WeakRef<Resource>>((reference) => this.#resources.delete(reference));
  #holds = 0;
  #onIdle: (() => void) | undefined;

  callBegan(deadline: Deadline): void {
    this.#calls.add(deadline);
  }

  callEnded(deadline: Deadline): void {
    this.#calls.delete(deadline);
    this.#onIdle?.();
  }

  /** Makes `close` wait for work that spans several calls. */
  async hold<T>(work: () => Promise<T>): Promise<T> {
    this.#holds++;
    try {
      return await work();
    } finally {
      this.#holds--;
      this.#onIdle?.();
    }
  }

  /** Has the resource released at closing, unless the returned function is called first. */
  track(resource: Resource): () => void {
    const reference = new WeakRef(resource);
    this.#resources.add(reference);
    this.#collected.register(resource, reference, reference);
    return () => {
      this.#resources.delete(reference);
      this.#collected.unregister(reference);
    };
  }

  /** Lets running work finish within the grace period, ends what is left of it, and frees what is still open. */
  async close(grace: Deadline): Promise<void> {
    this.state = 'closing';
    do {
      await grace.wait(this.#idle());
      // One turn of the event loop, in which a finished call can start its follow-up.
      await new Promise(setImmediate);
    } while (this.#isBusy && !grace.ended);
    grace.dispose();
    this.#stopCalls();

    const cleanup = new Deadline(undefined, CLEANUP_TIMEOUT);
    await cleanup.wait(Promise.all([...this.#resources].map((reference) => reference.deref()?.release())));
    cleanup.dispose();
    this.state = 'closed';
    this.#stopCalls();
  }

  get #isBusy(): boolean {
    return this.#calls.size > 0 || this.#holds > 0;
  }

  #idle(): Promise<void> {
    return new Promise((resolve) => {
      this.#onIdle = () => void (this.#isBusy || resolve());
      this.#onIdle();
    });
  }

  #stopCalls(): void {
    for (const deadline of this.#calls) deadline.stop('closed');
  }
}

/** Milliseconds for deleting a cursor or aborting a transaction. If that fails, the server expires them itself. */
export const CLEANUP_TIMEOUT = 3_000;
