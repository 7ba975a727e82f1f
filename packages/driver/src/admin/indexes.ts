import type { CallOptions } from '../connection/api-request';
import type { Channel } from '../connection/channel';
import { segment, withParams } from '../connection/paths';
import { requireRecord, requireText } from '../errors/arguments';
import { AdminApi, type DropOptions } from './admin-api';

/** An index, in the server's own terms. Properties beyond those listed are passed on. */
export interface IndexDefinition {
  type: 'persistent' | 'ttl' | 'geo' | 'inverted' | 'mdi' | 'mdi-prefixed' | 'vector';
  /** Attribute paths; an inverted index also takes objects. */
  fields: readonly (string | { name: string; [property: string]: unknown })[];
  /** Name a unique index, as its violations are reported by name. */
  name?: string;
  unique?: boolean;
  /** Leaves out documents where a field is null or missing. */
  sparse?: boolean;
  /** Builds it without blocking writes for the whole time. */
  inBackground?: boolean;
  /** Seconds, for `ttl`. */
  expireAfter?: number;
  /** For `geo`: coordinates are [longitude, latitude]. */
  geoJson?: boolean;
  [property: string]: unknown;
}

export interface IndexInfo {
  /** `collection/number`. */
  id: string;
  name: string;
  type: string;
  fields: IndexDefinition['fields'];
  unique?: boolean;
  sparse?: boolean;
  [property: string]: unknown;
}

const BUILT_IN_TYPES = ['primary', 'edge'];

/** The indexes of one collection. */
export class Indexes {
  readonly #api: AdminApi;
  readonly #collection: string;

  /** @internal */
  constructor(channel: Channel, collection: string) {
    this.#api = new AdminApi(channel);
    this.#collection = collection;
  }

  /** Every index, the primary and edge indexes too. */
  async list(options: CallOptions & { withStats?: boolean; withHidden?: boolean } = {}): Promise<IndexInfo[]> {
    const { withStats, withHidden } = options;
    const path = withParams('/_api/index', { collection: this.#collection, withStats, withHidden });
    return (await this.#api.read<{ indexes: IndexInfo[] }>(path, options)).indexes;
  }

  /** The indexes that were added to the collection, in the form that `create` takes. */
  async definitions(options?: CallOptions): Promise<IndexDefinition[]> {
    const added = (await this.list(options)).filter(({ type }) => !BUILT_IN_TYPES.includes(type));
    return added.map(
      ({ id, selectivityEstimate, figures, trainingState, ...definition }) => definition as IndexDefinition,
    );
  }

  /** The index with this name or id, or null. */
  async get(nameOrId: string, options?: CallOptions): Promise<IndexInfo | null> {
    requireText(nameOrId, 'The name of an index');
    return (await this.list(options)).find(({ name, id }) => name === nameOrId || id === nameOrId) ?? null;
  }

  /**
   * Creates the index, unless an equal one exists.
   *
   * @example await users.indexes.create({ type: 'persistent', name: 'by_email', fields: ['email'], unique: true });
   */
  async create(definition: IndexDefinition, options?: CallOptions): Promise<IndexInfo & { isNewlyCreated: boolean }> {
    requireRecord(definition, 'The definition of an index');
    return this.#api.write('POST', withParams('/_api/index', { collection: this.#collection }), definition, options);
  }

  /** Drops the index with this name or id. */
  async drop(nameOrId: string, options: DropOptions = {}): Promise<boolean> {
    const prefix = `${this.#collection}/`;
    const name = requireText(nameOrId, 'The name of an index').startsWith(prefix)
      ? nameOrId.slice(prefix.length)
      : nameOrId;
    const path = `/_api/index/${segment(this.#collection, 'A collection')}/${segment(name, 'The name of an index')}`;
    return this.#api.drop(path, options);
  }
}
