export type MetricName = 'cosine' | 'innerProduct' | 'l2';

export interface Metric {
  /** The AQL function that an index of this metric serves. */
  readonly functionName: string;
  /** Whether the nearest vectors have the least measure, rather than the greatest. */
  readonly isDistance: boolean;
  /** The vector as it is stored and compared, in 32 bits as on a server. */
  prepare(numbers: ArrayLike<number>): Float32Array;
  measure(left: Float32Array, right: Float32Array): number;
}

function innerProduct(left: Float32Array, right: Float32Array): number {
  let sum = 0;
  for (let axis = 0; axis < left.length; axis++) sum += left[axis]! * right[axis]!;
  return sum;
}

function euclideanDistance(left: Float32Array, right: Float32Array): number {
  let sum = 0;
  for (let axis = 0; axis < left.length; axis++) sum += (left[axis]! - right[axis]!) ** 2;
  return Math.sqrt(sum);
}

function asGiven(numbers: ArrayLike<number>): Float32Array {
  return Float32Array.from(numbers);
}

function normalized(numbers: ArrayLike<number>): Float32Array {
  const vector = asGiven(numbers);
  const length = Math.sqrt(innerProduct(vector, vector)) || 1;
  return vector.map((coordinate) => coordinate / length);
}

export const METRICS: Readonly<Record<MetricName, Metric>> = {
  cosine: { functionName: 'APPROX_NEAR_COSINE', isDistance: false, prepare: normalized, measure: innerProduct },
  innerProduct: {
    functionName: 'APPROX_NEAR_INNER_PRODUCT',
    isDistance: false,
    prepare: asGiven,
    measure: innerProduct,
  },
  l2: { functionName: 'APPROX_NEAR_L2', isDistance: true, prepare: asGiven, measure: euclideanDistance },
};

/** Less is nearer, whatever the metric. */
export function remoteness(metric: Metric, left: Float32Array, right: Float32Array): number {
  return metric.isDistance ? metric.measure(left, right) : -metric.measure(left, right);
}
