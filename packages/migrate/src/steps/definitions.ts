// The arguments of a migration's steps. All names are stored names.
import type { BindVars, DocumentData, IndexDefinition, Stored, ViewInfo, ViewProperties } from 'arango-ecto/driver';

/** An index in the server's terms. It is `persistent` by default, and named as `@Index` would name it. */
export interface MigrationIndex extends Partial<IndexDefinition> {
  fields: IndexDefinition['fields'];
}

export type NamedIndex = IndexDefinition & { name: string };

/** A view in the server's terms, `arangosearch` by default. */
export type MigrationView = ViewProperties & { type?: ViewInfo['type'] };

/** One attribute, whatever characters its name holds; or the path to a nested one, as in `['address', 'city']`. */
export type FieldPath = string | readonly string[];

export interface BatchOptions {
  /** Documents in one write. 1,000 by default. */
  batchSize?: number;
}

export interface RenameFieldOptions extends BatchOptions {
  /**
   * For a document that has different values under both names. `fail`, the default, stops before anything is moved;
   * `keep` keeps the value under the new name; `overwrite` replaces it.
   */
  onConflict?: 'fail' | 'keep' | 'overwrite';
}

/** What a back-fill stores: a constant, an AQL expression over `doc`, or the result of a function. */
export type Backfill = BatchOptions &
  (
    { value: unknown } | { aql: string; bindVars?: BindVars } | { compute: (document: Stored<DocumentData>) => unknown }
  );

export interface AqlOptions {
  /** False runs a query that is too large for a transaction. After a crash it may then run twice. */
  transaction?: boolean;
}
