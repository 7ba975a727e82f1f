import { DefinitionReader } from '../../search/definition-reader';
import { createView, dropView, renameView, requireView, viewsOf } from '../../search/views/catalog';
import type { Authorize, SearchView } from '../../search/views/view';
import { getAttribute } from '../../values';
import { route, success, type Reply, type Request, type Route } from '../route';

function authorizer({ rights }: Request): Authorize {
  return (collection) => rights.authorize(collection, 'read');
}

/** To use a view takes the right to read each of its collections. */
function readableView(request: Request): SearchView {
  const view = requireView(request.database, request.param('name'));
  for (const { collection } of view.stores) authorizer(request)(collection);
  return view;
}

function changeableView(request: Request): SearchView {
  const view = readableView(request);
  request.rights.requireAdministration(request.database);
  return view;
}

function list({ database, rights }: Request): Reply {
  const isReadable = ({ stores }: SearchView): boolean =>
    stores.every(({ collection }) => rights.onCollection(collection) !== 'none');
  return success({
    result: viewsOf(database)
      .filter(isReadable)
      .map((view) => view.summary()),
  });
}

function create(request: Request): Reply {
  request.rights.requireAdministration(request.database);
  return { status: 201, body: createView(request.database, request.json(), authorizer(request)).properties() };
}

function update(request: Request, merges: boolean): Reply {
  const view = changeableView(request);
  view.update(new DefinitionReader(request.json(), 'view properties'), merges, authorizer(request));
  return { status: 200, body: view.properties() };
}

function rename(request: Request): Reply {
  const view = changeableView(request);
  renameView(view, getAttribute(request.object(), 'name'));
  return { status: 200, body: view.properties() };
}

function drop(request: Request): Reply {
  dropView(changeableView(request));
  return success({ result: true });
}

export const viewRoutes: readonly Route[] = [
  route('GET', '/_api/view', list),
  route('POST', '/_api/view', create),
  route('GET', '/_api/view/:name', (request) => success(readableView(request).summary())),
  route('DELETE', '/_api/view/:name', drop),
  route('GET', '/_api/view/:name/properties', (request) => success(readableView(request).properties())),
  route('PUT', '/_api/view/:name/properties', (request) => update(request, false)),
  route('PATCH', '/_api/view/:name/properties', (request) => update(request, true)),
  route('PUT', '/_api/view/:name/rename', rename),
];
