import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Database, isConflict } from 'arango-ecto/driver';
import type { LockOptions } from '../config';
import { codeOf, MigrationError } from '../errors';
import { FORMAT, LOCK_KEY, MIGRATION_LOG } from './format';
import { lockLost } from './log';

const DEFAULT_LIFETIME = 30_000;
const RENEWALS_PER_LIFETIME = 4;
const LONGEST_PAUSE = 1000;

// Every time is the server's, so the clocks of the migrators need not agree.
const CLAIM = '{ _key: @key, format: @format, owner: @owner, holder: @holder, expiresAt: DATE_NOW() + @lifetime }';
const FIND = 'FOR held IN @@log FILTER held._key == @key';
const IF_UNCHANGED = 'IN @@log OPTIONS { ignoreRevs: false } RETURN true';
const INSERT = `INSERT ${CLAIM} INTO @@log RETURN true`;
const TAKE_OVER = `${FIND} FILTER held.owner == @owner OR held.expiresAt < DATE_NOW() REPLACE held WITH ${CLAIM} ${IF_UNCHANGED}`;
const RENEW = `${FIND} FILTER held.owner == @owner REPLACE held WITH ${CLAIM} ${IF_UNCHANGED}`;
const RELEASE = `${FIND} FILTER held.owner == @owner REMOVE held ${IF_UNCHANGED}`;

interface Waiting {
  signal: AbortSignal | undefined;
  onWait: (holder: string) => void;
}

/** The right to migrate one database. It expires unless it is renewed, so a migrator that dies blocks nobody. */
export class Lock {
  readonly #database: Database;
  readonly #lifetime: number;
  readonly #timeout: number;
  readonly #owner = randomUUID();

  constructor(database: Database, { expiresAfter = DEFAULT_LIFETIME, timeout = Infinity }: LockOptions) {
    this.#database = database;
    this.#lifetime = expiresAfter;
    this.#timeout = timeout;
  }

  /** Runs the work while holding the lock. Its signal also fires if the lock is lost. */
  async hold<Result>(waiting: Waiting, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    await this.#acquire(waiting);
    const lost = new AbortController();
    const finished = new AbortController();
    const renewing = this.#keepRenewing(finished.signal, lost);
    try {
      return await work(waiting.signal ? AbortSignal.any([waiting.signal, lost.signal]) : lost.signal);
    } finally {
      finished.abort();
      await renewing;
      // A lock that cannot be released expires.
      await this.#send(RELEASE, {}).catch(() => false);
    }
  }

  async #acquire({ signal, onWait }: Waiting): Promise<void> {
    const deadline = performance.now() + this.#timeout;
    let announced: string | undefined;
    for (let pause = 20; !signal?.aborted; pause = Math.min(pause * 1.5, LONGEST_PAUSE)) {
      const held = await this.#database.collection<{ holder: string }>(MIGRATION_LOG).get(LOCK_KEY);
      if (await this.#tryClaim(held ? TAKE_OVER : INSERT)) return;
      if (held && held.holder !== announced) onWait((announced = held.holder));
      if (performance.now() >= deadline) {
        throw new MigrationError(
          'lock_timeout',
          `Gave up after ${this.#timeout} ms: ${announced ?? 'another process'} is migrating ${this.#database.name}. ` +
            'Try again later, or raise lock.timeout. The lock of a process that has died expires by itself.',
        );
      }
      await sleep(Math.min(pause, deadline - performance.now()), undefined, { signal }).catch(() => undefined);
    }
    throw new MigrationError('aborted', 'The run was stopped before it had the lock.', { cause: signal.reason });
  }

  async #tryClaim(query: string): Promise<boolean> {
    try {
      return await this.#claim(query);
    } catch (error) {
      // After a lost reply the lock may be ours, which the next attempt finds.
      if (isConflict(error) || ['outcome_unknown', 'document_not_found'].includes(codeOf(error) as string))
        return false;
      throw error;
    }
  }

  async #keepRenewing(finished: AbortSignal, lost: AbortController): Promise<void> {
    const interval = Math.min(this.#lifetime / RENEWALS_PER_LIFETIME, DEFAULT_LIFETIME);
    while (await sleep(interval, true, { signal: finished }).catch(() => false)) {
      // A renewal that fails proves nothing; one that finds another owner does.
      if (!(await this.#claim(RENEW).catch(() => true))) return lost.abort(lockLost());
    }
  }

  #claim(query: string): Promise<boolean> {
    const holder = `process ${process.pid} on ${hostname()}`;
    return this.#send(query, { format: FORMAT, holder, lifetime: this.#lifetime });
  }

  async #send(query: string, more: object): Promise<boolean> {
    const bindVars = { '@log': MIGRATION_LOG, key: LOCK_KEY, owner: this.#owner, ...more };
    return (await (await this.#database.query(query, bindVars)).first()) === true;
  }
}
