import { notImplemented } from '../errors';
import type { DefinitionReader } from '../search/definition-reader';
import type { Value, ValueObject } from '../values';
import { METRICS, type Metric } from './metrics';

export interface VectorParameters {
  readonly metric: Metric;
  readonly dimension: number;
  readonly defaultNProbe: number;
  readonly iterations: number;
  readonly samplesPerList: number;
  readonly lists: ListCount;
  /** With the defaults filled in. */
  readonly description: ValueObject;
}

interface ListCount {
  /** How many vectors the training needs. */
  readonly threshold: number;
  readonly description: Value;
  resolve(vectorCount: number): number;
}

const DEFAULT_SCALING: ValueObject = {
  strategy: 'autoSqrt',
  multiplier: 4,
  minNLists: 2,
  tiers: [
    { threshold: 1_000_000, fixedValue: 16_384 },
    { threshold: 10_000_000, fixedValue: 65_536 },
    { threshold: 300_000_000, fixedValue: 131_072 },
  ],
};

function readListCount(params: DefinitionReader): ListCount {
  if (typeof params.get('nLists') === 'number') {
    const count = params.integer('nLists', undefined, 1);
    return { threshold: count, description: count, resolve: () => count };
  }
  const scaling = params.object('nLists', DEFAULT_SCALING);
  const strategy = scaling.choice('strategy', ['autoSqrt']);
  const multiplier = scaling.integer('multiplier', undefined, 1);
  const minNLists = scaling.integer('minNLists', undefined, 1);
  const tiers = scaling
    .array('tiers', [])
    .map((tier) => scaling.child(tier, 'tiers'))
    .map((tier) => ({
      threshold: tier.integer('threshold', undefined, 1),
      fixedValue: tier.integer('fixedValue', undefined, 1),
    }));
  return {
    threshold: minNLists,
    description: { strategy, multiplier, minNLists, tiers },
    resolve(count) {
      const tier = tiers.toSorted((a, b) => b.threshold - a.threshold).find(({ threshold }) => threshold <= count);
      return Math.min(tier?.fixedValue ?? Math.max(minNLists, Math.floor(multiplier * Math.sqrt(count))), count);
    },
  };
}

export function readVectorParameters(params: DefinitionReader): VectorParameters {
  const metric = params.choice('metric', ['cosine', 'innerProduct', 'l2']);
  const dimension = params.integer('dimension', undefined, 1);
  const defaultNProbe = params.integer('defaultNProbe', 1, 1);
  const trainingIterations = params.integer('trainingIterations', 25, 1);
  const numberOfDocsPerCentroid = params.integer('numberOfDocsPerCentroid', 100, 1);
  const lists = readListCount(params);
  if (params.get('factory') !== null) throw notImplemented('the Faiss factory string of a vector index');
  return {
    metric: METRICS[metric],
    dimension,
    defaultNProbe,
    iterations: trainingIterations,
    samplesPerList: numberOfDocsPerCentroid,
    lists,
    description: {
      metric,
      dimension,
      nLists: lists.description,
      defaultNProbe,
      trainingIterations,
      numberOfDocsPerCentroid,
    },
  };
}
