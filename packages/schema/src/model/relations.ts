import { membersOf } from '../decorators/declarations';
import type { OnDelete, OnReplace, RelationMember } from '../decorators/relations';
import { checkName, collectionOfId } from '../documents/names';
import { definitionError } from '../errors';
import type { Class } from '../shapes';
import { readOwn } from '../types/json';
import { callThunk, checkChoice, checkOptions } from './checks';
import { type MemberCondition, resolveConditions } from './conditions';
import type { FieldInfo } from './fields';
import { type SchemaInfo, schemaOf } from './schema-info';

interface RelationBase {
  readonly name: string;
  readonly owner: SchemaInfo;
  readonly targets: readonly SchemaInfo[];
  readonly many: boolean;
  /** What `where` asks of a member. */
  readonly conditions: readonly MemberCondition[];
}

export interface EdgeRelation extends RelationBase {
  readonly kind: 'edge';
  /** `outbound` puts the owner in `_from`. */
  readonly direction: 'outbound' | 'inbound';
  readonly edgeCollection: string;
  /** Only where the relation, or the one that it mirrors, names a class. */
  readonly edgeSchema: SchemaInfo | undefined;
  readonly onReplace: OnReplace;
  readonly onDelete: OnDelete;
  /** The edge attribute that keeps the list's order, if it is `ordered`. */
  readonly position: 'position' | 'inversePosition' | undefined;
  readonly identifyBy: ReadonlyMap<SchemaInfo, readonly string[]>;
}

/** `belongsTo` has `foreignKey` on the owner, `has` on the target. `end` is an edge's `from` or `to`. */
export interface KeyRelation extends RelationBase {
  readonly kind: 'belongsTo' | 'has' | 'end';
  readonly foreignKey: FieldInfo;
  readonly onDelete: 'nothing' | 'nullify' | 'restrict' | 'cascade';
  /** Always `nullify` where the owner holds the key, as replacing then only changes that key. */
  readonly onReplace: OnReplace | 'nullify';
}

export type RelationInfo = EdgeRelation | KeyRelation;

type EdgeMember = Extract<RelationMember, { through: 'edge' }>;
type KeyMember = Exclude<RelationMember, EdgeMember>;
type EdgeChoice = Pick<EdgeRelation, 'edgeCollection' | 'edgeSchema'>;

/** The part of a relation that says where its edges are. */
export type EdgeRoute = EdgeChoice & Pick<EdgeRelation, 'direction' | 'owner' | 'targets'>;

const EDGE_OPTIONS = ['edge', 'where', 'onReplace', 'onDelete', 'identifyBy'];
const KEY_OPTIONS = ['foreignKey', 'where'];

/** The stored classes that a function such as `() => [Post, Comment]` names. */
export function resolveTargets(thunk: unknown, where: string): SchemaInfo[] {
  const targets = [callThunk(thunk, where)].flat().map((target) => schemaOf(target as Class, where));
  if (targets.length === 0) throw definitionError(where, 'it names no class.');
  const embedded = targets.find((target) => target.kind === 'embedded');
  if (embedded) throw definitionError(where, `${embedded.name} has no collection. Give it @Schema, or embed it.`);
  if (new Set(targets.map((target) => target.collection)).size < targets.length) {
    throw definitionError(where, 'two of its classes share a collection, so their documents cannot be told apart.');
  }
  return targets;
}

const includesCollection = (schemas: readonly SchemaInfo[], { collection }: SchemaInfo): boolean =>
  schemas.some((schema) => schema.collection === collection);

function declaredEdge(owner: SchemaInfo, name: string, { options: { edge } }: EdgeMember): EdgeChoice {
  const where = `${owner.name}.${name}`;
  if (typeof edge !== 'function') {
    const edgeCollection = checkName(where, 'an edge collection', edge ?? `${owner.collection}_${name}`);
    return { edgeCollection, edgeSchema: undefined };
  }
  const edgeSchema = schemaOf(callThunk(edge, where) as Class, where);
  if (edgeSchema.kind !== 'edge') throw definitionError(where, `its edge, ${edgeSchema.name}, needs @EdgeSchema.`);
  return { edgeCollection: edgeSchema.collection, edgeSchema };
}

