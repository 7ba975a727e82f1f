// The attributes that a changeset asks to store, and the instance that a write gives back.
import {
  applyFields,
  type ChangesetIssue,
  type ChangesetState,
  createIssue,
  EDGE_KEY,
  hasChanges,
  isStored,
  type RelationChange,
} from 'arango-ecto/changeset';
import {
  collectionOfId,
  copyInstance,
  dumpDocument,
  dumpValue,
  loadDocument,
  readOwn,
  SchemaError,
  type SchemaInfo,
  writeOwn,
} from 'arango-ecto/schema';
import { argumentError } from '../errors';
import type { Attributes } from './writer';

export function newValues(state: ChangesetState, now: Date): Attributes {
  return dumpDocument(state.schema, applyFields(state), now);
}

/** The new value of a field, in which each embed that changes has its `@UpdatedAt` set. */
function stampedChange({ changes, embeds }: ChangesetState, name: string, now: Date): unknown {
  const value = changes.get(name);
  const children = embeds.get(name);
  if (!children || value === null) return value;
  const stamped = ([value].flat() as object[]).map((instance, at) => {
    const child = children[at];
    if (!child || child.changes.size === 0) return instance;
    const stamps = child.schema.fieldList.filter((it) => it.timestamp === 'updated' && !child.changes.has(it.name));
    const nested = [...child.embeds.keys()].filter((inner) => child.changes.has(inner));
    return copyInstance(
      instance,
      Object.fromEntries([
        ...stamps.map((field) => [field.name, now]),
        ...nested.map((inner) => [inner, stampedChange(child, inner, now)]),
      ]),
    );
  });
  return Array.isArray(value) ? stamped : stamped[0];
}

/** Only what changed, so that attributes which the class does not know survive. */
export function changedValues(state: ChangesetState, now: Date): Attributes {
  const { schema, changes, data } = state;
  const values: Attributes = {};
  for (const [name, value] of changes) {
    const field = schema.field(name);
    if (field.source !== '_key') {
      if (!field.virtual) writeOwn(values, field.source, dumpValue(schema, field, stampedChange(state, name, now)));
    } else if (isStored(data) && value !== readOwn(data, 'id')) {
      throw argumentError('repo.update', `the id of a stored ${schema.name} cannot change. Insert a new document.`);
    }
  }
  return values;
}

/** The name of a relation that needs more than the document itself written. A mere foreign key is among its values. */
export function relationToWrite({ relations }: ChangesetState): string | undefined {
  const needsMore = ({ relation, entries }: RelationChange): boolean =>
    entries.some(({ action, state }) => relation.kind !== 'belongsTo' || action === 'insert' || hasChanges(state));
  return [...relations.values()].find(needsMore)?.relation.name;
}

/** Sets the `@UpdatedAt` fields that the caller did not set. */
export function stampUpdate(schema: SchemaInfo, values: Attributes, now: Date): Attributes {
  for (const field of schema.writableFields) {
    if (field.timestamp !== 'updated' || readOwn(values, field.source) != null) continue;
    writeOwn(values, field.source, dumpValue(schema, field, now));
  }
  return values;
}

/** For a document of an edge class, the ends that are missing or lie in a collection that it does not allow. */
export function endIssues(schema: SchemaInfo, values: Attributes, isNew: boolean): ChangesetIssue[] {
  return Object.entries(schema.ends ?? {}).flatMap(([side, allowed]) => {
    const id = values[`_${side}`];
    if (id === undefined && !isNew) return [];
    if (typeof id !== 'string') return createIssue([`_${side}`], 'required', "can't be blank");
    const collections = allowed.map(({ collection }) => collection);
    if (collections.includes(collectionOfId(id))) return [];
    return createIssue([`_${side}`], 'end', 'must be a document of %{collections}', { collections });
  });
}

/** Another writer may have left a value of the wrong type, and the error must not pass for a failed write. */
function loadWritten(schema: SchemaInfo, stored: Attributes): Attributes {
  try {
    return loadDocument(schema, stored) as Attributes;
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    throw new SchemaError(error.code, `The server took the write, but its result is unreadable. ${error.message}`);
  }
}

/** A new instance of what is stored now, with the virtual fields and the relations that the changeset's data had. */
export function writtenInstance(state: ChangesetState, stored: Attributes | undefined, isNew = false): Attributes {
  const before = applyFields(state) as Attributes;
  if (!stored) return before;
  const { schema } = state;
  const instance = loadWritten(schema, stored);
  for (const { name, virtual } of schema.fieldList) {
    if (virtual && before[name] !== undefined) instance[name] = before[name];
  }
  // A document that was inserted anew has none of the edges that it once had.
  if (isNew) return instance;
  if (before[EDGE_KEY] !== undefined) instance[EDGE_KEY] = before[EDGE_KEY];
  for (const [name, relation] of schema.relations) {
    const key = relation.kind === 'belongsTo' || relation.kind === 'end' ? relation.foreignKey.name : undefined;
    const isOutdated = key !== undefined && instance[key] !== readOwn(state.data, key);
    if (before[name] !== undefined && !isOutdated) instance[name] = before[name];
  }
  return instance;
}
