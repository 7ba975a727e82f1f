import { schemaOf, viewOf } from 'arango-ecto/schema';
import type { Operator, QueryNode } from '../../tree/nodes';
import { nodesOf } from '../../tree/walk';
import { invalidSearch } from './fields';

/** These test for null, which an inverted index reads as a search does: `> null` matches nothing there. */
const TEST_FOR_NULL: Operator[] = [
  ...(['lt', 'lte', 'isNull', 'isNotNull', 'like', 'startsWith', 'endsWith', 'contains', 'regex'] as const),
  ...(['geoDistance', 'geoWithin', 'geoIntersects'] as const),
];

/** Refuses a filter that a hinted inverted index would answer with other rows. */
export function checkInvertedHint({ from: { source }, indexHint, where }: QueryNode): void {
  if (!indexHint || source.kind !== 'class' || viewOf(source.class)) return;
  const index = schemaOf(source.class).indexes.find(
    ({ name, type }) => type === 'inverted' && indexHint.names.includes(name),
  );
  const test =
    index &&
    nodesOf(where)
      .filter((node) => node.kind === 'operation')
      .find(({ operator }) => TEST_FOR_NULL.includes(operator));
  if (!test) return;
  throw invalidSearch(
    `The inverted index ${index.name} would answer ${test.operator}() with other rows than a filter gives. ` +
      'Put the index in a search-alias view, and use search().',
  );
}
