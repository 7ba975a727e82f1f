import type { ForStatement, Statement } from '../../aql/syntax/ast';
import { planGeoIndex } from '../../geo/plan';
import { planVectorIndex } from '../../vector/plan';
import type { DocumentSource, PlanHost } from '../source';
import { planInvertedIndex } from './inverted-source';
import { CollectionLoop, sourceName } from './loop';

/** Plans `FOR … IN collection` on a vector, inverted or geo index, if the statements that follow call for one. */
export function planSpecialIndex(
  statement: ForStatement,
  following: readonly Statement[],
  host: PlanHost,
): DocumentSource | undefined {
  const collection = host.context.database.collection(sourceName(statement));
  const loop = new CollectionLoop(collection, statement, following);
  return planVectorIndex(loop, host) ?? planInvertedIndex(loop, host) ?? planGeoIndex(loop, host);
}
