import { compileRead, fillPlaceholders, sourceTree } from 'arango-ecto/query';
import type { Session } from '../session/session';
import { limitsOf, type ReadOptions, settingsFor } from './options';

export interface StreamOptions extends ReadOptions {
  /** Rows for each request. 1000 by default. */
  batchSize?: number;
  /** Seconds for which the server keeps the cursor between two requests. Raise it for a slow loop. */
  ttl?: number;
}

/** Reads row by row. Written by hand, since a generator costs several promises for each row. */
export function streamRows<R>(
  session: Session,
  source: unknown,
  options: StreamOptions | undefined,
): AsyncIterableIterator<R> {
  const settings = settingsFor(session, 'stream', 'stream', options, ['batchSize', 'ttl']);
  const compiled = fillPlaceholders(compileRead(sourceTree(source, 'repo.stream'), settings), undefined);
  const pages = session.pages(compiled, { ...limitsOf(options), batchSize: options?.batchSize, ttl: options?.ttl });
  let page: unknown[] = [];
  let position = 0;
  let fetching: Promise<boolean> | undefined;

  async function fetchPage(): Promise<boolean> {
    try {
      const next = await pages.next();
      [page, position] = [next.value ?? [], 0];
      return !next.done;
    } finally {
      fetching = undefined;
    }
  }

  async function close(): Promise<IteratorReturnResult<undefined>> {
    [page, position] = [[], 0];
    await pages.return();
    return { done: true, value: undefined };
  }

  const iterator: AsyncIterableIterator<R> = {
    async next() {
      while (position === page.length) if (!(await (fetching ??= fetchPage()))) return close();
      try {
        options?.signal?.throwIfAborted();
        return { done: false, value: compiled.load(page[position++]) as R };
      } catch (error) {
        // After an abort the driver has the coded error to give.
        if (options?.signal?.aborted) await pages.next();
        await close();
        throw error;
      }
    },
    return: close,
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}
