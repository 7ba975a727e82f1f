import type { Changeset } from 'arango-ecto/changeset';
import type { CallOptions } from 'arango-ecto/driver';
import type { ArangoEctoError } from 'arango-ecto/errors';
import type { FieldKey, Values } from 'arango-ecto/schema';
import type { ConflictOptions } from '../conflicts';

/** A row for `insertAll`: plain values, an instance or a changeset. */
export type InsertRow<T> = Values<T> | Changeset<T>;

/** How far an `insertAll` has come. */
export interface InsertProgress {
  /** The rows that are done with, whatever became of them. */
  processed: number;
  /** The rows that were written. */
  count: number;
  failed: number;
}

/** The options of `insertAll`. Without a `timeout` of its own, the repo's bounds each request instead of the whole. */
export interface InsertAllOptions<T> extends CallOptions, ConflictOptions<T> {
  /** False writes batch by batch, in constant memory, and reports the rows that fail. True by default. */
  atomic?: boolean;
  /** Gives the written documents as `rows`: whole, or these of their fields. */
  returning?: boolean | readonly FieldKey<T>[];
  /** Rows in a request. 1,000 by default. */
  batchSize?: number;
  /** Called after each batch. */
  onProgress?: (progress: InsertProgress) => unknown;
}

/** A row that `atomic: false` could not write. */
export interface FailedRow {
  /** In the input, from 0. */
  position: number;
  error: ArangoEctoError;
}

type Returned<T, Returning> = Returning extends true
  ? { rows: T[] }
  : Returning extends readonly (infer Name extends keyof T)[]
    ? { rows: Pick<T, Name>[] }
    : unknown;

/** What `insertAll` gives. `count` leaves out the rows that failed, and those that `onConflict: 'nothing'` skipped. */
export type InsertAllResult<T, Options = unknown> = { count: number } & (Options extends { returning: infer Returning }
  ? Returned<T, Returning>
  : unknown) &
  (Options extends { atomic: infer Atomic } ? (false extends Atomic ? { errors: FailedRow[] } : unknown) : unknown);
