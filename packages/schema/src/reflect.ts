import type { RelationInfo } from './model/relations';
import { schemaOf } from './model/schema-info';
import type { Class } from './shapes';
import { embeddedSchema } from './types/embed';

/** What `reflect` tells of a class. */
export interface Reflection {
  name: string;
  /** `embedded` is any class without a collection. */
  kind: 'document' | 'edge' | 'embedded';
  collection: string | null;
  fields: {
    name: string;
    /** The attribute's name in storage. */
    source: string;
    /** Such as `string`, `integer[]`, `enum` or `embed`. */
    type: string;
    /** The choices of an enum. */
    values: readonly unknown[] | null;
    embeds: Class | null;
    virtual: boolean;
    redact: boolean;
    hidden: boolean;
  }[];
  relations: {
    name: string;
    /** `end` is the `from` or `to` of an edge class. */
    kind: 'outgoing' | 'incoming' | 'belongsTo' | 'has' | 'end';
    many: boolean;
    targets: Class[];
    /** The edge collection. */
    edge: string | null;
    foreignKey: string | null;
  }[];
  indexes: { name: string; type: string; fields: string[]; unique: boolean; sparse: boolean }[];
}

function reflectRelation(relation: RelationInfo): Reflection['relations'][number] {
  const base = { name: relation.name, many: relation.many, targets: relation.targets.map((target) => target.class) };
  if (relation.kind !== 'edge')
    return { ...base, kind: relation.kind, edge: null, foreignKey: relation.foreignKey.name };
  const kind = relation.direction === 'outbound' ? 'outgoing' : 'incoming';
  return { ...base, kind, edge: relation.edgeCollection, foreignKey: null };
}

/**
 * Describes a class as plain data, and throws if its definition has a mistake.
 *
 * @example
 * reflect(User).fields.map((field) => field.name); // ['id', '_id', '_rev', 'name', 'email']
 */
export function reflect(target: Class): Reflection {
  const schema = schemaOf(target);
  return {
    name: schema.name,
    kind: schema.kind,
    collection: schema.declaration?.name ?? null,
    fields: schema.fieldList.map(({ name, source, type, virtual, redact, hidden }) => {
      const values = (type.item ?? type).values ?? null;
      return {
        name,
        source,
        type: type.name,
        values,
        embeds: embeddedSchema(type)?.class ?? null,
        virtual,
        redact,
        hidden,
      };
    }),
    relations: [...schema.relations.values()].map(reflectRelation),
    indexes: schema.indexes.map(({ name, type, fields, unique, sparse }) => ({
      name,
      type,
      fields: [...fields],
      unique,
      sparse,
    })),
  };
}
