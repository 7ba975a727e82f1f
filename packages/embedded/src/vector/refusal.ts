import { ArangoError, ErrorNum } from '../errors';
import { METRICS } from './metrics';

/** Whether the function is one that only a vector index can answer. */
export function isVectorSearch(name: string): boolean {
  return Object.values(METRICS).some(({ functionName }) => functionName === name);
}

/** Error 1554. A server has no exact search to fall back on. */
export function vectorSearchNotApplied(reason: string): ArangoError {
  return new ArangoError(ErrorNum.QUERY_VECTOR_SEARCH_NOT_APPLIED, `failed vector search: ${reason}`);
}

/** Error 1554 for a call that no index serves, with what it would take. */
export function unservedVectorSearch(name: string): ArangoError {
  const [metric, { isDistance }] = Object.entries(METRICS).find(([, { functionName }]) => functionName === name)!;
  return vectorSearchNotApplied(
    `${name}() needs a vector index with the metric ${metric} on its attribute, and a query of the form ` +
      `FOR, at most one FILTER, SORT ${name}(…) ${isDistance ? 'ASC' : 'DESC'}, LIMIT`,
  );
}
