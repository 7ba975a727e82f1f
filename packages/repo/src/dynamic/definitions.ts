// How each kind of thing that a class describes is found and created.
import type { CollectionProperties, Database, IndexDefinition, ViewProperties } from 'arango-ecto/driver';
import type { Analyzer, CollectionInfo, GraphInfo, IndexInfo, ViewInfo } from 'arango-ecto/schema';

export interface Definition {
  /** Names it in errors, and tells it from every other. */
  readonly label: string;
  /** The collections whose transactions its creation waits for. */
  readonly locks: readonly string[];
  readonly exists: (database: Database) => Promise<boolean>;
  readonly create: (database: Database) => Promise<unknown>;
  /** What to do if the server refuses. */
  readonly advice: string;
}

const CHECK_DEFINITION = 'Check its definition, and that this user may administer the database.';

/** What the driver needs to create a class's collection. */
export function collectionProperties({
  definition: { name, type, ...properties },
}: CollectionInfo): CollectionProperties {
  return { ...properties, type: type === 3 ? 'edge' : 'document' };
}

/** A server makes a view first and its links after, so a view that exists may not have them all. */
export function missingLinks(wanted: ViewProperties, stored: ViewProperties): ViewProperties['links'] {
  const missing = Object.entries(wanted.links ?? {}).filter(([linked]) => !Object.hasOwn(stored.links ?? {}, linked));
  return missing.length > 0 ? Object.fromEntries(missing) : undefined;
}

function collection(info: CollectionInfo): Definition {
  const { name } = info;
  return {
    label: `the collection ${name}`,
    locks: [],
    exists: (database) => database.collections.exists(name),
    create: (database) => database.collections.create(name, { ...collectionProperties(info), ifNotExists: true }),
    advice: CHECK_DEFINITION,
  };
}

function indexAdvice({ type, unique }: IndexInfo): string {
  if (type === 'vector')
    return 'It needs at least nLists documents with a vector, and a server with vector indexes on.';
  return unique ? `Remove any duplicates among the stored documents. ${CHECK_DEFINITION}` : CHECK_DEFINITION;
}

function index(collectionName: string, info: IndexInfo): Definition {
  return {
    label: `the index ${collectionName}/${info.name}`,
    locks: [collectionName],
    exists: async (database) => (await database.collection(collectionName).indexes.get(info.name)) !== null,
    create: (database) => database.collection(collectionName).indexes.create(info.definition as IndexDefinition),
    advice: indexAdvice(info),
  };
}

function analyzer({ name, ...definition }: Analyzer): Definition {
  return {
    label: `the analyzer ${name}`,
    locks: [],
    exists: (database) => database.analyzers.exists(name),
    create: (database) => database.analyzers.create(name, definition),
    advice: CHECK_DEFINITION,
  };
}

function view({ definition: { name, ...properties }, links }: ViewInfo): Definition {
  return {
    label: `the view ${name}`,
    locks: links.map(({ schema }) => schema.collection),
    async exists(database) {
      const stored = await database.views.get(name);
      return stored !== null && !missingLinks(properties, stored);
    },
    async create(database) {
      const missing = missingLinks(properties, await database.views.create(name, { ...properties, ifNotExists: true }));
      if (missing) await database.views.update(name, { links: missing });
    },
    advice: CHECK_DEFINITION,
  };
}

function graph({ definition: { name, ...definition } }: GraphInfo): Definition {
  return {
    label: `the graph ${name}`,
    locks: [],
    exists: (database) => database.graphs.exists(name),
    create: (database) => database.graphs.create(name, { ...definition, ifNotExists: true }),
    advice: CHECK_DEFINITION,
  };
}

export const definitions = { collection, index, analyzer, view, graph };
