import { ArangoError, ErrorNum } from '../../errors';
import { SortedIndex, type Collection, type Index } from '../../storage';
import { dropIndex, ensureIndex } from '../../storage/indexes/index-catalog';
import type { ValueObject } from '../../values';
import { route, success, type Reply, type Request, type Route } from '../route';

function selectivityOf(collection: Collection, index: Index): number | undefined {
  const reader = collection.database.committed.read(collection);
  if (index.unique) return 1;
  if (index instanceof SortedIndex) return index.properties.estimates ? reader.entries(index).selectivity : undefined;
  if (index.type !== 'edge') return undefined;
  const ends = new Set<string>();
  let sampled = 0;
  for (const edge of reader.all()) {
    ends.add(`from ${edge._from}`).add(`to ${edge._to}`);
    if (++sampled === 1000) break;
  }
  return sampled === 0 ? 1 : ends.size / (2 * sampled);
}

function describe(collection: Collection, index: Index): ValueObject {
  const { name, type, unique, sparse } = index;
  const selectivityEstimate = selectivityOf(collection, index);
  return {
    id: `${collection.name}/${index.id}`,
    name,
    type,
    fields: [...index.fields],
    unique,
    sparse,
    ...index.properties,
    ...index.state?.(),
    ...(selectivityEstimate !== undefined && { selectivityEstimate }),
  };
}

function readable(request: Request, name = ''): Collection {
  const collection = request.database.collection(name);
  request.rights.authorize(collection, 'read');
  return collection;
}

/** The index that the path names, by its number or its name. */
function addressed(request: Request): { collection: Collection; index: Index } {
  const collection = readable(request, request.param('collection'));
  const index = collection.indexes.find(({ id, name }) => [id, name].includes(request.param('index')));
  if (!index) throw new ArangoError(ErrorNum.INDEX_NOT_FOUND, 'index not found');
  return { collection, index };
}

function list(request: Request): Reply {
  const collection = readable(request, request.query('collection'));
  const figures = request.flag('withStats') && { figures: { memory: 0 } };
  const indexes = collection.indexes.map((index): ValueObject => ({ ...describe(collection, index), ...figures }));
  return success({ indexes, identifiers: Object.fromEntries(indexes.map((index) => [index.id, index])) });
}

async function create(request: Request): Promise<Reply> {
  const collection = readable(request, request.query('collection'));
  request.rights.requireAdministration(request.database, collection);
  const { index, created } = await ensureIndex(collection, request.object());
  return success({ ...describe(collection, index), isNewlyCreated: created }, created ? 201 : 200);
}

function get(request: Request): Reply {
  const { collection, index } = addressed(request);
  return success(describe(collection, index));
}

async function drop(request: Request): Promise<Reply> {
  const { collection, index } = addressed(request);
  request.rights.requireAdministration(request.database, collection);
  await dropIndex(collection, index);
  return success({ id: `${collection.name}/${index.id}` });
}

export const indexRoutes: Route[] = [
  route('GET', '/_api/index', list),
  route('POST', '/_api/index', create),
  route('GET', '/_api/index/:collection/:index', get),
  route('DELETE', '/_api/index/:collection/:index', drop),
];
