import { watchAbort } from '../connection/abort-watch';
import type { Reply } from '../connection/api-request';
import type { DatabaseChannel } from '../connection/channel';
import { CLEANUP_TIMEOUT, type Resource } from '../connection/lifecycle';
import { segment } from '../connection/paths';
import { DriverError, wrapError } from '../errors/driver-error';
import type { Endpoint } from '../failover/endpoint';
import { ignoringFailure } from '../failover/events';
import type { QueryOptions } from './query-options';
import type { QueryPlan, QueryStats, QueryWarning } from './query-results';

export interface CursorBody {
  result: unknown[];
  hasMore: boolean;
  id?: string;
  nextBatchId?: string | number;
  count?: number;
  cached?: boolean;
  extra?: { stats?: QueryStats; warnings?: QueryWarning[]; profile?: Record<string, number>; plan?: QueryPlan };
}

/** The transaction that a cursor belongs to. */
export interface CursorOwner {
  /** Runs a request of the cursor when the transaction has no other in flight. */
  inTurn(task: () => Promise<void>): Promise<void>;
  cursorFailed(error: DriverError): void;
}

/** The server's side of a cursor: fetches its batches from the endpoint that holds it, and deletes it. */
export class BatchReader implements Resource {
  /** Fetched, and not yet taken. None is empty. */
  readonly batches: unknown[][] = [];
  readonly options: QueryOptions;
  readonly count: number | undefined;
  readonly cached: boolean;
  extra: CursorBody['extra'];
  hasMore = false;
  /** Why no more batches will come, although the server had more. */
  failure: DriverError | undefined;
  readonly #channel: DatabaseChannel;
  readonly #endpoint: Endpoint;
  readonly #owner: CursorOwner | undefined;
  /** Set as long as the server may hold the cursor. */
  #path: string | undefined;
  #nextBatchId: CursorBody['nextBatchId'];
  #fetching: Promise<void> | undefined;
  /** Ends a fetch that is no longer wanted. */
  #stop: AbortController | undefined;
  #untrack: (() => void) | undefined;
  #unwatch: (() => void) | undefined;

  constructor(channel: DatabaseChannel, first: Reply<CursorBody>, options: QueryOptions, owner?: CursorOwner) {
    this.#channel = channel;
    this.#endpoint = first.endpoint;
    this.#owner = owner;
    this.options = options;
    this.count = first.body.count;
    this.cached = first.body.cached === true;
    this.#accept(first.body);
    if (first.body.id === undefined) return;

    this.#path = `/_api/cursor/${segment(String(first.body.id), 'The id of a cursor')}`;
    if (!this.hasMore) {
      if (!owner) void this.#finish();
      return;
    }
    this.#untrack = channel.connection.lifecycle.track(this);
    this.#stop = new AbortController();
    if (!options.signal) return;
    this.#unwatch = watchAbort(options.signal, () => {
      this.#stop?.abort(options.signal?.reason);
      void this.close();
    });
  }

  /** Fetches the next batch, unless that is under way. It never rejects, but sets `failure`. */
  fetch(): Promise<void> {
    return (this.#fetching ??= this.#inTurn(() => this.#fetchNow()).then(() => (this.#fetching = undefined)));
  }

  /** Fetches all that is left into memory. Only for the owner, during a turn of its own. */
  async drain(): Promise<void> {
    while (this.hasMore) await this.#fetchNow();
  }

  /** Ends the cursor at its reader's wish. */
  close(): Promise<void> {
    return this.#inTurn(async () => {
      // Half of a query's writes must not stay in a transaction.
      const mustFinish = this.#owner && this.options.stream && !this.options.readOnly;
      while (mustFinish && this.hasMore) {
        await this.#fetchNow();
        this.batches.length = 0;
      }
      await this.release();
    });
  }

  /** Deletes the cursor from the server. A reader that comes back for more is told so. */
  async release(): Promise<void> {
    if (this.hasMore) {
      const reason = 'its connection was closed, or its transaction aborted, before the last row was read';
      this.#stop?.abort();
      this.failure = new DriverError('cursor_lost', `The cursor cannot go on: ${reason}.`);
    }
    await this.#delete();
  }

  #inTurn(task: () => Promise<void>): Promise<void> {
    return this.#owner ? this.#owner.inTurn(task) : task();
  }

  async #fetchNow(): Promise<void> {
    if (!this.hasMore) return;
    const numbered = this.options.allowRetry !== false && this.#nextBatchId !== undefined;
    try {
      const { body } = await this.#channel.send<CursorBody>({
        kind: numbered ? 'replay' : 'advance',
        method: 'POST',
        path: numbered ? `${this.#path}/${encodeURIComponent(this.#nextBatchId!)}` : this.#path!,
        endpoint: this.#endpoint,
        options: { signal: this.#stop?.signal, timeout: this.options.timeout },
      });
      if (!this.hasMore) return;
      this.#accept(body);
    } catch (error) {
      if (!this.hasMore) return;
      this.failure = this.#explain(error as DriverError);
      this.hasMore = false;
      this.#owner?.cursorFailed(this.failure);
    }
    if (this.hasMore) return;
    // Outside a transaction nothing depends on the deletion, so the reader does not wait for it.
    const finished = this.failure ? this.#delete() : this.#finish();
    if (this.#owner) await finished;
  }

  #accept({ result, hasMore, id, nextBatchId, extra }: CursorBody): void {
    if (!Array.isArray(result) || (hasMore && (id ?? this.#path) === undefined)) {
      const { url: endpoint } = this.#endpoint;
      throw new DriverError('invalid_response', `The reply of ${endpoint} is not a batch of a cursor.`, { endpoint });
    }
    if (result.length > 0) this.batches.push(result);
    this.hasMore = hasMore === true;
    this.#nextBatchId = nextBatchId;
    this.extra = extra ?? this.extra;
  }

  /** A query that fails late keeps its own error. */
  #explain(error: DriverError): DriverError {
    if (error.category !== 'unavailable' && error.code !== 'closed') return error;
    const advice =
      error.code === 'cursor_lost'
        ? 'It has expired, or its server was restarted. Raise `ttl` if the reader is slow, and run the query again.'
        : 'Run the query again, from after the last row that you handled.';
    const doubt = this.options.stream && !this.options.readOnly ? ' If it writes, it may have committed.' : '';
    return wrapError('cursor_lost', `The cursor cannot go on. ${advice}${doubt} ${error.message}`, error);
  }

  /** After its last batch, the server keeps only a cursor that allows retries. */
  #finish(): Promise<void> {
    if (this.options.allowRetry === false) this.#path = undefined;
    return this.#delete();
  }

  async #delete(): Promise<void> {
    const path = this.#path;
    this.#path = undefined;
    this.hasMore = false;
    this.#untrack?.();
    this.#unwatch?.();
    if (path === undefined) return;
    const options = { timeout: CLEANUP_TIMEOUT };
    const endpoint = this.#endpoint;
    await ignoringFailure(() => this.#channel.send({ kind: 'replay', method: 'DELETE', path, endpoint, options }));
  }
}
