import { compare, finiteOrNull, hashKey, type Value } from '../../values';
import type { MemoryAccount } from './memory';

/** Folds the values of one group. `result` can be read after any number of values, and again after more. */
export interface Aggregate {
  add(value: Value): void;
  result(): Value;
}

export interface Aggregator {
  /** It counts rows, and so needs no argument. */
  readonly ignoresValues?: true;
  start(memory: MemoryAccount): Aggregate;
}

const LARGEST_BIT_OPERAND = 0xffffffff;

const count: Aggregator = {
  ignoresValues: true,
  start() {
    let rows = 0;
    return { add: () => void rows++, result: () => rows };
  },
};

function extreme(side: 1 | -1): Aggregator {
  return {
    start() {
      let best: Value = null;
      const add = (value: Value): void => {
        if (value !== null && (best === null || compare(value, best) * side > 0)) best = value;
      };
      return { add, result: () => best };
    },
  };
}

interface Moments {
  /** Nulls included. */
  rows: number;
  count: number;
  sum: number;
  mean: number;
  squaredDeviations: number;
}

/** Skips nulls, and is null once it has met any other value that is no number. */
function numeric(finish: (moments: Moments) => number): Aggregator {
  return {
    start() {
      const moments: Moments = { rows: 0, count: 0, sum: 0, mean: 0, squaredDeviations: 0 };
      let valid = true;
      const add = (value: Value): void => {
        moments.rows++;
        if (typeof value !== 'number') {
          valid &&= value === null;
          return;
        }
        const deviation = value - moments.mean;
        moments.sum += value;
        moments.mean += deviation / ++moments.count;
        moments.squaredDeviations += deviation * (value - moments.mean);
      };
      return { add, result: () => (valid && moments.rows > 0 ? finiteOrNull(finish(moments)) : null) };
    },
  };
}

function variance({ count, squaredDeviations }: Moments, correction: 0 | 1): number {
  return count > correction ? squaredDeviations / (count - correction) : NaN;
}

function bitwise(combine: (left: number, right: number) => number): Aggregator {
  return {
    start() {
      let bits: number | null = null;
      let valid = true;
      const add = (value: Value): void => {
        if (value === null) return;
        if (typeof value !== 'number' || !Number.isInteger(value) || value < 0 || value > LARGEST_BIT_OPERAND)
          valid = false;
        else bits = bits === null ? value : combine(bits, value) >>> 0;
      };
      return { add, result: () => (valid ? bits : null) };
    },
  };
}

function unique(finish: (values: ReadonlyMap<string, Value>) => Value): Aggregator {
  return {
    start(memory) {
      const values = new Map<string, Value>();
      const add = (value: Value): void => {
        const key = hashKey(value);
        if (values.has(key)) return;
        memory.hold(key);
        values.set(key, value);
      };
      return { add, result: () => finish(values) };
    },
  };
}

const push: Aggregator = {
  start(memory) {
    const values: Value[] = [];
    const add = (value: Value): void => {
      memory.hold(value);
      values.push(value);
    };
    return { add, result: () => values.slice() };
  },
};

const BY_NAMES: Record<string, Aggregator> = {
  'LENGTH COUNT': count,
  MIN: extreme(-1),
  MAX: extreme(1),
  SUM: numeric(({ sum }) => sum),
  'AVERAGE AVG': numeric(({ sum, count }) => sum / count),
  'VARIANCE_POPULATION VARIANCE': numeric((moments) => variance(moments, 0)),
  VARIANCE_SAMPLE: numeric((moments) => variance(moments, 1)),
  'STDDEV_POPULATION STDDEV': numeric((moments) => Math.sqrt(variance(moments, 0))),
  STDDEV_SAMPLE: numeric((moments) => Math.sqrt(variance(moments, 1))),
  UNIQUE: unique((values) => [...values.values()]),
  SORTED_UNIQUE: unique((values) => [...values.values()].sort(compare)),
  'COUNT_DISTINCT COUNT_UNIQUE': unique((values) => values.size),
  BIT_AND: bitwise((left, right) => left & right),
  BIT_OR: bitwise((left, right) => left | right),
  BIT_XOR: bitwise((left, right) => left ^ right),
  PUSH: push,
};

const AGGREGATORS = new Map(
  Object.entries(BY_NAMES).flatMap(([names, aggregator]) =>
    names.split(' ').map((name) => [name, aggregator] as const),
  ),
);

/** What a name in upper case means after `AGGREGATE`. */
export function findAggregator(name: string): Aggregator | undefined {
  return AGGREGATORS.get(name);
}