/** The edges of the outgoing relations that lead from `targets` to `owner`. */
function mirroredEdges(owner: SchemaInfo, targets: readonly SchemaInfo[]): EdgeChoice[] {
  const found = new Map<string, EdgeChoice>();
  for (const target of targets) {
    for (const [name, member] of membersOf(target.class)) {
      if (member.is !== 'relation' || member.through !== 'edge' || member.direction !== 'outbound') continue;
      if (!includesCollection(resolveTargets(member.target, `${target.name}.${name}`), owner)) continue;
      const edge = declaredEdge(target, name, member);
      if (!found.get(edge.edgeCollection)?.edgeSchema) found.set(edge.edgeCollection, edge);
    }
  }
  return [...found.values()];
}

function chooseEdge(
  { owner, name, targets }: Omit<RelationBase, 'many' | 'conditions'>,
  member: EdgeMember,
): EdgeChoice {
  const { edge } = member.options;
  if (member.direction === 'outbound' || typeof edge === 'function') return declaredEdge(owner, name, member);
  const mirrored = mirroredEdges(owner, targets);
  if (edge !== undefined) return mirrored.find((it) => it.edgeCollection === edge) ?? declaredEdge(owner, name, member);
  if (mirrored.length === 1) return mirrored[0]!;
  const from = targets.map((target) => target.name).join(' or ');
  const problem =
    mirrored.length === 0
      ? `no @Outgoing leads from ${from} to ${owner.name}`
      : `several edge collections lead from ${from} to ${owner.name} (${mirrored.map((it) => it.edgeCollection).join(', ')})`;
  throw definitionError(`${owner.name}.${name}`, `${problem}. Name the edge with the option { edge }.`);
}

function checkEnds({ owner, name, targets }: RelationBase, edge: SchemaInfo, outbound: boolean): void {
  const sides = { from: outbound ? [owner] : targets, to: outbound ? targets : [owner] };
  for (const end of ['from', 'to'] as const) {
    const stranger = sides[end].find((schema) => !includesCollection(edge.ends![end], schema));
    if (!stranger) continue;
    throw definitionError(`${owner.name}.${name}`, `${edge.name} does not list ${stranger.name} in its \`${end}\`.`);
  }
}

function resolveIdentifyBy(base: RelationBase, given: Record<string, string[]>): Map<SchemaInfo, string[]> {
  const where = `${base.owner.name}.${base.name}`;
  checkOptions(
    `${where}, in identifyBy`,
    given,
    base.targets.map((target) => target.collection),
  );
  const entries = base.targets.map(
    (target) => [target, (readOwn(given, target.collection) ?? []) as string[]] as const,
  );
  for (const [target, names] of entries) {
    if (!Array.isArray(names))
      throw definitionError(where, 'identifyBy needs a list of field names for each collection.');
    const unknown = names.find((name) => !membersOf(target.class).has(name) && !target.fields.has(name));
    if (unknown === undefined) continue;
    throw definitionError(where, `identifyBy names ${JSON.stringify(unknown)}, which is no field of ${target.name}.`);
  }
  return new Map(entries.filter(([, names]) => names.length > 0));
}

function edgeRelation(base: RelationBase, member: EdgeMember): EdgeRelation {
  const where = `${base.owner.name}.${base.name}`;
  const { options, direction } = member;
  checkOptions(where, options, base.many ? [...EDGE_OPTIONS, 'ordered'] : EDGE_OPTIONS);
  const edge = chooseEdge(base, member);
  if (edge.edgeSchema) checkEnds(base, edge.edgeSchema, direction === 'outbound');
  return {
    ...base,
    ...edge,
    kind: 'edge',
    direction,
    onReplace: checkChoice(where, 'onReplace', options.onReplace, ['raise', 'markAsInvalid', 'delete']),
    onDelete: checkChoice(where, 'onDelete', options.onDelete, ['unlink', 'restrict', 'cascade']),
    position: !options.ordered ? undefined : direction === 'outbound' ? 'position' : 'inversePosition',
    identifyBy: resolveIdentifyBy(base, options.identifyBy ?? {}),
  };
}

