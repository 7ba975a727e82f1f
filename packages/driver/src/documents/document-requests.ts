import { DIRTY_READ_HEADERS, type ApiRequest } from '../connection/api-request';
import { EncodedList } from '../connection/encoded-list';
import { withParams } from '../connection/paths';
import { isRecord, requireCount, requireRecord, requireText, unknownOption } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';
import { serverError } from '../errors/server-error';
import type { BulkResult, ReadOptions, RetryOptions, RevisionOptions } from './document-types';

const DEFAULT_RETRIES = 3;
const COMMON = ['waitForSync', 'returnOld', 'refillIndexCaches'];
const WITH_BODY = [...COMMON, 'returnNew', 'versionAttribute'];

/** The options that each kind of write passes on in its query string. */
const PARAMS = {
  POST: [...WITH_BODY, 'keepNull', 'mergeObjects', 'overwriteMode'],
  PATCH: [...WITH_BODY, 'keepNull', 'mergeObjects', 'ignoreRevs'],
  PUT: [...WITH_BODY, 'ignoreRevs'],
  DELETE: [...COMMON, 'ignoreRevs'],
};
const OVERWRITE_MODES: unknown[] = ['conflict', 'ignore', 'update', 'replace'];

export type WriteMethod = keyof typeof PARAMS;

/** A write of one document, or with an array as its body of many. */
export function writeRequest(method: WriteMethod, path: string, body: unknown, options: object = {}): ApiRequest {
  requireRecord(options, 'The options of a write');
  const isBulk = Array.isArray(body) || body instanceof EncodedList;
  const own = ['signal', 'timeout', ...(isBulk ? [] : method === 'POST' ? ['retries'] : ['retries', 'revision'])];
  const params: Record<string, string | boolean> = {};
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || own.includes(name)) continue;
    if (!PARAMS[method].includes(name)) throw unknownOption(name, [...PARAMS[method], ...own]);
    params[name] = value as string | boolean;
  }
  // The server would take an unknown mode for its default.
  if (params.overwriteMode !== undefined && !OVERWRITE_MODES.includes(params.overwriteMode)) {
    throw new DriverError('invalid_argument', `The overwriteMode must be one of ${OVERWRITE_MODES.join(', ')}.`);
  }
  const { retries = DEFAULT_RETRIES, revision } = options as RetryOptions & RevisionOptions;
  return {
    kind: 'write',
    method,
    path: withParams(path, params),
    body,
    headers: revisionHeader(revision),
    options,
    conflictRetries: isBulk ? 0 : requireCount(retries, 'The number of retries'),
  };
}

export function readHeaders(options: (ReadOptions & RevisionOptions) | undefined): ApiRequest['headers'] {
  const revision = revisionHeader(options?.revision);
  return options?.allowDirtyRead ? { ...revision, ...DIRTY_READ_HEADERS } : revision;
}

function revisionHeader(revision: string | undefined): ApiRequest['headers'] {
  return revision === undefined ? undefined : { 'if-match': `"${requireText(revision, 'A revision')}"` };
}

/** Whether an item of a reply is an error in the place of a result. */
export function isFailedItem(item: unknown): item is { errorNum: number } {
  return isRecord(item) && item.error === true && typeof item.errorNum === 'number';
}

/** Checks that a reply has an item for each one that was sent. */
export function itemsOf(body: unknown, count: number, code: 'invalid_response' | 'outcome_unknown'): unknown[] {
  if (Array.isArray(body) && body.length === count) return body;
  throw new DriverError(code, `The server did not answer for each of the ${count} documents that were sent.`);
}

export function toBulkResult<Item>(items: unknown[], collection: string): BulkResult<Item> {
  const errors: BulkResult<Item>['errors'] = [];
  for (let index = 0; index < items.length; index++) {
    if (!isFailedItem(items[index])) continue;
    errors.push({ index, error: serverError(`Item ${index} of a write to ${collection}`, items[index]) });
    items[index] = null;
  }
  return { results: items as (Item | null)[], errors };
}
