import { describeRequest, type ApiRequest, type CallOptions, type Reply } from '../connection/api-request';
import type { Channel, DatabaseChannel } from '../connection/channel';
import type { Connection } from '../connection/connection';
import { CLEANUP_TIMEOUT, type Resource } from '../connection/lifecycle';
import { segment } from '../connection/paths';
import { BatchReader, type CursorBody, type CursorOwner } from '../cursor/batch-reader';
import type { QueryOptions } from '../cursor/query-options';
import { DriverError, wrapError } from '../errors/driver-error';
import { ErrorNum } from '../errors/error-numbers';
import type { Endpoint } from '../failover/endpoint';
import { ignoringFailure } from '../failover/events';
import { Turns } from './turns';

/** `unknown` follows a commit that failed with `outcome_unknown`. */
export type TransactionState = 'running' | 'committed' | 'aborted' | 'unknown';

/** Errors with which a query is refused before it has written anything. */
const REFUSED_UNRUN: unknown[] = [
  ErrorNum.queryParse,
  ErrorNum.bindParameterMissing,
  ErrorNum.bindParameterUnused,
  ErrorNum.undeclaredCollection,
];

/** Carries the requests of one stream transaction to the endpoint that holds it, one at a time. */
export class TransactionChannel implements Channel, CursorOwner, Resource {
  readonly id: string;
  readonly endpoint: Endpoint;
  readonly connection: Connection;
  readonly databaseName: string;
  state: TransactionState = 'running';
  readonly #database: DatabaseChannel;
  readonly #defaults: CallOptions;
  readonly #turns = new Turns();
  readonly #onEnd: (() => void)[];
  /** An unfinished cursor blocks every other request, so it is read into memory before the next one. */
  #cursor: BatchReader | undefined;
  /** The failure after which the transaction can only be aborted. */
  #spoiledBy: DriverError | undefined;
  #commit: Promise<void> | undefined;
  #abort: Promise<void> | undefined;

  constructor(database: DatabaseChannel, id: string, endpoint: Endpoint, defaults: CallOptions, onEnd: () => void) {
    this.id = id;
    this.endpoint = endpoint;
    this.connection = database.connection;
    this.databaseName = database.databaseName;
    this.#database = database;
    this.#defaults = defaults;
    this.#onEnd = [onEnd, this.connection.lifecycle.track(this)];
  }

  send<Body>(request: ApiRequest): Promise<Reply<Body>> {
    return this.#run(request, false, (reply) => reply as Reply<Body>);
  }

  openCursor(request: ApiRequest, options: QueryOptions): Promise<BatchReader> {
    const mayHalfApply = request.kind === 'write' && !options.singleWrite;
    return this.#run(request, mayHalfApply, (reply) => {
      const cursorOptions = { ...options, ...this.#callOptions(options) };
      return (this.#cursor = new BatchReader(this.#database, reply as Reply<CursorBody>, cursorOptions, this));
    });
  }

  inTurn(task: () => Promise<void>): Promise<void> {
    return this.#turns.run(task);
  }

  cursorFailed(error: DriverError): void {
    this.#spoiledBy ??= error;
  }

