// Makes instances work with JSON.stringify, util.inspect and class-transformer.
import { inspect, type InspectOptions } from 'node:util';
import type * as ClassTransformer from 'class-transformer';
import type { MetadataStorage } from 'class-transformer/types/MetadataStorage';
import { classForParams, classForStored } from '../model/relations';
import { type SchemaInfo, schemaOf } from '../model/schema-info';
import type { Class } from '../shapes';
import { type Codec, Invalid } from '../types/field-type';
import { isPlainObject } from '../types/json';

/** What errors, logs and `inspect` show in place of the value of a `redact` field. */
export const REDACTED = '[redacted]';

type Transformer = typeof ClassTransformer & { storage: MetadataStorage };
let loaded: Transformer | null | undefined;

/** Null where the package manager left the peer out, in which case nobody can be using it. */
function transformer(): Transformer | null {
  if (loaded !== undefined) return loaded;
  try {
    const storage: MetadataStorage = require('class-transformer/cjs/storage').defaultMetadataStorage;
    return (loaded = { ...(require('class-transformer') as typeof ClassTransformer), storage });
  } catch (error) {
    if ((error as { code?: string }).code !== 'MODULE_NOT_FOUND') throw error;
    return (loaded = null);
  }
}

const schemaOfInstance = (instance: object): SchemaInfo => schemaOf(instance.constructor as Class);
const decoratedByUser = new WeakMap<SchemaInfo, boolean>();

/** class-transformer is slow, and trips over a map with the key `constructor`, so it runs only where it is asked for. */
function usesTransformer(schema: SchemaInfo): boolean {
  let uses = decoratedByUser.get(schema);
  if (uses !== undefined) return uses;
  const library = transformer();
  uses =
    library !== null &&
    (library.storage.getStrategy(schema.class) !== 'none' ||
      library.storage.getExposedMetadatas(schema.class).length > 0 ||
      library.storage.getExcludedMetadatas(schema.class).some((it) => !schema.fields.get(it.propertyName!)?.hidden) ||
      [...schema.fields.keys(), ...schema.relations.keys()].some(
        (name) =>
          library.storage.findTransformMetadatas(schema.class, name, library.TransformationType.CLASS_TO_PLAIN).length,
      ));
  decoratedByUser.set(schema, uses);
  return uses;
}

function bigintsAsText(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return value.map(bigintsAsText);
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, bigintsAsText(inner)]));
}

function toJSON(this: object): unknown {
  const schema = schemaOfInstance(this);
  if (usesTransformer(schema)) return bigintsAsText(transformer()!.instanceToPlain(this));
  return bigintsAsText(Object.fromEntries(Object.entries(this).filter(([name]) => !schema.fields.get(name)?.hidden)));
}

/** Node finds cycles within one call of `inspect`, and each instance here makes a call of its own. */
const beingInspected = new WeakSet<object>();

function inspectRedacted(this: object, depth: number, options: InspectOptions): string {
  const schema = schemaOfInstance(this);
  if (depth < 0) return `[${schema.name}]`;
  if (beingInspected.has(this)) return '[Circular]';
  const shown = Object.entries(this).map(([name, value]) => [
    name,
    value != null && schema.fields.get(name)?.redact ? REDACTED : value,
  ]);
  beingInspected.add(this);
  try {
    return `${schema.name} ${inspect(Object.fromEntries(shown), { ...options, depth })}`;
  } finally {
    beingInspected.delete(this);
  }
}

function reviveValue(type: Codec, value: unknown, options: ClassTransformer.ClassTransformOptions): unknown {
  if (type.item && Array.isArray(value)) return value.map((item) => reviveValue(type.item!, item, options));
  if (type.target) return isPlainObject(value) ? transformer()!.plainToInstance(type.target(), value, options) : value;
  if (value == null || !(type.dump(value) instanceof Invalid || type.kind === 'bigint')) return value;
  const loadedValue = type.load(value);
  return loadedValue instanceof Invalid ? value : loadedValue;
}

/** Turns a plain value into what the member holds. Validation is the changeset's job, so a misfit stays as it is. */
function revive(schema: SchemaInfo, { key, value, options }: ClassTransformer.TransformFnParams): unknown {
  const field = schema.fields.get(key);
  if (field) return reviveValue(field.type, value, options);
  const relation = schema.relation(key);
  const reviveEntry = (entry: unknown): unknown => {
    if (!isPlainObject(entry)) return entry;
    const target = classForStored(relation.targets, entry) ?? classForParams(relation, entry);
    if (!target) return entry;
    const instance = transformer()!.plainToInstance(target.class, entry, options);
    if (relation.kind !== 'edge' || !relation.edgeSchema || !isPlainObject(entry.$edge)) return instance;
    return Object.assign(instance, {
      $edge: transformer()!.plainToInstance(relation.edgeSchema.class, entry.$edge, options),
    });
  };
  return Array.isArray(value) ? value.map(reviveEntry) : reviveEntry(value);
}

function addMethod(prototype: object, key: PropertyKey, value: unknown): void {
  if (!(key in prototype)) Object.defineProperty(prototype, key, { value, writable: true, configurable: true });
}

/** Teaches a class how one of its members is shown and revived. */
export function prepareMember(owner: Class, name: string, options: { hidden?: boolean; redact?: boolean }): void {
  const prototype = owner.prototype as object;
  addMethod(prototype, 'toJSON', toJSON);
  if (options.redact) addMethod(prototype, inspect.custom, inspectRedacted);
  const library = transformer();
  if (options.hidden) library?.Exclude({ toPlainOnly: true })(prototype, name);
  library?.Transform((params) => revive(schemaOf(owner), params), { toClassOnly: true })(prototype, name);
}
