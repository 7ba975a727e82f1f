export { connect, type Database, type PoolStatus, type ServerVersion } from './database';
export type { Executor, ExplainOptions, RawRequest, RawResponse } from './executor';
export {
  DriverError,
  isConflict,
  isNotFound,
  isUnauthorized,
  isUnavailable,
  type DriverErrorCode,
  type ErrorCategory,
} from './errors/driver-error';

export type {
  ConnectOptions,
  DiscoveryOptions,
  FailoverEvent,
  FailoverOptions,
  LeaderStore,
  PasswordAuth,
  TlsOptions,
  TokenAuth,
} from './config/options';
export type { CallOptions } from './connection/api-request';
export type { FailoverMessage, RetryMessage } from './failover/events';
export type { HttpMethod, JsonCodec, Transport, TransportRequest, TransportResponse } from './transport/transport';

export type { Cursor } from './cursor/cursor';
export type { BindVars, QueryOptions } from './cursor/query-options';
export type { Explanation, QueryPlan, QueryStats, QueryWarning } from './cursor/query-results';

export type { Transaction } from './transaction/transaction';
export type { ManagedTransactionOptions, TransactionOptions } from './transaction/transaction-options';

export type { ChangeOptions, Collection, FindOptions } from './documents/collection';
export type {
  BulkResult,
  DocumentData,
  DocumentKey,
  DocumentMeta,
  Draft,
  InsertOptions,
  Patch,
  ReadOptions,
  RemoveOptions,
  ReplaceOptions,
  Stored,
  UpdateOptions,
  WriteResult,
} from './documents/document-types';
export type { PersistOptions } from './documents/persist';

export type { CreateOptions, DropOptions } from './admin/admin-api';
export type { AnalyzerDefinition, AnalyzerInfo, Analyzers } from './admin/analyzers';
export type { CollectionInfo, CollectionProperties, Collections, CollectionSettings } from './admin/collections';
export type { Copier, CopyTarget } from './admin/copier';
export type { CopyOptions, CopyProgress } from './admin/copy-rows';
export type { CreateDatabaseOptions, DatabaseInfo, Databases, TenantOptions } from './admin/databases';
export type { EdgeDefinition, GraphDefinition, GraphInfo, Graphs } from './admin/graphs';
export type { IndexDefinition, Indexes, IndexInfo } from './admin/indexes';
export type { AccessLevel, GrantTarget, UserInfo, Users, UserSettings } from './admin/users';
export type { ViewInfo, ViewLink, ViewProperties, Views } from './admin/views';
