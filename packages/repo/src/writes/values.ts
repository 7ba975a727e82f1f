// The attributes that a changeset asks to store, and the instance that a write gives back.
import { applyFields, type ChangesetIssue, type ChangesetState, createIssue, isStored } from 'arango-ecto/changeset';
import {
  collectionOfId,
  dumpDocument,
  dumpValue,
  loadDocument,
  readOwn,
  type SchemaInfo,
  writeOwn,
} from 'arango-ecto/schema';
import { argumentError } from '../errors';
import type { Attributes } from './writer';

export function newValues(state: ChangesetState, now: Date): Attributes {
  return dumpDocument(state.schema, applyFields(state), now);
}

/** Only what changed, so that attributes which the class does not know survive. */
export function changedValues({ schema, changes, data }: ChangesetState): Attributes {
  const values: Attributes = {};
  for (const [name, value] of changes) {
    const field = schema.field(name);
    if (field.source !== '_key') {
      if (!field.virtual) writeOwn(values, field.source, dumpValue(schema, field, value));
    } else if (isStored(data) && value !== readOwn(data, 'id')) {
      throw argumentError('repo.update', `the id of a stored ${schema.name} cannot change. Insert a new document.`);
    }
  }
  return values;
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

/** A new instance of what is stored now, with the virtual fields and the relations that the changeset's data had. */
export function writtenInstance(state: ChangesetState, stored: Attributes | undefined): Attributes {
  const before = applyFields(state) as Attributes;
  if (!stored) return before;
  const { schema } = state;
  const instance = loadDocument(schema, stored) as Attributes;
  for (const { name, virtual } of schema.fieldList) {
    if (virtual && before[name] !== undefined) instance[name] = before[name];
  }
  // A document that was inserted anew has none of the edges that it once had.
  if (before._id !== stored._id || !isStored(state.data)) return instance;
  for (const [name, relation] of schema.relations) {
    const key = relation.kind === 'belongsTo' || relation.kind === 'end' ? relation.foreignKey.name : undefined;
    const isOutdated = key !== undefined && instance[key] !== readOwn(state.data, key);
    if (before[name] !== undefined && !isOutdated) instance[name] = before[name];
  }
  return instance;
}
