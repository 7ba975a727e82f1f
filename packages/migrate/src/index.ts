export { type Config, defineConfig, type LockOptions, type MigratorOptions, type SchemaList } from './config';
export { MigrationError, type MigrationErrorCode } from './errors';
export { createMigration } from './files/create';
export { loadMigrations, type MigrationModule, type MigrationSource } from './files/load';
export { MIGRATION_LOG } from './log/format';
export { Migrator } from './migrator';
export type {
  Difference,
  DifferenceNote,
  DiffOptions,
  Direction,
  GenerateOptions,
  GenerateResult,
  MigrateOptions,
  MigrateTenantsOptions,
  MigrationEvent,
  MigrationFailure,
  MigrationId,
  MigrationRun,
  MigrationStatus,
  RollbackOptions,
  RunOptions,
  RunResult,
  Status,
  TenantResult,
} from './results';
export type { Migration } from './steps/migration';
export type {
  AqlOptions,
  Backfill,
  BatchOptions,
  FieldPath,
  MigrationIndex,
  MigrationView,
  RenameFieldOptions,
} from './steps/definitions';
