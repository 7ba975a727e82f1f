// What a migrator's methods take and give.

/** `up` applies a migration, and `down` reverts it. */
export type Direction = 'up' | 'down';

/** The two parts of a migration's file name. */
export interface MigrationId {
  /** Digits; usually the UTC time of writing, such as `20260105093000`. */
  version: string;
  name: string;
}

/** What every run takes. */
export interface RunOptions {
  /** Gives the steps that would run, and writes nothing, not even the lock. */
  dryRun?: boolean;
  /** What it throws is ignored. */
  onProgress?: (event: MigrationEvent) => void;
  /** Stops the run. Running again finishes it. */
  signal?: AbortSignal;
}

/** The options of `migrate`. */
export interface MigrateOptions extends RunOptions {
  /** The last migration to apply, by version or name. */
  to?: string;
}

/** The options of `rollback`. With none of `step`, `to` and `all`, it reverts one migration. */
export interface RollbackOptions extends RunOptions {
  /** How many migrations to revert, the last applied first. */
  step?: number;
  /** Reverts those after this version or name, which itself stays applied. */
  to?: string;
  all?: boolean;
}

/** The options of `migrateTenants`. */
export interface MigrateTenantsOptions extends MigrateOptions {
  /** By default the `tenants` of the configuration. */
  databases?: readonly string[];
  /** How many databases are migrated at a time. 4 by default. */
  concurrency?: number;
}

/** The progress of a run. `index` counts from 0. A dry run has no events. */
export type MigrationEvent = { database: string } & (
  | { type: 'waiting'; holder: string }
  | { type: 'migration'; migration: MigrationId; direction: Direction; index: number; total: number }
  | { type: 'step'; migration: MigrationId; description: string; index: number; total: number }
  | { type: 'documents'; migration: MigrationId; description: string; done: number; total: number }
  | { type: 'migrated'; migration: MigrationId; direction: Direction; duration: number }
  | { type: 'warning'; message: string }
);

/** A migration that was run, or that a dry run would run. */
export interface MigrationRun extends MigrationId {
  /** In words, without those that an earlier attempt completed. */
  steps: string[];
  /** Milliseconds. */
  duration: number;
}

/** The result of `migrate` and `rollback`. */
export interface RunResult {
  database: string;
  direction: Direction;
  dryRun: boolean;
  /** In the order of running; empty if there was nothing to do. */
  migrations: MigrationRun[];
  warnings: string[];
}

/** The outcome in one tenant's database. */
export type TenantResult =
  { database: string; ok: true; result: RunResult } | { database: string; ok: false; error: Error };

/** Where a run stopped. Steps are given in words. */
export interface MigrationFailure {
  database: string;
  direction: Direction;
  /** The migrations that this run finished before. */
  finished: MigrationId[];
  migration: MigrationId;
  /** With those of earlier attempts. */
  completedSteps: string[];
  /** Undefined if the run stopped between two steps. */
  failedStep: string | undefined;
  remainingSteps: string[];
}

/** One migration, as the files and the log know it. */
export interface MigrationStatus extends MigrationId {
  /** `partial` stopped part-way, `changed` was edited after it ran, and `missing` ran but has no file. */
  state: 'pending' | 'applied' | 'partial' | 'changed' | 'missing';
  appliedAt?: Date;
}

/** A difference for which no step is generated. */
export interface DifferenceNote {
  /**
   * `extra` is in the database only, and goes with `drop`. `postponed` is a vector index that cannot be built yet.
   * `immutable` is a property that the server cannot change; only this kind counts as drift.
   */
  kind: 'extra' | 'postponed' | 'immutable';
  message: string;
}

/** How the database differs from the classes. */
export interface Difference {
  /** The steps that would make it fit, in words. */
  steps: string[];
  notes: DifferenceNote[];
}

/** The result of `status`. */
export interface Status {
  database: string;
  migrations: MigrationStatus[];
  /** Undefined without `schemas`. */
  difference: Difference | undefined;
  /** True if a migration is not simply `applied`, or if the database does not fit the classes. */
  drift: boolean;
}

/** The options of `diff`. */
export interface DiffOptions {
  /** Also drops what no class describes, collections with their documents too. */
  drop?: boolean;
  /** Compares with an empty database, and sends nothing: for the first migration of a project that has its data. */
  fromEmpty?: boolean;
}

/** The options of `generate`. */
export interface GenerateOptions extends DiffOptions {
  /** Gives the source, and writes no file. */
  dryRun?: boolean;
}

/** The result of `generate`. */
export interface GenerateResult extends Difference {
  /** Undefined if no file was written. */
  path: string | undefined;
  /** Undefined if there are no steps. */
  source: string | undefined;
}
