import { embeddedSchema, type FieldInfo, type SchemaInfo } from 'arango-ecto/schema';
import { paramsOf } from '../casting/params';
import { argumentError, checkOptions } from '../errors';
import { applyChanges, currentValue, originalValue } from '../model/apply';
import { isChange } from '../model/changes';
import { TAKEN } from '../model/guards';
import { createIssue, withIssues } from '../model/issues';
import { type ChangesetState, withKey } from '../model/state';
import { callName } from '../validations/rule';
import {
  type CastEntry,
  castEntry,
  checkRequired,
  entryParams,
  idIn,
  NESTED_OPTIONS,
  type NestedOptions,
  withInvalid,
} from './entry-params';

export function embedField(state: ChangesetState, name: string, call: string): [FieldInfo, SchemaInfo] {
  const field = state.schema.field(name);
  const schema = embeddedSchema(field.type);
  if (!schema) throw argumentError(call, 'it is no embed. Declare it with @EmbedsOne or @EmbedsMany.');
  return [field, schema];
}

const asList = (value: unknown): object[] => (value == null ? [] : ([value].flat() as object[]));

function finish(child: ChangesetState): object {
  const instance = applyChanges(child) as Record<string, unknown>;
  // An empty timestamp is filled in when the owner is written.
  for (const { name, timestamp } of child.schema.fieldList) {
    if (timestamp === 'updated' && child.changes.size > 0 && !child.changes.has(name)) instance[name] = null;
  }
  return instance;
}

/** Comparing what would be stored misses these. */
function changesVirtualField(state: ChangesetState): boolean {
  if ([...state.changes.keys()].some((name) => state.schema.field(name).virtual)) return true;
  return [...state.embeds.values()].some((children) => children.some(changesVirtualField));
}

/** Makes `children` the content of an embed field. */
export function setEmbed(
  state: ChangesetState,
  field: FieldInfo,
  children: readonly ChangesetState[],
  force = false,
): ChangesetState {
  const instances = children.map(finish);
  const value = field.type.item ? instances : (instances[0] ?? null);
  const changed = force || isChange(state, field, value) || children.some(changesVirtualField);
  return {
    ...state,
    changes: withKey(state.changes, field.name, changed ? value : undefined),
    embeds: withKey(state.embeds, field.name, children),
  };
}

/**
 * Gives, for each entry's values, the embed that they update. One embed is updated unless another `id` is given; in a
 * list, only an `id` finds one.
 */
export function embedFinder(state: ChangesetState, field: FieldInfo, schema: SchemaInfo): (values: object) => object {
  const current = asList(originalValue(state, field.name)).filter((embed) => embed instanceof schema.class);
  const byId = new Map(current.map((embed) => [idIn(embed), embed]));
  return (values) => {
    const id = schema.fields.has('id') ? idIn(values) : undefined;
    return (id !== undefined ? byId.get(id) : field.type.item ? undefined : current[0]) ?? new schema.class();
  };
}

/** Two entries with one `id` could not be told apart by the next update. */
export function refuseRepeatedIds(children: readonly ChangesetState[]): ChangesetState[] {
  const seen = new Set<string | undefined>();
  return children.map((child) => {
    const id = child.schema.fields.has('id') ? idIn({ id: currentValue(child, 'id') }) : undefined;
    const isRepeat = id !== undefined && seen.has(id);
    seen.add(id);
    return isRepeat ? withIssues(child, [createIssue(['id'], 'unique', TAKEN)]) : child;
  });
}

export function castEmbed(
  state: ChangesetState,
  name: string,
  options: NestedOptions & { with?: CastEntry },
): ChangesetState {
  const call = callName('castEmbed', state, name);
  checkOptions(call, options, NESTED_OPTIONS);
  const [field, schema] = embedField(state, name, call);
  const entries = entryParams(paramsOf(state, call), name, field.type.item !== undefined, options, call);
  if (entries === 'invalid') return withInvalid(state, name, 'embed', options);
  if (entries === 'absent') return checkRequired(state, name, asList(currentValue(state, name)).length, options);
  const find = embedFinder(state, field, schema);
  const children = entries.map((params, position) => castEntry(options.with, find(params), params, position, call));
  return checkRequired(setEmbed(state, field, refuseRepeatedIds(children)), name, children.length, options);
}
