// What a changeset holds. States are immutable, and the functions of this package turn one into the next.
import { strayValueProblem } from 'arango-ecto/errors';
import { type Class, type FieldInfo, type RelationInfo, type SchemaInfo, schemaOf } from 'arango-ecto/schema';
import { argumentError } from '../errors';
import type { ChangesetIssue } from './issues';

export type Params = Readonly<Record<string, unknown>>;

export type WriteAction = 'insert' | 'update' | 'delete';

/** The repo's package adds `repo` here, since this one cannot import its type. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface WriterTypes {}

export type DefaultRepo = WriterTypes extends { repo: infer Repo } ? Repo : unknown;

/** What a `prepareChanges` callback is told of the write. */
export interface WriteContext<Repo = DefaultRepo> {
  readonly action: WriteAction;
  /** The repo, inside the write's transaction. */
  readonly repo: Repo;
}

export interface ChangesetState {
  readonly schema: SchemaInfo;
  readonly data: object;
  /** Undefined unless something was cast. */
  readonly params: Params | undefined;
  /** The defaults of the fields that `data` leaves undefined, made once so that every reader sees the same. */
  readonly defaults: ReadonlyMap<string, unknown>;
  /** New values by field name, virtual fields included. An embed is here as its finished instance, or a list of them. */
  readonly changes: ReadonlyMap<string, unknown>;
  /** The changesets behind the embeds in `changes`. One embed is a list of at most one. */
  readonly embeds: ReadonlyMap<string, readonly ChangesetState[]>;
  /** Only the relations in which something changes or is invalid. */
  readonly relations: ReadonlyMap<string, RelationChange>;
  /** Its own, without those of embeds and entries. */
  readonly issues: readonly ChangesetIssue[];
  readonly constraints: readonly UniqueConstraint[];
  readonly lock: Lock | undefined;
  readonly prepare: readonly ((state: ChangesetState, context: WriteContext<unknown>) => Promise<ChangesetState>)[];
}

export interface RelationChange {
  readonly relation: RelationInfo;
  /** The whole new list, in order. A to-one relation has at most one. */
  readonly entries: readonly RelationEntry[];
  /** Loaded documents that leave the relation. None of them is among the entries. */
  readonly removed: readonly object[];
  /** Update the owner even if none of its fields changed. */
  readonly forceUpdate: boolean;
}

export interface RelationEntry {
  /** `insert` a new document and relate it, `link` a stored one, or `keep` one that is related already. */
  readonly action: 'insert' | 'link' | 'keep';
  /** Under `link` and `keep` it may hold changes too. */
  readonly state: ChangesetState;
  /**
   * The edge's own fields, never its ends or position. Under `keep`, `data` is the stored edge if that was preloaded,
   * and has no `_id` otherwise.
   */
  readonly edge: ChangesetState | undefined;
}

export interface UniqueConstraint {
  /** Field names or dotted paths, as `@Index` takes them. */
  readonly fields: readonly string[];
  /** The index's name. If it is given, it alone decides. */
  readonly name: string | undefined;
  /** What a violation adds. */
  readonly issue: ChangesetIssue;
}

/** The write goes ahead only while the stored `field` holds `expected`. */
export interface Lock {
  /** `_rev`, or a counter. */
  readonly field: FieldInfo;
  readonly expected: unknown;
  /** What an update stores in a counter. Undefined for `_rev`. */
  readonly next: unknown;
}

const NONE: ReadonlyMap<string, never> = new Map<string, never>();
const standIns = new WeakSet<object>();

/** True for an instance that came from the database. */
export function isStored(instance: object): boolean {
  return typeof (instance as { _id?: unknown })._id === 'string';
}

/** An instance in place of a stored document that was not loaded. Every value given for it counts as a change. */
export function standInFor(schema: SchemaInfo): object {
  const instance = new schema.class();
  standIns.add(instance);
  return instance;
}

export function isStandIn(instance: object): boolean {
  return standIns.has(instance);
}

export function propertyOf(instance: object, name: string): unknown {
  return (instance as Params)[name];
}

/** The state of a changeset with no changes. */
export function initialState(data: object): ChangesetState {
  const isInstance = typeof data === 'object' && data?.constructor && data.constructor.name !== 'Object';
  if (!isInstance || typeof (data as PromiseLike<unknown>).then === 'function') {
    const cause = data === null ? ' It got null, as from a get that found nothing.' : '';
    const problem = strayValueProblem(data) ?? `it needs an instance of a schema class, as in new User().${cause}`;
    throw argumentError('A changeset cannot start', problem);
  }
  const schema = schemaOf(data.constructor as Class, 'A changeset cannot start');
  const defaults = new Map<string, unknown>();
  for (const field of schema.fieldList) {
    if (field.default && propertyOf(data, field.name) === undefined) defaults.set(field.name, field.default());
  }
  return {
    schema,
    data,
    params: undefined,
    defaults,
    changes: NONE,
    embeds: NONE,
    relations: NONE,
    issues: [],
    constraints: [],
    lock: undefined,
    prepare: [],
  };
}

/** True if a field or a relation changes. */
export function hasChanges(state: ChangesetState): boolean {
  return state.changes.size > 0 || state.relations.size > 0;
}

/** A copy of a map with one key set, or removed if `value` is undefined. */
export function withKey<V>(map: ReadonlyMap<string, V>, key: string, value: V | undefined): ReadonlyMap<string, V> {
  if (value !== undefined) return new Map(map).set(key, value);
  if (!map.has(key)) return map;
  const rest = new Map(map);
  rest.delete(key);
  return rest;
}
