import type { CallOptions } from '../connection/api-request';
import type { Channel } from '../connection/channel';
import { segment, withParams } from '../connection/paths';
import { requireRecord, requireText } from '../errors/arguments';
import type { HttpMethod } from '../transport/transport';
import { AdminApi, splitOptions, type CreateOptions, type DropOptions } from './admin-api';

/** An edge collection, and the vertex collections that it connects. */
export interface EdgeDefinition {
  collection: string;
  from: readonly string[];
  to: readonly string[];
}

export interface GraphDefinition {
  edgeDefinitions?: readonly EdgeDefinition[];
  /** Vertex collections that no edge definition names. */
  orphanCollections?: readonly string[];
  isSmart?: boolean;
  isDisjoint?: boolean;
  /** For the collections that are created with the graph. */
  options?: {
    numberOfShards?: number;
    replicationFactor?: number | 'satellite';
    writeConcern?: number;
    smartGraphAttribute?: string;
    satellites?: readonly string[];
  };
}

export interface GraphInfo {
  name: string;
  edgeDefinitions: EdgeDefinition[];
  orphanCollections: string[];
  [property: string]: unknown;
}

/** `dropCollections` also drops the collections concerned, unless another graph uses them. */
type DropsCollections = CallOptions & { dropCollections?: boolean };

function pathOf(name: string, part?: 'edge' | 'vertex', collection?: string): string {
  const graph = `/_api/gharial/${segment(name, 'The name of a graph')}`;
  return part ? `${graph}/${part}/${segment(collection, 'The name of a collection')}` : graph;
}

/** The named graphs of a database. */
export class Graphs {
  readonly #api: AdminApi;

  /** @internal */
  constructor(channel: Channel) {
    this.#api = new AdminApi(channel);
  }

  async list(options?: CallOptions): Promise<GraphInfo[]> {
    const { graphs } = await this.#api.read<{ graphs: GraphInfo[] }>('/_api/gharial', options);
    return graphs.map((graph) => ({ ...graph, name: graph.name ?? graph._key }));
  }

  async get(name: string, options?: CallOptions): Promise<GraphInfo | null> {
    return (await this.#api.find<{ graph: GraphInfo }>(pathOf(name), options))?.graph ?? null;
  }

  async exists(name: string, options?: CallOptions): Promise<boolean> {
    return (await this.get(name, options)) !== null;
  }

  /**
   * Creates the graph, and those of its collections that are missing.
   *
   * @example
   * await db.graphs.create('social', { edgeDefinitions: [{ collection: 'follows', from: ['users'], to: ['users'] }] });
   */
  async create(name: string, options: GraphDefinition & CreateOptions = {}): Promise<GraphInfo> {
    const [own, definition] = splitOptions(options);
    const body = { ...definition, name: requireText(name, 'The name of a graph') };
    const created = await this.#api.create<{ graph: GraphInfo }>('/_api/gharial', body, own);
    return (created ?? (await this.#api.read<{ graph: GraphInfo }>(pathOf(name), own))).graph;
  }

  async drop(name: string, options: DropOptions & DropsCollections = {}): Promise<boolean> {
    return this.#api.drop(withParams(pathOf(name), { dropCollections: options.dropCollections }), options);
  }

  async addEdgeDefinition(name: string, definition: EdgeDefinition, options?: CallOptions): Promise<GraphInfo> {
    return this.#change('POST', `${pathOf(name)}/edge`, definition, options);
  }

  /** Changes the definition in every graph that has this edge collection. */
  async replaceEdgeDefinition(name: string, definition: EdgeDefinition, options?: CallOptions): Promise<GraphInfo> {
    requireRecord(definition, 'An edge definition');
    return this.#change('PUT', pathOf(name, 'edge', definition.collection), definition, options);
  }

  async removeEdgeDefinition(name: string, collection: string, options: DropsCollections = {}): Promise<GraphInfo> {
    const path = withParams(pathOf(name, 'edge', collection), { dropCollections: options.dropCollections });
    return this.#change('DELETE', path, undefined, options);
  }

  async addVertexCollection(name: string, collection: string, options?: CallOptions): Promise<GraphInfo> {
    return this.#change('POST', `${pathOf(name)}/vertex`, { collection }, options);
  }

  /** Only for a collection that no edge definition names. */
  async removeVertexCollection(name: string, collection: string, options: DropsCollections = {}): Promise<GraphInfo> {
    const path = withParams(pathOf(name, 'vertex', collection), { dropCollection: options.dropCollections });
    return this.#change('DELETE', path, undefined, options);
  }

  async #change(method: HttpMethod, path: string, body: unknown, options?: CallOptions): Promise<GraphInfo> {
    return (await this.#api.write<{ graph: GraphInfo }>(method, path, body, options)).graph;
  }
}
