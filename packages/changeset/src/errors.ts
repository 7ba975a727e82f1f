import { ArangoEctoError, brandError, optionsProblem } from 'arango-ecto/errors';

export type ChangesetErrorCode = 'invalid_argument' | 'missing_changeset' | 'relation_not_loaded' | 'replace_refused';

/** A programmer's mistake in building a changeset. Bad params never throw: they come back in `errors`. */
export class ChangesetError extends ArangoEctoError<ChangesetErrorCode> {
  static {
    brandError(this, 'ChangesetError');
  }
}

/** `call` names the method and what it was called for, as in `validateLength on User.name`. */
export function argumentError(call: string, problem: string): ChangesetError {
  return new ChangesetError('invalid_argument', `${call}: ${problem}`);
}

/** Refuses an option that would otherwise be ignored in silence. */
export function checkOptions(call: string, options: object, known: readonly string[]): void {
  const problem = optionsProblem(options, known);
  if (problem) throw argumentError(call, problem);
}
