import { ArangoError, badParameter, ErrorNum } from '../../errors';
import type { Database, Transaction } from '../../storage';
import type { Request } from '../route';
import { IdleTimer } from './timer';

const REMEMBERED_ENDINGS = 10_000;

type Status = Transaction['status'];
type Caller = Pick<Request, 'database' | 'rights'>;

interface Owned {
  readonly databaseId: string;
  readonly userName: string | null;
}

interface Running extends Owned {
  readonly transaction: Transaction;
  readonly idle: IdleTimer;
  busy: boolean;
}

/** The use of a transaction by one request, or by one streaming cursor. */
export interface Lease {
  readonly transaction: Transaction;
  /** Call exactly once. */
  end(succeeded: boolean): void;
}

function belongsTo(entry: Owned, { database, rights }: Caller): boolean {
  return entry.databaseId === database.id && entry.userName === rights.userName;
}

function alreadyEnded(id: string, status: Status): ArangoError {
  return new ArangoError(ErrorNum.TRANSACTION_DISALLOWED_OPERATION, `transaction ${id} was already ${status}`);
}

/** The transactions that span requests. Each serves one request at a time, and is aborted when idle for too long. */
export class StreamTransactions {
  readonly #running = new Map<string, Running>();
  /** Kept without their data, so that a repeated commit can be answered. */
  readonly #ended = new Map<string, Owned & { status: Status }>();
  readonly #idleSeconds: number;

  constructor(idleSeconds: number) {
    this.#idleSeconds = idleSeconds;
  }

  add(transaction: Transaction, { database, rights }: Caller): string {
    const id = database.nextId();
    const idle = new IdleTimer(this.#idleSeconds, () => this.#finish(id, entry, 'aborted'));
    const entry = { databaseId: database.id, userName: rights.userName, transaction, idle, busy: false };
    this.#running.set(id, entry);
    idle.start();
    return id;
  }

  runningIds(caller: Caller): string[] {
    return [...this.#running].filter(([, entry]) => belongsTo(entry, caller)).map(([id]) => id);
  }

  /** Throws 1655 for an id that is unknown, or another user's or database's. */
  status(id: string, caller: Caller): Status {
    if (!/^\d+$/.test(id)) throw badParameter('invalid transaction ID');
    const entry = this.#running.get(id) ?? this.#ended.get(id);
    if (!entry || !belongsTo(entry, caller)) {
      throw new ArangoError(ErrorNum.TRANSACTION_NOT_FOUND, `transaction '${id}' not found`);
    }
    return 'status' in entry ? entry.status : 'running';
  }

  lease(id: string, caller: Caller): Lease {
    const status = this.status(id, caller);
    if (status === 'committed') throw alreadyEnded(id, status);
    if (status === 'aborted') throw new ArangoError(ErrorNum.TRANSACTION_ABORTED, `transaction ${id} was aborted`);
    const entry = this.#idleEntry(id);
    entry.busy = true;
    entry.idle.stop();
    return {
      transaction: entry.transaction,
      end: () => {
        entry.busy = false;
        if (this.#running.has(id)) entry.idle.start();
      },
    };
  }

  /** Commits or aborts. Repeating either is no error, and the opposite is 1653. */
  end(id: string, caller: Caller, outcome: Exclude<Status, 'running'>): void {
    const status = this.status(id, caller);
    if (status === 'running') this.#finish(id, this.#idleEntry(id), outcome);
    else if (status !== outcome) throw alreadyEnded(id, status);
  }

  abortAll(database: Database): void {
    for (const [id, entry] of this.#running) if (entry.databaseId === database.id) this.#finish(id, entry, 'aborted');
  }

  #idleEntry(id: string): Running {
    const entry = this.#running.get(id) as Running;
    if (!entry.busy) return entry;
    const message = `transaction ${id} is already in use by another request or by an open streaming cursor`;
    throw new ArangoError(ErrorNum.LOCKED, message);
  }

  #finish(id: string, { transaction, idle, databaseId, userName }: Running, status: Status): void {
    if (status === 'committed') transaction.commit();
    else transaction.abort();
    idle.stop();
    this.#running.delete(id);
    this.#ended.set(id, { databaseId, userName, status });
    if (this.#ended.size > REMEMBERED_ENDINGS) this.#ended.delete(this.#ended.keys().next().value as string);
  }
}
