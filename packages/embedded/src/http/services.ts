import { clearInterval, setInterval } from 'node:timers';
import { Accounts } from '../auth/accounts';
import { Engine, type Database } from '../storage';
import { removeExpired } from '../storage/expiry';
import { ENGINE_PARTS } from './engine-parts';
import { Cursors } from './state/cursors';
import { QueryTracker } from './state/query-tracker';
import { StreamTransactions } from './state/stream-transactions';

const EXPIRY_INTERVAL_MS = 1000;

export interface Settings {
  readonly rootPassword?: string;
  readonly requireWith?: boolean;
  readonly transactionIdleSeconds?: number;
}

/** Everything that one running server holds. */
export class Services {
  readonly engine = new Engine(ENGINE_PARTS);
  readonly cursors = new Cursors();
  readonly queries = new QueryTracker();
  readonly accounts: Accounts;
  readonly transactions: StreamTransactions;
  readonly requireWith: boolean;
  readonly #expiry = setInterval(() => void removeExpired(this.engine), EXPIRY_INTERVAL_MS).unref();

  constructor(settings: Settings) {
    this.accounts = new Accounts(settings.rootPassword);
    this.transactions = new StreamTransactions(settings.transactionIdleSeconds ?? 60);
    this.requireWith = settings.requireWith ?? false;
  }

  /** Ends whatever still runs in a database. */
  evict(database: Database): void {
    database.close();
    for (const query of this.queries.running(database)) query.kill();
    this.cursors.closeAll(database);
    this.transactions.abortAll(database);
  }

  close(): void {
    clearInterval(this.#expiry);
    for (const database of this.engine.databases) this.evict(database);
  }
}
