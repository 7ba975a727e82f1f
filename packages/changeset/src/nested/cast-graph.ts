import { classForParams, isPlainObject, readOwn, type RelationInfo } from 'arango-ecto/schema';
import { isBlank, isParams, paramsOf } from '../casting/params';
import { argumentError, checkOptions } from '../errors';
import { setField } from '../model/changes';
import { EDGE_KEY } from '../model/children';
import { createIssue, withIssues } from '../model/issues';
import { type ChangesetState, initialState, isStored, type Params, propertyOf } from '../model/state';
import { callName } from '../validations/rule';
import {
  type CastEntry,
  castEntry,
  checkRequired,
  entryParams,
  idIn,
  missingChangeset,
  NESTED_OPTIONS,
  type NestedOptions,
  ownChangeset,
  withInvalid,
} from './entry-params';
import { notLoaded, RelationDraft, writableRelation } from './relation-draft';

interface Options extends NestedOptions {
  forceUpdateOnChange?: boolean;
  with?: CastEntry | Record<string, CastEntry>;
  edgeWith?: CastEntry;
}

function checkGraphOptions(relation: RelationInfo, options: Options, call: string): void {
  checkOptions(call, options, [...NESTED_OPTIONS, 'forceUpdateOnChange', 'edgeWith']);
  const collections = relation.targets.map((target) => target.collection);
  if (typeof options.with === 'object') checkOptions(`${call}, in with`, options.with, collections);
  if (options.edgeWith && !(relation.kind === 'edge' && relation.edgeSchema)) {
    throw argumentError(call, 'edgeWith needs an edge class. Name one on the relation, as in { edge: () => Follows }.');
  }
}

/**
 * The instance that an entry's values are for: the loaded document that their `id` names, or else a new one. Undefined
 * if they do not tell which class is meant.
 */
export function instanceFor(draft: RelationDraft, values: object): object | undefined {
  const target = classForParams(draft.relation, values);
  const candidates = draft.loadedWithId(idIn(values));
  if (candidates.length === 0) return target && new target.class();
  if (candidates.length === 1) return candidates[0];
  // Keys are unique within one collection only.
  const named = candidates.find((document) => propertyOf(document, '_id') === readOwn(values, '_id'));
  return named ?? candidates.find((document) => target && document instanceof target.class);
}

function castVertex(
  draft: RelationDraft,
  data: object,
  params: Params,
  position: number,
  options: Options,
): ChangesetState {
  const target = draft.relation.targets.find((it) => data instanceof it.class);
  const castWith = isPlainObject(options.with) ? target && readOwn(options.with, target.collection) : options.with;
  return castEntry(castWith as CastEntry | undefined, data, params, position, draft.call);
}

function castEdge(
  edge: object,
  isNew: boolean,
  entry: Params,
  position: number,
  options: Options,
  call: string,
): ChangesetState | undefined {
  const given = readOwn(entry, EDGE_KEY);
  const isAbsent = given == null || isBlank(given);
  const castWith = options.edgeWith ?? ownChangeset({ class: edge.constructor as new () => object });
  // A new edge passes through its changeset even without params, which enforces its required fields.
  if (isAbsent) return isNew && castWith ? castEntry(castWith, edge, {}, position, call) : undefined;
  if (!castWith) throw missingChangeset(call, edge.constructor.name, '{ edgeWith }');
  if (isParams(given)) return castEntry(castWith, edge, given, position, call);
  return withIssues(initialState(edge), [createIssue([], 'relation', options.invalidMessage ?? 'is invalid')]);
}

/** How many entries the relation has if the params leave it alone. */
function presentCount(state: ChangesetState, relation: RelationInfo, call: string): number {
  const change = state.relations.get(relation.name);
  if (change) return change.entries.length;
  if (relation.kind === 'belongsTo') {
    const { name } = relation.foreignKey;
    if ((state.changes.has(name) ? state.changes.get(name) : propertyOf(state.data, name)) != null) return 1;
    if (isStored(state.data)) return 0;
  }
  const value = propertyOf(state.data, relation.name);
  if (value === undefined && isStored(state.data)) throw notLoaded(call, relation.name);
  return [value ?? []].flat().length;
}

export function castGraph(state: ChangesetState, name: string, options: Options): ChangesetState {
  const call = callName('castGraph', state, name);
  const relation = writableRelation(state, name, call);
  checkGraphOptions(relation, options, call);
  const entries = entryParams(paramsOf(state, call), name, relation.many, options, call);
  if (entries === 'invalid') return withInvalid(state, name, 'relation', options);
  if (entries === 'absent') {
    return options.required ? checkRequired(state, name, presentCount(state, relation, call), options) : state;
  }
  // Without the loaded document, params that were meant to update it would insert another.
  if (isStored(state.data) && propertyOf(state.data, name) === undefined) throw notLoaded(call, name);
  const draft = new RelationDraft(state, relation, call);
  for (const [position, params] of entries.entries()) {
    const data = instanceFor(draft, params);
    if (!data) return withInvalid(state, name, 'relation', options);
    draft.add(castVertex(draft, data, params, position, options), (edge, isNew) =>
      castEdge(edge, isNew, params, position, options, call),
    );
  }
  const finished = draft.finish(options);
  if (relation.kind !== 'belongsTo') return checkRequired(finished, name, entries.length, options);
  const { foreignKey } = relation;
  const newKey = state.changes.get(foreignKey.name);
  // A client that sends a whole document back changes the key, and leaves the related document as it got it.
  if (newKey !== undefined && draft.holdsWhatWasLoaded) {
    return checkRequired(setField(finished, foreignKey, newKey), name, newKey === null ? 0 : 1, options);
  }
  const isContradicted = newKey != null && newKey !== finished.changes.get(foreignKey.name);
  if (isContradicted) return withInvalid(state, name, 'relation', options);
  return checkRequired(finished, name, entries.length, options);
}