  commit(options?: CallOptions): Promise<void> {
    if (this.#abort && !this.#commit) return Promise.reject(this.#finishedError('The commit'));
    return (this.#commit ??= this.#turns.run(() => this.#commitNow(this.#callOptions(options))));
  }

  /** After a commit that failed there is nothing left to do, and after one that succeeded it is too late. */
  async abort(options?: CallOptions): Promise<void> {
    if (!this.#commit) return (this.#abort ??= this.#turns.run(() => this.#abortNow(options)));
    await this.#commit.catch(() => undefined);
    if (this.state === 'committed') throw this.#finishedError('The abort');
  }

  async release(): Promise<void> {
    await ignoringFailure(() => this.abort());
  }

  #run<T>(request: ApiRequest, mayHalfApply: boolean, accept: (reply: Reply) => T): Promise<T> {
    const prepared = this.#database.prepare(request);
    const action = describeRequest(prepared);
    if (this.#commit || this.#abort) throw this.#finishedError(action);
    const { signal, timeout } = this.#callOptions(request.options);
    const headers = { 'x-arango-trx-id': this.id, ...request.headers };

    const sendNow = async (timeLeft: number): Promise<T> => {
      if (this.#abort) throw this.#finishedError(action);
      if (this.#spoiledBy) throw this.#spoiledError(`${action} was not sent, as the transaction can only be aborted.`);
      const options = { signal, timeout: timeLeft };
      // A conflict cannot be outwaited here: the snapshot stays the same.
      const pinned = { ...request, headers, options, endpoint: this.endpoint, conflictRetries: 0 };
      try {
        return accept(await this.connection.send({ ...prepared, request: pinned }));
      } catch (error) {
        throw this.#noteFailure(error as DriverError, mayHalfApply);
      }
    };
    return this.#turns.runWithin({ signal, timeout }, action, () => this.#cursor?.drain(), sendNow);
  }

  #callOptions(own: CallOptions | undefined): CallOptions {
    const shared = this.#defaults.signal;
    return {
      signal:
        own?.signal && shared && own.signal !== shared
          ? AbortSignal.any([own.signal, shared])
          : (own?.signal ?? shared),
      timeout: own?.timeout ?? this.#defaults.timeout ?? this.connection.settings.timeout,
    };
  }

  /** The server keeps a transaction going after a failed request, even one that it applied in part. */
  #noteFailure(original: DriverError, mayHalfApply: boolean): DriverError {
    const error = this.#asLost(original);
    const inDoubt =
      error.category === 'unavailable' || ['outcome_unknown', 'aborted', 'transaction_aborted'].includes(error.code);
    const halfApplied = mayHalfApply && error.status !== undefined && !REFUSED_UNRUN.includes(error.errorNum);
    if (inDoubt || halfApplied) this.#spoiledBy ??= error;
    return error;
  }

  #asLost(error: DriverError): DriverError {
    if (!['connection_failed', 'connection_lost', 'no_leader', 'transaction_lost'].includes(error.code)) return error;
    const reason = `It has expired, or ${this.endpoint.url}, which holds it, is gone`;
    const message = `The transaction is lost, and none of it is applied. ${reason}: run it again. ${error.message}`;
    return wrapError('transaction_lost', message, error);
  }

  async #commitNow(options: CallOptions): Promise<void> {
    try {
      await this.#cursor?.drain();
      if (this.#spoiledBy) throw this.#spoiledError('The transaction was aborted instead of committed.');
      await this.#database.send({ kind: 'commit', method: 'PUT', path: this.#path, endpoint: this.endpoint, options });
      this.#end('committed');
    } catch (caught) {
      const error = caught as DriverError;
      // Frees the locks if the commit never arrived. If it did, the server refuses this.
      await this.#abortNow();
      if (error.code === 'outcome_unknown') this.state = 'unknown';
      if (error.errorNum !== ErrorNum.transactionDisallowed || error.code === 'outcome_unknown') {
        throw this.#asLost(error);
      }
      throw wrapError('transaction_aborted', `The server had aborted the transaction. ${error.message}`, error);
    }
  }

  /** Cannot fail: a transaction that is never committed expires on the server, with the same result. */
  async #abortNow(given?: CallOptions): Promise<void> {
    const options = { signal: given?.signal, timeout: given?.timeout ?? CLEANUP_TIMEOUT };
    await this.#cursor?.release();
    await ignoringFailure(() =>
      this.#database.send({ kind: 'replay', method: 'DELETE', path: this.#path, endpoint: this.endpoint, options }),
    );
    this.#end('aborted');
  }

  #end(state: TransactionState): void {
    this.state = state;
    this.#cursor = undefined;
    for (const notify of this.#onEnd) notify();
  }

  get #path(): string {
    return `/_api/transaction/${segment(this.id, 'The id of a transaction')}`;
  }

  #spoiledError(outcome: string): DriverError {
    const cause = this.#spoiledBy!;
    const message = `${outcome} An earlier call in it failed, and may have been applied in part: ${cause.message}`;
    return new DriverError('transaction_aborted', message, { cause, endpoint: this.endpoint.url });
  }

  #finishedError(action: string): DriverError {
    const message = `${action} came after the transaction's ${this.#commit ? 'commit' : 'abort'}.`;
    return new DriverError('transaction_finished', `${message} Await every call inside the transaction.`);
  }
}
