import type { Profile } from '../survey/profile';
import { type ClassModel, type FieldModel, Inexpressible, type SchemaModel, type TypeModel } from './model';

const EXPANSION = '[*]';
/** The system attributes, with the names of their fields. */
export const SYSTEM_FIELDS = new Map([
  ['_key', 'id'],
  ...['_id', '_rev', '_from', '_to'].map((it) => [it, it] as const),
]);

export interface FieldPath {
  /** As a decorator takes it. */
  text: string;
  /** Unknown inside a map. */
  type: TypeModel | undefined;
  /** Whether it leads to a list, or through one. */
  touchesList: boolean;
}

const attributeOf = (segment: string): string =>
  segment.endsWith(EXPANSION) ? segment.slice(0, -EXPANSION.length) : segment;

/** Makes sure that the attributes along a path get fields, although no document may have them yet. */
export function declareAttributes(profile: Profile, attributes: readonly string[]): void {
  let level = profile;
  for (const attribute of attributes) {
    if (level.kind === 'list') level = level.item!;
    if (level.kind !== 'object' || attribute === '') return;
    level = level.member(attribute);
  }
}

export function attributesOf(path: string): string[] {
  return path.split('.').map(attributeOf);
}

export function embedOf(type: TypeModel | undefined): ClassModel | undefined {
  const inner = type?.kind === 'list' ? type.item : type;
  return inner?.kind === 'embed' ? inner.target : undefined;
}

/** The field for an attribute of a class, the system's too. */
export function fieldAt(owner: ClassModel | SchemaModel, attribute: string): FieldModel {
  const isSystem = 'collection' in owner && (owner.isEdge || (attribute !== '_from' && attribute !== '_to'));
  const name = isSystem ? SYSTEM_FIELDS.get(attribute) : undefined;
  const field: FieldModel | undefined = name
    ? { name, attribute, type: { kind: 'string' } }
    : owner.fields.get(attribute);
  if (field) return field;
  throw new Inexpressible(`${owner.name} has no field for the attribute ${JSON.stringify(attribute)}`);
}

/**
 * Translates a path as the server spells it. A decorator's path expands every list that it passes, so one that the
 * server does not expand is refused, unless the server `flattens` lists by itself.
 */
export function fieldPath(schema: SchemaModel, path: string, flattens = false): FieldPath {
  const misfit = new Inexpressible(`the path ${JSON.stringify(path)} does not fit the stored values`);
  const segments = path.split('.');
  const names: string[] = [];
  let owner: ClassModel | undefined = schema;
  let type: TypeModel | undefined;
  let touchesList = false;
  for (const [at, segment] of segments.entries()) {
    const attribute = attributeOf(segment);
    const isOpen = !type || ['map', 'json', 'point', 'geojson'].includes(type.kind);
    if ((!owner && !isOpen) || /\[\*\]|^:|:$/.test(attribute)) throw misfit;
    const field: FieldModel | undefined = owner && fieldAt(owner, attribute);
    const list = field?.type.kind === 'list' ? field.type : undefined;
    const expands = attribute !== segment;
    const passes = list !== undefined && at < segments.length - 1;
    if (expands ? field && !list && field.type.kind !== 'json' : passes && !flattens) throw misfit;
    names.push((field?.name ?? attribute) + (expands ? EXPANSION : ''));
    type = expands || passes ? list?.item : field?.type;
    owner = embedOf(type);
    touchesList ||= expands || list !== undefined;
  }
  return { text: names.join('.'), type, touchesList };
}
