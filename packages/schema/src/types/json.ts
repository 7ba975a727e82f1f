import { types } from 'node:util';
import { type Codec, expected, Invalid } from './field-type';

/** The server refuses JSON that nests about 200 deep, and a value sits some levels inside its request. */
const MAX_DEPTH = 100;

const NOT_JSON = expected('JSON: text, finite numbers, booleans, null, arrays and plain objects');
const TOO_DEEP = expected(`a value that nests at most ${MAX_DEPTH} deep and does not contain itself`);
const NOT_MAP = expected('an object');
export const NOT_UNICODE = expected('text without half of a surrogate pair');

/** True for text that has no UTF-8 form, for which a server refuses the whole request. */
export const isBrokenText = (value: unknown): boolean => typeof value === 'string' && /\p{Surrogate}/u.test(value);

/** True for an object literal or parsed JSON, from any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Reads an attribute of parsed JSON, where inherited names such as `constructor` are no attributes. */
export function readOwn(object: object, key: string): unknown {
  return Object.hasOwn(object, key) ? (object as Record<string, unknown>)[key] : undefined;
}

/** Sets an attribute, even one named `__proto__`. */
export function writeOwn(object: object, key: string, value: unknown): void {
  if (key !== '__proto__') (object as Record<string, unknown>)[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Converts each element of a list, and stops at the first that does not fit. */
export function mapItems<V>(items: readonly unknown[], convert: (item: unknown) => V | Invalid): V[] | Invalid {
  // Pushing to an empty list would reserve room for seventeen.
  const converted = new Array<V>(items.length);
  for (let at = 0; at < items.length; at++) {
    const item = convert(items[at]);
    if (item instanceof Invalid) return item.under(at);
    converted[at] = item;
  }
  return converted;
}

/** Converts each attribute of an object, leaves out undefined ones, and stops at the first that does not fit. */
export function mapAttributes(
  object: Record<string, unknown>,
  convert: (value: unknown, key: string) => unknown,
): Record<string, unknown> | Invalid {
  const converted = {};
  for (const key of Object.keys(object)) {
    if (object[key] === undefined) continue;
    const value = convert(object[key], key);
    if (value instanceof Invalid) return value.under(key);
    writeOwn(converted, key, value);
  }
  return converted;
}

/** A copy that JSON carries without loss. With `datesAsText`, a Date becomes its ISO text. */
export function copyJson(value: unknown, datesAsText: boolean, depth = 0): unknown {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value;
  if (depth > MAX_DEPTH) return TOO_DEEP;
  const copyInner = (inner: unknown): unknown => copyJson(inner, datesAsText, depth + 1);
  if (Array.isArray(value)) return mapItems(value, copyInner);
  if (isPlainObject(value)) return mapAttributes(value, copyInner);
  return datesAsText && types.isDate(value) ? (value.toJSON() ?? NOT_JSON) : NOT_JSON;
}

/** Deep equality of stored values. The order of attributes does not count. */
export function sameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((v, at) => sameJson(v, b[at]));
  if (!isPlainObject(a) || !isPlainObject(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => sameJson(a[key], readOwn(b, key)));
}

function holdsBrokenText(json: unknown): boolean {
  if (typeof json !== 'object' || json === null) return isBrokenText(json);
  return Object.entries(json).some(([key, value]) => isBrokenText(key) || holdsBrokenText(value));
}

function refuseBrokenText<V>(copy: V | Invalid): V | Invalid {
  return !(copy instanceof Invalid) && holdsBrokenText(copy) ? NOT_UNICODE : copy;
}

function anyJson(datesAsText: boolean): Codec {
  const copy = (value: unknown): unknown => copyJson(value, datesAsText);
  const cast = (input: unknown): unknown => refuseBrokenText(copy(input));
  return { name: 'json', kind: 'json', rule: {}, cast, load: (stored) => stored, dump: copy };
}

/** Any JSON value. */
export const jsonType = anyJson(true);

/** Any value that loads exactly as it was given. */
export const exactJsonType = anyJson(false);

function copyMap(value: unknown): object | Invalid {
  return isPlainObject(value) ? (copyJson(value, true) as object | Invalid) : NOT_MAP;
}

export const mapType: Codec<object> = {
  name: 'map',
  kind: 'map',
  rule: { type: 'object' },
  cast: (input) => refuseBrokenText(copyMap(input)),
  load: (stored) => (isPlainObject(stored) ? stored : NOT_MAP),
  dump: copyMap,
};
