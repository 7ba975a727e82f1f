import type { CallOptions } from '../connection/api-request';
import type { Channel } from '../connection/channel';
import { segment, withParams } from '../connection/paths';
import { requireText } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';
import { AdminApi, splitOptions, type CreateOptions, type DropOptions } from './admin-api';

/** The properties of a collection that can be changed. */
export interface CollectionSettings {
  waitForSync?: boolean;
  cacheEnabled?: boolean;
  /** A JSON Schema (draft 4) that the server enforces. Null removes it. */
  schema?: { rule: object; level?: 'none' | 'new' | 'moderate' | 'strict'; message?: string } | null;
  computedValues?: readonly { name: string; expression: string; overwrite: boolean; [more: string]: unknown }[] | null;
  replicationFactor?: number | 'satellite';
  writeConcern?: number;
}

/** The properties of a new collection. */
export interface CollectionProperties extends CollectionSettings {
  /** `document` by default. */
  type?: 'document' | 'edge';
  /** Needed for a name that starts with an underscore. */
  isSystem?: boolean;
  keyOptions?: {
    type?: 'traditional' | 'autoincrement' | 'uuid' | 'padded';
    allowUserKeys?: boolean;
    increment?: number;
    offset?: number;
  };
  numberOfShards?: number;
  shardKeys?: readonly string[];
  shardingStrategy?: string;
  distributeShardsLike?: string;
  isSmart?: boolean;
  isDisjoint?: boolean;
  smartGraphAttribute?: string;
  smartJoinAttribute?: string;
}

/** A collection as the server describes it. `list` gives only the name, the type and the ids. */
export interface CollectionInfo extends CollectionProperties {
  id: string;
  name: string;
  type: 'document' | 'edge';
  isSystem: boolean;
}

const TYPE_NUMBERS = { document: 2, edge: 3 };

type Described = Omit<CollectionInfo, 'type'> & { type: number };

function toInfo(described: Described): CollectionInfo {
  return { ...described, type: described.type === TYPE_NUMBERS.edge ? 'edge' : 'document' };
}

function pathOf(name: string): string {
  return `/_api/collection/${segment(name, 'The name of a collection')}`;
}

/** The collections of a database. Their documents and indexes are under `db.collection(name)`. */
export class Collections {
  readonly #api: AdminApi;

  /** @internal */
  constructor(channel: Channel) {
    this.#api = new AdminApi(channel);
  }

  /** Without the system's own, unless `includeSystem` is set. */
  async list(options: CallOptions & { includeSystem?: boolean } = {}): Promise<CollectionInfo[]> {
    const path = withParams('/_api/collection', { excludeSystem: !options.includeSystem });
    return (await this.#api.read<{ result: Described[] }>(path, options)).result.map(toInfo);
  }

  /** The collection with all its properties, or null. */
  async get(name: string, options?: CallOptions): Promise<CollectionInfo | null> {
    const described = await this.#api.find<Described>(`${pathOf(name)}/properties`, options);
    return described && toInfo(described);
  }

  async exists(name: string, options?: CallOptions): Promise<boolean> {
    return (await this.#api.find(pathOf(name), options)) !== null;
  }

  /** @example await db.collections.create('follows', { type: 'edge', ifNotExists: true }); */
  async create(name: string, options: CollectionProperties & CreateOptions = {}): Promise<CollectionInfo> {
    const [own, { type = 'document', ...properties }] = splitOptions(options);
    if (!Object.hasOwn(TYPE_NUMBERS, type)) {
      throw new DriverError('invalid_argument', 'The type of a collection must be "document" or "edge".');
    }
    const body = { ...properties, name: requireText(name, 'The name of a collection'), type: TYPE_NUMBERS[type] };
    const created = await this.#api.create<Described>('/_api/collection', body, own);
    return toInfo(created ?? (await this.#api.read(`${pathOf(name)}/properties`, own)));
  }

  /** Changes the given properties, and keeps the others. */
  async update(name: string, settings: CollectionSettings, options?: CallOptions): Promise<CollectionInfo> {
    return toInfo(await this.#api.write('PUT', `${pathOf(name)}/properties`, settings, options));
  }

  /** Not in a cluster. The `_from` and `_to` of edges keep the old name. */
  async rename(name: string, newName: string, options?: CallOptions): Promise<CollectionInfo> {
    const body = { name: requireText(newName, 'The new name') };
    return toInfo(await this.#api.write('PUT', `${pathOf(name)}/rename`, body, options));
  }

  /** A token that changes whenever the documents do. */
  async revision(name: string, options?: CallOptions): Promise<string> {
    return (await this.#api.read<{ revision: string }>(`${pathOf(name)}/revision`, options)).revision;
  }

  async drop(name: string, options: DropOptions & { isSystem?: boolean } = {}): Promise<boolean> {
    return this.#api.drop(withParams(pathOf(name), { isSystem: options.isSystem }), options);
  }
}
