import { remoteness, type Metric } from './metrics';

/** Training blocks the process, so it stops refining after about this many multiplications. */
const WORK_BUDGET = 1e9;

export interface TrainingOptions {
  readonly listCount: number;
  readonly iterations: number;
  readonly samplesPerList: number;
}

export function nearestCentroid(metric: Metric, centroids: readonly Float32Array[], vector: Float32Array): number {
  let [nearest, least] = [0, Infinity];
  centroids.forEach((centroid, list) => {
    const distance = remoteness(metric, centroid, vector);
    if (distance < least) [nearest, least] = [list, distance];
  });
  return nearest;
}

/** Evenly spaced rather than drawn at random, so that the same data always gives the same index. */
function sample<Item>(items: readonly Item[], count: number): Item[] {
  const size = Math.min(count, items.length);
  return Array.from({ length: size }, (_, step) => items[Math.floor((step * items.length) / size)]!);
}

function mean(vectors: readonly Float32Array[]): Float64Array {
  const total = new Float64Array(vectors[0]!.length);
  for (const vector of vectors) vector.forEach((coordinate, axis) => (total[axis]! += coordinate));
  return total.map((sum) => sum / vectors.length);
}

/** The centroids of the lists, by k-means. There must be at least as many vectors as lists. */
export function train(metric: Metric, vectors: readonly Float32Array[], options: TrainingOptions): Float32Array[] {
  const samples = sample(vectors, options.listCount * options.samplesPerList);
  let centroids = sample(samples, options.listCount);
  const affordable = WORK_BUDGET / (samples.length * centroids.length * centroids[0]!.length);
  for (let iteration = 1; iteration <= Math.min(options.iterations, affordable); iteration++) {
    const previous = centroids;
    const members = previous.map((): Float32Array[] => []);
    for (const vector of samples) members[nearestCentroid(metric, previous, vector)]!.push(vector);
    centroids = members.map((group, list) => (group.length > 0 ? metric.prepare(mean(group)) : previous[list]!));
    if (centroids.every((centroid, list) => centroid.every((value, axis) => value === previous[list]![axis]))) break;
  }
  return centroids;
}
