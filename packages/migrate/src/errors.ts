import { ArangoEctoError, brandError, didYouMean } from 'arango-ecto/errors';
import type { MigrationFailure, TenantResult } from './results';

/** The stable name of each failure of a migrator. */
export type MigrationErrorCode =
  | 'invalid_config'
  | 'invalid_argument'
  | 'invalid_migration'
  | 'migration_changed'
  | 'migration_missing'
  | 'migration_failed'
  | 'migration_unfinished'
  | 'migration_irreversible'
  | 'migrations_pending'
  | 'definition_conflict'
  | 'field_conflict'
  | 'lock_timeout'
  | 'lock_lost'
  | 'aborted'
  | 'unsupported_log'
  | 'tenants_failed';

interface Details {
  cause?: unknown;
  failure?: MigrationFailure;
  tenants?: TenantResult[];
}

/**
 * A migration that cannot be loaded, run or reverted.
 *
 * @example
 * if (error instanceof MigrationError && error.failure) console.error(error.failure.completedSteps);
 */
export class MigrationError extends ArangoEctoError<MigrationErrorCode> {
  /** For `migration_failed`: what was done, and what was not. */
  declare readonly failure?: MigrationFailure;
  /** For `tenants_failed`: the outcome in every database. */
  declare readonly tenants?: TenantResult[];

  constructor(code: MigrationErrorCode, message: string, { cause, ...details }: Details = {}) {
    super(code, message, cause === undefined ? undefined : { cause });
    Object.assign(this, details);
  }

  static {
    brandError(this, 'MigrationError');
  }
}

export { messageOf } from 'arango-ecto/repo/internal';

export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Refuses anything but an object with the known keys, since a misspelt `dryRun` must not run for real. */
export function checkKeys(
  what: string,
  options: unknown,
  known: readonly string[],
  code: MigrationErrorCode = 'invalid_argument',
): void {
  if (!isRecord(options)) throw new MigrationError(code, `${what} must be an object.`);
  const stranger = Object.keys(options).find((key) => !known.includes(key));
  if (stranger === undefined) return;
  throw new MigrationError(code, `${what} cannot have ${JSON.stringify(stranger)}. ${didYouMean(stranger, known)}`);
}

export function checkCount(what: string, value: unknown, code: MigrationErrorCode = 'invalid_argument'): void {
  if (value === undefined || (Number.isSafeInteger(value) && (value as number) > 0)) return;
  throw new MigrationError(code, `${what} must be a whole number of at least 1.`);
}

/** The text 'false' must not count as true where that drops data. */
export function checkFlags(options: object, names: readonly string[]): void {
  const wrong = Object.entries(options).find(
    ([name, value]) => names.includes(name) && value !== undefined && typeof value !== 'boolean',
  );
  if (wrong) throw new MigrationError('invalid_argument', `The option ${wrong[0]} must be true or false.`);
}
