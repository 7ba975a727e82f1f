import { isObject, type Value, type ValueObject } from './value';

/** Whether the value is an object that has the attribute, even as null. Inherited names do not count. */
export function hasAttribute(value: Value | undefined, name: string): boolean {
  return isObject(value) && Object.hasOwn(value, name);
}

/** `value.name` in AQL: null if the attribute is missing or the value is no object. */
export function getAttribute(value: Value | undefined, name: string): Value {
  return isObject(value) && Object.hasOwn(value, name) ? (value[name] as Value) : null;
}

/** Follows a path of attribute names; null as soon as one is missing. */
export function getPath(value: Value, path: readonly string[]): Value {
  let current = value;
  for (const name of path) current = getAttribute(current, name);
  return current;
}

/** Sets an attribute of an object that is still being built. `__proto__` is a name like any other. */
export function setAttribute(target: ValueObject, name: string, value: Value): void {
  if (name === '__proto__') {
    Object.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
  } else {
    target[name] = value;
  }
}

export interface MergeOptions {
  /** Whether objects on both sides are merged in turn, rather than replaced. */
  readonly mergeObjects: boolean;
  /** Whether a null in the patch is stored, rather than removing the attribute. */
  readonly keepNull: boolean;
}

/** A new object: `base` with the attributes of `patch`. Arrays are always replaced whole. */
export function mergeObjects(base: ValueObject, patch: ValueObject, options: MergeOptions): ValueObject {
  const merged = { ...base };
  for (const [name, value] of Object.entries(patch)) {
    if (value === null && !options.keepNull) {
      delete merged[name];
    } else if (isObject(value)) {
      const previous = options.mergeObjects ? getAttribute(base, name) : null;
      if (isObject(previous)) setAttribute(merged, name, mergeObjects(previous, value, options));
      else setAttribute(merged, name, options.keepNull ? value : mergeObjects({}, value, options));
    } else {
      setAttribute(merged, name, value);
    }
  }
  return merged;
}
