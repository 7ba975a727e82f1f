import { ArangoError, badParameter, ErrorNum } from '../errors';
import type { Collection, Document } from '../storage';
import { readSchema, type Schema } from '../storage/collection/schema';
import { compareBytes, isObject, type Value, type ValueObject } from '../values';
import { SERVER_VERSION } from '../version';
import { expectObject, expectString } from './arguments';
import { argumentError, define, type CallContext, type FunctionDefinition } from './definition';
import { collectionNameOf } from './identifier';

/** Compiling a rule takes milliseconds, and a query checks every row against the same object. */
const compiledSchemas = new WeakMap<ValueObject, Schema | undefined>();

/** @param collectionName Needed for a bare key. An id of another collection finds nothing. */
function findDocument(context: CallContext, id: Value, collectionName: string | undefined): Document | undefined {
  if (typeof id !== 'string') return undefined;
  const slash = id.indexOf('/');
  const name = slash < 0 ? collectionName : id.slice(0, slash);
  if (name === undefined || name !== (collectionName ?? name)) return undefined;
  const collection = context.database.findCollection(name);
  return collection && context.read(collection).get(id.slice(slash + 1));
}

function document(args: readonly Value[], context: CallContext): Value {
  const collectionName = args.length === 2 ? expectString(args[0]) : undefined;
  const wanted = args.at(-1) ?? null;
  if (Array.isArray(wanted)) return wanted.flatMap((id) => findDocument(context, id, collectionName) ?? []);
  return findDocument(context, wanted, collectionName) ?? null;
}

function count([name]: readonly Value[], context: CallContext): Value {
  if (typeof name !== 'string') throw argumentError('COLLECTION_COUNT');
  return context.read(context.database.collection(name)).count;
}

function collections(_args: readonly Value[], { database, transaction }: CallContext): Value {
  function isVisible(collection: Collection): boolean {
    try {
      transaction.checkAccess(collection, 'read');
      return true;
    } catch (error) {
      return (error as ArangoError).errorNum !== ErrorNum.FORBIDDEN;
    }
  }
  return database.collections
    .filter(isVisible)
    .sort((left, right) => compareBytes(left.name.toLowerCase(), right.name.toLowerCase()))
    .map(({ id, name }) => ({ _id: id, name }));
}

/** Outside a cluster the answer is the collection itself. */
function shardId([name, shardKeys]: readonly Value[], { database }: CallContext): Value {
  if (typeof name !== 'string' || !isObject(shardKeys)) {
    throw badParameter('SHARD_ID() takes the name of a collection and an object of shard keys');
  }
  return database.collection(name).name;
}

function schemaOf([collection]: readonly Value[], { database }: CallContext): Value {
  const name = collectionNameOf(collection);
  if (name === '') throw badParameter('SCHEMA_GET() takes the name of a collection');
  return database.collection(name).schema?.definition ?? null;
}

/** The document is checked whatever the schema's level. */
function validate([given, definition = null]: readonly Value[]): Value {
  const candidate = expectObject(given) as Document;
  if (definition === null) return { valid: true };
  if (!isObject(definition)) throw badParameter('the second argument of SCHEMA_VALIDATE() is not a schema object');
  if (Object.keys(definition).length > 0 && !compiledSchemas.has(definition)) {
    compiledSchemas.set(definition, readSchema({ ...definition, level: 'strict' }));
  }
  try {
    compiledSchemas.get(definition)?.validate(candidate, undefined);
    return { valid: true };
  } catch (error) {
    if (!(error instanceof ArangoError)) throw error;
    return { valid: false, errorMessage: error.message };
  }
}

export const databaseFunctions: readonly FunctionDefinition[] = [
  define('DOCUMENT', [1, 2], document, { readsDocuments: true, takesCollection: true }),
  define('COLLECTION_COUNT', [1, 1], count, { readsDocuments: true, takesCollection: true }),
  define('COLLECTIONS', [0, 0], collections, { needsDatabase: true }),
  define('CURRENT_DATABASE', [0, 0], (_args, { database }) => database.name, { needsDatabase: true }),
  define('CURRENT_USER', [0, 0], (_args, { userName }) => userName, { needsDatabase: true }),
  define('VERSION', [0, 0], () => SERVER_VERSION),
  define('SHARD_ID', [2, 2], shardId, { needsDatabase: true }),
  define('SCHEMA_GET', [1, 1], schemaOf, { needsDatabase: true }),
  define('SCHEMA_VALIDATE', [2, 2], validate),
];
