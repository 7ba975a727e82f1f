import { ArangoError, ErrorNum } from '../../errors';
import { insertDocument, removeDocument, replaceDocument, updateDocument } from '../../storage';
import type { Collection, Transaction, WriteOptions, WriteResult } from '../../storage';
import { WriteConflict } from '../../storage/transaction/draft';
import { asDocumentBody, documentNotFound, RevisionMismatch } from '../../storage/transaction/writes';
import { getAttribute, type Value, type ValueObject } from '../../values';
import { visitEach } from '../bulk';
import { subjectOf, summaryOf, versionsOf, writeOptionsOf } from '../document-writes';
import { conditionalRead, etagOf, identityOf, revisionHeader, withPreconditions } from '../revisions';
import { locationOf, route, type Reply, type Request, type Route } from '../route';
import { collectionOf, inTransaction, isSynced } from '../transactional';

/** One kind of write, which a route applies to one document or to each of an array. */
interface Operation {
  readonly syncedStatus: number;
  /** The key that an item of an array names. */
  keyOf(item: Value): string;
  apply(transaction: Transaction, collection: Collection, key: string, body: Value, options: WriteOptions): WriteResult;
}

function badHandle(): ArangoError {
  return new ArangoError(ErrorNum.DOCUMENT_HANDLE_BAD, 'illegal document identifier');
}

function keyAttribute(item: Value): string {
  const key = getAttribute(asDocumentBody(item), '_key');
  if (typeof key === 'string') return key;
  throw key === null ? badHandle() : new ArangoError(ErrorNum.DOCUMENT_KEY_BAD, 'illegal document key');
}

/** A key, an id whose collection does not count, or an object with a `_key`. */
function selectedKey(item: Value): string {
  const selector = typeof item === 'string' ? item : getAttribute(item, '_key');
  if (typeof selector !== 'string' || selector === '') throw badHandle();
  return selector.slice(selector.indexOf('/') + 1);
}

const INSERT: Operation = {
  syncedStatus: 201,
  keyOf: () => '',
  apply: (transaction, collection, _key, body, options) => insertDocument(transaction, collection, body, options),
};
const REPLACE: Operation = { syncedStatus: 201, keyOf: keyAttribute, apply: replaceDocument };
const UPDATE: Operation = { syncedStatus: 201, keyOf: keyAttribute, apply: updateDocument };
const REMOVE: Operation = {
  syncedStatus: 200,
  keyOf: selectedKey,
  apply: (transaction, collection, key, _body, options) => removeDocument(transaction, collection, key, options),
};

function revisionIn(request: Request, item: Value): string | undefined {
  const revision = request.flag('ignoreRevs', true) ? null : getAttribute(item, '_rev');
  return typeof revision === 'string' ? revision : undefined;
}

function describeWrite(request: Request, operation: Operation, result: WriteResult): ValueObject {
  const wasIgnored = operation === INSERT && !result.new;
  return wasIgnored ? identityOf(subjectOf(result)) : { ...summaryOf(result), ...versionsOf(request, result) };
}

async function writeOne(request: Request, operation: Operation, collection = collectionOf(request)): Promise<Reply> {
  const body = operation === REMOVE ? null : request.json();
  const expectedRevision =
    operation === INSERT ? undefined : (revisionHeader(request, 'if-match') ?? revisionIn(request, body));
  const options = { ...writeOptionsOf(request), expectedRevision };
  const result = await inTransaction(request, { write: [collection] }, (transaction) =>
    operation.apply(transaction, collection, request.param('key'), body, options),
  ).catch((error: unknown) => {
    // Once a revision was sent, a server reports every conflict as a failed precondition.
    const isPrecondition = expectedRevision !== undefined && error instanceof WriteConflict;
    throw isPrecondition ? new ArangoError(error.errorNum, error.message, 412) : error;
  });
  const status = isSynced(request, collection) ? operation.syncedStatus : 202;
  if (request.flag('silent')) return { status, body: {} };
  const subject = subjectOf(result);
  const path = `/_api/document/${encodeURIComponent(collection.name)}/${encodeURIComponent(subject._key)}`;
  const headers = { ...etagOf(subject), ...locationOf(request, path) };
  return { status, body: describeWrite(request, operation, result), headers };
}

