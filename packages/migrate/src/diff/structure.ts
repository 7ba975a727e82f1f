// The classes and the database, each as the definitions that a migration's steps take.
import type {
  AnalyzerDefinition,
  CollectionInfo,
  CollectionProperties,
  Database,
  GraphDefinition,
} from 'arango-ecto/driver';
import { collectionProperties } from 'arango-ecto/repo/internal';
import type { Catalog } from 'arango-ecto/schema';
import { rulesOf } from '../compare/collections';
import { pick } from '../compare/properties';
import { bareName } from '../compare/search';
import { MIGRATION_LOG } from '../log/format';
import { definition as asJson, PROPERTIES } from '../steps/arguments';
import type { MigrationView, NamedIndex } from '../steps/definitions';

export interface CollectionStructure {
  properties: CollectionProperties;
  indexes: NamedIndex[];
}

export interface Structure {
  collections: Map<string, CollectionStructure>;
  analyzers: Map<string, AnalyzerDefinition>;
  views: Map<string, MigrationView>;
  graphs: Map<string, GraphDefinition>;
}

export function emptyStructure(): Structure {
  return { collections: new Map(), analyzers: new Map(), views: new Map(), graphs: new Map() };
}

/** Sorted, so that a generated file does not depend on the order of classes or of the server's lists. */
function byName<Item extends { name: string }>(items: Iterable<Item>): Map<string, Omit<Item, 'name'>> {
  const sorted = [...items].sort((a, b) => (a.name < b.name ? -1 : 1));
  return new Map(sorted.map(({ name, ...rest }) => [name, asJson(rest)]));
}

export function structureOfClasses({ collections, analyzers, views, graphs }: Catalog): Structure {
  const described = [...collections.values()].map((collection) => ({
    name: collection.name,
    properties: collectionProperties(collection),
    indexes: collection.indexes.map((index) => ({ name: index.name, ...(index.definition as object) }) as NamedIndex),
  }));
  return {
    collections: byName(described),
    analyzers: byName(analyzers),
    views: byName([...views.values()].map((view) => view.definition)) as Structure['views'],
    graphs: byName([...graphs.values()].map((graph) => graph.definition)),
  };
}

function propertiesOf(stored: CollectionInfo): CollectionProperties {
  const {
    schema,
    computedValues,
    isSystem,
    keyOptions = {},
    ...rest
  } = pick(stored, PROPERTIES) as CollectionProperties;
  const rules = pick({ schema: schema && pick(schema, ['rule', 'level', 'message']), computedValues }, rulesOf(stored));
  return { ...rest, ...rules, keyOptions: pick(keyOptions, ['type', 'allowUserKeys', 'increment', 'offset']) };
}

export async function structureOfDatabase(database: Database): Promise<Structure> {
  const [collections, analyzers, views, graphs] = await Promise.all([
    database.collections.list(),
    database.analyzers.list(),
    database.views.list(),
    database.graphs.list(),
  ]);
  const readCollection = async (listed: CollectionInfo): Promise<CollectionStructure & { name: string }> => ({
    name: listed.name,
    properties: propertiesOf((await database.collections.get(listed.name)) ?? listed),
    indexes: (await database.collection(listed.name).indexes.definitions()) as NamedIndex[],
  });
  const readView = async (listed: (typeof views)[number]): Promise<MigrationView & { name: string }> => {
    const { id, globallyUniqueId, ...view } = (await database.views.get(listed.name)) ?? listed;
    return view;
  };
  const own = analyzers.filter(({ name }) => name.startsWith(`${database.name}::`));
  return {
    collections: byName(
      await Promise.all(collections.filter(({ name }) => name !== MIGRATION_LOG).map(readCollection)),
    ),
    analyzers: byName(
      own.map(({ name, type, properties, features }) => ({ name: bareName(name), type, properties, features })),
    ),
    views: byName(await Promise.all(views.map(readView))) as Structure['views'],
    graphs: byName(
      graphs.map(({ name, edgeDefinitions, orphanCollections }) => ({ name, edgeDefinitions, orphanCollections })),
    ),
  };
}
