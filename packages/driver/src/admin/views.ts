import type { CallOptions } from '../connection/api-request';
import type { Channel } from '../connection/channel';
import { segment } from '../connection/paths';
import { requireText } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';
import { AdminApi, splitOptions, type CreateOptions, type DropOptions } from './admin-api';

/** How an `arangosearch` view indexes a collection, or one of its attributes. */
export interface ViewLink {
  analyzers?: readonly string[];
  fields?: Readonly<Record<string, ViewLink>>;
  includeAllFields?: boolean;
  trackListPositions?: boolean;
  storeValues?: 'none' | 'id';
  [property: string]: unknown;
}

/** The properties of a view, in the server's own terms. Those beyond the listed are passed on. */
export interface ViewProperties {
  /** For `arangosearch`, by collection. In an update, null removes a link. */
  links?: Readonly<Record<string, ViewLink | null>>;
  /** For `search-alias`. */
  indexes?: readonly { collection: string; index: string; operation?: 'add' | 'del' }[];
  [property: string]: unknown;
}

export type ViewType = 'arangosearch' | 'search-alias';

/** A view as the server describes it. `list` gives only the name, the type and the ids. */
export interface ViewInfo extends ViewProperties {
  id: string;
  name: string;
  type: ViewType;
}

function pathOf(name: string): string {
  return `/_api/view/${segment(name, 'The name of a view')}`;
}

/** The search views of a database. */
export class Views {
  readonly #api: AdminApi;

  /** @internal */
  constructor(channel: Channel) {
    this.#api = new AdminApi(channel);
  }

  async list(options?: CallOptions): Promise<ViewInfo[]> {
    return (await this.#api.read<{ result: ViewInfo[] }>('/_api/view', options)).result;
  }

  /** The view with all its properties, or null. */
  async get(name: string, options?: CallOptions): Promise<ViewInfo | null> {
    return this.#api.find(`${pathOf(name)}/properties`, options);
  }

  async exists(name: string, options?: CallOptions): Promise<boolean> {
    return (await this.#api.find(pathOf(name), options)) !== null;
  }

  /**
   * Creates a view, by default of the type `arangosearch`.
   *
   * @example await db.views.create('people', { links: { users: { fields: { bio: { analyzers: ['text_en'] } } } } });
   */
  async create(name: string, options: ViewProperties & CreateOptions & { type?: ViewType } = {}): Promise<ViewInfo> {
    const [own, properties] = splitOptions(options);
    const body = { ...properties, name: requireText(name, 'The name of a view'), type: options.type ?? 'arangosearch' };
    const created = await this.#api.create('/_api/view', body, own);
    const view = await this.#api.read<ViewInfo>(`${pathOf(name)}/properties`, own);
    // The server can create a view and silently leave out a link that it could not make.
    const lacking = Object.keys(options.links ?? {}).filter((link) => options.links?.[link] && !view.links?.[link]);
    if (!created || lacking.length === 0) return view;
    throw new DriverError(
      'bad_request',
      `The view ${name} was created without its link to ${lacking.join(', ')}. ` +
        'Check that the collection and the analyzers exist, then add the link with views.update().',
    );
  }

  /** Merges the properties into the view's. */
  async update(name: string, properties: ViewProperties, options?: CallOptions): Promise<ViewInfo> {
    return this.#api.write('PATCH', `${pathOf(name)}/properties`, properties, options);
  }

  /** Replaces every property that can be changed. */
  async replace(name: string, properties: ViewProperties, options?: CallOptions): Promise<ViewInfo> {
    return this.#api.write('PUT', `${pathOf(name)}/properties`, properties, options);
  }

  /** Not in a cluster. */
  async rename(name: string, newName: string, options?: CallOptions): Promise<ViewInfo> {
    return this.#api.write('PUT', `${pathOf(name)}/rename`, { name: requireText(newName, 'The new name') }, options);
  }

  async drop(name: string, options: DropOptions = {}): Promise<boolean> {
    return this.#api.drop(pathOf(name), options);
  }
}
