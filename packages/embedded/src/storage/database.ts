import { ArangoError, ErrorNum } from '../errors';
import { getAttribute, type ValueObject } from '../values';
import { Collection } from './collection/collection';
import type { CollectionData } from './collection/collection-data';
import type { Document } from './document';
import type { Engine } from './engine';
import { GRAPHS_COLLECTION, toGraph, type Graph } from './graphs';
import type { Index } from './indexes/types';
import { checkName } from './names';
import { Snapshot } from './transaction/snapshot';

/** One committed write. `before` is null for an insert and `after` for a removal. */
export interface Change {
  readonly before: Document | null;
  readonly after: Document | null;
}

/** Hears of what has just happened in a database. No method may throw. */
export interface DatabaseListener {
  /** A truncation arrives as removals, and a renaming as a change of every document's `_id`. */
  committed?(collection: Collection, changes: readonly Change[]): void;
  collectionRenamed?(collection: Collection, previousName: string): void;
  collectionDropped?(collection: Collection): void;
  indexDropped?(collection: Collection, index: Index): void;
}

/** What storage knows of a view: it takes a name that no collection can then have. */
export interface View {
  readonly id: string;
  readonly name: string;
}

const SYSTEM_COLLECTIONS = [GRAPHS_COLLECTION, '_analyzers'];

/** A catalog of collections, and their committed data. */
export class Database {
  readonly id: string;
  /** By name. Whoever adds or renames a view calls `claimName` first. */
  readonly views = new Map<string, View>();
  readonly listeners = new Set<DatabaseListener>();
  readonly #collections = new Map<string, Collection>();
  #committed = new Snapshot(new Map());

  constructor(
    readonly engine: Engine,
    readonly name: string,
  ) {
    this.id = this.nextId();
    for (const system of SYSTEM_COLLECTIONS) this.createCollection({ name: system, isSystem: true });
  }

  /** Everything committed so far. Later commits do not show in it. */
  get committed(): Snapshot {
    return this.#committed;
  }

  get collections(): Collection[] {
    return [...this.#collections.values()];
  }

  nextId(): string {
    return String(this.engine.clock.tick());
  }

  findCollection(nameOrId: string): Collection | undefined {
    const named = this.#collections.get(nameOrId);
    if (named || !/^\d|\//.test(nameOrId)) return named;
    return this.collections.find(({ id, globallyUniqueId }) => id === nameOrId || globallyUniqueId === nameOrId);
  }

  /** Throws 1203 if there is none. */
  collection(nameOrId: string): Collection {
    const collection = this.findCollection(nameOrId);
    if (collection) return collection;
    throw new ArangoError(ErrorNum.DATA_SOURCE_NOT_FOUND, `collection or view not found: ${nameOrId}`);
  }

  get graphs(): Graph[] {
    return Array.from(this.#committed.read(this.collection(GRAPHS_COLLECTION)).all(), toGraph);
  }

  /** A named graph. Throws 1924 if there is none. */
  graph(name: string): Graph {
    const stored = this.#committed.read(this.collection(GRAPHS_COLLECTION)).get(name);
    if (!stored) throw new ArangoError(ErrorNum.GRAPH_NOT_FOUND, `graph '${name}' not found`);
    return toGraph(stored);
  }

  /** Returns the name if it is legal (else 1208) and no collection or view has it (else 1207). */
  claimName(kind: 'collection' | 'view', name: unknown, isSystem = false): string {
    const checked = checkName(kind, name, isSystem);
    if (this.#collections.has(checked) || this.views.has(checked)) {
      throw new ArangoError(ErrorNum.DUPLICATE_NAME, `duplicate name: ${checked}`);
    }
    return checked;
  }

  /** @param definition As the body of `POST /_api/collection`. */
  createCollection(definition: ValueObject): Collection {
    const isSystem = getAttribute(definition, 'isSystem') === true;
    const name = this.claimName('collection', getAttribute(definition, 'name'), isSystem);
    const collection = new Collection(this, name, definition);
    this.#collections.set(name, collection);
    return collection;
  }

  async dropCollection(collection: Collection): Promise<void> {
    await collection.exclusively(() => {
      this.#collections.delete(collection.name);
      this.#committed = this.#committed.without(collection);
      collection.close();
      for (const listener of this.listeners) listener.collectionDropped?.(collection);
    });
  }

  async renameCollection(collection: Collection, name: unknown): Promise<void> {
    await collection.exclusively(() => {
      const previousName = collection.name;
      if (name === previousName) return;
      collection.name = this.claimName('collection', name);
      this.#collections.delete(previousName);
      this.#collections.set(collection.name, collection);
      const data = this.#committed.data(collection).fork();
      const changes = Array.from(this.#committed.data(collection).rows(), (row) => {
        const after = { ...row.document, _id: `${collection.name}/${row.document._key}` };
        data.remove(row);
        data.insert({ sequence: row.sequence, document: after });
        return { before: row.document, after };
      });
      for (const listener of this.listeners) listener.collectionRenamed?.(collection, previousName);
      this.publish(collection, data, changes);
    });
  }

  /** Makes `data` the collection's committed state. It must not be written to afterwards. */
  publish(
    collection: Collection,
    data: CollectionData,
    changes: readonly Change[],
    vanished?: ReadonlySet<string>,
  ): void {
    this.#committed = this.#committed.with(collection, data, vanished);
    for (const listener of this.listeners) listener.committed?.(collection, changes);
  }

  /** Fails whoever still waits for a lock. */
  close(): void {
    for (const collection of this.collections) collection.close();
  }
}