function keyRelation(base: RelationBase, { through, options }: KeyMember): KeyRelation {
  const where = `${base.owner.name}.${base.name}`;
  checkOptions(where, options, through === 'ownKey' ? KEY_OPTIONS : [...KEY_OPTIONS, 'onDelete', 'onReplace']);
  if (base.targets.length > 1) throw definitionError(where, 'a key can refer to one class only. Use an edge.');
  const holder = through === 'ownKey' ? base.owner : base.targets[0]!;
  const foreignKey = holder.fields.get(options.foreignKey);
  if (foreignKey?.type.kind !== 'string' || foreignKey.virtual) {
    const given = JSON.stringify(options.foreignKey);
    throw definitionError(where, `its foreignKey, ${given}, must be a stored string field of ${holder.name}.`);
  }
  const onDelete = checkChoice(where, 'onDelete', options.onDelete, ['nothing', 'nullify', 'restrict', 'cascade']);
  if (through === 'ownKey') return { ...base, kind: 'belongsTo', foreignKey, onDelete, onReplace: 'nullify' };
  const onReplace = checkChoice(where, 'onReplace', options.onReplace, ['raise', 'markAsInvalid', 'nullify', 'delete']);
  return { ...base, kind: 'has', foreignKey, onDelete, onReplace };
}

export function resolveRelations(owner: SchemaInfo): Map<string, RelationInfo> {
  const relations = new Map<string, RelationInfo>();
  for (const [name, targets] of Object.entries(owner.ends ?? {})) {
    const base = { name, owner, targets, many: false, conditions: [] };
    const foreignKey = owner.field(`_${name}`);
    relations.set(name, { ...base, kind: 'end', foreignKey, onDelete: 'nothing', onReplace: 'nullify' });
  }
  for (const [name, member] of membersOf(owner.class)) {
    const where = `${owner.name}.${name}`;
    if (relations.has(name)) throw definitionError(where, 'on an edge this name is reserved for the vertex.');
    if (member.is !== 'relation') continue;
    if (owner.kind === 'embedded') throw definitionError(where, 'only a class with @Schema can have relations.');
    const targets = resolveTargets(member.target, where);
    const conditions = resolveConditions(where, member.options?.where, targets);
    const base = { name, owner, targets, many: member.many, conditions };
    relations.set(name, member.through === 'edge' ? edgeRelation(base, member) : keyRelation(base, member));
  }
  return relations;
}

/** Where the edges of a class are, as far as that can be told whatever mistakes it has. */
export function readableEdgeRelations(owner: SchemaInfo): EdgeRoute[] {
  return [...membersOf(owner.class)].flatMap(([name, member]) => {
    if (member.is !== 'relation' || member.through !== 'edge') return [];
    try {
      const base = { name, owner, targets: resolveTargets(member.target, `${owner.name}.${name}`) };
      return { ...base, ...chooseEdge(base, member), direction: member.direction };
    } catch {
      return [];
    }
  });
}

/** The class of a stored document, by the collection in its `_id`. */
export function classForStored(candidates: readonly SchemaInfo[], stored: { _id?: unknown }): SchemaInfo | undefined {
  if (typeof stored._id !== 'string') return undefined;
  const collection = collectionOfId(stored._id);
  return candidates.find((schema) => schema.collection === collection);
}

/** The class for new params: the only target, or the first that has one of its `identifyBy` fields in them. */
export function classForParams(relation: RelationInfo, params: object): SchemaInfo | undefined {
  if (relation.targets.length === 1) return relation.targets[0];
  if (relation.kind !== 'edge') return undefined;
  return relation.targets.find((target) =>
    relation.identifyBy.get(target)?.some((name) => readOwn(params, name) !== undefined),
  );
}
