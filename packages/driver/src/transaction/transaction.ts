import type { CallOptions } from '../connection/api-request';
import { Executor } from '../executor';
import type { TransactionChannel, TransactionState } from './transaction-channel';

/**
 * A stream transaction. It stays on the endpoint that began it, and runs its calls one at a time in the order in
 * which they were made, so `Promise.all` works.
 *
 * @example
 * await using tx = await db.beginTransaction({ write: ['accounts'] });
 * await tx.collection('accounts').update('ada', { balance: 90 });
 * await tx.commit();
 */
export class Transaction extends Executor implements AsyncDisposable {
  readonly id: string;
  /** The endpoint that holds the transaction. */
  readonly endpoint: string;
  readonly #channel: TransactionChannel;

  /** @internal */
  constructor(channel: TransactionChannel) {
    super(channel);
    this.#channel = channel;
    this.id = channel.id;
    this.endpoint = channel.endpoint.url;
  }

  /** As far as this client knows. */
  get state(): TransactionState {
    return this.#channel.state;
  }

  /**
   * Commits once the earlier calls have finished, and asks again if the reply is lost.
   * With any error but `outcome_unknown`, nothing was applied.
   */
  commit(options?: CallOptions): Promise<void> {
    return this.#channel.commit(options);
  }

  /** Undoes the transaction, and drops its calls that have not started. It fails only after a successful commit. */
  abort(options?: CallOptions): Promise<void> {
    return this.#channel.abort(options);
  }

  /** Aborts the transaction, unless it has ended. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.#channel.release();
  }
}
