import { ArangoEctoError, brandError } from 'arango-ecto/errors';

export type QueryErrorCode =
  | 'check_failed'
  | 'dropped_condition'
  | 'invalid_filter'
  | 'invalid_page_token'
  | 'invalid_query'
  | 'invalid_search'
  | 'invalid_value'
  | 'null_in_filter'
  | 'query_too_large'
  | 'undefined_in_filter'
  | 'unknown_field';

/** A query that was refused before it was sent. */
export class QueryError extends ArangoEctoError<QueryErrorCode> {
  static {
    brandError(this, 'QueryError');
  }
}

export function invalidQuery(message: string): QueryError {
  return new QueryError('invalid_query', message);
}

/** Refuses a missing value in a comparison, which would otherwise match every document that lacks the field. */
export function requireValue<V>(value: V, subject: string): NonNullable<V> {
  if (value != null) return value;
  throw new QueryError(
    value === null ? 'null_in_filter' : 'undefined_in_filter',
    `The filter on ${subject} was given ${value}. Use isNull() to match a missing value, or leave the filter out.`,
  );
}

export function checkKeys(options: object, known: readonly string[], place: string): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw invalidQuery(`${place} has no option ${JSON.stringify(unknown)}. Choose from: ${known.join(', ')}.`);
}
