import { ErrorNum } from '../errors';
import { isObject, type Value, type ValueObject } from '../values';
import { CallWarning, invalidArgument } from './definition';

/** The argument as an array; anything else ends the call with null and warning 1542. */
export function expectArray(value: Value | undefined): Value[] {
  if (!Array.isArray(value)) throw invalidArgument();
  return value;
}

/** Like `expectArray`, for the functions whose warning is 1563. */
export function expectList(value: Value | undefined): Value[] {
  if (!Array.isArray(value)) throw new CallWarning(ErrorNum.QUERY_ARRAY_EXPECTED, 'array expected');
  return value;
}

/** The argument as an object; anything else ends the call with null and warning 1542. */
export function expectObject(value: Value | undefined): ValueObject {
  if (!isObject(value)) throw invalidArgument();
  return value;
}

/** The argument as a string; anything else ends the call with null and warning 1542. */
export function expectString(value: Value | undefined): string {
  if (typeof value !== 'string') throw invalidArgument();
  return value;
}

/** The argument as a number; anything else ends the call with null and warning 1542. */
export function expectNumber(value: Value | undefined): number {
  if (typeof value !== 'number') throw invalidArgument();
  return value;
}

/** The argument as a boolean; anything else ends the call with null and warning 1542. */
export function expectBool(value: Value | undefined): boolean {
  if (typeof value !== 'boolean') throw invalidArgument();
  return value;
}
