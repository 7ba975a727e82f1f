import type { GraphInfo } from 'arango-ecto/driver';
import { isName } from 'arango-ecto/schema';
import { Namespace, pascalCase, singular } from '../../names';
import { IMPORTABLE } from '../source/imports';
import type { CollectionSurvey, Survey } from '../survey/survey';
import { AnalyzerFinder } from './analyzers';
import { collectionOptions, declareCollectionAttributes } from './collections';
import { addFields, type FileScope, memberNamespace } from './fields';
import { describeIndex, indexPaths } from './indexes';
import { type GraphModel, Inexpressible, type Model, type SchemaModel, type ViewModel } from './model';
import { attributesOf, declareAttributes, SYSTEM_FIELDS } from './paths';
import { relate } from './relations';
import { declareViewAttributes, describeView, linkedCollections } from './views';

/** Globals that the file itself, or the code that compilers emit for decorators, must still reach. */
const GLOBALS = [
  ...['Array', 'BigInt', 'Boolean', 'Date', 'Error', 'Function', 'Infinity', 'JSON', 'Map', 'Math', 'NaN', 'Number'],
  ...['Object', 'Promise', 'Record', 'Reflect', 'Set', 'String', 'Symbol', 'TypeError', 'WeakMap', 'WeakSet'],
];

/** Turns a survey into the classes that describe it. */
export function buildModel(survey: Survey, options: { camelCase: boolean }): Model {
  return new ModelBuilder(survey, options.camelCase).build();
}

class ModelBuilder {
  readonly #survey: Survey;
  readonly #scope: FileScope;
  readonly #analyzers: AnalyzerFinder;
  readonly #schemas = new Map<string, SchemaModel>();
  readonly #notes: string[] = [];

  constructor(survey: Survey, camelCase: boolean) {
    const names = new Namespace((name) => [...GLOBALS, ...IMPORTABLE].includes(name), 'Doc');
    this.#survey = survey;
    this.#scope = { names, embeds: [], camelCase };
    this.#analyzers = new AnalyzerFinder(survey, names, this.#notes);
  }

  build(): Model {
    const { collections, views, graphs } = this.#survey;
    this.#declareAttributes();
    // Collections get their names first, so that no embed takes one.
    for (const collection of collections) this.#nameSchema(collection);
    for (const collection of collections) this.#describeSchema(collection);
    for (const collection of collections.filter(({ info }) => info.type === 'edge')) {
      this.#notes.push(...relate(collection, this.#survey, this.#schemas));
    }
    return {
      schemas: [...this.#schemas.values()],
      embeds: this.#scope.embeds,
      views: views.flatMap((view) => this.#attempt(`the view ${view.name}`, () => this.#view(view))),
      graphs: graphs.flatMap((graph) => this.#attempt(`the graph ${graph.name}`, () => this.#graph(graph))),
      analyzers: this.#analyzers.models,
      notes: this.#notes,
    };
  }

  #declareAttributes(): void {
    const { collections, views } = this.#survey;
    for (const { info, indexes, profile } of collections) {
      declareCollectionAttributes(info, profile);
      for (const path of indexes.flatMap(indexPaths)) declareAttributes(profile, attributesOf(path));
    }
    const profiles = new Map(collections.map(({ info, profile }) => [info.name, profile]));
    for (const view of views) declareViewAttributes(view, profiles);
  }

  #nameSchema({ info }: CollectionSurvey): void {
    const isEdge = info.type === 'edge';
    this.#schemas.set(info.name, {
      name: this.#scope.names.claim(pascalCase(isEdge ? info.name : singular(info.name), 'collection')),
      collection: info.name,
      isEdge,
      fields: new Map(),
      members: memberNamespace(info.type),
      options: {},
      indexes: [],
      relations: [],
      ends: { from: [], to: [] },
    });
  }

  #describeSchema({ info, indexes, profile }: CollectionSurvey): void {
    const schema = this.#schemas.get(info.name)!;
    const attributes = new Map([...profile.members].filter(([name]) => name !== '' && !SYSTEM_FIELDS.has(name)));
    for (const name of schema.isEdge ? [''] : ['', '_from', '_to']) {
      if (!profile.members.has(name)) continue;
      this.#notes.push(`Left out the attribute "${name}" of ${info.name}, because no field can be stored under it.`);
    }
    addFields(schema, attributes, this.#scope);
    schema.options = this.#attempt(`the options of ${info.name}`, () => collectionOptions(info, schema))[0] ?? {};
    schema.indexes = indexes.flatMap((index) =>
      this.#attempt(`the index ${index.name} of ${info.name}`, () => describeIndex(schema, index, this.#analyzers)),
    );
  }

  #view(view: Survey['views'][number]): ViewModel {
    this.#classesOf(linkedCollections(view));
    const described = describeView(view, this.#schemas, this.#analyzers);
    return { ...described, name: this.#className(view.name, 'View') };
  }

  #graph({ name, edgeDefinitions, orphanCollections }: GraphInfo): GraphModel {
    this.#classesOf(edgeDefinitions.flatMap(({ from, to }) => [...from, ...to]));
    const edges = this.#classesOf(edgeDefinitions.map(({ collection }) => collection));
    const isAsDefined = edgeDefinitions.every(({ from, to }, at) => {
      const { ends } = edges[at]!;
      return ends.from.length === new Set(from).size && ends.to.length === new Set(to).size;
    });
    if (!isAsDefined) throw new Inexpressible('its edges join more collections than it defines');
    return { graph: name, edges, orphans: this.#classesOf(orphanCollections), name: this.#className(name, 'Graph') };
  }

  #className(stored: string, kind: 'View' | 'Graph'): string {
    if (!isName(stored)) throw new Inexpressible('its decorator does not take this name');
    const name = pascalCase(stored, kind);
    return this.#scope.names.claim(this.#scope.names.isFree(name) ? name : name + kind);
  }

  #classesOf(collections: readonly string[]): SchemaModel[] {
    return collections.map((collection) => {
      const schema = this.#schemas.get(collection);
      if (!schema) throw new Inexpressible(`${collection} has no class here`);
      return schema;
    });
  }

  /** The result in a list, or else an empty list and a note. */
  #attempt<T>(what: string, describe: () => T): T[] {
    try {
      return [describe()];
    } catch (error) {
      if (!(error instanceof Inexpressible)) throw error;
      this.#notes.push(`Left out ${what}, because ${error.message}.`);
      return [];
    }
  }
}
