import type { Database } from 'arango-ecto/driver';
import type { LockOptions } from '../config';
import { messageOf, MigrationError } from '../errors';
import { labelOf, type MigrationSource } from '../files/load';
import type { LogEntry } from '../log/format';
import { Lock } from '../log/lock';
import { MigrationLog } from '../log/log';
import type { Direction, MigrateOptions, MigrationRun, RollbackOptions, RunOptions, RunResult } from '../results';
import { buildIndex, forgetPostponed, reasonToPostpone } from '../steps/indexes';
import { type Agenda, agendaDown, agendaUp, findMigration, nextSequence, statusOf } from './history';
import { JobRun } from './job-run';
import { collectSteps, type Job, newEntry } from './jobs';
import { Reporter } from './reporter';

/** A database, and the migrations that it is to have. */
export interface Target {
  database: Database;
  sources: readonly MigrationSource[];
  lock: LockOptions;
}

async function locked<Result>(
  { database, lock }: Target,
  reporter: Reporter,
  signal: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  await new MigrationLog(database).create();
  const onWait = (holder: string): void => reporter.emit({ type: 'waiting', holder });
  return new Lock(database, lock).hold({ signal, onWait }, work);
}

function describe({ source: { version, name }, steps }: Job, duration = 0): MigrationRun {
  return { version, name, steps: steps.map(({ description }) => description), duration };
}

async function runJobs(
  database: Database,
  jobs: Job[],
  reporter: Reporter,
  signal: AbortSignal,
): Promise<MigrationRun[]> {
  const ids = jobs.map(({ source: { version, name } }) => ({ version, name }));
  const runs: MigrationRun[] = [];
  for (const [index, job] of jobs.entries()) {
    const about = { migration: ids[index]!, direction: job.direction };
    const start = performance.now();
    reporter.emit({ type: 'migration', ...about, index, total: jobs.length });
    await new JobRun(database, job, reporter, signal).run(ids.slice(0, index));
    const duration = Math.round(performance.now() - start);
    reporter.emit({ type: 'migrated', ...about, duration });
    runs.push(describe(job, duration));
  }
  return runs;
}

/** Their migrations count as applied, so one that cannot be built is a warning and holds nothing up. */
async function buildPostponed(database: Database, reporter: Reporter, signal: AbortSignal): Promise<void> {
  const log = new MigrationLog(database);
  const call = { signal, timeout: Infinity };
  for (const postponed of await log.postponed()) {
    try {
      const reason = await reasonToPostpone(database, postponed, call);
      if (reason) {
        reporter.warn(`${reason} Migrate again once they are stored.`);
        continue;
      }
      await buildIndex(database, postponed, call);
      await forgetPostponed({ log }, postponed.collection, postponed.index.name);
    } catch (error) {
      reporter.warn(`The postponed index ${postponed.index.name} was not built: ${messageOf(error)}`);
    }
  }
}

async function carryOut(
  target: Target,
  direction: Direction,
  options: RunOptions,
  choose: (entries: LogEntry[]) => Promise<Agenda>,
): Promise<RunResult> {
  const { database } = target;
  const log = new MigrationLog(database);
  const reporter = new Reporter(database.name, options);
  const dryRun = Boolean(options.dryRun);
  const result = { database: database.name, direction, dryRun, warnings: reporter.warnings };
  const announce = ({ jobs, warnings }: Agenda): Job[] => {
    for (const warning of warnings) reporter.warn(warning);
    return jobs;
  };

  // With nothing to do no lock is taken, so every instance of a service can call this as it starts.
  const foreseen = await choose(await log.entries());
  const isIdle = foreseen.jobs.length === 0 && (direction === 'down' || (await log.postponed()).length === 0);
  if (dryRun || isIdle) return { ...result, migrations: announce(foreseen).map((job) => describe(job)) };

  return locked(target, reporter, options.signal, async (signal) => {
    // The migrator that held the lock before may have done some of the work.
    const migrations = await runJobs(database, announce(await choose(await log.entries())), reporter, signal);
    if (direction === 'up') await buildPostponed(database, reporter, signal);
    return { ...result, migrations };
  });
}

export function migrate(target: Target, options: MigrateOptions): Promise<RunResult> {
  return carryOut(target, 'up', options, (entries) => agendaUp(target.sources, entries, options.to));
}

export function rollback(target: Target, options: RollbackOptions): Promise<RunResult> {
  return carryOut(target, 'down', options, (entries) => agendaDown(target.sources, entries, options));
}

async function asApplied(source: MigrationSource, entry: LogEntry): Promise<LogEntry> {
  const steps = (await collectSteps(source, 'up')).map(
    ({ id, description }) => entry.steps.find((step) => step.id === id) ?? { id, description, changed: true },
  );
  const { name, checksum = null } = source;
  const appliedAt = entry.appliedAt ?? new Date().toISOString();
  return { ...entry, name, checksum, state: 'applied', appliedAt, steps, begun: null, reverted: [] };
}

export async function mark(target: Target, given: string, state: 'applied' | 'pending'): Promise<void> {
  const { database, sources } = target;
  const log = new MigrationLog(database);
  const migration = findMigration(statusOf(sources, await log.entries()), given);
  const source = sources.find(({ version }) => version === migration.version);
  if (state === 'applied' && !source) {
    throw new MigrationError('migration_missing', `${labelOf(migration)} has no file. Restore it first.`);
  }
  await locked(target, new Reporter(database.name, {}), undefined, async () => {
    const entries = await log.entries();
    const entry = entries.find(({ _key }) => _key === migration.version);
    if (source && state === 'applied')
      await log.save(await asApplied(source, entry ?? newEntry(source, nextSequence(entries))));
    else if (entry) await log.remove(entry);
  });
}
