// From a changeset to the values and instances that it stands for.
import { copyInstance } from 'arango-ecto/schema';
import { EDGE_KEY } from './children';
import { type ChangesetState, propertyOf, type RelationChange, type RelationEntry } from './state';

/** What a field holds before the changes. */
export function originalValue(state: ChangesetState, name: string): unknown {
  return state.defaults.get(name) ?? propertyOf(state.data, name) ?? null;
}

function applyEntry({ state, edge }: RelationEntry): object {
  const instance = applyChanges(state);
  return edge ? Object.assign(instance, { [EDGE_KEY]: applyChanges(edge) }) : instance;
}

function applyRelation({ relation, entries }: RelationChange): unknown {
  const instances = entries.map(applyEntry);
  return relation.many ? instances : (instances[0] ?? null);
}

/** The new value of a field or relation, or undefined if it does not change. Throws if there is no such member. */
export function changedValue(state: ChangesetState, name: string): unknown {
  const relationChange = state.relations.get(name);
  if (relationChange) return applyRelation(relationChange);
  return isRelation(state, name) ? undefined : state.changes.get(name);
}

/** What a field or relation holds after the changes. */
export function currentValue(state: ChangesetState, name: string): unknown {
  const changed = changedValue(state, name);
  if (changed !== undefined) return changed;
  return isRelation(state, name) ? propertyOf(state.data, name) : originalValue(state, name);
}

/** True for a relation and false for a field. Throws for any other name. */
export function isRelation({ schema }: ChangesetState, name: string): boolean {
  if (!schema.fields.has(name) && schema.relations.has(name)) return true;
  schema.field(name);
  return false;
}

/** The new values of fields and relations, by name. */
export function changedValues(state: ChangesetState): Record<string, unknown> {
  const values = Object.fromEntries(state.changes);
  for (const [name, relationChange] of state.relations) values[name] = applyRelation(relationChange);
  return values;
}

/** A new instance with the defaults and the changed fields. A field that was never set stays undefined. */
export function applyFields(state: ChangesetState): object {
  return copyInstance(state.data, Object.fromEntries([...state.defaults, ...state.changes]));
}

/** A new instance with every change, in which an unset field is null, as it would be after loading. */
export function applyChanges(state: ChangesetState): object {
  const instance = applyFields(state) as Record<string, unknown>;
  for (const { name, source, readOnly } of state.schema.fieldList) {
    if (!readOnly && source !== '_key') instance[name] ??= null;
  }
  for (const [name, relationChange] of state.relations) instance[name] = applyRelation(relationChange);
  return instance;
}
