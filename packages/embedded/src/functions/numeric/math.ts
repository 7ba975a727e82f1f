import { ArangoError, ErrorNum } from '../../errors';
import { finiteOrNull, toInteger, toNumber, type Value } from '../../values';
import { define, invalidArgument, type CallContext, type FunctionDefinition } from '../definition';
import { reserveElements } from '../limits';

/** The most numbers of a range that the server will hold in an array. */
const MAX_RANGE_LENGTH = 10_000_000;

const UNARY: Record<string, (value: number) => number> = {
  ABS: Math.abs,
  CEIL: Math.ceil,
  FLOOR: Math.floor,
  ROUND: Math.round,
  SQRT: Math.sqrt,
  EXP: Math.exp,
  EXP2: (value) => 2 ** value,
  LOG: Math.log,
  LOG2: Math.log2,
  LOG10: Math.log10,
  SIN: Math.sin,
  COS: Math.cos,
  TAN: Math.tan,
  ASIN: Math.asin,
  ACOS: Math.acos,
  ATAN: Math.atan,
  DEGREES: (radians) => radians * (180 / Math.PI),
  RADIANS: (degrees) => degrees * (Math.PI / 180),
};

function binary(name: string, run: (left: number, right: number) => number): FunctionDefinition {
  return define(name, [2, 2], ([left = null, right = null]) => finiteOrNull(run(toNumber(left), toNumber(right))));
}

function range([start = null, stop = null, givenStep = null]: readonly Value[], context: CallContext): Value {
  const cast = givenStep === null ? toInteger : toNumber;
  const from = cast(start);
  const to = cast(stop);
  const step = givenStep === null ? (from <= to ? 1 : -1) : toNumber(givenStep);
  const steps = (to - from) / step;
  if (step === 0 || steps < 0) throw invalidArgument();
  if (steps >= MAX_RANGE_LENGTH) {
    const message = `size of to-be-materialized range value is bigger than max allowed value (${MAX_RANGE_LENGTH})`;
    throw new ArangoError(ErrorNum.QUERY_NUMBER_OUT_OF_RANGE, message);
  }
  reserveElements(context, steps + 1);
  const numbers: number[] = [];
  // The server adds up the steps, rounding errors and all. A step too small to count ends the range.
  for (let next = from; (step > 0 ? next <= to : next >= to) && next !== numbers.at(-1); next += step) {
    numbers.push(next);
  }
  return numbers;
}

export const mathFunctions: readonly FunctionDefinition[] = [
  ...Object.entries(UNARY).map(([name, run]) =>
    define(name, [1, 1], ([value = null]) => finiteOrNull(run(toNumber(value)))),
  ),
  binary('POW', Math.pow),
  binary('ATAN2', Math.atan2),
  define('PI', [0, 0], () => Math.PI),
  define('RAND', [0, 0], () => Math.random(), { aliases: ['RANDOM'], deterministic: false }),
  define('RANGE', [2, 3], range),
];
