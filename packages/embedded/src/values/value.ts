/** A JSON value. Values are shared freely, so none is changed once it has been handed on. */
export type Value = null | boolean | number | string | Value[] | ValueObject;

/** A JSON object. Read it with `getAttribute` and fill it with `setAttribute`. */
export interface ValueObject {
  [name: string]: Value;
}

export type TypeName = 'null' | 'bool' | 'number' | 'string' | 'array' | 'object';

/** Whether this is an object, as opposed to an array, null or a scalar. */
export function isObject(value: unknown): value is ValueObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The name that AQL gives to the type of a value. */
export function typeName(value: Value): TypeName {
  switch (typeof value) {
    case 'boolean':
      return 'bool';
    case 'number':
      return 'number';
    case 'string':
      return 'string';
    default:
      if (value === null) return 'null';
      return Array.isArray(value) ? 'array' : 'object';
  }
}

/** The result of a calculation as a value: AQL has no NaN or infinity, and negative zero is zero. */
export function finiteOrNull(number: number): number | null {
  return Number.isFinite(number) ? number + 0 : null;
}
