import type { Lock } from 'arango-ecto/changeset';
import { DriverError } from 'arango-ecto/driver';
import { loadDocument, readOwn, sameValue, type SchemaInfo } from 'arango-ecto/schema';
import { staleError } from './constraints';
import type { Writer } from './writer';

/** A stored document that is about to be written under a lock. */
export interface Locked {
  readonly schema: SchemaInfo;
  readonly id: string;
  readonly lock: Lock | undefined;
}

export const keyOfId = (id: string): string => id.slice(id.indexOf('/') + 1);

const isCounter = (lock: Lock | undefined): lock is Lock => lock !== undefined && lock.field.name !== '_rev';

/**
 * The revision that each write must find, for documents of one collection. The server can check only `_rev`, so a
 * counter is compared here and the write is tied to the revision that held it.
 */
export async function lockedRevisions(
  writer: Writer,
  action: 'update' | 'delete',
  documents: readonly Locked[],
): Promise<(string | undefined)[]> {
  const counted = documents.filter(({ lock }) => isCounter(lock));
  const keys = counted.map(({ id }) => keyOfId(id));
  const stored = counted[0] ? await writer.read(counted[0].schema.collection, keys) : [];
  let next = 0;
  return documents.map(({ schema, id, lock }) => {
    if (!isCounter(lock)) return (lock as Lock | undefined)?.expected as string | undefined;
    const current = stored[next++];
    if (!current) throw staleError(action, id, true);
    const value = readOwn(loadDocument(schema, current), lock.field.name);
    if (!sameValue(lock.field.type, value, lock.expected)) throw staleError(action, id, false);
    return current._rev;
  });
}

/** Throws if the failure means that the document is not as it was loaded. */
export function checkStale(
  action: 'update' | 'delete',
  { id, lock }: Omit<Locked, 'schema'>,
  error: DriverError,
): void {
  if (error.code === 'document_not_found') throw staleError(action, id, true);
  if (error.code !== 'stale_revision') return;
  if (!isCounter(lock)) throw staleError(action, id, false);
  // The other writer may have left the counter alone, which only another look can tell.
  throw new DriverError('write_conflict', `Another writer changed ${id} during this ${action}.`, { cause: error });
}
