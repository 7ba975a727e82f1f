// What the other packages use. The main entry chooses which of these names are public.
export { avg, collect, count, countDistinct, max, min, stddev, sum, variance } from './build/aggregates';
export { aql } from './build/fragment';
export { from, rowsTree, sourceTree, subquery, withRows } from './build/from';
export {
  and,
  coalesce,
  exists,
  expr,
  firstOf,
  ifElse,
  isA,
  isNull,
  not,
  now,
  or,
  path,
  type Placeholders,
  placeholders,
} from './build/functions';
export { geoDistance, geoIntersects, geoWithin } from './build/geo';
export { allPaths, allShortestPaths, graph, type GraphOptions, kShortestPaths, shortestPath } from './build/graphs';
export { withUpdates } from './build/query-builder';
export { parseFilter, parseOrder } from './build/requests';
export { bm25, boost, fieldExists, fuzzy, matches, minMatch, ngram, phrase, tfidf, withAnalyzer } from './build/search';
export { checks } from './checks';
export type { Check, CheckContext, CheckFailure } from './checks/check';
export { type BulkOutput, compileBulk } from './compile/bulk';
export { aggregateTree, type Aggregation, lookupTree, storedEqualities } from './compile/lookups';
export {
  compileKeysetPage,
  compileOffsetPage,
  compileRaw,
  compileRead,
  compileTally,
  compileTogether,
  compileViewSync,
  type Part,
} from './compile/reads';
export type { PrepareContext, PrepareQuery, QueryOperation, Settings } from './compile/settings';
export { type Compiled, fillPlaceholders } from './compile/statement';
export { QueryError, type QueryErrorCode, requireValue } from './errors';
export { type Batch, planBatches, valueKey } from './plan-batches';
export type { Statement } from './statement';
export * from './statements';
export type { BindingNode, ExprNode, QueryNode } from './tree/nodes';
export type {
  Condition,
  Equalities,
  Loaded,
  OnlyRelations,
  Order,
  Path,
  PreloadSpec,
  RowSource,
  Updates,
  UpdateSpec,
  WeightedPath,
} from './types/clauses';
export type { Expr, Fields, KeyHolding, Ordering, Predicate, QueryKey, Ref, Typed, ValueAt } from './types/expressions';
export type { AnyQuery, Query } from './types/query';