interface Outcomes {
  /** An answer or an error for each item, in their order. */
  readonly answers: ValueObject[];
  readonly errors: ValueObject[];
  readonly headers: Reply['headers'];
}

/** Items fail one by one, and the others are not held up. */
async function attemptEach(items: readonly Value[], attempt: (item: Value) => ValueObject): Promise<Outcomes> {
  const answers: ValueObject[] = [];
  const errors: ValueObject[] = [];
  const counts: Record<number, number> = {};
  await visitEach(items, (item) => {
    try {
      answers.push(attempt(item));
    } catch (error) {
      if (!(error instanceof ArangoError)) throw error;
      const answer = { error: true, errorNum: error.errorNum, errorMessage: error.message };
      errors.push(answer);
      counts[error.errorNum] = (counts[error.errorNum] ?? 0) + 1;
      answers.push(answer);
    }
  });
  return { answers, errors, headers: errors.length > 0 ? { 'x-arango-error-codes': JSON.stringify(counts) } : {} };
}

function itemsOf(request: Request): Value[] {
  const items = request.json();
  if (Array.isArray(items)) return items;
  throw new ArangoError(ErrorNum.DOCUMENT_TYPE_INVALID, 'invalid document type: expecting an array');
}

async function writeMany(request: Request, operation: Operation, collection = collectionOf(request)): Promise<Reply> {
  const items = itemsOf(request);
  const options = writeOptionsOf(request);
  const { answers, errors, headers } = await inTransaction(request, { write: [collection] }, (transaction) =>
    attemptEach(items, (item) => {
      const expectedRevision = operation === INSERT ? undefined : revisionIn(request, item);
      const key = operation.keyOf(item);
      const result = operation.apply(transaction, collection, key, item, { ...options, expectedRevision });
      return describeWrite(request, operation, result);
    }),
  );
  const status = errors.length < items.length && isSynced(request, collection) ? operation.syncedStatus : 202;
  if (!request.flag('silent')) return { status, body: answers, headers };
  return { status, body: errors.length > 0 ? errors : {}, headers };
}

function insert(request: Request, collection: Collection): Promise<Reply> {
  return (Array.isArray(request.json()) ? writeMany : writeOne)(request, INSERT, collection);
}

async function readOne(request: Request): Promise<Reply> {
  const collection = collectionOf(request);
  const found = await inTransaction(request, { read: [collection] }, (transaction) =>
    transaction.read(collection).get(request.param('key')),
  );
  return conditionalRead(request, found, (document) => ({ status: 200, body: document, headers: etagOf(document) }));
}

async function readMany(request: Request): Promise<Reply> {
  const collection = collectionOf(request);
  const items = itemsOf(request);
  const reader = await inTransaction(request, { read: [collection] }, (transaction) => transaction.read(collection));
  const { answers, headers } = await attemptEach(items, (item) => {
    const document = reader.get(selectedKey(item));
    if (!document) throw documentNotFound();
    if ((revisionIn(request, item) ?? document._rev) !== document._rev) throw new RevisionMismatch(document);
    return document;
  });
  return { status: 200, body: answers, headers };
}

function insertByQueryParameter(request: Request): Promise<Reply> {
  const name = request.query('collection');
  if (name) return insert(request, request.database.collection(name));
  throw new ArangoError(ErrorNum.COLLECTION_PARAMETER_MISSING, 'expecting POST /_api/document/<collection>');
}

const MANY = '/_api/document/:collection';
const ONE = `${MANY}/:key`;

export const documentRoutes: Route[] = [
  route('POST', '/_api/document', insertByQueryParameter),
  route('POST', MANY, (request) => insert(request, collectionOf(request))),
  route('PUT', MANY, (request) => (request.flag('onlyget') ? readMany(request) : writeMany(request, REPLACE))),
  route('PATCH', MANY, (request) => writeMany(request, UPDATE)),
  route('DELETE', MANY, (request) => writeMany(request, REMOVE)),
  ...[
    route('GET', ONE, readOne),
    route('HEAD', ONE, readOne),
    route('PUT', ONE, (request) => writeOne(request, REPLACE)),
    route('PATCH', ONE, (request) => writeOne(request, UPDATE)),
    route('DELETE', ONE, (request) => writeOne(request, REMOVE)),
  ].map(withPreconditions),
];
