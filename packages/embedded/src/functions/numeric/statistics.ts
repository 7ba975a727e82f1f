import { ErrorNum } from '../../errors';
import { compare, finiteOrNull, type Value } from '../../values';
import { expectList, expectNumber } from '../arguments';
import { CallWarning, define, invalidArgument, type FunctionDefinition } from '../definition';

/** The array without its nulls, or undefined if it holds anything else but numbers. */
function numbersIn(list: Value | undefined): number[] | undefined {
  const values = expectList(list).filter((value) => value !== null);
  return values.every((value) => typeof value === 'number') ? values : undefined;
}

function expectNumbers(list: Value | undefined): number[] {
  const numbers = numbersIn(list);
  if (!numbers) throw new CallWarning(ErrorNum.QUERY_INVALID_ARITHMETIC_VALUE, 'invalid arithmetic value');
  return numbers;
}

const add = (left: number, right: number): number => left + right;
const multiply = (left: number, right: number): number => left * right;
const ascending = (left: number, right: number): number => left - right;

function folding(name: string, combine: typeof add, start: number): FunctionDefinition {
  return define(name, [1, 1], ([list]) => finiteOrNull(numbersIn(list)?.reduce(combine, start) ?? NaN));
}

function extreme(name: string, direction: 1 | -1): FunctionDefinition {
  const better = (best: Value, value: Value): Value =>
    value !== null && (best === null || compare(value, best) === direction) ? value : best;
  return define(name, [1, 1], ([list]) => expectList(list).reduce(better, null));
}

function average([list]: readonly Value[]): Value {
  const numbers = numbersIn(list);
  if (!numbers) throw new CallWarning(ErrorNum.QUERY_ARRAY_EXPECTED, 'array expected');
  return finiteOrNull(numbers.reduce(add, 0) / numbers.length);
}

/** By Welford's method, as on the server, so that the last digits agree. NaN for too few numbers. */
function variance(list: Value | undefined, of: 'sample' | 'population'): number {
  const numbers = expectNumbers(list);
  let mean = 0;
  let squares = 0;
  numbers.forEach((number, index) => {
    const distance = number - mean;
    mean += distance / (index + 1);
    squares += distance * (number - mean);
  });
  const divisor = of === 'sample' ? numbers.length - 1 : numbers.length;
  return divisor > 0 ? squares / divisor : NaN;
}

function median([list]: readonly Value[]): Value {
  const sorted = expectNumbers(list).sort(ascending);
  const middle = (sorted.length - 1) / 2;
  return finiteOrNull((sorted[Math.floor(middle)] ?? NaN) / 2 + (sorted[Math.ceil(middle)] ?? NaN) / 2);
}

function percentile([list, givenPercent, method = 'rank']: readonly Value[]): Value {
  expectList(list);
  const percent = expectNumber(givenPercent);
  if (percent < 0 || percent > 100 || (method !== 'rank' && method !== 'interpolation')) throw invalidArgument();
  const sorted = expectNumbers(list).sort(ascending);
  if (sorted.length === 0) return null;
  const atRank = (rank: number): number => sorted[Math.min(Math.max(rank, 1), sorted.length) - 1] as number;
  if (method === 'rank') return atRank(Math.ceil((percent * sorted.length) / 100));
  const exactRank = (percent * (sorted.length + 1)) / 100;
  const rank = Math.floor(exactRank);
  return finiteOrNull(atRank(rank) + (exactRank - rank) * (atRank(rank + 1) - atRank(rank)));
}

export const statisticsFunctions: readonly FunctionDefinition[] = [
  extreme('MIN', -1),
  extreme('MAX', 1),
  folding('SUM', add, 0),
  folding('PRODUCT', multiply, 1),
  define('AVERAGE', [1, 1], average, { aliases: ['AVG'] }),
  define('MEDIAN', [1, 1], median),
  define('PERCENTILE', [2, 3], percentile),
  define('VARIANCE_SAMPLE', [1, 1], ([list]) => finiteOrNull(variance(list, 'sample'))),
  define('STDDEV_SAMPLE', [1, 1], ([list]) => finiteOrNull(Math.sqrt(variance(list, 'sample')))),
  define('VARIANCE_POPULATION', [1, 1], ([list]) => finiteOrNull(variance(list, 'population')), {
    aliases: ['VARIANCE'],
  }),
  define('STDDEV_POPULATION', [1, 1], ([list]) => finiteOrNull(Math.sqrt(variance(list, 'population'))), {
    aliases: ['STDDEV'],
  }),
];
