import { setTimeout as sleep } from 'node:timers/promises';
import { connect, DriverError, type Database, type PasswordAuth } from 'arango-ecto/driver';
import { startFaultProxy, type FaultProxy } from '../../packages/testing/src/fault-proxy';
import { Chaos } from './chaos';
import { Ledger } from './ledger';
import { pick, seededRandom, type Random } from './random';
import { collectMarks, OPERATIONS, prepare } from './workload';

const ENDPOINTS = 3;
const WORKERS = 48;
const POOL_SIZE = 32;
const ROUNDS = 10;
const OPERATIONS_PER_OUTAGE = 400;
const CALL_TIMEOUT = 3_000;
/** Failures are allowed, but a driver that hardly gets through has not failed over. */
const MOST_FAILURES = 0.1;

export interface SoakOptions {
  /** An engine with nothing in it. */
  url: string;
  auth: PasswordAuth;
  operations: number;
  seed: number;
  /** Called when a round has been audited, and nothing is in flight. */
  onRound?: (done: number, openSockets: number) => void;
}

export interface SoakReport {
  writes: Ledger['counts'];
  /** How often each code was thrown. */
  errors: Record<string, number>;
  violations: string[];
}

/** Sends mixed operations through endpoints that fail at random, and audits the database after each round. */
export async function runSoak({ url, auth, operations, seed, onRound }: SoakOptions): Promise<SoakReport> {
  const proxies = await Promise.all(Array.from({ length: ENDPOINTS }, () => startFaultProxy(url)));
  try {
    await using direct = connect({ endpoints: url, database: '_system', auth });
    await using db = connect({
      endpoints: proxies.map((proxy) => proxy.url),
      database: '_system',
      auth: { ...auth, jwt: true },
      strategy: 'round-robin',
      poolSize: POOL_SIZE,
      timeout: CALL_TIMEOUT,
      failover: { backoff: 20 },
    });
    await prepare(direct);
    const soak = new Soak(db, new Chaos(proxies, seededRandom(seed + 1)), seededRandom(seed));
    const { violations } = soak.ledger;
    for (let round = 1; round <= ROUNDS; round++) {
      const done = Math.ceil((operations * round) / ROUNDS);
      await soak.runUpTo(done);
      soak.ledger.audit(await collectMarks(direct));
      const sockets = openSockets(proxies);
      // One more for each endpoint's availability check, and one for a login.
      if (sockets > ENDPOINTS * (POOL_SIZE + 2))
        violations.push(`${sockets} sockets are open after ${done} operations.`);
      onRound?.(done, sockets);
    }

    await db.close();
    for (let tries = 0; openSockets(proxies) > 0 && tries < 100; tries++) await sleep(20);
    if (openSockets(proxies) > 0) violations.push(`${openSockets(proxies)} sockets are open after close().`);
    const { active, queued } = db.poolStatus();
    if (active + queued > 0) violations.push(`${active + queued} places in the pool were never given back.`);
    const failures = Object.values(soak.errors).reduce((sum, count) => sum + count, 0);
    if (failures > operations * MOST_FAILURES) violations.push(`${failures} of ${operations} operations failed.`);
    return { writes: soak.ledger.counts, errors: soak.errors, violations };
  } finally {
    await Promise.all(proxies.map((proxy) => proxy.close()));
  }
}

function openSockets(proxies: FaultProxy[]): number {
  return proxies.reduce((sum, proxy) => sum + proxy.openSockets, 0);
}

class Soak {
  readonly ledger = new Ledger();
  readonly errors: Record<string, number> = {};
  #started = 0;

  constructor(
    private readonly db: Database,
    private readonly chaos: Chaos,
    private readonly random: Random,
  ) {}

  async runUpTo(last: number): Promise<void> {
    const work = async (): Promise<void> => {
      while (this.#started < last) await this.#runOne(++this.#started);
    };
    await Promise.all(Array.from({ length: WORKERS }, work));
    await this.chaos.revive();
  }

  async #runOne(id: number): Promise<void> {
    const { marks, run } = pick(this.random, OPERATIONS);
    if (id % OPERATIONS_PER_OUTAGE === OPERATIONS_PER_OUTAGE / 2) await this.chaos.strike();
    try {
      await run(this.db, id);
      if (marks > 0) this.ledger.record(id, 'acknowledged', marks);
    } catch (error) {
      const code = error instanceof DriverError ? error.code : 'unexpected';
      this.errors[code] = (this.errors[code] ?? 0) + 1;
      if (marks > 0) this.ledger.record(id, code === 'outcome_unknown' ? 'doubtful' : 'failed', marks);
      if (code === 'unexpected' || (code === 'outcome_unknown' && marks === 0)) {
        this.ledger.violations.push(`Operation ${id} threw ${String(error)}`);
      }
    }
  }
}
