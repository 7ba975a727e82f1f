import { definedClasses } from './decorators/declarations';
import { definitionError } from './errors';
import type { Analyzer } from './model/analyzers';
import { type CollectionDefinition, collectionDefinition } from './model/collections';
import { type EdgeEnds, endsOfEdge, endsOfRelation, type GraphInfo, graphOf, mergeEnds } from './model/graph-info';
import type { IndexInfo } from './model/indexes';
import { type SchemaInfo, schemaOf } from './model/schema-info';
import { analyzersOf, type SearchCoverage } from './model/search-coverage';
import { type ViewInfo, viewOf } from './model/view-info';
import type { Class } from './shapes';
import { embeddedSchema } from './types/embed';

/** A collection that some known class needs. */
export interface CollectionInfo {
  readonly name: string;
  readonly definition: CollectionDefinition;
  readonly indexes: readonly IndexInfo[];
  /** The classes stored in it; none for an edge collection that only relations name. */
  readonly schemas: readonly SchemaInfo[];
}

/** The custom analyzers that an index or a view's links need. */
export function customAnalyzers(users: readonly { coverage?: SearchCoverage }[]): Analyzer[] {
  const used = users.flatMap(({ coverage }) => (coverage ? analyzersOf(coverage) : []));
  return [...new Map(used.flatMap(({ definition }) => (definition ? [[definition.name, definition]] : []))).values()];
}

/** A set of classes with all that they reach, checked as a whole, and what they need of a database. */
export class Catalog {
  readonly collections = new Map<string, CollectionInfo>();
  readonly views = new Map<string, ViewInfo>();
  readonly graphs = new Map<string, GraphInfo>();
  /** By edge collection. */
  readonly edges: ReadonlyMap<string, EdgeEnds>;
  readonly analyzers: readonly Analyzer[];
  readonly #roots: readonly Class[];
  readonly #classes = new Set<Class>();
  readonly #edgeUses: EdgeEnds[] = [];

  constructor(roots: readonly Class[]) {
    this.#roots = roots;
    for (const root of roots) this.#classes.add(root);
    // A set's iterator also visits what is added on the way.
    for (const target of this.#classes) for (const reached of this.#visit(target)) this.#classes.add(reached.class);
    this.edges = mergeEnds(this.#edgeUses);
    for (const ends of this.edges.values()) this.#addEdgeCollection(ends);
    const clash = [...this.views.values()].find((view) => this.collections.has(view.name));
    if (clash) throw definitionError(clash.class.name, `a collection is named ${clash.name} too. Rename the view.`);
    this.analyzers = customAnalyzers([
      ...[...this.collections.values()].flatMap((collection) => collection.indexes),
      ...[...this.views.values()].flatMap((view) => view.links),
    ]);
  }

  /** This catalog if it has the class, or else a wider one. */
  including(target: Class): Catalog {
    return this.#classes.has(target) ? this : new Catalog([...this.#roots, target]);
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

  /** Records one class, and gives those that it reaches. */
  #visit(target: Class): readonly SchemaInfo[] {
    const view = viewOf(target);
    if (view) {
      this.views.set(view.name, view);
      return view.links.map((link) => link.schema);
    }
    const graph = graphOf(target);
    if (graph) {
      this.graphs.set(graph.name, graph);
      return [...graph.vertices, ...graph.edges.flatMap((edge) => edge.schema ?? [])];
    }
    const schema = schemaOf(target, 'The list of schemas');
    const reached = schema.fieldList.flatMap((field) => embeddedSchema(field.type) ?? []);
    if (schema.kind !== 'embedded') this.#addCollection(schema);
    if (schema.kind === 'edge') this.#edgeUses.push(endsOfEdge(schema));
    for (const relation of schema.relations.values()) {
      reached.push(...relation.targets);
      if (relation.kind !== 'edge') continue;
      this.#edgeUses.push(endsOfRelation(relation));
      if (relation.edgeSchema) reached.push(relation.edgeSchema);
    }
    return reached;
  }

  #addCollection(schema: SchemaInfo): void {
    const name = schema.collection;
    const known = this.collections.get(name);
    const definition = collectionDefinition(schema);
    if (known && known.definition.type !== definition.type) {
      throw definitionError(schema.name, `${known.schemas[0]?.name} uses ${name} as the other kind of collection.`);
    }
    const indexes = new Map([...schema.indexes, ...(known?.indexes ?? [])].map((index) => [index.name, index]));
    this.collections.set(name, {
      name,
      definition: { ...definition, ...known?.definition },
      indexes: [...indexes.values()],
      schemas: [...(known?.schemas ?? []), schema],
    });
  }

  #addEdgeCollection({ collection: name, from }: EdgeEnds): void {
    const known = this.collections.get(name);
    if (!known) this.collections.set(name, { name, definition: { name, type: 3 }, indexes: [], schemas: [] });
    else if (known.definition.type !== 3) {
      const problem = `a relation uses ${name} for edges, but ${known.schemas[0]?.name} stores documents there.`;
      throw definitionError(from[0]!.name, `${problem} Give the relation another { edge }.`);
    }
  }
}

let everything: { size: number; catalog: Catalog } | undefined;

/** The catalog of every class that has been loaded so far. */
export function loadedCatalog(): Catalog {
  if (everything?.size !== definedClasses.length) {
    everything = { size: definedClasses.length, catalog: new Catalog([...definedClasses]) };
  }
  return everything.catalog;
}
