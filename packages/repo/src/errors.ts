import { ArangoEctoError, brandError, didYouMean } from 'arango-ecto/errors';

/** The stable name of each failure that the repo itself reports. */
export type RepoErrorCode =
  | 'invalid_options'
  | 'invalid_argument'
  | 'stale_entry'
  | 'document_not_found'
  | 'multiple_results'
  | 'collection_not_found'
  | 'replace_refused'
  | 'write_refused'
  | 'rolled_back'
  | 'transaction_aborted'
  | 'transaction_finished'
  | 'undeclared_collection'
  | 'definition_failed';

/** A write or a transaction that the repo refused or could not finish. */
export class RepoError extends ArangoEctoError<RepoErrorCode> {
  static {
    brandError(this, 'RepoError');
  }
}

/** What `transaction` throws after `rollback`. */
export class RollbackError extends RepoError {
  /** What was given to `rollback`. */
  readonly reason: unknown;

  /** @internal */
  constructor(reason: unknown) {
    super('rolled_back', 'The transaction was rolled back by rollback(). What it was given is in `reason`.');
    this.reason = reason;
  }

  static {
    brandError(this, 'RollbackError');
  }
}

export type ConstraintErrorCode = 'unique_violation' | 'schema_violation' | 'delete_restricted';

/** What is known about a broken constraint. */
export interface ConstraintDetails {
  /** The collection that was written. */
  readonly collection: string;
  /** The fields of the unique index, or the relation that restricts the delete, as the class names them. */
  readonly fields: readonly string[];
  /** The unique index; `primary` for `id`. */
  readonly index?: string;
  /** The row's position in the input of `insertAll`. */
  readonly position?: number;
}

/** A write broke a constraint, and no changeset could take the error. */
export class ConstraintError extends ArangoEctoError<ConstraintErrorCode> implements ConstraintDetails {
  declare readonly collection: string;
  declare readonly fields: readonly string[];
  declare readonly index?: string;
  declare readonly position?: number;

  /** @internal */
  constructor(code: ConstraintErrorCode, message: string, details: ConstraintDetails, cause?: unknown) {
    super(code, message, cause === undefined ? undefined : { cause });
    Object.assign(this, details);
  }

  static {
    brandError(this, 'ConstraintError');
  }
}

/** `call` names the method, as in `repo.insert`. */
export function argumentError(call: string, problem: string): RepoError {
  return new RepoError('invalid_argument', `${call}: ${problem}`);
}

const CALL_OPTIONS = ['signal', 'timeout'];

/** Refuses an option that would otherwise be ignored in silence. Every call takes `signal` and `timeout`. */
export function checkCallOptions(call: string, options: object, own: readonly string[] = []): void {
  if (typeof options !== 'object' || options === null) throw argumentError(call, 'its options must be an object.');
  for (const name in options) {
    if (own.includes(name) || CALL_OPTIONS.includes(name)) continue;
    const advice = didYouMean(name, [...own, ...CALL_OPTIONS]);
    throw argumentError(call, `there is no option ${JSON.stringify(name)}. ${advice}`);
  }
}

/** Refuses anything but a whole number from `least` up. */
export function checkCount(call: string, option: string, value: number, least: number): void {
  if (Number.isSafeInteger(value) && value >= least) return;
  throw argumentError(call, `${option} must be a whole number of at least ${least}.`);
}
