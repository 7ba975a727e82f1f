// What a changeset asks the repo to check while it writes.
import { argumentError, checkOptions } from '../errors';
import { currentValue } from './apply';
import { writableField } from './changes';
import { createIssue } from './issues';
import { type ChangesetState, isStored } from './state';

export interface UniqueConstraintOptions {
  /** The index's name, for an index that its fields do not identify. */
  name?: string;
  /** `has already been taken` by default. */
  message?: string;
  /** The path that gets the error. By default the first field. */
  errorKey?: string;
}

export const TAKEN = 'has already been taken';

export function uniqueConstraint(
  state: ChangesetState,
  fields: readonly string[],
  options: UniqueConstraintOptions,
): ChangesetState {
  const call = `uniqueConstraint on ${state.schema.name}`;
  checkOptions(call, options, ['name', 'message', 'errorKey']);
  if (fields[0] === undefined) throw argumentError(call, 'it needs at least one field.');
  const keysOf = (path: string): string[] => String(path).replaceAll('[*]', '').split('.');
  for (const path of fields) {
    const field = state.schema.field(keysOf(path)[0]!);
    if (field.virtual) throw argumentError(call, `${field.name} is virtual, so no index can hold it.`);
  }
  const { name, message = TAKEN, errorKey = fields[0] } = options;
  const issue = createIssue(keysOf(errorKey), 'unique', message, { fields, ...(name && { index: name }) });
  return { ...state, constraints: [...state.constraints, { fields, name, issue }] };
}

export function lockOnRevision(state: ChangesetState, options: { revision?: string }): ChangesetState {
  const call = `optimisticLock on ${state.schema.name}`;
  checkOptions(call, options, ['revision']);
  if (state.schema.kind === 'embedded') throw argumentError(call, 'it has no collection. Lock the owning document.');
  // A revision that a request left out must not turn the check off.
  if ('revision' in options && typeof options.revision !== 'string') {
    throw argumentError(call, 'revision must be the _rev that was read, as text.');
  }
  if (!isStored(state.data)) return state;
  const expected = options.revision ?? currentValue(state, '_rev');
  if (expected === null) throw argumentError(call, 'the instance has no _rev. Reload it, or give { revision }.');
  return { ...state, lock: { field: state.schema.field('_rev'), expected, next: undefined } };
}

export function lockOnCounter(state: ChangesetState, name: string): ChangesetState {
  const field = writableField(state, name, 'optimisticLock');
  if (!['integer', 'float'].includes(field.type.kind) || field.virtual || state.schema.kind === 'embedded') {
    throw argumentError(`optimisticLock on ${state.schema.name}.${name}`, 'it needs a stored number in a document.');
  }
  if (!isStored(state.data)) return state;
  const expected = currentValue(state, name) as number | null;
  return { ...state, lock: { field, expected, next: (expected ?? 0) + 1 } };
}
