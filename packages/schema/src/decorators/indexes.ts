import type { Analyzer, AnalyzerFeature } from '../model/analyzers';
import { classDecorator, type SchemaDecorator } from './declarations';
import { refuseUncalledOnClass } from './parentheses';

interface CommonIndexOptions {
  /** By default made from the fields, as in `idx_email_unique`. */
  name?: string;
  /** Build it without holding up writers. */
  inBackground?: boolean;
}

interface PersistentIndexOptions extends CommonIndexOptions {
  type?: 'persistent';
  unique?: boolean;
  /** Leave out documents that lack a value. Without it, a unique index allows only one of them. */
  sparse?: boolean;
  deduplicate?: boolean;
  estimates?: boolean;
  cacheEnabled?: boolean;
  storedValues?: string[];
}

interface TtlIndexOptions extends CommonIndexOptions {
  type: 'ttl';
  /** Seconds from the field's time until the document is removed. */
  expireAfter: number;
}

interface GeoIndexOptions extends CommonIndexOptions {
  type: 'geo';
  /** For one array field: true if it holds longitude first. GeoJSON fields need no option. */
  geoJson?: boolean;
}

interface MdiIndexOptions extends CommonIndexOptions {
  type: 'mdi';
  unique?: boolean;
  sparse?: boolean;
  /** Fields that queries compare for equality, ahead of the ranges. */
  prefixFields?: string[];
  storedValues?: string[];
}

export interface InvertedFieldOptions {
  analyzer?: string | Analyzer;
  features?: AnalyzerFeature[];
  includeAllFields?: boolean;
  trackListPositions?: boolean;
  /** Index each element of an array, as an `arangosearch` view does. On by default for array fields. */
  searchField?: boolean;
  cache?: boolean;
}

export interface InvertedIndexOptions extends CommonIndexOptions, InvertedFieldOptions, SearchStorageOptions {
  type: 'inverted';
  /** Options for single fields. */
  fields?: Record<string, InvertedFieldOptions>;
}

/** What views and inverted indexes share. */
export interface SearchStorageOptions {
  /** The order in which entries are kept, which spares queries the same sort. */
  primarySort?: { field: string; direction?: 'asc' | 'desc' }[];
  primarySortCompression?: 'lz4' | 'none';
  /** Fields whose values are kept in the index. */
  storedValues?: { fields: string[]; compression?: 'lz4' | 'none'; cache?: boolean }[];
  primaryKeyCache?: boolean;
  optimizeTopK?: string[];
  commitIntervalMsec?: number;
  consolidationIntervalMsec?: number;
  consolidationPolicy?: Record<string, unknown>;
  cleanupIntervalStep?: number;
  writebufferIdle?: number;
  writebufferActive?: number;
  writebufferSizeMax?: number;
}

export interface VectorIndexOptions extends CommonIndexOptions {
  type: 'vector';
  metric: 'cosine' | 'l2' | 'innerProduct';
  /** The number of clusters. The collection needs at least as many documents. */
  nLists: number;
  defaultNProbe?: number;
  trainingIterations?: number;
  factory?: string;
  sparse?: boolean;
  parallelism?: number;
}

export type IndexOptions =
  | PersistentIndexOptions
  | TtlIndexOptions
  | GeoIndexOptions
  | MdiIndexOptions
  | InvertedIndexOptions
  | VectorIndexOptions;

export interface IndexDeclaration {
  fields: string[];
  options: IndexOptions;
}

/**
 * Declares an index. A field is a name, a path into an embed or map (`address.city`), or the elements of an array
 * (`tags[*]`).
 *
 * @example
 * @Schema('users')
 * @Index(['email'], { unique: true })
 * @Index(['location'], { type: 'geo' })
 * class User extends Doc {}
 */
export function Index(fields: string[], options: IndexOptions = {}): SchemaDecorator {
  refuseUncalledOnClass(fields);
  // Decorators run from the bottom up.
  return classDecorator((declarations) => declarations.indexes.unshift({ fields, options }));
}
