import { DriverError } from '../errors/driver-error';
import type { BatchReader } from './batch-reader';
import type { QueryPlan, QueryStats, QueryWarning } from './query-results';

/**
 * The result of a query, to be read once. While one batch is being handled the next is fetched, and no more.
 * Leaving a loop early deletes the cursor from the server.
 *
 * @example
 * const cursor = await db.query<User>('FOR u IN users RETURN u', {}, { readOnly: true, stream: true });
 * for await (const user of cursor) await mail(user);
 */
export class Cursor<Row = unknown> implements AsyncIterable<Row>, AsyncDisposable {
  readonly #reader: BatchReader;
  /** The batch that is being read row by row. */
  #rows: Row[] = [];
  #position = 0;
  #closedEarly = false;

  /** @internal */
  constructor(reader: BatchReader) {
    this.#reader = reader;
  }

  /** The number of rows, with the option `count`. */
  get count(): number | undefined {
    return this.#reader.count;
  }

  /** The number of rows before the last top-level LIMIT, with the option `fullCount`. */
  get fullCount(): number | undefined {
    return this.stats?.fullCount;
  }

  /** Absent for a cached result, and until the last batch of a streaming query. */
  get stats(): QueryStats | undefined {
    return this.#reader.extra?.stats;
  }

  /** A streaming query has them with its last batch. */
  get warnings(): QueryWarning[] {
    return this.#reader.extra?.warnings ?? [];
  }

  /** Seconds for each phase of the query, with the option `profile`. */
  get profile(): Record<string, number> | undefined {
    return this.#reader.extra?.profile;
  }

  /** With `profile: 2`. */
  get plan(): QueryPlan | undefined {
    return this.#reader.extra?.plan;
  }

  /** Whether the result came from the server's cache. */
  get cached(): boolean {
    return this.#reader.cached;
  }

  /** Every row that has not been read yet. */
  async all(): Promise<Row[]> {
    let rows: Row[] | undefined;
    for (;;) {
      const page = this.#takePage();
      if (page === 'end') return rows ?? [];
      if (page === 'pending') await this.#reader.fetch();
      else if (rows) for (const row of page) rows.push(row);
      else rows = page;
    }
  }

  /** The next row, or undefined if there is none. The rest is dropped. */
  async first(): Promise<Row | undefined> {
    for await (const row of this) return row;
    return undefined;
  }

  /** The rows, a batch at a time. No page is empty. */
  async *pages(): AsyncGenerator<Row[], void, undefined> {
    try {
      for (let page = this.#takePage(); page !== 'end'; page = this.#takePage()) {
        if (page === 'pending') await this.#reader.fetch();
        else yield page;
      }
    } finally {
      await this.close();
    }
  }

  /** Written by hand, since a generator costs several promises for each row. */
  [Symbol.asyncIterator](): AsyncIterableIterator<Row> {
    const iterator: AsyncIterableIterator<Row> = {
      next: async () => {
        while (this.#position === this.#rows.length || this.#reader.options.signal?.aborted) {
          const page = this.#takePage();
          if (page === 'end') return { done: true, value: undefined };
          if (page === 'pending') await this.#reader.fetch();
          else this.#rows = page;
        }
        return { done: false, value: this.#rows[this.#position++] as Row };
      },
      return: async () => {
        await this.close();
        return { done: true, value: undefined };
      },
      [Symbol.asyncIterator]: () => iterator,
    };
    return iterator;
  }

  /** Drops the unread rows, here and on the server. It never fails. */
  async close(): Promise<void> {
    const reader = this.#reader;
    this.#closedEarly ||= reader.hasMore || reader.batches.length > 0 || this.#position < this.#rows.length;
    this.#takeUnreadRows();
    if (reader.hasMore) await reader.close();
    reader.batches.length = 0;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Takes the rows that are at hand, and starts fetching those that follow. */
  #takePage(): Row[] | 'pending' | 'end' {
    const reader = this.#reader;
    const { signal } = reader.options;
    if (signal?.aborted) {
      throw new DriverError('aborted', 'The cursor was aborted by its signal.', { cause: signal.reason });
    }
    if (this.#closedEarly) {
      throw new DriverError('cursor_closed', 'The cursor was closed before its end. Run the query again.');
    }
    const page = this.#takeUnreadRows() ?? (reader.batches.shift() as Row[] | undefined);
    if (page) {
      if (reader.hasMore && reader.batches.length === 0) void reader.fetch();
      return page;
    }
    if (reader.failure) throw reader.failure;
    return reader.hasMore ? 'pending' : 'end';
  }

  #takeUnreadRows(): Row[] | undefined {
    if (this.#rows.length === 0) return undefined;
    const unread = this.#rows.slice(this.#position);
    this.#rows = [];
    this.#position = 0;
    return unread.length > 0 ? unread : undefined;
  }
}
