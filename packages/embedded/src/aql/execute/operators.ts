import { ArangoError, ErrorNum } from '../../errors';
import { compare, equals, getAttribute, toInteger, typeName, type Value } from '../../values';
import type { ArithmeticOperator, ComparisonOperator } from '../syntax/ast';
import type { QueryContext } from './context';
import { CELL_BYTES } from './memory';

const LONGEST_RANGE = 10_000_000;

function contains(list: Value, item: Value): boolean {
  return Array.isArray(list) && list.some((member) => equals(member, item));
}

export const COMPARISONS: Record<ComparisonOperator, (left: Value, right: Value) => boolean> = {
  '==': equals,
  '!=': (left, right) => !equals(left, right),
  '<': (left, right) => compare(left, right) < 0,
  '<=': (left, right) => compare(left, right) <= 0,
  '>': (left, right) => compare(left, right) > 0,
  '>=': (left, right) => compare(left, right) >= 0,
  IN: (left, right) => contains(right, left),
  // A server answers false to both, if what stands on the right is no array.
  'NOT IN': (left, right) => Array.isArray(right) && !contains(right, left),
};

export const ARITHMETIC: Record<ArithmeticOperator, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
};

/** `container[index]`. A numeric string is a position in an array, and a number is a name in an object. */
export function elementAt(container: Value, index: Value): Value {
  if (typeof index !== 'string' && typeof index !== 'number') return null;
  if (!Array.isArray(container))
    return getAttribute(container, String(typeof index === 'number' ? toInteger(index) : index));
  const position = typeof index === 'number' ? index : Number.parseInt(index, 10);
  return Number.isNaN(position) ? null : (container.at(position) ?? null);
}

/** The integers of `from..to`, which can also count down. */
export function* countThrough(from: number, to: number): Generator<number> {
  const step = from <= to ? 1 : -1;
  for (let taken = 0; taken <= Math.abs(to - from); taken++) yield from + taken * step;
}

export function rangeArray(from: number, to: number, context: QueryContext): number[] {
  const length = Math.abs(to - from) + 1;
  if (length > LONGEST_RANGE) {
    const message = `Unable to materialize an AQL range with more than ${LONGEST_RANGE} elements`;
    throw new ArangoError(ErrorNum.QUERY_NUMBER_OUT_OF_RANGE, message);
  }
  context.reserve(length * CELL_BYTES);
  const step = from <= to ? 1 : -1;
  const numbers: number[] = [];
  for (let taken = 0; taken < length; taken++) numbers.push(from + taken * step);
  return numbers;
}

export function arrayExpected(value: Value): ArangoError {
  const message = `collection or array expected as operand to FOR loop; you provided a value of type '${typeName(value)}'`;
  return new ArangoError(ErrorNum.QUERY_ARRAY_EXPECTED, message);
}
