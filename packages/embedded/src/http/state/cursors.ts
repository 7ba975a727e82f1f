import { ArangoError, ErrorNum } from '../../errors';
import type { Database } from '../../storage';
import type { ValueObject } from '../../values';
import type { Request } from '../route';
import type { RunningQuery } from './running-query';
import { IdleTimer } from './timer';

export interface CursorOptions {
  readonly batchSize: number;
  readonly ttlSeconds: number;
  readonly count: boolean;
  /** Whether the query runs only as far as batches are fetched. */
  readonly stream: boolean;
  /** Whether the latest batch can be fetched again, which keeps the cursor until it is deleted. */
  readonly allowRetry: boolean;
}

type Batch = ValueObject & { hasMore: boolean };

interface Cursor {
  readonly query: RunningQuery;
  readonly allowRetry: boolean;
  readonly produce: () => Batch | Promise<Batch>;
  readonly idle: IdleTimer;
  busy: boolean;
  batchId: number;
  latest?: Batch;
}

function streamed(query: RunningQuery, { batchSize }: CursorOptions): Cursor['produce'] {
  return async () => {
    const result = await query.fetch(batchSize);
    return { result, hasMore: query.hasMore, ...(!query.hasMore && { extra: query.extra() }) };
  };
}

async function buffered(query: RunningQuery, { batchSize, count }: CursorOptions): Promise<Cursor['produce']> {
  const rows = await query.fetch(Infinity);
  const totals = { ...(count && { count: rows.length }), extra: query.extra() };
  let sent = 0;
  return () => {
    const result = rows.slice(sent, sent + batchSize);
    sent += result.length;
    return { result, hasMore: sent < rows.length, ...totals };
  };
}

/** The results that clients are still fetching. A cursor has its query's id. */
export class Cursors {
  readonly #open = new Map<string, Cursor>();

  /** Returns the first batch, and keeps a cursor if there is more. */
  async open(query: RunningQuery, options: CursorOptions): Promise<ValueObject> {
    const produce = options.stream ? streamed(query, options) : await buffered(query, options);
    const idle = new IdleTimer(options.ttlSeconds, () => this.#close(cursor));
    const cursor = { query, produce, idle, allowRetry: options.allowRetry, busy: false, batchId: 0 };
    this.#open.set(query.id, cursor);
    return this.#advance(cursor);
  }

  /** The next batch, or with a `batchId` that one, which must be the next or the latest. */
  async fetch(request: Request, id: string, batchId?: number): Promise<ValueObject> {
    const cursor = this.#find(request, id);
    if (cursor.latest && batchId === cursor.batchId) {
      cursor.idle.start();
      return cursor.latest;
    }
    if (batchId !== undefined && (batchId !== cursor.batchId + 1 || cursor.latest?.hasMore === false)) {
      throw new ArangoError(ErrorNum.HTTP_NOT_FOUND, `batch with id ${batchId} not found`);
    }
    if (cursor.latest?.hasMore === false) throw new ArangoError(ErrorNum.CURSOR_NOT_FOUND, 'cursor is exhausted');
    return this.#advance(cursor);
  }

  remove(request: Request, id: string): void {
    this.#close(this.#find(request, id, true));
  }

  closeAll(database: Database): void {
    for (const cursor of this.#open.values()) if (cursor.query.database === database) this.#close(cursor);
  }

  #find({ database, rights }: Request, id: string, evenIfBusy = false): Cursor {
    const cursor = this.#open.get(id);
    if (cursor?.query.database !== database || cursor.query.userName !== rights.userName) {
      throw new ArangoError(ErrorNum.CURSOR_NOT_FOUND, 'cursor not found');
    }
    if (cursor.busy && !evenIfBusy) throw new ArangoError(ErrorNum.CURSOR_BUSY, 'cursor is busy');
    return cursor;
  }

  async #advance(cursor: Cursor): Promise<ValueObject> {
    cursor.busy = true;
    cursor.idle.stop();
    let keep = false;
    try {
      const rows = await cursor.produce();
      cursor.batchId++;
      const continuation = rows.hasMore && { id: cursor.query.id, nextBatchId: String(cursor.batchId + 1) };
      const batch = { ...rows, ...continuation, cached: false };
      if (cursor.allowRetry) cursor.latest = batch;
      keep = rows.hasMore || (cursor.allowRetry && cursor.batchId > 1);
      return batch;
    } finally {
      cursor.busy = false;
      if (keep) cursor.idle.start();
      else this.#close(cursor);
    }
  }

  #close(cursor: Cursor): void {
    cursor.idle.stop();
    cursor.query.kill();
    this.#open.delete(cursor.query.id);
  }
}
