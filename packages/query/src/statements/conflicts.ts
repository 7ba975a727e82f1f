import type { SchemaInfo } from 'arango-ecto/schema';
import type { Statement } from '../statement';

/** What to do with the stored document that a new one collided with. */
export type ConflictAction = 'read' | 'update' | 'replace';

/** A new document that the server refused. */
export interface ConflictRow {
  /** Its values at the paths of the unique index. */
  indexed: unknown[];
  /** The attributes to write. */
  values?: Record<string, unknown>;
  /** The stored attributes that a replacement leaves as they are. */
  keep?: string[];
}

const WRITES: Record<ConflictAction, string> = {
  read: '',
  update: 'UPDATE found WITH row.values IN @@collection OPTIONS { mergeObjects: false } ',
  replace: 'REPLACE found WITH MERGE(row.values, KEEP(found, row.keep)) IN @@collection ',
};

/**
 * Finds the stored document of each row through a unique index, and reads or writes it. The result has
 * `[position, document]` for each row that still has one; the document is null unless `returning`.
 */
export function resolveConflicts(
  schema: SchemaInfo,
  index: { paths: readonly (readonly string[])[]; sparse: boolean },
  rows: readonly ConflictRow[],
  { action, returning }: { action: ConflictAction; returning: boolean },
): Statement {
  // The optimizer takes a sparse index only if the filter itself rules null out.
  const conditions = index.paths.map(
    (_, at) => `found.@path${at} == row.indexed[${at}]${index.sparse ? ` AND found.@path${at} != null` : ''}`,
  );
  const result = !returning ? 'null' : action === 'read' ? 'found' : 'NEW';
  return {
    query:
      `FOR row IN @rows FOR found IN @@collection FILTER ${conditions.join(' AND ')} ` +
      `${WRITES[action]}RETURN [row.position, ${result}]`,
    bindVars: {
      '@collection': schema.collection,
      rows: rows.map((row, position) => ({ ...row, position })),
      ...Object.fromEntries(index.paths.map((path, at) => [`path${at}`, path])),
    },
    readOnly: action === 'read',
    classes: [schema.class],
    // Whole documents are bound, and any of them may hold a field with `redact`, in an embed too.
    secrets: ['rows'],
  };
}
