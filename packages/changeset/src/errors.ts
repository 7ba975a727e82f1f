import { ArangoEctoError, brandError, didYouMean } from 'arango-ecto/errors';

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
  if (typeof options !== 'object' || options === null) throw argumentError(call, 'its options must be an object.');
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw argumentError(call, `there is no option ${JSON.stringify(unknown)}. ${didYouMean(unknown, known)}`);
}
