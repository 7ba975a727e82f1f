import { type FieldInfo, sameValue } from 'arango-ecto/schema';
import { argumentError } from '../errors';
import { originalValue } from './apply';
import { type ChangesetState, isStandIn, withKey } from './state';

/** The field of this name, which a program must be allowed to set. */
export function writableField({ schema }: ChangesetState, name: string, method: string): FieldInfo {
  const field = schema.field(name);
  if (field.readOnly) throw argumentError(`${method} on ${schema.name}.${name}`, 'only the server sets this field.');
  return field;
}

/** True if storing `value` would change the field. */
export function isChange(state: ChangesetState, field: FieldInfo, value: unknown): boolean {
  return isStandIn(state.data) || !sameValue(field.type, originalValue(state, field.name), value);
}

/** Records a field's new value, or forgets its change if the value is the old one. */
export function setField(state: ChangesetState, field: FieldInfo, value: unknown): ChangesetState {
  return { ...state, changes: withKey(state.changes, field.name, isChange(state, field, value) ? value : undefined) };
}

export function withoutChange(state: ChangesetState, name: string): ChangesetState {
  return {
    ...state,
    changes: withKey(state.changes, name, undefined),
    embeds: withKey(state.embeds, name, undefined),
    relations: withKey(state.relations, name, undefined),
  };
}
