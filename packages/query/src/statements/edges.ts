import type { Statement } from '../statement';

/** The attribute that holds one end of an edge. */
export type EdgeEnd = '_from' | '_to';

const AT_EITHER_END = 'FOR edge IN @@edges FILTER edge._from IN @ids OR edge._to IN @ids';

/** The edges that have one of `ids` at `end` and, if given, one of `others` at the opposite end. */
export function edgesOf(
  collection: string,
  end: EdgeEnd,
  ids: readonly string[],
  others?: readonly string[],
): Statement {
  // Two lists, where a look-up for each pair would read a busy vertex's edges once per pair.
  const narrowed = others ? ` AND edge.${end === '_from' ? '_to' : '_from'} IN @others` : '';
  return {
    query: `FOR edge IN @@edges FILTER edge.${end} IN @ids${narrowed} RETURN edge`,
    bindVars: { '@edges': collection, ids, ...(others && { others }) },
    readOnly: true,
    classes: [],
  };
}

/** Rows of `[id, position]`: the greatest number in `attribute` among the edges of each vertex that has any. */
export function lastPositions(collection: string, end: EdgeEnd, ids: readonly string[], attribute: string): Statement {
  return {
    query:
      `FOR edge IN @@edges FILTER edge.${end} IN @ids AND IS_NUMBER(edge.@attribute) ` +
      `COLLECT id = edge.${end} AGGREGATE position = MAX(edge.@attribute) RETURN [id, position]`,
    bindVars: { '@edges': collection, ids, attribute },
    readOnly: true,
    classes: [],
  };
}

/** The `_id` of every edge that starts or ends at one of these vertices. */
export function edgeIdsAt(collection: string, ids: readonly string[]): Statement {
  const bindVars = { '@edges': collection, ids };
  return { query: `${AT_EITHER_END} RETURN edge._id`, bindVars, readOnly: true, classes: [] };
}

/** Removes every edge that starts or ends at one of these vertices. */
export function removeEdgesAt(collection: string, ids: readonly string[]): Statement {
  const bindVars = { '@edges': collection, ids };
  return { query: `${AT_EITHER_END} REMOVE edge IN @@edges`, bindVars, readOnly: false, classes: [] };
}
