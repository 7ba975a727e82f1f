// Writes many documents with one request for each collection, and traces each failure to its changeset.
import { type ChangesetIssue, createIssue, type Keys, type Lock } from 'arango-ecto/changeset';
import type { DriverError } from 'arango-ecto/driver';
import { dumpValue } from 'arango-ecto/schema';
import { type Blamed, issueFor, Refusal } from '../constraints';
import { groupBy } from '../group-by';
import { checkStale, keyOfId, lockedRevisions } from '../locks';
import { stampUpdate } from '../values';
import type { Attributes, StoredDocument, Writer, Written } from '../writer';

/** A document or an edge on its way to the server. */
export interface Item extends Blamed {
  /** Of a new one, once it is written. */
  id: string | undefined;
  /** All attributes of a new one, and the changed ones of a stored one. */
  values: Attributes;
  lock?: Lock | undefined;
  /** What it means if a stored one is gone: a stale write, a bad entry at these keys, or nothing. */
  ifGone?: 'stale' | Keys | undefined;
  written?: StoredDocument;
}

/** The server skips an empty patch. Removing an attribute that is not there gives the data a new revision. */
const TOUCH = { _touch: null };

export const goneIssue = (keys: Keys): ChangesetIssue => createIssue(keys, 'exists', 'does not exist');

/** Keeps what was written, and throws a `Refusal` with every failure that belongs in a changeset. */
function accept(
  items: readonly Item[],
  { results, errors }: Written,
  blame: (item: Item, error: DriverError) => ChangesetIssue | undefined,
): void {
  for (const [at, result] of results.entries()) {
    if (result) Object.assign(items[at]!, { id: result._id, written: result.new });
  }
  // After a conflict the write runs again, and its other failures may not recur.
  const conflict = errors.find(({ error }) => error.code === 'write_conflict');
  if (conflict) throw conflict.error;
  const issues = errors.flatMap(({ index, error }) => blame(items[index]!, error) ?? []);
  if (issues.length > 0) throw new Refusal(issues);
}

/** `excuse` may take a failure off the batch's hands. */
export async function insertItems<I extends Item>(
  writer: Writer,
  items: readonly I[],
  excuse?: (item: I, error: DriverError) => boolean,
): Promise<void> {
  for (const [collection, group] of groupBy(items, (item) => item.collection)) {
    const documents = group.map((item) => item.values);
    const written = await writer.insert(collection, documents, group[0]!.schema !== undefined || group.length === 1);
    accept(group, written, (item, error) => (excuse?.(item as I, error) ? undefined : issueFor(item, error)));
  }
}

function blameUpdate(item: Item, error: DriverError): ChangesetIssue | undefined {
  const { id, lock, ifGone } = item;
  if (error.code === 'document_not_found' && ifGone !== 'stale') return ifGone && goneIssue(ifGone);
  checkStale('update', { id: id!, lock }, error);
  return issueFor(item, error);
}

function patchOf({ schema, values, lock }: Item, now: Date | undefined): Attributes {
  if (!schema || !now) return values;
  const counter = lock?.next === undefined ? {} : { [lock.field.source]: dumpValue(schema, lock.field, lock.next) };
  return stampUpdate(schema, { ...values, ...counter }, now);
}

/** With `now`, the update is a change in its own right, which raises counters and sets `@UpdatedAt`. */
export async function updateItems(writer: Writer, items: readonly Item[], now: Date | undefined): Promise<void> {
  const patched = items.map((item) => {
    const patch = patchOf(item, now);
    return { item, patch, isEmpty: Object.keys(patch).length === 0 };
  });
  for (const group of groupBy(patched, ({ item, isEmpty }) => `${item.collection}/${isEmpty}`).values()) {
    const groupItems = group.map(({ item }) => item);
    const locked = groupItems.map(({ schema, id, lock }) => ({ schema: schema!, id: id!, lock }));
    const revisions = await lockedRevisions(writer, 'update', locked);
    const { isEmpty, item: first } = group[0]!;
    const patches = group.map(({ item, patch }, at) => ({
      ...(isEmpty ? TOUCH : patch),
      _key: keyOfId(item.id!),
      _rev: revisions[at],
    }));
    const written = await writer.update(first.collection, patches, { returnNew: true, keepNull: !isEmpty });
    accept(groupItems, written, blameUpdate);
  }
}
