// Compares the files with the log, and chooses what to run.
import { didYouMean } from 'arango-ecto/errors';
import { MigrationError } from '../errors';
import { checksumsDiffer, compareVersions, labelOf, type MigrationSource } from '../files/load';
import type { LogEntry } from '../log/format';
import type { MigrationId, MigrationStatus, RollbackOptions } from '../results';
import { applyJob, type Job, newEntry, revertJob } from './jobs';

export interface Agenda {
  jobs: Job[];
  warnings: string[];
}

function stateOf(source: MigrationSource | undefined, entry: LogEntry): MigrationStatus['state'] {
  if (!source) return 'missing';
  if (entry.state !== 'applied') return 'partial';
  return checksumsDiffer(source.checksum, entry.checksum) ? 'changed' : 'applied';
}

export function statusOf(sources: readonly MigrationSource[], entries: readonly LogEntry[]): MigrationStatus[] {
  const statuses = new Map<string, MigrationStatus>();
  for (const { version, name } of sources) statuses.set(version, { version, name, state: 'pending' });
  for (const entry of entries) {
    const source = sources.find(({ version }) => version === entry._key);
    const status = { version: entry._key, name: (source ?? entry).name, state: stateOf(source, entry) };
    statuses.set(entry._key, entry.appliedAt ? { ...status, appliedAt: new Date(entry.appliedAt) } : status);
  }
  return [...statuses.values()].sort(compareVersions);
}

/** The migration that a version, a name or both stand for. */
export function findMigration<Id extends MigrationId>(all: readonly Id[], given: string): Id {
  const wanted = String(given);
  const byVersion = all.find((it) => it.version === wanted || labelOf(it) === wanted);
  const found = byVersion ? [byVersion] : all.filter(({ name }) => name === wanted);
  if (found.length === 1) return found[0]!;
  const problem = found.length === 0 ? 'There is no migration' : 'Several migrations are named';
  const choices = didYouMean(wanted, (found.length === 0 ? all.toReversed() : found).map(labelOf));
  throw new MigrationError('invalid_argument', `${problem} ${JSON.stringify(wanted)}. ${choices}`);
}

export function nextSequence(entries: readonly LogEntry[]): number {
  return (entries.at(-1)?.sequence ?? 0) + 1;
}

function refuseUnsound(statuses: readonly MigrationStatus[], entries: readonly LogEntry[]): void {
  const changed = statuses.filter(({ state }) => state === 'changed').map(labelOf);
  if (changed.length > 0) {
    throw new MigrationError(
      'migration_changed',
      `Nothing was run, because ${changed.join(', ')} changed after being applied. Restore the file and write a ` +
        'new migration; or, if the edit changes nothing that it does, mark the migration as applied.',
    );
  }
  const reverting = entries.find(({ state }) => state === 'reverting');
  if (!reverting) return;
  throw new MigrationError(
    'migration_unfinished',
    `Nothing was run, because ${reverting._key}_${reverting.name} is partly reverted. Roll back to finish that.`,
  );
}

export async function agendaUp(
  sources: readonly MigrationSource[],
  entries: readonly LogEntry[],
  to: string | undefined,
): Promise<Agenda> {
  const statuses = statusOf(sources, entries);
  const last = to === undefined ? undefined : findMigration(statuses, to);
  refuseUnsound(statuses, entries);
  const missing = statuses.filter(({ state }) => state === 'missing');
  const warnings = missing.map((status) => `${labelOf(status)} is in the log, but has no file.`);
  const newest = statuses.findLast(({ state }) => state !== 'pending');
  const jobs: Job[] = [];
  for (const source of sources) {
    const entry = entries.find(({ _key }) => _key === source.version);
    if (entry?.state === 'applied' || (last && compareVersions(source, last) > 0)) continue;
    if (newest && compareVersions(source, newest) < 0) {
      warnings.push(`${labelOf(source)} runs out of order, after ${labelOf(newest)}.`);
    }
    jobs.push(await applyJob(source, entry ?? newEntry(source, nextSequence(entries) + jobs.length)));
  }
  return { jobs, warnings };
}

export async function agendaDown(
  sources: readonly MigrationSource[],
  entries: readonly LogEntry[],
  { step = 1, to, all }: RollbackOptions,
): Promise<Agenda> {
  const kept = to === undefined ? undefined : findMigration(statusOf(sources, entries), to);
  const latestFirst = entries.toReversed();
  const chosen = kept
    ? latestFirst.filter(({ _key: version }) => compareVersions({ version }, kept) > 0)
    : latestFirst.slice(0, all ? undefined : step);
  const jobs: Job[] = [];
  for (const entry of chosen) {
    const source = sources.find(({ version }) => version === entry._key);
    if (!source) {
      throw new MigrationError(
        'migration_missing',
        `Nothing was reverted, because ${entry._key}_${entry.name} has no file. Restore it, or mark it as pending.`,
      );
    }
    jobs.push(await revertJob(source, entry));
  }
  return { jobs, warnings: jobs.flatMap((job) => job.warnings) };
}
