import { ArangoError, badParameter, ErrorNum } from '../../errors';
import type { Document } from '../../storage';
import { getAttribute, toBool, toText, type Value, type ValueObject } from '../../values';

export interface TraversalOptions {
  readonly order: 'dfs' | 'bfs' | 'weighted';
  readonly uniqueVertices: 'none' | 'path' | 'global';
  readonly uniqueEdges: 'none' | 'path';
}

export type Weigh = (edge: Document) => number;

/** As on a server, letter case does not count, and an unknown kind of uniqueness is the default one. */
export function readTraversalOptions(options: ValueObject): TraversalOptions {
  const word = (name: string): string => toText(getAttribute(options, name)).toLowerCase();
  const named = word('order') || (toBool(getAttribute(options, 'bfs')) ? 'bfs' : 'dfs');
  const order = (['dfs', 'bfs', 'weighted'] as const).find((known) => known === named);
  if (!order) throw badParameter(`order: '${named}' is unknown; use 'dfs', 'bfs' or 'weighted'`);
  const uniqueVertices = (['path', 'global'] as const).find((known) => known === word('uniqueVertices')) ?? 'none';
  if (uniqueVertices === 'global' && order === 'dfs') {
    throw badParameter("uniqueVertices: 'global' is only supported with order: 'bfs' or 'weighted'");
  }
  if (word('uniqueEdges') === 'global')
    throw badParameter("uniqueEdges: 'global' is not supported; use 'path' or 'none'");
  return { order, uniqueVertices, uniqueEdges: word('uniqueEdges') === 'none' ? 'none' : 'path' };
}

/** The weight of an edge by `weightAttribute` and `defaultWeight`. */
export function readWeights(options: ValueObject): Weigh {
  const attribute = getAttribute(options, 'weightAttribute');
  const fallback = checkedWeight(getAttribute(options, 'defaultWeight'), 1);
  return (edge) => (typeof attribute === 'string' ? checkedWeight(getAttribute(edge, attribute), fallback) : fallback);
}

function checkedWeight(weight: Value, fallback: number): number {
  if (typeof weight !== 'number') return fallback;
  if (weight < 0) throw new ArangoError(ErrorNum.GRAPH_NEGATIVE_EDGE_WEIGHT, 'negative edge weight found');
  return weight;
}

/** The names in `edgeCollections` or `vertexCollections`, or undefined if there is no restriction. */
export function readRestriction(options: ValueObject, name: string): ReadonlySet<string> | undefined {
  const names = [getAttribute(options, name) ?? []].flat();
  if (!names.every((item) => typeof item === 'string')) {
    throw badParameter(`${name} option must be either a string or an array of collection names`);
  }
  return names.length > 0 ? new Set(names) : undefined;
}
