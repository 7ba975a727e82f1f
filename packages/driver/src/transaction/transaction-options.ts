import type { Settings } from '../config/settings';
import type { ApiRequest, CallOptions } from '../connection/api-request';
import { DIRTY_READ_HEADERS } from '../connection/api-request';
import { requireRecord, requireText, unknownOption } from '../errors/arguments';

type Names = string | readonly string[];

/** The options of a stream transaction. Its `signal` and `timeout` also apply to each call in it. */
export interface TransactionOptions extends CallOptions {
  /** Every collection that it writes. None can be added later. */
  write?: Names;
  /** Collections that it writes while no one else may. */
  exclusive?: Names;
  read?: Names;
  /** False refuses reads from collections that are not listed. */
  allowImplicit?: boolean;
  waitForSync?: boolean;
  /** Seconds to wait for the locks on the collections. By default, just longer than `timeout`. */
  lockTimeout?: number;
  /** Bytes. */
  maxTransactionSize?: number;
  skipFastLockRound?: boolean;
  /** Lets followers answer, if the transaction writes nothing. */
  allowDirtyRead?: boolean;
}

/** The options of `db.transaction`. */
export interface ManagedTransactionOptions extends TransactionOptions {
  /** How often to run the whole function again after a write-write conflict. 0 by default. */
  retries?: number;
}

const SERVER_OPTIONS = ['allowImplicit', 'waitForSync', 'lockTimeout', 'maxTransactionSize', 'skipFastLockRound'];
const SERVER_LOCK_TIMEOUT = 900;
const OWN_OPTIONS = ['write', 'exclusive', 'read', 'allowDirtyRead', 'signal', 'timeout'];

export function beginRequest(options: TransactionOptions, { readOnly, timeout }: Settings): ApiRequest {
  requireRecord(options, 'The options of a transaction');
  const names = (given: Names = []): string[] => [given].flat().map((name) => requireText(name, 'A collection name'));
  const collections = { read: names(options.read), write: names(options.write), exclusive: names(options.exclusive) };
  const body: Record<string, unknown> = { collections };
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || OWN_OPTIONS.includes(name)) continue;
    if (!SERVER_OPTIONS.includes(name)) throw unknownOption(name, [...OWN_OPTIONS, ...SERVER_OPTIONS]);
    body[name] = value;
  }
  // Closing the socket does not stop a begin from waiting, and the locks that it then gets would have no owner.
  const seconds = Math.ceil((options.timeout ?? timeout) / 1000) + 1;
  if (seconds < SERVER_LOCK_TIMEOUT) body.lockTimeout ??= seconds;
  const writes = collections.write.length + collections.exclusive.length > 0;
  return {
    // Beginning twice changes no data: a transaction whose id never arrived stays empty, and expires.
    kind: writes && readOnly ? 'write' : 'read',
    method: 'POST',
    path: '/_api/transaction/begin',
    body,
    headers: options.allowDirtyRead ? DIRTY_READ_HEADERS : undefined,
    options,
  };
}
