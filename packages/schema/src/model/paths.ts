import { definitionError } from '../errors';
import { embeddedSchema } from '../types/embed';
import type { Codec } from '../types/field-type';
import type { FieldInfo } from './fields';
import type { SchemaInfo } from './schema-info';
import { suggestMember } from './suggestions';

export interface StoredPath {
  /** As the server spells it: `items[*].sku`. */
  readonly text: string;
  /** The stored names alone. */
  readonly attributes: readonly string[];
  /** Unknown inside a map. */
  readonly type: Codec | undefined;
}

export function storedField(schema: SchemaInfo, name: string, where: string): FieldInfo {
  const field = schema.fields.get(name);
  if (field?.virtual) throw definitionError(where, `${schema.name}.${name} is virtual, so the server never sees it.`);
  if (field) return field;
  const advice = suggestMember(name, schema.fields.keys());
  throw definitionError(where, `${schema.name} has no field ${JSON.stringify(name)}. ${advice}`);
}

/** Translates a dotted path of field names, as index and view definitions hold, to the stored names. */
export function storedPath(root: SchemaInfo, path: string, where: string): StoredPath {
  const segments = String(path).split('.');
  const attributes: string[] = [];
  const parts: string[] = [];
  let schema: SchemaInfo | undefined = root;
  let type: Codec | undefined;
  for (const [at, segment] of segments.entries()) {
    if (!schema && type && !['map', 'json', 'geo'].includes(type.kind)) {
      throw definitionError(where, `${JSON.stringify(path)} leads into a ${type.name}, which has no fields.`);
    }
    const name = segment.replace(/\[\*\]$/, '');
    const field: FieldInfo | undefined = schema && storedField(schema, name, where);
    const attribute = field?.source ?? name;
    if (/\.|\[\*\]|^:|:$/.test(attribute)) {
      throw definitionError(where, `the server would read the attribute ${JSON.stringify(attribute)} as a path here.`);
    }
    const expands: boolean = name !== segment || (field?.type.kind === 'array' && at < segments.length - 1);
    if (expands && field && !field.type.item && field.type.kind !== 'json') {
      throw definitionError(where, `${JSON.stringify(segment)} expands a field that is no array.`);
    }
    attributes.push(attribute);
    parts.push(expands ? `${attribute}[*]` : attribute);
    type = expands ? field?.type.item : field?.type;
    schema = type && embeddedSchema(type);
  }
  return { text: parts.join('.'), attributes, type };
}
