// Resolves field names to stored attributes.
import { didYouMean } from 'arango-ecto/errors';
import {
  defaultOf,
  dumpValue,
  embeddedSchema,
  type FieldInfo,
  type SchemaInfo,
  suggestMember,
} from 'arango-ecto/schema';
import { invalidQuery, QueryError } from '../errors';
import type { FieldNode } from '../tree/nodes';
import { describeNode } from '../tree/walk';
import {
  allOf,
  type Aql,
  attribute,
  bind,
  call,
  isInCollection,
  isNotNull,
  literal,
  not,
  NULL,
  pluck,
  ternary,
} from './aql';
import type { Scope } from './plan';
import {
  type DocumentTyping,
  either,
  isSecret,
  itemOf,
  kindOf,
  labelOf,
  listOf,
  type Planned,
  TEXT,
  type Typing,
  UNKNOWN,
  valueTyping,
} from './typing';

export function unknownField(schemas: readonly SchemaInfo[], name: string): QueryError {
  const advice = schemas.some((schema) => schema.relations.has(name))
    ? 'It is a relation: use join, traverse or preload.'
    : suggestMember(name, new Set(schemas.flatMap((schema) => [...schema.fields.keys()])));
  const classes = schemas.map((schema) => schema.name).join(' or ');
  return new QueryError('unknown_field', `${classes} has no field ${JSON.stringify(name)}. ${advice}`);
}

export function storedField(schema: SchemaInfo, name: string): FieldInfo {
  const field = schema.fields.get(name);
  if (!field) throw unknownField([schema], name);
  if (field.virtual)
    throw invalidQuery(`${schema.name}.${name} is virtual, so it is not stored and a query cannot use it.`);
  return field;
}

export function fieldTyping(schema: SchemaInfo, field: FieldInfo, insideSecret = false): Typing {
  return valueTyping(field.type, `${schema.name}.${field.name}`, insideSecret || field.redact);
}

function ofSchema(holder: Planned, schema: SchemaInfo, name: string): Planned {
  const field = storedField(schema, name);
  return {
    aql: attribute(holder.aql, field.source),
    typing: fieldTyping(schema, field, isSecret(holder.typing)),
    notNull: holder.notNull && schema.kind !== 'embedded' && (field.readOnly || field.source === '_key'),
    origin: { holder: holder.aql, schema, field },
  };
}

/** A field of a row that may be of several classes, which may each store it under another name. */
function ofSeveral(row: Planned, { schemas, open }: DocumentTyping, name: string): Planned {
  const holders = schemas.filter((schema) => schema.fields.has(name));
  if (holders.length === 0) {
    if (!open) throw unknownField(schemas, name);
    return name === 'id'
      ? { aql: attribute(row.aql, '_key'), typing: TEXT }
      : { aql: attribute(row.aql, name), typing: UNKNOWN };
  }
  const variants = holders.map((schema) => ofSchema(row, schema, name));
  const typing = variants.map((variant) => variant.typing).reduce(either);
  const { source } = variants[0]!.origin!.field;
  const agrees = (schema: SchemaInfo): boolean =>
    holders.includes(schema)
      ? schema.fields.get(name)!.source === source
      : schema.fieldList.every((it) => it.source !== source);
  const field = { typing, variants: { row, fields: variants } };
  if (schemas.every(agrees)) return { ...field, aql: variants[0]!.aql, notNull: variants[0]!.notNull };
  return { ...field, aql: byClass(row, variants, ({ aql }) => aql) };
}

/** The value for whichever class the row is of, or null. */
function byClass(row: Planned, fields: readonly Planned[], valueOf: (field: Planned) => Aql): Aql {
  const choice = fields.reduceRight(
    (rest: Aql, field) => ternary(isInCollection(field.origin!.schema.collection, row.aql), valueOf(field), rest),
    NULL,
  );
  return row.notNull ? choice : ternary(isNotNull(row.aql), choice, NULL);
}

function itemAtKey(list: Planned, position: number): Planned {
  const { typing } = list;
  const item = typing.kind === 'tuple' ? (typing.items.at(position) ?? UNKNOWN) : itemOf(typing);
  return { aql: { kind: 'index', of: list.aql, index: bind(position) }, typing: item };
}

/** What is under one key of a value. With `bound`, a key that no class defines travels as a bind parameter. */
export function propertyOf(holder: Planned, key: string | number, bound = false): Planned {
  const { typing } = holder;
  if (typeof key === 'number' || (typing.kind === 'tuple' && /^\d+$/.test(key))) return itemAtKey(holder, Number(key));
  if (typing.kind === 'document') {
    const isSingle = typing.schemas.length === 1 && !typing.open;
    return isSingle ? ofSchema(holder, typing.schemas[0]!, key) : ofSeveral(holder, typing, key);
  }
  if (typing.kind === 'object') {
    const inner = typing.fields.get(key);
    if (inner) return { aql: attribute(holder.aql, key), typing: inner };
    throw new QueryError(
      'unknown_field',
      `The row has no ${JSON.stringify(key)}. ${didYouMean(key, typing.fields.keys())}`,
    );
  }
  const kind = kindOf(typing);
  const embed = typing.kind === 'value' ? embeddedSchema(typing.codec) : undefined;
  if (embed && kind === 'embed') return ofSchema(holder, embed, key);
  if (embed) {
    const field = storedField(embed, key);
    return { aql: pluck(holder.aql, field.source), typing: listOf(fieldTyping(embed, field, isSecret(typing))) };
  }
  if (kind !== undefined && kind !== 'map' && kind !== 'geo') {
    const advice =
      kind === 'array' && key !== 'length' ? 'Use at() or map()' : 'An operator is called, as in isNull() or length()';
    throw invalidQuery(`${labelOf(typing)} is of type ${kind}, and has no ${JSON.stringify(key)}. ${advice}.`);
  }
  const member = typing.kind === 'value' ? typing.codec.memberAt?.(key) : undefined;
  const secret = isSecret(typing);
  return {
    aql: attribute(holder.aql, key, bound),
    typing: member ? valueTyping(member, `${labelOf(typing)}.${key}`, secret) : { kind: 'unknown', secret },
  };
}

export function alongPath(row: Planned, path: readonly string[]): Planned {
  let planned = row;
  for (const name of path) planned = propertyOf(planned, name);
  return planned;
}

export function planField(node: FieldNode, start: Scope): Planned {
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    if (scope.grouping?.hides(node.binding)) return scope.grouping.field(node);
    const row = scope.own(node.binding);
    if (row) return alongPath(row, node.path);
    scope.correlated = true;
  }
  throw invalidQuery(
    `${describeNode(node)} belongs to another query. Use the rows that this query's callback is given.`,
  );
}

/** The stored form of what a missing attribute loads as. */
export function storedDefault(schema: SchemaInfo, field: FieldInfo): unknown {
  if (!field.default && !schema.hasInitializers) return null;
  return dumpValue(schema, field, defaultOf(field, new schema.class()));
}

/** A selected field gets its default where the attribute is missing, as it does in a loaded document. */
export function withDefault(planned: Planned): Planned {
  const { variants, typing } = planned;
  if (variants?.fields.some((field) => withDefault(field) !== field)) {
    return { aql: byClass(variants.row, variants.fields, (field) => withDefault(field).aql), typing };
  }
  if (!planned.origin) return planned;
  const { holder, schema, field } = planned.origin;
  const value = storedDefault(schema, field);
  if (value === null) return planned;
  const isMissing = allOf([isNotNull(holder), not(call('HAS', holder, literal(field.source)))]);
  return { aql: ternary(isMissing, bind(value, field.redact), planned.aql), typing };
}
