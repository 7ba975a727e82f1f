import { ArangoError, badParameter, ErrorNum } from '../../errors';
import { insertDocument, type Collection, type OverwriteMode, type Transaction } from '../../storage';
import { asDocumentBody, truncateCollection } from '../../storage/transaction/writes';
import { getAttribute, type Value, type ValueObject } from '../../values';
import { parseJson } from '../body';
import { checkItemCount, MAX_ITEMS, visitEach } from '../bulk';
import { route, type Reply, type Request, type Route } from '../route';
import { inTransaction } from '../transactional';

const DUPLICATE_ACTIONS = new Map<string, OverwriteMode>([
  ['error', 'conflict'],
  ['update', 'update'],
  ['replace', 'replace'],
  ['ignore', 'ignore'],
]);

const LONGEST_QUOTE = 255;

/** A line or an element of the body: undefined if blank, else a function that reads it and may throw. */
type Entry = (() => Value) | undefined;

function badBody(message: string): ArangoError {
  return new ArangoError(ErrorNum.HTTP_BAD_PARAMETER, message);
}

function linesOf(text: string): Entry[] {
  // One line too many is enough to refuse the request, and the first may be a header.
  const lines = text.split('\n', MAX_ITEMS + 3);
  if (lines.at(-1) === '') lines.pop();
  return lines.map((line) => (line.trim() === '' ? undefined : () => parseJson(line)));
}

function elementsOf(request: Request): Entry[] {
  const documents = request.json();
  if (!Array.isArray(documents)) throw badBody('expecting a JSON array in the request');
  checkItemCount(documents.length);
  return documents.map((document) => () => document);
}

/** The first line names the attributes, and each further line is an array of their values. */
function rowsOf(request: Request): Entry[] {
  const [header, ...rows] = linesOf(request.text());
  const names = request.text().trimStart().startsWith('[') ? header?.() : undefined;
  if (!Array.isArray(names) || names.length === 0 || !names.every((name) => typeof name === 'string' && name !== '')) {
    throw badBody('no JSON array of attribute names found in the first line');
  }
  const toDocument = (values: Value): Value => {
    if (!Array.isArray(values)) throw badBody('no valid JSON array data');
    if (values.length !== names.length && !request.flag('ignoreMissing')) {
      throw badBody(`wrong number of JSON values (got ${values.length}, expected ${names.length})`);
    }
    return Object.fromEntries(values.slice(0, names.length).map((value, at) => [names[at], value]));
  };
  return rows.map((row) => row && (() => toDocument(row())));
}

function entriesOf(request: Request): Entry[] {
  const type = request.query('type') ?? '';
  const isArray = type === 'auto' ? request.text().trimStart().startsWith('[') : type === 'list' || type === 'array';
  if (isArray) return elementsOf(request);
  if (type === 'auto' || type === 'documents') return linesOf(request.text());
  if (type === '') return rowsOf(request);
  throw badParameter('type must be one of documents, array, list and auto, or be left out');
}

function withPrefixes(request: Request, document: ValueObject): ValueObject {
  const edge = { ...document };
  for (const end of ['from', 'to']) {
    const prefix = request.query(`${end}Prefix`)?.replace(/\/$/, '');
    const value = getAttribute(document, `_${end}`);
    if (!prefix || (typeof value !== 'string' && typeof value !== 'number')) continue;
    const id = String(value);
    if (id.includes('/') && !request.flag('overwriteCollectionPrefix')) continue;
    edge[`_${end}`] = `${prefix}/${id.slice(id.indexOf('/') + 1)}`;
  }
  return edge;
}

function describeFailure(position: number, { message }: ArangoError, document: Value | undefined): string {
  const quoted =
    document === undefined ? '' : `, offending document: ${JSON.stringify(document).slice(0, LONGEST_QUOTE)}`;
  return `at position ${position}: creating document failed with error '${message}'${quoted}`;
}

async function importEntries(request: Request, transaction: Transaction, collection: Collection): Promise<ValueObject> {
  const overwriteMode = DUPLICATE_ACTIONS.get(request.query('onDuplicate') ?? 'error');
  if (!overwriteMode) throw badParameter('onDuplicate must be one of error, update, replace and ignore');
  const options = { overwriteMode, skipDocumentValidation: request.flag('skipDocumentValidation') };
  const entries = entriesOf(request);
  checkItemCount(entries.length);
  const counts = { created: 0, errors: 0, empty: 0, updated: 0, ignored: 0 };
  const details: string[] = [];
  if (request.flag('overwrite')) truncateCollection(transaction, collection);
  await visitEach(entries, (read, position) => {
    let document: ValueObject | undefined;
    try {
      document = read && asDocumentBody(read());
      const body = document && collection.isEdge ? withPrefixes(request, document) : document;
      const result = body && insertDocument(transaction, collection, body, options);
      counts[!result ? 'empty' : !result.new ? 'ignored' : result.old ? 'updated' : 'created']++;
    } catch (error) {
      if (!(error instanceof ArangoError) || request.flag('complete')) throw error;
      counts.errors++;
      if (request.flag('details')) details.push(describeFailure(position, error, document));
    }
  });
  return { error: false, ...counts, ...(request.flag('details') && { details }) };
}

async function importDocuments(request: Request): Promise<Reply> {
  const name = request.query('collection');
  if (!name) throw new ArangoError(ErrorNum.COLLECTION_PARAMETER_MISSING, "the parameter 'collection' is missing");
  const collection = request.database.collection(name);
  const body = await inTransaction(request, { write: [collection] }, (transaction) =>
    importEntries(request, transaction, collection),
  );
  return { status: 201, body };
}

export const importRoutes: Route[] = [route('POST', '/_api/import', importDocuments)];
