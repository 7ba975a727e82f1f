import type { CallOptions } from '../connection/api-request';
import { segment } from '../connection/paths';
import type { Cursor } from '../cursor/cursor';
import { itemsOf, toBulkResult, writeRequest } from '../documents/document-requests';
import type { InsertOptions } from '../documents/document-types';
import { wrapError, type DriverError } from '../errors/driver-error';
import type { Executor } from '../executor';

/** How far the copy into one collection has come. */
export interface CopyProgress {
  collection: string;
  copied: number;
  /** Documents that were refused, and handed to `onError`. */
  failed: number;
  /** The size of the source when the copy began. Unknown for a query or an example. */
  total: number | undefined;
}

/** The options of every copy. Its `timeout` applies to each batch. */
export interface CopyOptions extends CallOptions, Pick<InsertOptions, 'overwriteMode'> {
  /** 1,000 by default. */
  batchSize?: number;
  /** Called after each batch, and once for an empty source. */
  onProgress?: (progress: CopyProgress) => void | Promise<void>;
  /** Takes each refused document's error, and lets the copy go on. Without it the first one ends the copy. */
  onError?: (error: DriverError, collection: string) => void | Promise<void>;
}

export interface RowSource {
  cursor: Cursor;
  total?: number;
  /** The rows are JSON texts, which keeps the integers that JavaScript would round. */
  isText: boolean;
}

/** Writes each batch while the next is being read. */
export async function copyRows(
  { cursor, total, isText }: RowSource,
  target: Executor,
  collection: string,
  { signal, timeout, overwriteMode, onProgress, onError }: CopyOptions,
): Promise<CopyProgress> {
  const progress: CopyProgress = { collection, copied: 0, failed: 0, total };
  for await (const rows of cursor.pages()) {
    const documents = `/_api/document/${segment(collection, 'The name of a collection')}`;
    const { path } = writeRequest('POST', documents, rows, { overwriteMode });
    const body = isText ? `[${rows.join(',')}]` : rows;
    const reply = await target.request({ method: 'POST', path, body, signal, timeout });
    const { errors } = toBulkResult(itemsOf(reply.body, rows.length, 'outcome_unknown'), collection);
    progress.copied += rows.length - errors.length;
    progress.failed += errors.length;
    for (const { error } of errors) {
      if (!onError) throw stoppedBy(error, progress);
      await onError(error, collection);
    }
    await onProgress?.({ ...progress });
  }
  if (progress.copied + progress.failed === 0) await onProgress?.({ ...progress });
  return progress;
}

function stoppedBy(error: DriverError, { collection, copied }: CopyProgress): DriverError {
  const advice = 'Set `overwriteMode` for keys that are taken, or `onError` to go on past refused documents.';
  const message = `The copy into ${collection} stopped after ${copied} documents, which stay written. ${advice}`;
  return wrapError(error.code, `${message} ${error.message}`, error);
}
