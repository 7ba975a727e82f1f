import { getAttribute } from './attributes';
import { compareStrings } from './collation';
import { typeName, type TypeName, type Value, type ValueObject } from './value';

const TYPE_ORDER: Record<TypeName, number> = { null: 0, bool: 1, number: 2, string: 3, array: 4, object: 5 };

/**
 * AQL's type and value order, as -1, 0 or 1: null < bool < number < string < array < object.
 * A missing element or attribute counts as null.
 */
export function compare(left: Value, right: Value): number {
  if (left === right) return 0;
  if (typeof left === 'number' && typeof right === 'number') return left < right ? -1 : 1;
  if (typeof left === 'string' && typeof right === 'string') return compareStrings(left, right);
  const leftType = typeName(left);
  const rightType = typeName(right);
  if (leftType !== rightType) return TYPE_ORDER[leftType] < TYPE_ORDER[rightType] ? -1 : 1;
  if (leftType === 'bool') return left ? 1 : -1;
  if (leftType === 'array') return compareArrays(left as Value[], right as Value[]);
  return compareObjects(left as ValueObject, right as ValueObject);
}

function compareArrays(left: readonly Value[], right: readonly Value[]): number {
  const length = Math.max(left.length, right.length);
  for (let index = 0; index < length; index++) {
    const order = compare(left[index] ?? null, right[index] ?? null);
    if (order !== 0) return order;
  }
  return 0;
}

function compareObjects(left: ValueObject, right: ValueObject): number {
  const names = [...new Set([...Object.keys(left), ...Object.keys(right)])].sort(compareStrings);
  for (const name of names) {
    const order = compare(getAttribute(left, name), getAttribute(right, name));
    if (order !== 0) return order;
  }
  return 0;
}

/** AQL's `==`: the same as `compare(left, right) === 0`, without the cost of ordering. */
export function equals(left: Value, right: Value): boolean {
  if (left === right) return true;
  if (typeof left !== 'object' || typeof right !== 'object' || left === null || right === null) return false;
  if (Array.isArray(left)) return Array.isArray(right) && arraysEqual(left, right);
  return !Array.isArray(right) && objectsEqual(left, right);
}

function arraysEqual(left: readonly Value[], right: readonly Value[]): boolean {
  const length = Math.max(left.length, right.length);
  for (let index = 0; index < length; index++) {
    if (!equals(left[index] ?? null, right[index] ?? null)) return false;
  }
  return true;
}

function objectsEqual(left: ValueObject, right: ValueObject): boolean {
  return (
    Object.keys(left).every((name) => equals(left[name] as Value, getAttribute(right, name))) &&
    Object.keys(right).every((name) => right[name] === null || Object.hasOwn(left, name))
  );
}
