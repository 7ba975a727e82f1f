import { didYouMean } from 'arango-ecto/errors';
import { SchemaError } from '../errors';
import type { FieldInfo } from '../model/fields';
import type { SchemaInfo } from '../model/schema-info';
import { type Codec, Invalid } from '../types/field-type';
import { isPlainObject, readOwn, sameJson, writeOwn } from '../types/json';

type Attributes = Record<string, unknown>;

function strayKey(schema: SchemaInfo, values: Attributes): Invalid | undefined {
  for (const key in values) {
    if (schema.fields.has(key) || values[key] === undefined) continue;
    const advice = schema.relations.has(key)
      ? 'A relation is written through a changeset.'
      : didYouMean(key, schema.fields.keys());
    return new Invalid(`is no field. ${advice.replace(/\.$/, '')}`).under(key);
  }
  return undefined;
}

/** The attributes to store for a new document or an embed, or the first value that does not fit. */
export function dumpFields(schema: SchemaInfo, values: object, now?: Date): Attributes | Invalid {
  const plain = isPlainObject(values);
  const stray = plain ? strayKey(schema, values) : undefined;
  if (stray) return stray;
  const stored: Attributes = {};
  let blank: Attributes | undefined;
  for (const field of schema.writableFields) {
    let value = plain ? readOwn(values, field.name) : (values as Attributes)[field.name];
    if (value == null && field.timestamp) value = now ??= new Date();
    else if (value == null && field.autogenerate) value = field.autogenerate();
    else if (value === undefined && field.default) value = field.default();
    else if (value === undefined && plain && schema.hasInitializers) {
      value = (blank ??= new schema.class() as Attributes)[field.name];
    }
    if (value === undefined || (value === null && field.source === '_key')) continue;
    const dumped = value === null ? null : field.type.dump(value);
    if (dumped instanceof Invalid) return dumped.under(field.name);
    writeOwn(stored, field.source, dumped);
  }
  return stored;
}

function valueError(schema: SchemaInfo, fault: Invalid): SchemaError {
  const sentence = `Cannot store ${[schema.name, ...fault.path].join('.')}: it ${fault.message}`;
  return new SchemaError('invalid_value', /[.?]$/.test(sentence) ? sentence : `${sentence}.`);
}

/**
 * The attributes to store for a new document, from an instance or plain values. Defaults, `autogenerate` and
 * timestamps fill what is missing. Throws on a value of the wrong type, and on a plain key that is no field.
 */
export function dumpDocument(schema: SchemaInfo, values: object, now?: Date): Attributes {
  const stored = dumpFields(schema, values, now);
  if (stored instanceof Invalid) throw valueError(schema, stored);
  return stored;
}

/** One field's value as it is stored. Throws if it has the wrong type. */
export function dumpValue(schema: SchemaInfo, field: FieldInfo, value: unknown): unknown {
  const dumped = value == null ? null : field.type.dump(value);
  if (dumped instanceof Invalid) throw valueError(schema, dumped.under(field.name));
  return dumped;
}

/** True if both values would be stored alike. */
export function sameValue(type: Codec, a: unknown, b: unknown): boolean {
  if (a == null || b == null) return a == null && b == null;
  if (a === b) return true;
  const stored = type.dump(a);
  return !(stored instanceof Invalid) && sameJson(stored, type.dump(b));
}

/** A new instance of the same class with the same properties, and `changes` on top. */
export function copyInstance<T extends object>(instance: T, changes?: object): T {
  // Constructing it, where Object.create would do, gives it its private members.
  return Object.assign(new (instance.constructor as new () => T)(), instance, changes);
}
