import type { Catalog, Class } from 'arango-ecto/schema';
import type { Check } from '../checks/check';
import type { Place } from '../plan/plan';
import type { QueryNode } from '../tree/nodes';
import type { Query } from '../types/query';

/** The repo's call that runs a query. `get` stands for `get`, `getBy`, `reload` and the loader. */
export type QueryOperation =
  | ('all' | 'one' | 'get' | 'stream' | 'page' | 'count' | 'exists' | 'aggregate' | 'preload')
  | ('updateAll' | 'deleteAll');

/** What `prepareQuery` is told of the place where a class is read. */
export interface PrepareContext {
  /** Null for a collection that no known class has. */
  readonly schema: Class | null;
  readonly collection: string;
  readonly place: Place;
  readonly operation: QueryOperation;
  /** The option `meta` of the call. */
  readonly meta: Readonly<Record<string, unknown>>;
  /** The whole query that the call was given. */
  readonly tree: QueryNode;
  /** True if the class stores a field of this name. */
  hasField(name: string): boolean;
}

type AnyRow = Record<string, unknown>;

/**
 * Narrows what a repo can see. It is called for each class that a query reads, wherever it does, with a query over
 * that class, and returns it with conditions added, or nothing to leave the class as it is.
 *
 * @example
 * const prepareQuery: PrepareQuery = (query, { hasField, meta }) =>
 *   hasField('deletedAt') && !meta.withDeleted ? query.where((row) => isNull(row.deletedAt!)) : query;
 */
export type PrepareQuery = (query: Query<[AnyRow], AnyRow>, context: PrepareContext) => { toAql(): object } | undefined;

/** What a repo adds to a query when it compiles it. */
export interface Settings {
  readonly operation: QueryOperation;
  catalog(): Catalog;
  readonly prepareQuery?: PrepareQuery | undefined;
  readonly checks?: readonly Check[] | undefined;
  readonly meta?: Readonly<Record<string, unknown>> | undefined;
}
