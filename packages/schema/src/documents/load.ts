import { SchemaError } from '../errors';
import type { FieldInfo } from '../model/fields';
import type { SchemaInfo } from '../model/schema-info';
import { type Codec, Invalid } from '../types/field-type';
import { readOwn } from '../types/json';
import { unroll } from './unroll';

type Attributes = Record<string, unknown>;

/** What a field holds when nothing was given: its `default`, what the constructor set, or null. */
export function defaultOf(field: FieldInfo, instance: object): unknown {
  return field.default ? field.default() : ((instance as Attributes)[field.name] ?? null);
}

type Loader = (stored: Attributes) => object | Invalid;

/** What a field holds for an attribute that is null or missing. */
function loadAbsent(field: FieldInfo, raw: unknown, instance: object): unknown {
  return raw === null ? null : defaultOf(field, instance);
}

function loopingLoader(schema: SchemaInfo): Loader {
  return (stored) => {
    const instance = new schema.class() as Attributes;
    for (const field of schema.fieldList) {
      const raw = field.virtual ? undefined : readOwn(stored, field.source);
      const value = raw == null ? loadAbsent(field, raw, instance) : field.type.load(raw);
      if (value instanceof Invalid) return value.under(field.name);
      instance[field.name] = value;
    }
    return instance;
  };
}

/** The same steps as in `loopingLoader`. */
function unrolledLoader(schema: SchemaInfo): Loader | undefined {
  return unroll(schema.fieldList, {
    scope: { schema, loadAbsent, Invalid },
    start: '(stored) => { const instance = new schema.class();',
    step: () => `
      const raw = field.virtual || !Object.hasOwn(stored, field.source) ? undefined : stored[field.source];
      const value = raw == null ? loadAbsent(field, raw, instance) : field.type.load(raw);
      if (value instanceof Invalid) return value.under(field.name);
      instance[field.name] = value;`,
    end: 'return instance; }',
  });
}

const loaders = new WeakMap<SchemaInfo, Loader>();

/** A new instance from stored attributes, or the first field that does not fit. */
export function loadFields<T extends object>(schema: SchemaInfo<T>, stored: Attributes): T | Invalid {
  let load = loaders.get(schema);
  if (!load) loaders.set(schema, (load = unrolledLoader(schema) ?? loopingLoader(schema)));
  return load(stored) as T | Invalid;
}

function storedValueError(subject: string, fault: Invalid): SchemaError {
  return new SchemaError(
    'invalid_stored_value',
    `${subject} ${fault.message}. Mend the stored value, or change the field's type.`,
  );
}

/** A new instance from a stored document. Throws if a value has the wrong type. */
export function loadDocument<T extends object>(schema: SchemaInfo<T>, stored: Attributes): T {
  const loaded = loadFields(schema, stored);
  if (!(loaded instanceof Invalid)) return loaded;
  const document = typeof stored._id === 'string' ? stored._id : 'a document';
  throw storedValueError(`Cannot load ${document}: ${[schema.name, ...loaded.path].join('.')}`, loaded);
}

/** One stored value as its type. `label` names it in the error. */
export function loadValue(type: Codec, stored: unknown, label: string): unknown {
  const loaded = stored == null ? null : type.load(stored);
  if (loaded instanceof Invalid) throw storedValueError(`Cannot load ${[label, ...loaded.path].join('.')}: it`, loaded);
  return loaded;
}
