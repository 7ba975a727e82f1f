import type { Collection, Database, Index } from '../../storage';
import { equals, type ValueObject } from '../../values';
import type { DefinitionReader } from '../definition-reader';
import { SearchStore } from '../store/store';
import { readLink } from './link';
import { COMPRESSIONS, readLayout, readMaintenance, readSortFields, type Maintenance } from './settings';
import { SearchView, type Authorize } from './view';

interface Link {
  readonly description: ValueObject;
  readonly store: SearchStore;
}

/** An `arangosearch` view, which has an index of its own for each linked collection. */
export class LinkedView extends SearchView {
  readonly type = 'arangosearch';
  readonly #layout: ValueObject;
  #maintenance: Maintenance;
  #links = new Map<Collection, Link>();

  /** The links are left to `update`. */
  constructor(database: Database, name: string, definition: DefinitionReader) {
    super(database, name);
    this.#maintenance = readMaintenance(definition);
    this.#layout = {
      primarySort: readSortFields(definition, 'primarySort'),
      primarySortCompression: definition.choice('primarySortCompression', COMPRESSIONS, 'lz4'),
      ...definition.switchesOn('primarySortCache'),
      ...readLayout(definition),
    };
  }

  get stores(): SearchStore[] {
    return Array.from(this.#links.values(), ({ store }) => store);
  }

  update(definition: DefinitionReader, merges: boolean, authorize: Authorize): void {
    const maintenance = readMaintenance(definition, merges ? this.#maintenance : undefined);
    const links = new Map(merges ? this.#links : []);
    for (const [name, link] of Object.entries(definition.object('links', {}).source)) {
      const collection = this.database.collection(name);
      authorize(collection);
      if (link === null) links.delete(collection);
      else links.set(collection, this.#link(collection, definition.child(link, `links.${name}`)));
    }
    this.#maintenance = maintenance;
    this.#links = links;
  }

  forget(collection: Collection, index?: Index): void {
    if (!index) this.#links.delete(collection);
  }

  properties(): ValueObject {
    const links = Array.from(this.#links, ([collection, { description }]) => [collection.name, description]);
    return { ...this.summary(), ...this.#maintenance, ...this.#layout, links: Object.fromEntries(links) };
  }

  /** A link that stays the same keeps its index. */
  #link(collection: Collection, definition: DefinitionReader): Link {
    const { rule, description } = readLink(definition, this.database);
    const existing = this.#links.get(collection);
    if (existing && equals(existing.description, description)) return existing;
    return { description, store: new SearchStore(collection, rule, () => this.#maintenance.commitIntervalMsec) };
  }
}
