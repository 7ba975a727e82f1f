// The documents of the log. Every later release must read them: add attributes freely, and raise the format only
// for a change that an older release must not overlook.
import { MigrationError } from '../errors';

/** The collection that records migrations. It is no system collection, since dumps leave those out by default. */
export const MIGRATION_LOG = 'arango_ecto_migrations';

export const FORMAT = 1;

/** The keys of the documents that are not entries. An entry's key is its migration's version. */
export const LOCK_KEY = 'lock';
export const POSTPONED_KEY = 'postponed';

export interface LoggedStep {
  id: string;
  description: string;
  /** False if the step found its work done, so that undoing it would destroy what was there before. */
  changed: boolean;
}

export interface LogEntry {
  _key: string;
  _rev?: string;
  format: number;
  name: string;
  checksum: string | null;
  state: 'applying' | 'applied' | 'reverting';
  /** The order in which migrations were begun, which a merge can make differ from that of their versions. */
  sequence: number;
  appliedAt: string | null;
  /** The completed steps of `up`. */
  steps: LoggedStep[];
  /** A step of `up` that has done part of its work. */
  begun: LoggedStep | null;
  /** The completed steps of a rollback that is under way. */
  reverted: LoggedStep[];
}

export function checkFormat(database: string, { _key, format }: { _key: string; format?: unknown }): void {
  if (format === FORMAT) return;
  const problem =
    typeof format === 'number' && format > FORMAT
      ? `has format ${format}, and this release reads format ${FORMAT}. Upgrade arango-ecto.`
      : 'was not written by arango-ecto. Move it to another collection.';
  throw new MigrationError('unsupported_log', `In ${database}, the document ${MIGRATION_LOG}/${_key} ${problem}`);
}
