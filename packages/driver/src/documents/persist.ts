import type { CallOptions } from '../connection/api-request';
import { requireArray, requireRecord } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';
import type { BulkResult, DocumentKey, DocumentMeta, Draft, Stored, WriteResult } from './document-types';
import type { Documents } from './documents';

export interface PersistOptions extends CallOptions {
  waitForSync?: boolean;
  /** True overwrites a document that has changed since it was read, instead of failing with `stale_revision`. */
  ignoreRevs?: boolean;
}

/** The key of a document that was read from this collection; undefined for a new one. */
function storedKey(collection: string, document: Partial<DocumentMeta>): string | undefined {
  requireRecord(document, 'A document');
  const { _id, _rev, _key } = document;
  if (_id === undefined) return _rev === undefined ? undefined : _key;
  const key = String(_id).slice(collection.length + 1);
  if (_id === `${collection}/${_key ?? key}`) return key;
  throw new DriverError(
    'invalid_argument',
    `The _id of a document does not match its _key and the collection ${collection}, so it was not persisted. ` +
      'Use persistNew() to store a copy.',
  );
}

export function withoutMeta<Data extends object>(document: Draft<Data>): Data {
  requireRecord(document, 'A document');
  const { _key, _id, _rev, ...data } = document;
  return data as Data;
}

export async function persist<Data extends object>(
  documents: Documents<Data>,
  document: Draft<Data>,
  { ignoreRevs = false, ...options }: PersistOptions,
): Promise<Stored<Data>> {
  const key = storedKey(documents.name, document);
  const result = await (key === undefined
    ? documents.insert(document, { ...options, returnNew: true })
    : documents.update(key, document, { ...options, ignoreRevs, mergeObjects: false, returnNew: true }));
  return result.new!;
}

export async function persistMany<Data extends object>(
  documents: Documents<Data>,
  items: readonly Draft<Data>[],
  { ignoreRevs = false, ...options }: PersistOptions,
): Promise<BulkResult<Stored<Data>>> {
  requireArray(items, 'The documents');
  const entries = items.map((document, index) => ({ document, index, key: storedKey(documents.name, document) }));
  const fresh = entries.filter(({ key }) => key === undefined);
  const known = entries.filter(({ key }) => key !== undefined);
  const merged: BulkResult<Stored<Data>> = { results: items.map(() => null), errors: [] };

  function merge(part: typeof entries, { results, errors }: BulkResult<WriteResult<Data>>): void {
    part.forEach(({ index }, position) => (merged.results[index] = results[position]?.new ?? null));
    for (const { index, error } of errors) merged.errors.push({ index: part[index]!.index, error });
  }

  const inserts = fresh.map(({ document }) => document);
  merge(fresh, await documents.insertMany(inserts, { ...options, returnNew: true }));
  try {
    const patches = known.map(({ document, key }) => ({ ...document, _key: key }) as Data & DocumentKey);
    merge(known, await documents.updateMany(patches, { ...options, ignoreRevs, mergeObjects: false, returnNew: true }));
  } catch (error) {
    if (fresh.length === 0) throw error;
    // Throwing would hide that the inserts have happened.
    for (const { index } of known) merged.errors.push({ index, error: error as DriverError });
  }
  merged.errors.sort((a, b) => a.index - b.index);
  return merged;
}
