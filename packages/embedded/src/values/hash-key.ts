import type { Value } from './value';

/** A key for a `Map` or `Set`: two values have the same key exactly when `equals` holds for them. */
export function hashKey(value: Value): string {
  if (typeof value === 'string') return `"${value.length}:${value}`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) {
    let length = value.length;
    while (length > 0 && value[length - 1] === null) length--;
    let key = '[';
    for (let index = 0; index < length; index++) key += `${hashKey(value[index] as Value)},`;
    return `${key}]`;
  }
  let key = '{';
  for (const name of Object.keys(value).sort()) {
    const attribute = value[name] as Value;
    if (attribute !== null) key += `${name.length}:${name}${hashKey(attribute)},`;
  }
  return `${key}}`;
}

/** The values without repeats, each at the place where it first occurs. */
export function distinct(values: Iterable<Value>): Value[] {
  const firstByKey = new Map<string | number, Value>();
  for (const value of values) {
    const key = typeof value === 'number' ? value : hashKey(value);
    if (!firstByKey.has(key)) firstByKey.set(key, value);
  }
  return [...firstByKey.values()];
}
