import { dumpValue, type RelationInfo, type SchemaInfo } from 'arango-ecto/schema';
import type { Statement } from '../statement';

/** The `_id` of each of these keys that a document has. */
export function existingIds(collection: string, keys: readonly string[]): Statement {
  return {
    query: 'FOR document IN @@collection FILTER document._key IN @keys RETURN document._id',
    bindVars: { '@collection': collection, keys },
    readOnly: true,
    classes: [],
  };
}

/** A relation's `where` as filters on `related`. */
function membership(relation: RelationInfo, target: SchemaInfo): Pick<Statement, 'query' | 'bindVars' | 'secrets'> {
  const bindVars: Record<string, unknown> = {};
  const secrets: string[] = [];
  const filters = relation.conditions.map(({ field: declared, negated, values }, at) => {
    // Of several targets some may lack the field, whose value is then missing.
    const field = target.fields.get(declared.name) ?? declared;
    const unrefined = { ...field, type: field.type.base ?? field.type };
    bindVars[`attribute${at}`] = field.source;
    bindVars[`values${at}`] = values.map((value) => dumpValue(target, unrefined, value));
    if (field.redact) secrets.push(`values${at}`);
    return ` FILTER related.@attribute${at} ${negated ? 'NOT IN' : 'IN'} @values${at}`;
  });
  return { query: filters.join(''), bindVars, secrets };
}

function reach(relation: RelationInfo, ids: readonly string[]): Pick<Statement, 'query' | 'bindVars'> {
  if (relation.kind !== 'edge') {
    return {
      query: 'FOR related IN @@target FILTER related.@foreignKey IN @keys',
      bindVars: { foreignKey: relation.foreignKey.source, keys: ids.map((id) => id.slice(id.indexOf('/') + 1)) },
    };
  }
  // A join, since it needs no WITH and drops the edges that dangle or lead to another collection.
  const [near, far] = relation.direction === 'outbound' ? ['_from', '_to'] : ['_to', '_from'];
  return {
    query: `FOR edge IN @@edges FILTER edge.${near} IN @ids FOR related IN @@target FILTER related._id == edge.${far}`,
    bindVars: { '@edges': relation.edgeCollection, ids },
  };
}

/** The `_id`s of the members of an edge or `has` relation in one of its targets. The owners need not exist. */
export function relatedIds(relation: RelationInfo, target: SchemaInfo, ids: readonly string[]): Statement {
  const loop = reach(relation, ids);
  const filter = membership(relation, target);
  return {
    query: `${loop.query}${filter.query} RETURN DISTINCT related._id`,
    bindVars: { '@target': target.collection, ...loop.bindVars, ...filter.bindVars },
    readOnly: true,
    classes: [],
    secrets: filter.secrets,
  };
}
