import { type ChangesetIssue, type ChangesetState, createIssue } from 'arango-ecto/changeset';
import type { CallOptions } from 'arango-ecto/driver';
import { type Catalog, copyInstance, type Doc, type SchemaInfo } from 'arango-ecto/schema';
import type { Session } from '../../session/session';
import { Frame, runInFrame } from '../../transactions/ambient';
import { Refusal } from '../constraints';
import { checkStale, keyOfId, lockedRevisions } from '../locks';
import { type Footprint, runWrite } from '../run-write';
import { Deletion, Restriction } from './deletion';
import { hasDependents, type Place, placeOf, reachOfDelete } from './dependents';

export function footprintOfDelete(catalog: Catalog, place: Place): Footprint {
  const { classes, collections } = reachOfDelete(catalog, [place]);
  return {
    classes: place.schema ? [place.schema.class, ...classes] : classes,
    write: [place.collection],
    writeIfPresent: collections,
    needsTransaction: hasDependents(catalog, place),
  };
}

/** Deletes the document of a changeset, with its edges and whatever `onDelete` says. */
export async function deleteDocument(session: Session, state: ChangesetState, options: CallOptions): Promise<object> {
  const { schema, lock } = state;
  const locked = { schema, id: (state.data as Doc)._id, lock };
  const catalog = session.catalog([schema.class]);
  const place = placeOf(schema);
  await runWrite(session, footprintOfDelete(catalog, place), session.budget('The delete', options), async (writer) => {
    const [_rev] = await lockedRevisions(writer, 'delete', [locked]);
    const deletion = new Deletion(writer, catalog);
    await deletion.plan([{ place, ids: [locked.id] }]).catch((error: unknown) => {
      if (!(error instanceof Restriction)) throw error;
      throw new Refusal([restrictionIssue(error, schema)]);
    });
    const [failure] = (await writer.remove(schema.collection, [{ _key: keyOfId(locked.id), _rev }])).errors;
    if (failure) {
      checkStale('delete', locked, failure.error);
      throw failure.error;
    }
    await deletion.apply();
  });
  return copyInstance(state.data);
}

/** On the relation if it is the deleted document's own, and on `$root` if a cascade met it further on. */
export function restrictionIssue({ relation }: Restriction, deleted?: SchemaInfo): ChangesetIssue {
  const { owner, name, many } = relation;
  const params = { relation: `${owner.name}.${name}` };
  return owner === deleted
    ? createIssue([name], 'restrict', `${many ? 'are' : 'is'} still associated with this entry`, params)
    : createIssue([], 'restrict', 'cannot be deleted while %{relation} has entries', params);
}

/**
 * For deleting by query. `remove` deletes the documents and, if asked, gives their `_id`s, whose edges and dependents
 * then go in the same transaction. After a write-write conflict it is called again.
 */
export async function deleteWithDependents(
  session: Session,
  schema: SchemaInfo,
  remove: (needsIds: boolean) => Promise<string[]>,
  options?: CallOptions,
): Promise<string[]> {
  const catalog = session.catalog([schema.class]);
  const place = placeOf(schema);
  if (!hasDependents(catalog, place)) return remove(false);
  return runWrite(session, footprintOfDelete(catalog, place), session.budget('The delete', options), async (writer) => {
    // This call has the transaction's turn, so the query inside it needs a queue of its own.
    const ids = await runInFrame(session.scope, new Frame(writer.transaction!), () => remove(true));
    const deletion = new Deletion(writer, catalog);
    await deletion.plan([{ place, ids }]);
    await deletion.apply();
    return ids;
  });
}
