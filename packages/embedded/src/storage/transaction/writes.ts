import { ArangoError, ErrorNum } from '../../errors';
import { getAttribute, hasAttribute, isObject, mergeObjects, setAttribute } from '../../values';
import type { Value, ValueObject } from '../../values';
import type { Collection } from '../collection/collection';
import { applyComputedValues, type WriteKind } from '../collection/computed-values';
import { SYSTEM_ATTRIBUTES, type Document } from '../document';
import { PRIMARY_INDEX } from '../indexes/system-indexes';
import { uniqueViolation } from '../indexes/uniqueness';
import { parseDocumentId } from '../names';
import type { Draft } from './draft';
import type { Transaction } from './transaction';

export const OVERWRITE_MODES = ['conflict', 'ignore', 'update', 'replace'] as const;

export type OverwriteMode = (typeof OVERWRITE_MODES)[number];

export interface WriteOptions {
  /** What an insert does when the key exists; `conflict` by default. */
  readonly overwriteMode?: OverwriteMode;
  /** For updates; true by default. */
  readonly keepNull?: boolean;
  /** For updates; true by default. */
  readonly mergeObjects?: boolean;
  /** The `_rev` that the stored document must have, or else error 1200. */
  readonly expectedRevision?: string;
  /** An update or replacement is skipped unless it raises the number in this attribute. */
  readonly versionAttribute?: string;
  /** Bypasses the collection's schema. */
  readonly skipDocumentValidation?: boolean;
}

/** `old` is null for a fresh insert. `new` is null for a removal, and for an insert that was ignored. */
export interface WriteResult {
  readonly old: Document | null;
  readonly new: Document | null;
}

/** Error 1200 for a stale `_rev`. */
export class RevisionMismatch extends ArangoError {
  constructor(readonly stored: Document) {
    super(ErrorNum.CONFLICT, 'conflict, _rev values do not match');
  }
}

export function documentNotFound(): ArangoError {
  return new ArangoError(ErrorNum.DOCUMENT_NOT_FOUND, 'document not found');
}

/** Throws 1227 unless the value is an object. */
export function asDocumentBody(value: Value): ValueObject {
  if (!isObject(value)) throw new ArangoError(ErrorNum.DOCUMENT_TYPE_INVALID, 'invalid document type');
  return value;
}

/** Throws 1233 unless the attribute holds a well-formed document id. */
export function edgeEnd(edge: ValueObject, end: '_from' | '_to'): string {
  const id = getAttribute(edge, end);
  if (parseDocumentId(id)) return id as string;
  const message = `edge attribute missing or invalid: expecting \`${end}\` in the form <collectionName>/<vertexKey>`;
  throw new ArangoError(ErrorNum.INVALID_EDGE_ATTRIBUTE, message);
}

/** System attributes come first, and outside edge collections the server drops `_from` and `_to`. */
function assemble(collection: Collection, key: string, body: ValueObject): Document {
  const _id = `${collection.name}/${key}`;
  const _rev = collection.database.engine.clock.revision();
  const document: Document = collection.isEdge
    ? { _key: key, _id, _from: edgeEnd(body, '_from'), _to: edgeEnd(body, '_to'), _rev }
    : { _key: key, _id, _rev };
  for (const name of Object.keys(body)) {
    if (!SYSTEM_ATTRIBUTES.has(name)) setAttribute(document, name, body[name] as Value);
  }
  return document;
}

interface Write {
  readonly kind: WriteKind;
  readonly key: string;
  readonly body: ValueObject;
  readonly previous?: Document;
}

function store(transaction: Transaction, collection: Collection, write: Write, options: WriteOptions): WriteResult {
  const { kind, key, body, previous } = write;
  const document = applyComputedValues(collection.computedValues, assemble(collection, key, body), kind);
  if (!options.skipDocumentValidation) collection.schema?.validate(document, previous);
  transaction.write(collection, key, document);
  return { old: previous ?? null, new: document };
}

function claimExisting(draft: Draft, key: string, { expectedRevision }: WriteOptions): Document {
  draft.claim(key);
  const stored = draft.get(key);
  if (!stored) throw documentNotFound();
  if (expectedRevision !== undefined && expectedRevision !== stored._rev) throw new RevisionMismatch(stored);
  return stored;
}

function isOutdated(body: ValueObject, stored: Document, { versionAttribute }: WriteOptions): boolean {
  if (!versionAttribute) return false;
  const [offered, held] = [getAttribute(body, versionAttribute), getAttribute(stored, versionAttribute)];
  if (typeof offered !== 'number' || typeof held !== 'number' || offered < 0 || held < 0) return false;
  return Math.trunc(offered) <= Math.trunc(held);
}

export function insertDocument(
  transaction: Transaction,
  collection: Collection,
  value: Value,
  options: WriteOptions = {},
): WriteResult {
  const draft = transaction.draft(collection);
  const body = asDocumentBody(value);
  const given = hasAttribute(body, '_key') ? body._key : undefined;
  const mode = options.overwriteMode ?? 'conflict';
  if (mode !== 'conflict' && typeof given === 'string' && draft.get(given)) {
    if (mode === 'ignore') return { old: draft.get(given) ?? null, new: null };
    return (mode === 'update' ? updateDocument : replaceDocument)(transaction, collection, given, body, options);
  }
  const key = collection.keys.keyFor(given);
  draft.claim(key);
  if (draft.get(key)) throw uniqueViolation(PRIMARY_INDEX, key);
  return store(transaction, collection, { kind: 'insert', key, body }, options);
}

/** Merges a patch into a document. As on a server, a patch with nothing but a key keeps the revision. */
export function updateDocument(
  transaction: Transaction,
  collection: Collection,
  key: string,
  value: Value,
  options: WriteOptions = {},
): WriteResult {
  const draft = transaction.draft(collection);
  const patch = asDocumentBody(value);
  const previous = claimExisting(draft, key, options);
  const computes = collection.computedValues.some(({ definition }) => definition.computeOn.includes('update'));
  const isEmpty = !computes && Object.keys(patch).every((name) => name === '_key');
  if (isEmpty || isOutdated(patch, previous, options)) return { old: previous, new: previous };
  const merging = { keepNull: options.keepNull ?? true, mergeObjects: options.mergeObjects ?? true };
  const body = mergeObjects(previous, patch, merging);
  return store(transaction, collection, { kind: 'update', key, body, previous }, options);
}

export function replaceDocument(
  transaction: Transaction,
  collection: Collection,
  key: string,
  value: Value,
  options: WriteOptions = {},
): WriteResult {
  const draft = transaction.draft(collection);
  const body = asDocumentBody(value);
  const previous = claimExisting(draft, key, options);
  if (isOutdated(body, previous, options)) return { old: previous, new: previous };
  return store(transaction, collection, { kind: 'replace', key, body, previous }, options);
}

export function removeDocument(
  transaction: Transaction,
  collection: Collection,
  key: string,
  options: WriteOptions = {},
): WriteResult {
  const draft = transaction.draft(collection);
  const old = claimExisting(draft, key, options);
  transaction.write(collection, key, undefined);
  return { old, new: null };
}

/** Removes every document, or none if another transaction holds one. */
export function truncateCollection(transaction: Transaction, collection: Collection): void {
  const draft = transaction.draft(collection);
  const keys = Array.from(draft.freeze().all(), ({ _key }) => _key);
  for (const key of keys) draft.claim(key);
  for (const key of keys) transaction.write(collection, key, undefined);
}
