import { setTimeout as sleep } from 'node:timers/promises';
import { Transaction, type Collection, type TransactionOptions } from '../storage';
import { WriteConflict } from '../storage/transaction/draft';
import type { Request } from './route';
import type { Lease } from './state/stream-transactions';

const TRANSACTION_HEADER = 'x-arango-trx-id';
const KEY_LOCK_WAIT_MS = 1000;

export function isInStreamTransaction(request: Request): boolean {
  return request.header(TRANSACTION_HEADER) !== undefined;
}

function join(request: Request, id: string, { read = [], write = [], exclusive = [] }: TransactionOptions): Lease {
  const lease = request.services.transactions.lease(id, request);
  try {
    for (const collection of read) lease.transaction.checkAccess(collection, 'read');
    for (const collection of [...write, ...exclusive]) {
      lease.transaction.checkAccess(collection, 'write');
      request.rights.authorize(collection, 'write');
    }
    return lease;
  } catch (error) {
    lease.end(false);
    throw error;
  }
}

/** The stream transaction that the request names, or else one of its own that the end of the lease commits. */
export async function leaseTransaction(request: Request, options: TransactionOptions): Promise<Lease> {
  const id = request.header(TRANSACTION_HEADER);
  if (id !== undefined) return join(request, id, options);
  const transaction = await Transaction.begin(request.database, { ...options, authorize: request.rights.authorize });
  return { transaction, end: (succeeded) => (succeeded ? transaction.commit() : transaction.abort()) };
}

/**
 * Runs a document operation. Outside a stream transaction it waits up to a second for a locked key, as on a server,
 * and then starts again from what has been committed.
 */
export async function inTransaction<Result>(
  request: Request,
  options: TransactionOptions,
  work: (transaction: Transaction) => Result | Promise<Result>,
): Promise<Result> {
  let patience: Promise<'exhausted'> | undefined;
  for (;;) {
    const lease = await leaseTransaction(request, options);
    let result: Result;
    try {
      result = await work(lease.transaction);
    } catch (error) {
      lease.end(false);
      if (!(error instanceof WriteConflict) || lease.transaction.isStream) throw error;
      patience ??= sleep(KEY_LOCK_WAIT_MS, 'exhausted', { ref: false });
      if ((await Promise.race([patience, error.released])) === 'exhausted') throw error;
      continue;
    }
    lease.end(true);
    return result;
  }
}

/** The collection that the path calls `:collection`. */
export function collectionOf(request: Request): Collection {
  return request.database.collection(request.param('collection'));
}

/** Whether a write is reported as synced to disk, which only decides between two statuses here. */
export function isSynced(request: Request, collection: Collection): boolean {
  return request.flag('waitForSync') || collection.waitForSync;
}
