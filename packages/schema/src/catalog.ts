import { definedClasses, lineage } from './decorators/declarations';
import type { Analyzer } from './model/analyzers';
import type { CollectionDefinition } from './model/collections';
import { Claims, type Contribution, contributionOf, customAnalyzers, remainsOf } from './model/contribution';
import { type EdgeEnds, type GraphInfo, mergeEnds } from './model/graph-info';
import type { IndexInfo } from './model/indexes';
import type { SchemaInfo } from './model/schema-info';
import type { ViewInfo } from './model/view-info';
import type { Class } from './shapes';

/** A collection that some known class needs. */
export interface CollectionInfo {
  readonly name: string;
  readonly definition: CollectionDefinition;
  readonly indexes: readonly IndexInfo[];
  /** The classes stored in it; none for an edge collection that only relations name. */
  readonly schemas: readonly SchemaInfo[];
}

type Stored = NonNullable<Contribution['stored']>;

/** The same for all classes that have their collection from one ancestor. */
const familyOf = ({ class: target, collection }: SchemaInfo): unknown =>
  lineage(target).find((it) => it.collection?.name === collection);

/**
 * A set of classes with all that they reach, checked as a whole, and what they need of a database.
 *
 * `bystanders` are classes that merely happen to be loaded. They count as far as they fit: a mistake in one, or a name
 * that it means otherwise, never throws, and is reported once it is among the roots.
 */
export class Catalog {
  readonly collections = new Map<string, CollectionInfo>();
  readonly views = new Map<string, ViewInfo>();
  readonly graphs = new Map<string, GraphInfo>();
  /** By edge collection. */
  readonly edges: ReadonlyMap<string, EdgeEnds>;
  readonly analyzers: readonly Analyzer[];
  readonly #roots: readonly Class[];
  readonly #bystanders: readonly Class[];
  /** The roots and all that they reach. */
  readonly #checked: Set<Class>;
  readonly #claims = new Claims();
  readonly #stored = new Map<string, Stored[]>();
  readonly #edgeUses: EdgeEnds[] = [];

  constructor(roots: readonly Class[], bystanders: readonly Class[] = []) {
    this.#roots = roots;
    this.#bystanders = bystanders;
    this.#checked = new Set(roots);
    // A set's iterator also visits what is added on the way.
    for (const target of this.#checked) {
      for (const reached of this.#add(contributionOf(target))) this.#checked.add(reached.class);
    }
    const others = new Set(bystanders);
    for (const target of others) {
      if (!this.#checked.has(target)) for (const reached of this.#addBystander(target)) others.add(reached.class);
    }
    const ranks = new Map([...others].map((target, rank) => [target, rank]));
    for (const [name, members] of this.#stored) this.collections.set(name, this.#describe(name, members, ranks));
    this.edges = mergeEnds(this.#edgeUses.map((use) => (this.#has(use.schema) ? use : { ...use, schema: undefined })));
    for (const name of this.edges.keys()) {
      if (this.collections.has(name)) continue;
      this.collections.set(name, { name, definition: { name, type: 3 }, indexes: [], schemas: [] });
    }
    this.analyzers = customAnalyzers([
      ...[...this.collections.values()].flatMap((collection) => collection.indexes),
      ...[...this.views.values()].flatMap((view) => view.links),
    ]);
  }

  /** This catalog if it has checked the class, or else a wider one. */
  including(target: Class): Catalog {
    return this.#checked.has(target) ? this : new Catalog([...this.#roots, target], this.#bystanders);
  }

  /** With every class that has been loaded so far as a bystander. */
  amongLoaded(): Catalog {
    return this.#bystanders.length === definedClasses.length ? this : new Catalog(this.#roots, [...definedClasses]);
  }

  /** The class for documents of a collection: the first known one. */
  schemaFor(collection: string): SchemaInfo | undefined {
    return this.collections.get(collection)?.schemas[0];
  }

  /** The edge collections that may hold an edge from or to a document of this collection. */
  edgesAt(collection: string): EdgeEnds[] {
    const isHere = (schema: SchemaInfo): boolean => schema.collection === collection;
    return [...this.edges.values()].filter(({ from, to }) => from.some(isHere) || to.some(isHere));
  }

  /** Records one class, and gives those that it reaches. If it throws, it has recorded nothing. */
  #add({ stored, view, graph, edges, claims, reached }: Contribution): readonly SchemaInfo[] {
    this.#claims.add(claims);
    if (stored) this.#stored.set(stored.definition.name, [...(this.#stored.get(stored.definition.name) ?? []), stored]);
    if (view && !this.views.has(view.name)) this.views.set(view.name, view);
    if (graph && !this.graphs.has(graph.name)) this.graphs.set(graph.name, graph);
    this.#edgeUses.push(...edges);
    return reached;
  }

  #addBystander(target: Class): readonly SchemaInfo[] {
    const whole = attempt(() => this.#add(contributionOf(target)));
    if (!whole) for (const part of remainsOf(target)) attempt(() => this.#add(part));
    return whole ?? [];
  }

  #has(schema: SchemaInfo | undefined): boolean {
    return !schema || (this.#stored.get(schema.collection)?.some((it) => it.schema === schema) ?? false);
  }

  /** A bystander has no say in the collection of a checked class, unless the two are of one family. */
  #describe(name: string, members: readonly Stored[], ranks: ReadonlyMap<Class, number>): CollectionInfo {
    const schemas = members.map(({ schema }) => schema);
    const families = new Set(schemas.filter((schema) => this.#checked.has(schema.class)).map(familyOf));
    const deciding = members.filter(({ schema }) => families.size === 0 || families.has(familyOf(schema)));
    const indexes = new Map<string, IndexInfo>();
    for (const index of deciding.flatMap(({ schema }) => schema.indexes)) {
      if (!indexes.has(index.name)) indexes.set(index.name, index);
    }
    // The class that a document loads as must not depend on which was used first.
    const rankOf = (schema: SchemaInfo): number => ranks.get(schema.class) ?? ranks.size;
    return {
      name,
      definition: deciding.map((it) => it.definition).reduce((known, next) => ({ ...next, ...known })),
      indexes: [...indexes.values()],
      schemas: schemas.sort((a, b) => rankOf(a) - rankOf(b)),
    };
  }
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

let everything = new Catalog([]);

/** The catalog of every class that has been loaded so far. */
export function loadedCatalog(): Catalog {
  return (everything = everything.amongLoaded());
}
