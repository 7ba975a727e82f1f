import { ArangoEctoError, brandError } from 'arango-ecto/errors';

export type SchemaErrorCode = 'invalid_definition' | 'invalid_stored_value' | 'invalid_value' | 'unknown_field';

/** A mistake in a class definition, or a value that does not fit its field. */
export class SchemaError extends ArangoEctoError<SchemaErrorCode> {
  static {
    brandError(this, 'SchemaError');
  }
}

/** `where` names the class and, if there is one, the property. */
export function definitionError(where: string, problem: string, cause?: unknown): SchemaError {
  return new SchemaError('invalid_definition', `${where}: ${problem}`, cause === undefined ? undefined : { cause });
}
