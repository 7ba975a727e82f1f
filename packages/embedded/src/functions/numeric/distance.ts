import { ErrorNum } from '../../errors';
import { finiteOrNull, type Value } from '../../values';
import { expectArray, expectNumber } from '../arguments';
import { CallWarning, define, invalidArgument, type FunctionDefinition } from '../definition';

type Measure = (left: number[], right: number[]) => number;

function sumOver(left: number[], right: number[], term: (x: number, y: number) => number): number {
  return left.reduce((sum, x, index) => sum + term(x, right[index] as number), 0);
}

function cosine(left: number[], right: number[]): number {
  const dot: Measure = (first, second) => sumOver(first, second, (x, y) => x * y);
  const norms = Math.sqrt(dot(left, left)) * Math.sqrt(dot(right, right));
  if (norms === 0) throw new CallWarning(ErrorNum.QUERY_INVALID_ARITHMETIC_VALUE, 'invalid arithmetic value');
  return Math.min(1, Math.max(-1, dot(left, right) / norms));
}

/** Either argument may be a matrix, whose rows are each measured against the other argument. */
function vectorMeasure(name: string, measure: Measure): FunctionDefinition {
  function between(first: Value, second: Value): Value {
    const left = expectArray(first).map(expectNumber);
    const right = expectArray(second).map(expectNumber);
    if (left.length === 0 || left.length !== right.length) throw invalidArgument();
    return finiteOrNull(measure(left, right));
  }
  return define(name, [2, 2], ([first, second]) => {
    const left = expectArray(first);
    const right = expectArray(second);
    if (Array.isArray(left[0])) return left.map((row) => between(row, right));
    return Array.isArray(right[0]) ? right.map((row) => between(row, left)) : between(left, right);
  });
}

/** @param curve Scores the distance beyond the offset; at `scale` the score is `decay`. */
function decaying(name: string, curve: (distance: number, scale: number, decay: number) => number): FunctionDefinition {
  return define(name, [5, 5], ([value = null, ...settings]) => {
    const [origin, scale, offset, decay] = settings.map(expectNumber) as [number, number, number, number];
    if (scale <= 0 || offset < 0 || decay <= 0 || decay >= 1) {
      throw new CallWarning(ErrorNum.QUERY_NUMBER_OUT_OF_RANGE, 'number out of range');
    }
    const score = (item: Value): Value =>
      finiteOrNull(curve(Math.max(0, Math.abs(expectNumber(item) - origin) - offset), scale, decay));
    return Array.isArray(value) ? value.map(score) : score(value);
  });
}

export const distanceFunctions: readonly FunctionDefinition[] = [
  vectorMeasure('COSINE_SIMILARITY', cosine),
  vectorMeasure('L1_DISTANCE', (left, right) => sumOver(left, right, (x, y) => Math.abs(x - y))),
  vectorMeasure('L2_DISTANCE', (left, right) => Math.sqrt(sumOver(left, right, (x, y) => (x - y) ** 2))),
  decaying('DECAY_GAUSS', (distance, scale, decay) => Math.exp(distance ** 2 / (scale ** 2 / Math.log(decay)))),
  decaying('DECAY_EXP', (distance, scale, decay) => Math.exp((Math.log(decay) / scale) * distance)),
  decaying('DECAY_LINEAR', (distance, scale, decay) => {
    const reach = scale / (1 - decay);
    return Math.max(0, (reach - distance) / reach);
  }),
];
