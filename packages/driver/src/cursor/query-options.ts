import type { CallOptions } from '../connection/api-request';

/** Options of a query. Those from `count` on are the server's own, so their times are in seconds. */
export interface QueryOptions extends CallOptions {
  /** Promises that the query writes nothing, so that it may be repeated after a lost reply. */
  readOnly?: boolean;
  /**
   * How often to run the query again after a write-write conflict, outside a transaction. 0 by default.
   * It turns intermediate commits off, since a query that committed in pieces cannot be repeated.
   */
  retries?: number;
  /** Promises that the query writes at most one document, so that its failure does not spoil a transaction. */
  singleWrite?: boolean;
  /** Lets a follower answer, with data that may be stale. */
  allowDirtyRead?: boolean;

  /** Fills `cursor.count`. Not for streaming queries. */
  count?: boolean;
  /** Rows in a batch. 1,000 by default. */
  batchSize?: number;
  /** Seconds for which the server keeps the cursor between two fetches. */
  ttl?: number;
  /** Bytes that the query may use on the server. */
  memoryLimit?: number;
  /** Computes rows as they are fetched. Statistics and warnings then come with the last batch. */
  stream?: boolean;
  /** Lets a lost batch be fetched again. True by default. */
  allowRetry?: boolean;
  /** Fills `cursor.fullCount` with the number of rows before the last top-level LIMIT. Not for streaming queries. */
  fullCount?: boolean;
  /** Seconds after which the server kills the query. The call's time-out by default; none for a streaming query. */
  maxRuntime?: number;
  /** True or 1 fills `cursor.profile`; 2 also fills `cursor.plan` and `cursor.stats.nodes`. */
  profile?: boolean | 0 | 1 | 2;
  /** Uses the cache of query results. */
  cache?: boolean;
  usePlanCache?: boolean;
  fillBlockCache?: boolean;
  failOnWarning?: boolean;
  maxWarningCount?: number;
  /** Sent as `maxNumberOfPlans`, which is the name that servers read. */
  maxPlans?: number;
  maxNodesPerCallstack?: number;
  maxDNFConditionMembers?: number;
  /** Rules to switch on or off, such as `['-all', '+use-indexes']`. */
  optimizer?: { rules: readonly string[] };
  satelliteSyncWait?: number;
  maxTransactionSize?: number;
  intermediateCommitSize?: number;
  intermediateCommitCount?: number;
  spillOverThresholdMemoryUsage?: number;
  spillOverThresholdNumRows?: number;
  skipInaccessibleCollections?: boolean;
}

/** The values of `@name` and, under the key `@name`, of `@@name`. */
export type BindVars = Readonly<Record<string, unknown>>;
