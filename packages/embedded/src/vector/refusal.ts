import { ArangoError, ErrorNum } from '../errors';

/** Error 1554. A server has no exact search to fall back on. */
export function vectorSearchNotApplied(reason: string): ArangoError {
  return new ArangoError(ErrorNum.QUERY_VECTOR_SEARCH_NOT_APPLIED, `failed vector search: ${reason}`);
}
