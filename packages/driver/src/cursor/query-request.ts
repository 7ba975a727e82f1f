import { DIRTY_READ_HEADERS, type ApiRequest } from '../connection/api-request';
import { requireCount, requireRecord, requireText, unknownOption } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';
import type { BindVars, QueryOptions } from './query-options';

/** Where each option goes: nowhere, beside the query, or under `options`. */
const PLACES = new Map<string, 'driver' | 'body' | 'options'>(
  Object.entries({
    signal: 'driver',
    timeout: 'driver',
    readOnly: 'driver',
    retries: 'driver',
    singleWrite: 'driver',
    allowDirtyRead: 'driver',
    count: 'body',
    batchSize: 'body',
    ttl: 'body',
    memoryLimit: 'body',
    stream: 'options',
    allowRetry: 'options',
    fullCount: 'options',
    maxRuntime: 'options',
    profile: 'options',
    cache: 'options',
    usePlanCache: 'options',
    fillBlockCache: 'options',
    failOnWarning: 'options',
    maxWarningCount: 'options',
    maxPlans: 'options',
    maxNodesPerCallstack: 'options',
    maxDNFConditionMembers: 'options',
    optimizer: 'options',
    satelliteSyncWait: 'options',
    maxTransactionSize: 'options',
    intermediateCommitSize: 'options',
    intermediateCommitCount: 'options',
    spillOverThresholdMemoryUsage: 'options',
    spillOverThresholdNumRows: 'options',
    skipInaccessibleCollections: 'options',
  } as const satisfies Record<keyof QueryOptions, string>),
);

interface QueryBody extends Record<string, unknown> {
  options: Record<string, unknown>;
}

/** The text, the bind values and the server's options, as the cursor and explain APIs take them. */
export function queryBody(text: string, bindVars: BindVars | undefined, options: QueryOptions): QueryBody {
  requireText(text, 'The text of a query');
  if (bindVars !== undefined) requireRecord(bindVars, 'The bind values');
  requireRecord(options, 'The options of a query');
  const body: QueryBody = { query: text, bindVars, options: {} };
  for (const name in options) {
    const value = options[name as keyof QueryOptions];
    if (value === undefined) continue;
    const place = PLACES.get(name);
    if (place === undefined) throw unknownOption(name, PLACES.keys());
    if (place === 'body') body[name] = value;
    else if (place === 'options') body.options[name === 'maxPlans' ? 'maxNumberOfPlans' : name] = value;
  }
  return body;
}

export function cursorRequest(
  text: string,
  bindVars: BindVars | undefined,
  options: QueryOptions,
  defaultTimeout: number,
): ApiRequest {
  const body = queryBody(text, bindVars, options);
  const { stream, batchSize, retries = 0, timeout = defaultTimeout } = options;
  if (batchSize !== undefined) requireCount(batchSize, 'The batchSize', 1);
  if (stream && (options.count || options.fullCount)) {
    throw new DriverError('invalid_argument', 'A streaming query has no count or fullCount. Drop `stream`, or them.');
  }
  body.options.allowRetry ??= true;
  // Closing the socket does not stop a query. A streaming one rightly outlives any one request, and ends by its ttl.
  if (!stream && timeout !== Infinity) body.options.maxRuntime ??= timeout / 1000;
  if (requireCount(retries, 'The number of retries') > 0) forbidIntermediateCommits(body.options);
  return {
    kind: options.readOnly === true ? 'read' : 'write',
    method: 'POST',
    path: '/_api/cursor',
    body,
    headers: options.allowDirtyRead ? DIRTY_READ_HEADERS : undefined,
    options,
    conflictRetries: retries,
  };
}

function forbidIntermediateCommits(serverOptions: Record<string, unknown>): void {
  if (serverOptions.intermediateCommitCount !== undefined || serverOptions.intermediateCommitSize !== undefined) {
    throw new DriverError(
      'invalid_argument',
      'A query that commits in pieces cannot be run again. Drop `retries`, or the intermediateCommit options.',
    );
  }
  serverOptions.intermediateCommitCount = serverOptions.intermediateCommitSize = Number.MAX_SAFE_INTEGER;
}
