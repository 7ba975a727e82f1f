import { badParameter } from '../../errors';
import { option, type Graph } from '../../storage';
import { GraphCatalog, readEdgeDefinition, usesCollection } from '../../storage/graph-catalog';
import { GRAPHS_COLLECTION } from '../../storage/graphs';
import type { ValueObject } from '../../values';
import { route, success, type Reply, type Request, type Route } from '../route';
import { dropCollection } from './collections';

function describe({ name, revision, edgeDefinitions, orphanCollections }: Graph): ValueObject {
  const identity = { _key: name, _id: `${GRAPHS_COLLECTION}/${name}`, _rev: revision };
  return { ...identity, name, edgeDefinitions: [...edgeDefinitions], orphanCollections: [...orphanCollections] };
}

export function graphOf(request: Request): Graph {
  return request.database.graph(request.param('graph'));
}

function edgeCollectionsOf(graph: Graph): string[] {
  return graph.edgeDefinitions.map(({ collection }) => collection);
}

function collectionsOf(graph: Graph): string[] {
  return [...edgeCollectionsOf(graph), ...graph.vertexCollections];
}

/** Makes a change, and then drops those of the `disposable` collections that no graph has any longer. */
async function edit(
  request: Request,
  change: (graphs: GraphCatalog) => void,
  disposable: string[] = [],
): Promise<void> {
  const { database, rights } = request;
  rights.requireAdministration(database);
  for (const name of disposable) rights.requireAdministration(database, { database, name });
  await GraphCatalog.edit(database, change);
  for (const name of disposable) {
    const collection = database.findCollection(name);
    if (!collection || collection.isSystem || database.graphs.some((graph) => usesCollection(graph, name))) continue;
    await dropCollection(request, collection);
  }
}

function changed(request: Request, graph = graphOf(request), syncedStatus = 201): Reply {
  const status = request.flag('waitForSync') ? syncedStatus : 202;
  return success({ graph: describe(graph) }, status, { etag: graph.revision });
}

async function create(request: Request): Promise<Reply> {
  const definition = request.object();
  await edit(request, (graphs) => graphs.create(definition));
  return changed(request, request.database.graph(definition.name as string));
}

async function drop(request: Request): Promise<Reply> {
  const graph = graphOf(request);
  await edit(request, (graphs) => graphs.drop(graph.name), request.flag('dropCollections') ? collectionsOf(graph) : []);
  return success({ removed: true }, 202);
}

async function addEdgeDefinition(request: Request): Promise<Reply> {
  await edit(request, (graphs) => graphs.addEdgeDefinition(request.param('graph'), readEdgeDefinition(request.json())));
  return changed(request);
}

async function replaceEdgeDefinition(request: Request): Promise<Reply> {
  const definition = readEdgeDefinition(request.json());
  if (definition.collection !== request.param('collection')) {
    throw badParameter('the edge definition names another collection than the path does');
  }
  await edit(request, (graphs) => graphs.replaceEdgeDefinition(request.param('graph'), definition));
  return changed(request);
}

async function removeEdgeDefinition(request: Request): Promise<Reply> {
  const collection = request.param('collection');
  const disposable = request.flag('dropCollections') ? [collection] : [];
  await edit(request, (graphs) => graphs.removeEdgeDefinition(request.param('graph'), collection), disposable);
  return changed(request);
}

async function addVertexCollection(request: Request): Promise<Reply> {
  const collection = option(request.object(), 'collection', 'string') ?? '';
  await edit(request, (graphs) => graphs.addOrphan(request.param('graph'), collection));
  return changed(request);
}

async function removeVertexCollection(request: Request): Promise<Reply> {
  const collection = request.param('collection');
  const disposable = request.flag('dropCollection') ? [collection] : [];
  await edit(request, (graphs) => graphs.removeOrphan(request.param('graph'), collection), disposable);
  return changed(request, graphOf(request), 200);
}

const GRAPH = '/_api/gharial/:graph';

export const graphRoutes: Route[] = [
  route('GET', '/_api/gharial', ({ database }) => success({ graphs: database.graphs.map(describe) })),
  route('POST', '/_api/gharial', create),
  route('GET', GRAPH, (request) => success({ graph: describe(graphOf(request)) })),
  route('DELETE', GRAPH, drop),
  route('GET', `${GRAPH}/edge`, (request) => success({ collections: edgeCollectionsOf(graphOf(request)) })),
  route('POST', `${GRAPH}/edge`, addEdgeDefinition),
  route('PUT', `${GRAPH}/edge/:collection`, replaceEdgeDefinition),
  route('DELETE', `${GRAPH}/edge/:collection`, removeEdgeDefinition),
  route('GET', `${GRAPH}/vertex`, (request) => success({ collections: [...graphOf(request).vertexCollections] })),
  route('POST', `${GRAPH}/vertex`, addVertexCollection),
  route('DELETE', `${GRAPH}/vertex/:collection`, removeVertexCollection),
];
