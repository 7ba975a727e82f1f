import { membersOf } from '../decorators/declarations';
import type { FieldMember } from '../decorators/fields';
import { Doc, Edge } from '../documents/doc';
import { definitionError } from '../errors';
import type { Class } from '../shapes';
import { embedCodec } from '../types/embed';
import { type Codec, Invalid } from '../types/field-type';
import { arrayOf } from '../types/lists';
import { resolveType } from '../types/resolve';
import { documentIdType, keyType, stringType } from '../types/scalars';
import { checkOptions } from './checks';

export interface FieldInfo {
  readonly name: string;
  /** The attribute's name in storage. */
  readonly source: string;
  readonly type: Codec;
  /** Gives a fresh value each time. */
  readonly default: (() => unknown) | undefined;
  readonly autogenerate: (() => unknown) | undefined;
  readonly timestamp: 'inserted' | 'updated' | undefined;
  readonly virtual: boolean;
  readonly redact: boolean;
  readonly hidden: boolean;
  /** `_id` and `_rev`, which only the server sets. */
  readonly readOnly: boolean;
}

const OPTIONS = ['source', 'default', 'autogenerate', 'virtual', 'redact', 'hidden'];
const SYSTEM_ATTRIBUTES = ['_key', '_id', '_rev', '_from', '_to'];

function systemField(name: string, source: string, type: Codec, readOnly = false): FieldInfo {
  const unset = { default: undefined, autogenerate: undefined, timestamp: undefined };
  return { name, source, type, ...unset, virtual: false, redact: false, hidden: false, readOnly };
}

const DOCUMENT_FIELDS = [
  systemField('id', '_key', keyType),
  systemField('_id', '_id', stringType, true),
  systemField('_rev', '_rev', stringType, true),
];
const EDGE_FIELDS = [
  ...DOCUMENT_FIELDS,
  systemField('_from', '_from', documentIdType),
  systemField('_to', '_to', documentIdType),
];

/** The fields that every document or edge has. */
export function systemFields(isEdge: boolean): readonly FieldInfo[] {
  return isEdge ? EDGE_FIELDS : DOCUMENT_FIELDS;
}

function typeOf(member: FieldMember, where: string): Codec {
  if (member.embed) {
    const one = embedCodec(member.embed.target, where);
    return member.embed.many ? arrayOf(one) : one;
  }
  if (member.spec !== undefined) return resolveType(member.spec, where);
  throw definitionError(
    where,
    "a bare @Field() cannot tell its type. Name the type, as in @Field('string'). The bare form works only for " +
      'string, number, boolean and Date, without "| null", under experimentalDecorators with emitDecoratorMetadata.',
  );
}

function defaultMaker(given: unknown, type: Codec, where: string): (() => unknown) | undefined {
  if (given === undefined || typeof given === 'function') return given as (() => unknown) | undefined;
  if (given === null) return () => null;
  const stored = type.dump(given);
  if (stored instanceof Invalid) throw definitionError(where, `its default ${stored.message}.`);
  if (typeof given !== 'object') {
    const canonical = type.load(stored);
    return () => canonical;
  }
  // A copy each time, or instances would share one array or object.
  const json = JSON.stringify(stored);
  return () => type.load(JSON.parse(json));
}

function resolveField(name: string, member: FieldMember, where: string, isKey: boolean): FieldInfo {
  const { options } = member;
  checkOptions(where, options, OPTIONS);
  const type = typeOf(member, where);
  const source = options.source ?? (isKey ? '_key' : name);
  if (typeof source !== 'string' || source === '') throw definitionError(where, 'its source must be a name.');
  if (isKey && (source !== '_key' || type.kind !== 'string' || options.virtual)) {
    throw definitionError(where, 'id is always stored as the text in _key.');
  }
  if (options.autogenerate !== undefined && (typeof options.autogenerate !== 'function' || options.virtual)) {
    throw definitionError(where, 'autogenerate must be a function, on a field that is stored.');
  }
  return {
    name,
    source,
    type,
    default: defaultMaker(options.default, type, where),
    autogenerate: options.autogenerate,
    timestamp: member.timestamp,
    virtual: options.virtual === true,
    redact: options.redact === true,
    hidden: options.hidden === true,
    readOnly: false,
  };
}

/** The fields of a class, inherited and system ones first. */
export function resolveFields(target: Class): Map<string, FieldInfo> {
  const isDocument = target.prototype instanceof Doc;
  const builtIn = isDocument ? systemFields(target.prototype instanceof Edge) : [];
  const fields = new Map(builtIn.map((field) => [field.name, field]));
  const bySource = new Map<string, string>();
  for (const [name, member] of membersOf(target)) {
    const where = `${target.name}.${name}`;
    const isKey = isDocument && name === 'id' && member.is === 'field';
    if (name === '__proto__' || name === 'constructor' || name.startsWith('$') || (fields.has(name) && !isKey)) {
      throw definitionError(where, 'this name is reserved. Choose another; `source` can keep it in storage.');
    }
    if (member.is === 'link') throw definitionError(where, '@Link belongs in a class with @View.');
    if (member.is !== 'field') continue;
    const field = resolveField(name, member, where, isKey);
    fields.set(name, field);
    if (field.virtual) continue;
    const taken = isDocument && !isKey && SYSTEM_ATTRIBUTES.includes(field.source);
    const owner = taken ? 'the server' : bySource.get(field.source);
    if (owner) throw definitionError(where, `its attribute ${JSON.stringify(field.source)} belongs to ${owner}.`);
    bySource.set(field.source, where);
  }
  return fields;
}
