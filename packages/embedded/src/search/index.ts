import { geoIndex } from '../geo/geo-index';
import type { IndexFactory } from '../storage';
import { vectorIndex } from '../vector/vector-index';
import { invertedIndex } from './views/catalog';

export { isVectorSearch } from '../vector/refusal';
export { isScorer } from './plan/run-search';
export { planSpecialIndex } from './plan/special-index';
export { planView } from './plan/view-source';
export type { DocumentSource, Hit, PlanHost } from './source';

/** The index types that plug into storage. */
export const indexTypes: Readonly<Record<string, IndexFactory>> = {
  geo: geoIndex,
  inverted: invertedIndex,
  vector: vectorIndex,
};
