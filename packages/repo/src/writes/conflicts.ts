// The option `onConflict`: what a caller may say, and what it means for the stored names.
import type { ConflictAction, ConflictRow } from 'arango-ecto/query';
import { type FieldInfo, readOwn, type SchemaInfo, type WritableKey } from 'arango-ecto/schema';
import { argumentError } from '../errors';
import { sameFields } from './constraints';
import type { Attributes } from './writer';

/** What an insert does if the document's key, or its value in a unique index, is taken. */
export interface ConflictOptions<T> {
  /** Leave the stored document, replace it, or update these of its fields. By default it is a unique violation. */
  onConflict?: 'nothing' | 'replace' | { update: readonly WritableKey<T>[] };
  /** `id`, or the fields of a unique `@Index`. By default `id`, or for `nothing` any of them. */
  conflictTarget?: ConflictField<T> | readonly ConflictField<T>[];
}

type ConflictField<T> = WritableKey<T> | `${WritableKey<T> & string}${'.' | '[*]'}${string}`;

/** A unique index, as far as finding the document that holds a value needs it. */
export interface Target {
  readonly name: string;
  /** Undefined if a row does not show its value, as for array elements and computed values. */
  readonly paths: readonly (readonly string[])[] | undefined;
  readonly sparse: boolean;
}

export interface ConflictRule {
  readonly action: ConflictAction;
  /** Undefined for any unique index. */
  readonly target: Target | undefined;
  /** For `update`. */
  readonly fields: readonly FieldInfo[];
}

export const PRIMARY = { name: 'primary', paths: [['_key']], sparse: false } satisfies Target;

/** The unique indexes that a class declares. */
export function targetsOf(schema: SchemaInfo): (Target & { fields: readonly string[] })[] {
  const computed = schema.declaration?.options.computedValues?.map(({ name }) => schema.field(name).source) ?? [];
  const declared = schema.indexes
    .filter(({ unique }) => unique)
    .map(({ name, fields, sparse, paths }) => {
      const isHidden = paths.some(({ text, attributes }) => text.includes('[*]') || computed.includes(attributes[0]!));
      return { name, fields, sparse, paths: isHidden ? undefined : paths.map(({ attributes }) => attributes) };
    });
  return [{ ...PRIMARY, fields: ['id'] }, ...declared];
}

function chooseTarget(call: string, schema: SchemaInfo, given: unknown): Target {
  const wanted = [given].flat().map(String);
  const targets = targetsOf(schema);
  const target = targets.find(({ fields }) => sameFields(fields, wanted));
  if (target) return target;
  const choices = targets.map(({ fields }) => JSON.stringify(fields)).join(', ');
  const problem = `conflictTarget ${JSON.stringify(wanted)} is no unique index of ${schema.name}`;
  throw argumentError(call, `${problem}. Declare one with @Index, or choose from: ${choices}.`);
}

function updatedFields(call: string, schema: SchemaInfo, names: unknown): FieldInfo[] {
  if (!Array.isArray(names) || names.length === 0) {
    throw argumentError(call, "onConflict must be 'nothing', 'replace' or { update: [...] } with at least one field.");
  }
  const fields = names.map((name: string) => schema.field(name));
  const fixed = fields.find((field) => !schema.writableFields.includes(field) || field.source === '_key');
  if (fixed) throw argumentError(call, `onConflict cannot update ${schema.name}.${fixed.name}.`);
  return [...fields, ...schema.writableFields.filter(({ timestamp }) => timestamp === 'updated')];
}

export function conflictRule<T>(
  call: string,
  schema: SchemaInfo,
  options: ConflictOptions<T>,
): ConflictRule | undefined {
  const { onConflict, conflictTarget } = options;
  if (onConflict === undefined) {
    if (conflictTarget === undefined) return undefined;
    throw argumentError(call, 'conflictTarget needs onConflict, which says what to do.');
  }
  const target = conflictTarget === undefined ? undefined : chooseTarget(call, schema, conflictTarget);
  if (onConflict === 'nothing') return { action: 'read', target, fields: [] };
  if (onConflict === 'replace') return { action: 'replace', target: target ?? PRIMARY, fields: [] };
  return { action: 'update', target: target ?? PRIMARY, fields: updatedFields(call, schema, onConflict?.update) };
}

/** The attributes that an insert would make up, and that a replacement therefore leaves as they are. */
export function generatedAttributes(schema: SchemaInfo, given: object): string[] {
  return schema.writableFields
    .filter(({ timestamp, autogenerate }) => timestamp === 'inserted' || autogenerate)
    .filter(({ name, source }) => source !== '_key' && readOwn(given, name) == null)
    .map(({ source }) => source);
}

/** What to write to the stored document in place of inserting `document`. */
export function conflictValues({ action, fields }: ConflictRule, document: Attributes): ConflictRow['values'] {
  if (action === 'read') return undefined;
  const { _key, ...attributes } = document;
  if (action === 'replace') return attributes;
  return Object.fromEntries(fields.map(({ source }) => [source, readOwn(document, source) ?? null]));
}
