// One step along a relation, for joins and preloads.
import type { EdgeRelation, KeyRelation, RelationInfo, SchemaInfo } from 'arango-ecto/schema';
import { suggestMember } from 'arango-ecto/schema';
import { invalidQuery, QueryError } from '../../errors';
import {
  allOf,
  anyOf,
  type Aql,
  array,
  assign,
  attribute,
  binary,
  call,
  collection,
  filter,
  isInCollection,
  isNotNull,
  itemAt,
  loop,
  NULL,
  returning,
  type Step,
} from '../aql';
import type { Place, Plan, Scope } from '../plan';
import { documents, type DocumentTyping, either, type Planned, type Typing, UNKNOWN } from '../typing';
import { membership, visibility } from './rules';

export interface Hop {
  readonly vertex: Planned;
  /** Null for a relation by key. */
  readonly edge: Planned;
  /** Tells one hop from the others of the same owner. */
  readonly identity: Aql;
}

/** The relation of this name, for each class of the owner that has one. */
export function relationsOf({ typing }: Planned, name: string): RelationInfo[] {
  if (typing.kind !== 'document' || typing.schemas.length === 0) {
    throw invalidQuery(
      `The relation ${JSON.stringify(name)} needs rows that are documents of a class, and these are not.`,
    );
  }
  const relations = typing.schemas.flatMap((schema) => schema.relations.get(name) ?? []);
  if (relations.length > 0) return relations;
  const advice = suggestMember(name, new Set(typing.schemas.flatMap((schema) => [...schema.relations.keys()])));
  const classes = typing.schemas.map((schema) => schema.name).join(' or ');
  throw new QueryError('unknown_field', `${classes} has no relation ${JSON.stringify(name)}. ${advice}`);
}

/** Keeps the owners that exist and whose class has one of the relations. */
export function ownerFilter(owner: Planned, relations: readonly RelationInfo[]): Step[] {
  const { schemas, open } = owner.typing as DocumentTyping;
  const conditions = owner.notNull ? [] : [isNotNull(owner.aql)];
  if (open || relations.length < schemas.length) {
    conditions.push(anyOf(relations.map((relation) => isInCollection(relation.owner.collection, owner.aql))));
  }
  return conditions.length > 0 ? [filter(allOf(conditions))] : [];
}

export function edgeTyping(relation: EdgeRelation, plan: Plan): Typing {
  const schema = relation.edgeSchema ?? plan.environment.catalog().schemaFor(relation.edgeCollection);
  return schema ? documents([schema]) : documents([], true);
}

/** Records the classes that a walk reads, and gives their collections. */
export function declareVertices(schemas: readonly SchemaInfo[], plan: Plan): string[] {
  for (const schema of schemas) {
    plan.classes.add(schema.class);
    plan.vertexCollections.add(schema.collection);
  }
  return [...new Set(schemas.map((schema) => schema.collection))];
}

function overEdge(relation: EdgeRelation, owner: Planned, scope: Scope, steps: Step[], place: Place): Hop {
  const { plan } = scope;
  const variables = [plan.variable(relation.name), plan.variable('edge')] as const;
  const vertex = { aql: variables[0], typing: documents(relation.targets), notNull: true };
  const edge = { aql: variables[1], typing: edgeTyping(relation, plan), notNull: true };
  declareVertices([relation.owner], plan);
  steps.push(
    {
      kind: 'walk',
      variables,
      depth: [1, 1],
      direction: relation.direction,
      start: attribute(owner.aql, '_id'),
      edges: [{ name: relation.edgeCollection }],
      options: { vertexCollections: declareVertices(relation.targets, plan) },
    },
    // A dangling edge leads to null.
    filter(allOf([isNotNull(vertex.aql), membership(relation, vertex, scope, place), visibility(edge, scope, place)])),
  );
  return { vertex, edge, identity: attribute(edge.aql, '_key') };
}

function overKey(relation: KeyRelation, owner: Planned, scope: Scope, steps: Step[], place: Place): Hop {
  const { kind, targets, foreignKey } = relation;
  const variable = scope.plan.variable(relation.name);
  const vertex = { aql: variable, typing: documents(targets), notNull: true };
  const ownKey = attribute(owner.aql, kind === 'has' ? '_key' : foreignKey.source);
  for (const target of targets) scope.plan.classes.add(target.class);
  let matches: Aql;
  if (targets.length === 1) {
    const farKey = { has: foreignKey.source, belongsTo: '_key', end: '_id' }[kind];
    steps.push(loop(variable, collection(targets[0]!.collection)));
    matches = binary(attribute(variable, farKey), '==', ownKey);
  } else {
    steps.push(assign(variable, call('DOCUMENT', ownKey)));
    matches = allOf([isNotNull(variable), anyOf(targets.map((target) => isInCollection(target.collection, variable)))]);
  }
  steps.push(filter(allOf([matches, membership(relation, vertex, scope, place)])));
  return { vertex, edge: { aql: NULL, typing: UNKNOWN }, identity: attribute(variable, '_id') };
}

export function followRelation(relation: RelationInfo, owner: Planned, scope: Scope, steps: Step[], place: Place): Hop {
  scope.plan.classes.add(relation.owner.class);
  steps.push(...ownerFilter(owner, [relation]));
  return relation.kind === 'edge'
    ? overEdge(relation, owner, scope, steps, place)
    : overKey(relation, owner, scope, steps, place);
}

/** For a join, where each class of the owner may mean something else by the name. */
export function followAny(name: string, owner: Planned, scope: Scope, steps: Step[]): Hop {
  const relations = relationsOf(owner, name);
  if (relations.length === 1) return followRelation(relations[0]!, owner, scope, steps, 'join');
  const hops: Hop[] = [];
  const lists = relations.map((relation) => {
    const own: Step[] = [];
    const hop = followRelation(relation, owner, scope, own, 'join');
    hops.push(hop);
    return scope.plan.subquery([...own, returning(array([hop.vertex.aql, hop.edge.aql, hop.identity]))]);
  });
  const row = scope.plan.variable(name);
  steps.push(loop(row, call('UNION', ...lists)));
  return {
    vertex: { aql: itemAt(row, 0), typing: hops.map((hop) => hop.vertex.typing).reduce(either), notNull: true },
    edge: { aql: itemAt(row, 1), typing: hops.map((hop) => hop.edge.typing).reduce(either) },
    identity: itemAt(row, 2),
  };
}
