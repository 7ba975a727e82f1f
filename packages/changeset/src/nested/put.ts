// Values that the program itself gives: neither cast nor validated, and a wrong shape is a mistake that throws.
import { abandonPromise, strayValueProblem } from 'arango-ecto/errors';
import { embeddedSchema, isPlainObject, type SchemaInfo } from 'arango-ecto/schema';
import { MAX_DEPTH } from '../casting/limits';
import { readIndexed } from '../casting/params';
import { argumentError, checkOptions } from '../errors';
import { currentValue } from '../model/apply';
import { setField, writableField } from '../model/changes';
import { EDGE_KEY } from '../model/children';
import { StateHolder } from '../model/holder';
import { type ChangesetState, initialState, isStored, type Params, propertyOf, withKey } from '../model/state';
import { callName } from '../validations/rule';
import { instanceFor } from './cast-graph';
import { embedField, embedFinder, refuseRepeatedIds, setEmbed } from './embeds';
import { RelationDraft, writableRelation } from './relation-draft';
import { EntryWithEdge } from './with-edge';

function refuseStray(value: unknown, call: string): void {
  const problem = strayValueProblem(value);
  if (problem) throw argumentError(call, problem);
}

function listOf(value: unknown, many: boolean, depth: number, call: string): unknown[] {
  if (depth > MAX_DEPTH) {
    throw argumentError(call, `the values nest more than ${MAX_DEPTH} deep. Does a new instance contain itself?`);
  }
  refuseStray(value, call);
  const members = many ? readIndexed(value) : undefined;
  for (const member of members?.values() ?? []) refuseStray(member, call);
  if (members) return [...members.values()];
  if (many) throw argumentError(call, 'it needs a list. For no entries, give [].');
  if (value === undefined || Array.isArray(value)) throw argumentError(call, 'it needs one entry, or null for none.');
  return value === null ? [] : [value];
}

/** Sets one field. With `force`, it counts as a change even if the data has that value already. */
export function putField(
  state: ChangesetState,
  name: string,
  value: unknown,
  force = false,
  depth = 0,
): ChangesetState {
  const method = force ? 'forceChange' : 'putChange';
  const field = writableField(state, name, method);
  if (value === undefined)
    throw argumentError(callName(method, state, name), 'the value is undefined. Null clears a field.');
  if (abandonPromise(value))
    throw argumentError(callName(method, state, name), 'the value is a promise. Await it first.');
  if (embeddedSchema(field.type)) return putEmbed(state, name, value, force, depth);
  return force ? { ...state, changes: withKey(state.changes, name, value) } : setField(state, field, value);
}

/** Sets fields, embeds and relations by name, and skips what is undefined. */
export function putValues(start: ChangesetState, values: object, depth = 0): ChangesetState {
  let state = start;
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) continue;
    const isRelation = !state.schema.fields.has(name) && state.schema.relations.has(name);
    state = isRelation ? putGraph(state, name, value, {}, depth) : putField(state, name, value, false, depth);
  }
  return state;
}

/** The state of a changeset or an instance. The relations that are set on a new instance become its changes. */
export function stateOf(given: object, depth = 0): ChangesetState {
  let state = given instanceof StateHolder ? given.state : initialState(given);
  if (isStored(state.data)) return state;
  for (const [name, relation] of state.schema.relations) {
    const value = propertyOf(state.data, name);
    if (value == null || state.relations.has(name)) continue;
    if (relation.kind !== 'end') state = putGraph(state, name, value, {}, depth);
    else if (isStored(value) && currentValue(state, relation.foreignKey.name) === null) {
      state = setField(state, relation.foreignKey, propertyOf(value, '_id'));
    }
  }
  return state;
}

function stateOfOneOf(schemas: readonly SchemaInfo[], given: unknown, depth: number, call: string): ChangesetState {
  const data = given instanceof StateHolder ? given.state.data : given;
  if (schemas.some((schema) => data instanceof schema.class)) return stateOf(given as object, depth);
  const classes = schemas.map((schema) => schema.name).join(' or ');
  const found = data == null ? String(data) : `a ${data.constructor?.name}`;
  throw argumentError(call, `it takes instances of ${classes}, their changesets or plain values, but got ${found}.`);
}

