// The limits of ArangoDB's parser and planner. A query past one is refused here, where the cause is still known.
import { QueryError } from '../errors';

export const MAX_NESTING = 500;
export const MAX_PLAN_NODES = 4000;
export const MAX_VARIABLES = 1000;
export const MAX_COLLECTIONS = 2048;

export function tooLarge(what: string, limit: number, advice: string): QueryError {
  return new QueryError(
    'query_too_large',
    `The query has more than ${limit} ${what}, the most that ArangoDB takes. ${advice}`,
  );
}

export function tooDeep(): QueryError {
  return tooLarge(
    'levels of expressions',
    MAX_NESTING,
    'Each condition in a chain of and() or or() counts as a level. Use in() with a list of values.',
  );
}
