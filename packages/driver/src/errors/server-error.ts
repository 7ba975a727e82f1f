import { DriverError, type DriverErrorCode } from './driver-error';
import { ErrorNum } from './error-numbers';

const CODE_BY_NUMBER: Partial<Record<number, DriverErrorCode>> = {
  [ErrorNum.notImplemented]: 'not_implemented',
  [ErrorNum.deadlock]: 'write_conflict',
  [ErrorNum.readOnly]: 'read_only',
  [ErrorNum.documentNotFound]: 'document_not_found',
  [ErrorNum.collectionNotFound]: 'collection_not_found',
  [ErrorNum.duplicateName]: 'already_exists',
  [ErrorNum.uniqueViolation]: 'unique_violation',
  [ErrorNum.databaseNotFound]: 'database_not_found',
  [ErrorNum.clusterTimeout]: 'unavailable',
  [ErrorNum.electionOngoing]: 'no_leader',
  [ErrorNum.notLeader]: 'no_leader',
  [ErrorNum.queryKilled]: 'query_killed',
  [ErrorNum.cursorNotFound]: 'cursor_lost',
  [ErrorNum.schemaViolation]: 'schema_violation',
  [ErrorNum.undeclaredCollection]: 'undeclared_collection',
  [ErrorNum.transactionAborted]: 'transaction_aborted',
  [ErrorNum.transactionNotFound]: 'transaction_lost',
  [ErrorNum.duplicateUser]: 'already_exists',
  [ErrorNum.duplicateGraph]: 'already_exists',
  [ErrorNum.queueFull]: 'overloaded',
  [ErrorNum.queueTimeExceeded]: 'overloaded',
};

const CODE_BY_STATUS: Partial<Record<number, DriverErrorCode>> = {
  401: 'unauthorized',
  403: 'forbidden',
  404: 'not_found',
  409: 'conflict',
  412: 'stale_revision',
  502: 'unavailable',
  503: 'unavailable',
  504: 'unavailable',
};

const ADVICE: Partial<Record<DriverErrorCode, string>> = {
  unauthorized: 'Check the credentials, and that the database exists and this user may access it.',
  forbidden: 'Check the grants of this user.',
  read_only: 'The user may only read, the server is in read-only mode, or too few replicas are in sync.',
  collection_not_found: 'Check the name and the database, or create it.',
  database_not_found: 'Check the name, or create it.',
  stale_revision: 'The document has changed since it was read. Read it again.',
  write_conflict: 'Another writer holds the document. Run the whole query or transaction again, or set `retries`.',
  undeclared_collection: 'List the collection under `write` when the transaction begins.',
  query_killed: 'If it ran out of time, raise `timeout` or `maxRuntime`.',
  no_leader: 'List every server under `endpoints`, or allow the leader under `discovery`.',
  overloaded: 'The server ran nothing. Lower the load, or try again later.',
};

/** Where the server's message hides the usual cause. */
const ADVICE_BY_NUMBER: Partial<Record<number, string>> = {
  [ErrorNum.bindParameterUnused]:
    'A value that is bound takes no quotes, and cannot stand inside a string or a comment.',
  [ErrorNum.arrayExpected]:
    'If the value is the name of a collection, place it with aql.collection(name), or as @@name.',
};

interface ErrorBody {
  errorNum?: unknown;
  errorMessage?: unknown;
}

/** The error for a refusal: of a whole request, or (with no status) of one item in it. */
export function serverError(action: string, body: unknown, status?: number, endpoint?: string): DriverError {
  const fields: ErrorBody = typeof body === 'object' && body !== null ? body : {};
  const errorNum = typeof fields.errorNum === 'number' ? fields.errorNum : undefined;
  const serverMessage = typeof fields.errorMessage === 'string' ? withoutValues(fields.errorMessage) : undefined;
  const code = codeFor(status, errorNum, serverMessage ?? '');
  const numbers = [status && `HTTP ${status}`, errorNum && `error ${errorNum}`].filter(Boolean).join(', ');
  const reason = serverMessage ?? "the reply holds no error of ArangoDB's, so it may come from a proxy or gateway";
  const advice = ADVICE_BY_NUMBER[errorNum ?? 0] ?? ADVICE[code] ?? '';
  const message = `${action} failed: ${reason} (${numbers}). ${advice}`.trimEnd();
  return new DriverError(code, message, { status, errorNum, serverMessage, endpoint });
}

/** A conflict on a unique index ends with the document's values in that index, which may be secret. */
function withoutValues(message: string): string {
  return message.replace(/; indexed values: .*/s, '');
}

function codeFor(status: number | undefined, errorNum: number | undefined, message: string): DriverErrorCode {
  if (errorNum === undefined) {
    // A gateway's 404 says nothing about the resource, and its 500 nothing about what ran.
    if (status === undefined || status < 400 || status === 404) return 'invalid_response';
    return CODE_BY_STATUS[status] ?? (status >= 500 ? 'unavailable' : 'bad_request');
  }
  // One number and the same statuses serve both meanings, so only the text tells them apart.
  if (errorNum === ErrorNum.conflict) {
    return /_rev values do not match|precondition failed/i.test(message) ? 'stale_revision' : 'write_conflict';
  }
  const byNumber = CODE_BY_NUMBER[errorNum];
  if (byNumber) return byNumber;
  if (status === undefined) return errorNum === ErrorNum.forbidden ? 'forbidden' : 'bad_request';
  if (status === 400 && errorNum >= ErrorNum.queryParse && errorNum <= ErrorNum.lastQueryError) return 'invalid_query';
  return CODE_BY_STATUS[status] ?? (status >= 500 ? 'server_error' : 'bad_request');
}