export function putEmbed(
  state: ChangesetState,
  name: string,
  value: unknown,
  force = false,
  depth = 0,
): ChangesetState {
  const call = callName('putEmbed', state, name);
  const [field, schema] = embedField(state, name, call);
  const many = field.type.item !== undefined;
  const find = embedFinder(state, field, schema);
  const children = listOf(many && value === null ? [] : value, many, depth, call).map((entry) => {
    if (!isPlainObject(entry)) return stateOfOneOf([schema], entry, depth + 1, call);
    // Plain values are the whole new embed, unless their id names the one to update.
    return putValues(initialState(entry.id === undefined ? new schema.class() : find(entry)), entry, depth + 1);
  });
  return setEmbed(state, field, refuseRepeatedIds(children), force);
}

function vertexFromValues(draft: RelationDraft, { _id, ...values }: Params, depth: number): ChangesetState {
  const data = instanceFor(draft, { ...values, _id });
  if (!data) {
    throw argumentError(
      draft.call,
      'plain values do not tell which class is meant. Give an instance, or set identifyBy.',
    );
  }
  if (_id !== undefined && _id !== propertyOf(data, '_id')) {
    throw argumentError(draft.call, 'plain values cannot link a stored document. Give its loaded instance.');
  }
  return putValues(initialState(data), isStored(data) ? { ...values, id: undefined } : values, depth);
}

/** What an edge would hold if it were `state`'s. The key of a stored edge, and what the repo fills in, stay out. */
function edgeValues(state: ChangesetState): Params {
  const values: Record<string, unknown> = {};
  for (const { name, readOnly, timestamp, autogenerate } of state.schema.fieldList) {
    const value = currentValue(state, name);
    const isFilledIn = value === null && (name === 'id' || timestamp || autogenerate);
    if (!readOnly && !isFilledIn && !(name === 'id' && isStored(state.data))) values[name] = value;
  }
  return values;
}

/** Changes to the edge that is there or will be. Plain values set some fields, an instance or a changeset all. */
function putEdge(edge: object, given: unknown, depth: number, call: string): ChangesetState {
  const start = initialState(edge);
  if (isPlainObject(given)) return putValues(start, given, depth);
  const state = stateOfOneOf([start.schema], given, depth, `${call}, for an edge`);
  if (given instanceof StateHolder && isStored(edge) && propertyOf(state.data, '_id') === propertyOf(edge, '_id'))
    return state;
  const { issues, constraints, prepare, embeds } = state;
  const moved = putValues(start, edgeValues(state), depth);
  return { ...moved, issues, constraints, prepare, embeds: new Map([...moved.embeds, ...embeds]) };
}

function addEntry(draft: RelationDraft, given: unknown, depth: number): void {
  const { relation, call } = draft;
  let { entry, edge }: { entry: unknown; edge?: unknown } = given instanceof EntryWithEdge ? given : { entry: given };
  if (isPlainObject(entry)) {
    const { [EDGE_KEY]: ownEdge, ...values } = entry;
    [entry, edge] = [values, edge ?? ownEdge];
  }
  if (edge != null && !(relation.kind === 'edge' && relation.edgeSchema)) {
    throw argumentError(
      call,
      'only an edge class has fields. Name one on the relation, as in { edge: () => Follows }.',
    );
  }
  const state = isPlainObject(entry)
    ? vertexFromValues(draft, entry, depth)
    : stateOfOneOf(relation.targets, entry, depth, call);
  draft.add(state, (data) => (edge == null ? undefined : putEdge(data, edge, depth, call)));
}

export function putGraph(
  state: ChangesetState,
  name: string,
  value: unknown,
  options: { forceUpdateOnChange?: boolean },
  depth = 0,
): ChangesetState {
  const call = callName('putGraph', state, name);
  checkOptions(call, options, ['forceUpdateOnChange']);
  const draft = new RelationDraft(state, writableRelation(state, name, call), call);
  // A to-one relation also takes a list that fits in it, so that one call shape serves every relation.
  const isList = draft.relation.many || (Array.isArray(value) && value.length <= 1);
  for (const entry of listOf(value, isList, depth, call)) addEntry(draft, entry, depth + 1);
  return draft.finish(options);
}
