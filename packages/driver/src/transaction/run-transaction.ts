import type { CallOptions, Reply } from '../connection/api-request';
import type { DatabaseChannel } from '../connection/channel';
import { Deadline } from '../connection/deadline';
import { requireCount, requireRecord, wrongArgument } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';
import { pauseBefore } from '../failover/diagnose';
import { publishRetry } from '../failover/events';
import { Transaction } from './transaction';
import { TransactionChannel } from './transaction-channel';
import { beginRequest, type ManagedTransactionOptions, type TransactionOptions } from './transaction-options';

interface Begun {
  result?: { id?: string };
}

function adopt(
  database: DatabaseChannel,
  { body, endpoint }: Reply<Begun>,
  defaults: CallOptions,
  onEnd: () => void,
): TransactionChannel {
  const id = body.result?.id;
  if (!id) throw new DriverError('invalid_response', `${endpoint.url} began a transaction, but gave no id for it.`);
  return new TransactionChannel(database, String(id), endpoint, defaults, onEnd);
}

export async function beginTransaction(database: DatabaseChannel, options: TransactionOptions): Promise<Transaction> {
  const request = beginRequest(options, database.connection.settings);
  // Left to expire, a transaction that nobody waits for any more would hold its locks for a minute.
  request.onLateReply = (reply) => adopt(database, reply as Reply<Begun>, {}, () => undefined).abort();
  const unreserve = database.connection.slots.reserve();
  try {
    const { signal, timeout } = options;
    return new Transaction(adopt(database, await database.send<Begun>(request), { signal, timeout }, unreserve));
  } catch (error) {
    unreserve();
    throw error;
  }
}

export async function runTransaction<Result>(
  database: DatabaseChannel,
  work: (tx: Transaction) => Result | Promise<Result>,
  options: ManagedTransactionOptions,
): Promise<Result> {
  if (typeof work !== 'function') throw wrongArgument('The first argument of transaction()', 'a function', work);
  requireRecord(options, 'The options of a transaction');
  const { retries = 0, ...beginOptions } = options;
  requireCount(retries, 'The number of retries');

  for (let attempt = 1; ; attempt++) {
    try {
      return await database.connection.lifecycle.hold(() => runOnce(database, work, beginOptions));
    } catch (error) {
      const conflict = findWriteConflict(error);
      if (!conflict || attempt > retries) throw error;
      const { endpoint, code, status, errorNum } = conflict;
      const delay = pauseBefore(attempt);
      publishRetry({ method: undefined, api: '/_api/transaction', endpoint, attempt, delay, code, status, errorNum });
      const pause = new Deadline({ signal: options.signal }, delay);
      await pause.wait(undefined);
      pause.dispose();
    }
  }
}

async function runOnce<Result>(
  database: DatabaseChannel,
  work: (tx: Transaction) => Result | Promise<Result>,
  options: TransactionOptions,
): Promise<Result> {
  const tx = await beginTransaction(database, options);
  try {
    const result = await work(tx);
    await tx.commit();
    return result;
  } finally {
    await tx[Symbol.asyncDispose]();
  }
}

/** A conflict also counts if it was caught, and spoiled the transaction. */
function findWriteConflict(error: unknown): DriverError | undefined {
  if (!(error instanceof DriverError)) return undefined;
  if (error.code === 'transaction_aborted') return findWriteConflict(error.cause);
  return error.code === 'write_conflict' ? error : undefined;
}
