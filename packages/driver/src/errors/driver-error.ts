import { ArangoEctoError, brandError } from 'arango-ecto/errors';

/** A family of failures that callers treat alike. */
export type ErrorCategory = 'not_found' | 'conflict' | 'unauthorized' | 'unavailable' | 'invalid' | 'other';

const CATEGORIES = {
  document_not_found: 'not_found',
  collection_not_found: 'not_found',
  database_not_found: 'not_found',
  not_found: 'not_found',

  write_conflict: 'conflict',
  stale_revision: 'conflict',
  unique_violation: 'conflict',
  already_exists: 'conflict',
  conflict: 'conflict',

  unauthorized: 'unauthorized',
  forbidden: 'unauthorized',
  read_only: 'unauthorized',

  connection_failed: 'unavailable',
  connection_lost: 'unavailable',
  invalid_response: 'unavailable',
  no_leader: 'unavailable',
  unavailable: 'unavailable',
  overloaded: 'unavailable',
  timeout: 'unavailable',
  cursor_lost: 'unavailable',
  transaction_lost: 'unavailable',

  invalid_options: 'invalid',
  invalid_argument: 'invalid',
  invalid_query: 'invalid',
  schema_violation: 'invalid',
  undeclared_collection: 'invalid',
  bad_request: 'invalid',

  // Not 'unavailable', since callers retry that category and this write may have happened.
  outcome_unknown: 'other',
  aborted: 'other',
  closed: 'other',
  cursor_closed: 'other',
  query_killed: 'other',
  response_too_large: 'other',
  transaction_aborted: 'other',
  transaction_finished: 'other',
  not_implemented: 'other',
  server_error: 'other',
} as const satisfies Record<string, ErrorCategory>;

/** The stable name of each failure of the driver. */
export type DriverErrorCode = keyof typeof CATEGORIES;

/** What is known about a failure beyond its code. */
export interface DriverErrorDetails {
  status?: number;
  errorNum?: number;
  serverMessage?: string;
  endpoint?: string;
  cause?: unknown;
}

/**
 * A failure of the driver or of the server.
 *
 * @example
 * if (error instanceof DriverError && error.code === 'stale_revision') return reloadAndMerge();
 */
export class DriverError extends ArangoEctoError<DriverErrorCode> {
  readonly category: ErrorCategory;
  /** The HTTP status, if a server answered. */
  declare readonly status?: number;
  /** ArangoDB's own error number. */
  declare readonly errorNum?: number;
  /** ArangoDB's own words. */
  declare readonly serverMessage?: string;
  /** The endpoint that was asked, without credentials. */
  declare readonly endpoint?: string;

  constructor(code: DriverErrorCode, message: string, { cause, ...details }: DriverErrorDetails = {}) {
    super(code, message, cause === undefined ? undefined : { cause });
    this.category = CATEGORIES[code];
    Object.assign(this, Object.fromEntries(Object.entries(details).filter(([, value]) => value !== undefined)));
  }

  static {
    brandError(this, 'DriverError');
  }
}

/** A new verdict on an earlier failure, which keeps what the server said. */
export function wrapError(code: DriverErrorCode, message: string, cause: DriverError): DriverError {
  const { status, errorNum, serverMessage, endpoint } = cause;
  return new DriverError(code, message, { status, errorNum, serverMessage, endpoint, cause });
}

/** True if a document, collection, database or other resource does not exist. */
export function isNotFound(error: unknown): error is DriverError & { category: 'not_found' } {
  return error instanceof DriverError && error.category === 'not_found';
}

/** True for a write-write conflict, a stale revision, a unique violation or a name in use; `code` tells which. */
export function isConflict(error: unknown): error is DriverError & { category: 'conflict' } {
  return error instanceof DriverError && error.category === 'conflict';
}

/** True if the login was refused, or the right to do this is lacking. */
export function isUnauthorized(error: unknown): error is DriverError & { category: 'unauthorized' } {
  return error instanceof DriverError && error.category === 'unauthorized';
}

/** True if no server could serve the call. Never true for `outcome_unknown`. */
export function isUnavailable(error: unknown): error is DriverError & { category: 'unavailable' } {
  return error instanceof DriverError && error.category === 'unavailable';
}
