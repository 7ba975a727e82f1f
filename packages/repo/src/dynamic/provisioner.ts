import { type Database, DriverError, isUnavailable } from 'arango-ecto/driver';
import { pauseBefore } from 'arango-ecto/driver/internal';
import { Catalog, type Class, customAnalyzers, type IndexInfo, type ViewInfo } from 'arango-ecto/schema';
import { RepoError } from '../errors';
import { observe } from '../session/events';
import type { Needs } from '../session/session';
import { type Definition, definitions } from './definitions';

type Held = ReadonlySet<string> | undefined;

/** While another process is creating the same thing, a server may answer with any of these. */
const RACE_CODES = ['already_exists', 'write_conflict', 'collection_not_found'];
const RACE_RETRIES = 4;

/**
 * Dynamic mode for one database: creates what classes need, once, however many calls ask for it. It never works
 * inside a transaction, and never waits for the caller's own.
 */
export class Provisioner {
  readonly #database: Database;
  #ready = new WeakSet<Class | IndexInfo>();
  #readyCollections = new Set<string>();
  #made = new Set<string>();
  readonly #underway = new Map<string, Promise<void>>();

  constructor(database: Database) {
    this.#database = database;
  }

  isReady({ classes, collections, vectorIndexes }: Needs): boolean {
    for (const target of classes) if (!this.#ready.has(target)) return false;
    if (collections?.some((name) => !this.#readyCollections.has(name))) return false;
    return vectorIndexes?.every(({ index }) => this.#ready.has(index)) ?? true;
  }

  /** For when something has been dropped behind the repo's back. */
  forget(): void {
    this.#ready = new WeakSet();
    this.#readyCollections = new Set();
    this.#made = new Set();
  }

  /** Makes what these classes and those that they reach need. The caller's transaction holds `held`. */
  async provide(catalog: Catalog, { classes, collections = [], vectorIndexes = [] }: Needs, held: Held): Promise<void> {
    const ready = this.#ready;
    const readyCollections = this.#readyCollections;
    const reached = new Catalog(classes);
    const names = new Set([...reached.collections.keys(), ...collections]);
    await Promise.all([...names].map((name) => this.#collection(catalog, name, held)));
    for (const name of names) readyCollections.add(name);
    for (const view of reached.views.values()) await this.#view(catalog, view, held);
    for (const graph of reached.graphs.values()) await this.#make(definitions.graph(graph), held);
    for (const target of classes) ready.add(target);
    for (const { schema, index } of vectorIndexes) {
      await this.#make(definitions.index(schema.collection, index), held);
      ready.add(index);
    }
  }

  /** Makes these collections, and all that could not be made while a transaction holds them. */
  async provideAhead(catalog: Catalog, collections: readonly string[]): Promise<void> {
    await Promise.all(collections.map((name) => this.#collection(catalog, name, undefined)));
    for (const view of catalog.views.values()) {
      const isLinked = view.links.some(({ schema }) => collections.includes(schema.collection));
      if (isLinked) await this.#view(catalog, view, undefined);
    }
  }

  async #collection(catalog: Catalog, name: string, held: Held): Promise<void> {
    const collection = catalog.collections.get(name);
    if (!collection) return;
    const prototype = catalog.collections.get(collection.definition.distributeShardsLike as string);
    if (prototype) await this.#make(definitions.collection(prototype), held);
    await this.#make(definitions.collection(collection), held);
    // Servers before 3.12.9 cannot build a vector index on an empty collection, so it waits for its first query.
    const indexes = collection.indexes.filter(({ type }) => type !== 'vector');
    for (const analyzer of customAnalyzers(indexes)) await this.#make(definitions.analyzer(analyzer), held);
    for (const index of indexes) await this.#make(definitions.index(name, index), held);
  }

  async #view(catalog: Catalog, view: ViewInfo, held: Held): Promise<void> {
    await Promise.all(view.links.map(({ schema }) => this.#collection(catalog, schema.collection, held)));
    for (const analyzer of customAnalyzers(view.links)) await this.#make(definitions.analyzer(analyzer), held);
    await this.#make(definitions.view(view), held);
  }

  async #make(definition: Definition, held: Held): Promise<void> {
    const { label } = definition;
    const made = this.#made;
    if (made.has(label)) return;
    const blocked = definition.locks.find((name) => held?.has(name));
    if (blocked === undefined) {
      if (!this.#underway.has(label)) {
        const underway = this.#create(definition).finally(() => this.#underway.delete(label));
        this.#underway.set(label, underway);
      }
      await this.#underway.get(label);
    } else if (!(await definition.exists(this.#database))) {
      throw new RepoError(
        'definition_failed',
        `Dynamic mode cannot create ${label} now: that would wait for this call's transaction, which holds ` +
          `${blocked}. Use it once before the transaction, or leave ${blocked} out of the transaction's \`write\`.`,
      );
    }
    made.add(label);
  }

  async #create({ label, locks, exists, create, advice }: Definition): Promise<void> {
    const database = this.#database;
    for (let attempt = 1; ; attempt++) {
      try {
        // Looking first lets a user without the right to create things work on a database that has them.
        return await observe('define', database.name, locks[0], async () => {
          if (!(await exists(database))) await create(database);
        });
      } catch (error) {
        if (!(error instanceof DriverError) || isUnavailable(error) || error.status === undefined) throw error;
        if (['unauthorized', 'database_not_found'].includes(error.code)) throw error;
        if (!RACE_CODES.includes(error.code) || attempt > RACE_RETRIES) {
          const message = `Dynamic mode could not create ${label}: ${error.serverMessage}. ${advice}`;
          throw new RepoError('definition_failed', message, { cause: error });
        }
        await new Promise((resolve) => setTimeout(resolve, pauseBefore(attempt)));
      }
    }
  }
}
