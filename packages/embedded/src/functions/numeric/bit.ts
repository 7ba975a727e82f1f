import type { Value } from '../../values';
import { expectArray, expectNumber, expectString } from '../arguments';
import { define, invalidArgument, type FunctionDefinition } from '../definition';

const WIDTH = 32;
const POSITIONS = Array.from({ length: WIDTH }, (_, position) => position);

function unsignedUpTo(max: number, value: Value | undefined): number {
  const number = expectNumber(value);
  if (number < 0 || Math.trunc(number) > max) throw invalidArgument();
  return Math.trunc(number);
}

const expectBits = (value: Value | undefined): number => unsignedUpTo(2 ** WIDTH - 1, value);
const expectWidth = (value: Value | undefined): number => unsignedUpTo(WIDTH, value);
const expectPosition = (value: Value | undefined): number => unsignedUpTo(WIDTH - 1, value);
const setPositions = (bits: number): number[] => POSITIONS.filter((position) => (bits >>> position) & 1);

/** Takes two numbers, or one array whose nulls are skipped. */
function combining(name: string, combine: (left: number, right: number) => number): FunctionDefinition {
  return define(name, [1, 2], (args) => {
    const operands = args.length === 2 ? args : expectArray(args[0]).filter((value) => value !== null);
    return operands.length === 0 ? null : operands.map(expectBits).reduce(combine) >>> 0;
  });
}

/** Shifts by multiplying, since JavaScript's own operators take a shift of 32 for none. */
function shifting(name: string, direction: 1 | -1): FunctionDefinition {
  return define(name, [3, 3], ([bits, shift, width]) => {
    const shifted = Math.floor(expectBits(bits) * 2 ** (direction * expectWidth(shift)));
    return shifted % 2 ** expectWidth(width);
  });
}

function toBitString([bits, givenWidth]: readonly Value[]): Value {
  const digits = expectBits(bits).toString(2).padStart(WIDTH, '0');
  return digits.slice(WIDTH - expectWidth(givenWidth));
}

function fromBitString([given]: readonly Value[]): Value {
  const digits = expectString(given);
  if (!/^[01]{0,32}$/.test(digits)) throw invalidArgument();
  return parseInt(`0${digits}`, 2);
}

export const bitFunctions: readonly FunctionDefinition[] = [
  combining('BIT_AND', (left, right) => left & right),
  combining('BIT_OR', (left, right) => left | right),
  combining('BIT_XOR', (left, right) => left ^ right),
  shifting('BIT_SHIFT_LEFT', 1),
  shifting('BIT_SHIFT_RIGHT', -1),
  define('BIT_NEGATE', [2, 2], ([bits, width]) => (~expectBits(bits) >>> 0) % 2 ** expectWidth(width)),
  define('BIT_TEST', [2, 2], ([bits, position]) => ((expectBits(bits) >>> expectPosition(position)) & 1) === 1),
  define('BIT_POPCOUNT', [1, 1], ([bits]) => setPositions(expectBits(bits)).length),
  define('BIT_DECONSTRUCT', [1, 1], ([bits]) => setPositions(expectBits(bits))),
  define('BIT_CONSTRUCT', [1, 1], ([positions]) =>
    expectArray(positions).reduce<number>((bits, position) => (bits | (1 << expectPosition(position))) >>> 0, 0),
  ),
  define('BIT_TO_STRING', [1, 2], toBitString),
  define('BIT_FROM_STRING', [1, 1], fromBitString),
];
