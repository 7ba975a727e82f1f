import { ArangoError, badParameter, ErrorNum } from '../../errors';
import type { Document } from '../../storage';
import { getAttribute, toBool, type Value, type ValueObject } from '../../values';

export interface TraversalOptions {
  readonly order: 'dfs' | 'bfs' | 'weighted';
  readonly uniqueVertices: 'none' | 'path' | 'global';
  readonly uniqueEdges: 'none' | 'path';
}

export type Weigh = (edge: Document) => number;

export function readTraversalOptions(options: ValueObject): TraversalOptions {
  const order = choice(options, 'order', toBool(getAttribute(options, 'bfs')) ? 'bfs' : 'dfs', [
    'dfs',
    'bfs',
    'weighted',
  ]);
  const uniqueVertices = choice(options, 'uniqueVertices', 'none', ['none', 'path', 'global']);
  if (uniqueVertices === 'global' && order === 'dfs') {
    throw badParameter("uniqueVertices: 'global' is only supported with order: 'bfs' or 'weighted'");
  }
  return { order, uniqueVertices, uniqueEdges: choice(options, 'uniqueEdges', 'path', ['none', 'path']) };
}

function choice<Choice extends string>(options: ValueObject, name: string, fallback: Choice, all: Choice[]): Choice {
  const given = getAttribute(options, name) ?? fallback;
  const chosen = all.find((candidate) => candidate === given);
  if (chosen) return chosen;
  throw badParameter(`${name}: ${JSON.stringify(given)} is not supported; use one of '${all.join("', '")}'`);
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
