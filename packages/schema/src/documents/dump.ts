import { didYouMean } from 'arango-ecto/errors';
import { SchemaError } from '../errors';
import type { FieldInfo } from '../model/fields';
import type { SchemaInfo } from '../model/schema-info';
import { type Codec, Invalid } from '../types/field-type';
import { isPlainObject, readOwn, sameJson, writeOwn } from '../types/json';
import { unroll } from './unroll';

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

/** One document on its way to storage. */
interface Dump {
  readonly schema: SchemaInfo;
  readonly values: Attributes;
  readonly isPlain: boolean;
  /** Both are made when a field first needs them. */
  now: Date | undefined;
  blank: Attributes | undefined;
}

type Dumper = (dump: Dump) => Attributes | Invalid;

/** What to store for a field that was given null or nothing. Undefined leaves the attribute out. */
function fill(field: FieldInfo, given: unknown, dump: Dump): unknown {
  let value = given;
  if (field.timestamp) value = dump.now ??= new Date();
  else if (field.autogenerate) value = field.autogenerate();
  else if (given === undefined && field.default) value = field.default();
  else if (given === undefined && dump.isPlain && dump.schema.hasInitializers) {
    value = (dump.blank ??= new dump.schema.class() as Attributes)[field.name];
  }
  return value === null && field.source === '_key' ? undefined : value;
}

function dumpInLoop(dump: Dump): Attributes | Invalid {
  const { schema, values, isPlain } = dump;
  const stored: Attributes = {};
  for (const field of schema.writableFields) {
    const given = isPlain ? readOwn(values, field.name) : values[field.name];
    const value = given ?? fill(field, given, dump);
    const dumped = value == null ? value : field.type.dump(value);
    if (dumped instanceof Invalid) return dumped.under(field.name);
    if (value !== undefined) writeOwn(stored, field.source, dumped);
  }
  return stored;
}

/** The same steps as in `dumpInLoop`. */
function unrolledDumper(schema: SchemaInfo): Dumper | undefined {
  return unroll(schema.writableFields, {
    scope: { fill, writeOwn, Invalid },
    start: '(dump) => { const { values, isPlain } = dump; const stored = {};',
    step: ({ source }) => `
      const given = isPlain && !Object.hasOwn(values, field.name) ? undefined : values[field.name];
      const value = given ?? fill(field, given, dump);
      const dumped = value == null ? value : field.type.dump(value);
      if (dumped instanceof Invalid) return dumped.under(field.name);
      if (value !== undefined) ${source === '__proto__' ? 'writeOwn(stored, field.source, dumped)' : 'stored[field.source] = dumped'};`,
    end: 'return stored; }',
  });
}

const dumpers = new WeakMap<SchemaInfo, Dumper>();

/** The attributes to store for a new document or an embed, or the first value that does not fit. */
export function dumpFields(schema: SchemaInfo, values: object, now?: Date): Attributes | Invalid {
  const isPlain = isPlainObject(values);
  const stray = isPlain ? strayKey(schema, values) : undefined;
  if (stray) return stray;
  let dumper = dumpers.get(schema);
  if (!dumper) dumpers.set(schema, (dumper = unrolledDumper(schema) ?? dumpInLoop));
  return dumper({ schema, values: values as Attributes, isPlain, now, blank: undefined });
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
