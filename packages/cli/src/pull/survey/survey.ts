import type { AnalyzerInfo, CollectionInfo, Database, GraphInfo, IndexInfo, ViewInfo } from 'arango-ecto/driver';
import { Profile } from './profile';
import { firstDocuments, joinedCollections, type SurveyStatement, unusualDocuments } from './statements';

/** The names of the collections at the two ends of some edge. */
export interface Join {
  from: string;
  to: string;
}

export interface CollectionSurvey {
  info: CollectionInfo;
  indexes: IndexInfo[];
  profile: Profile;
  joins: Join[];
}

/** What a database holds, in the server's terms. */
export interface Survey {
  collections: CollectionSurvey[];
  views: ViewInfo[];
  graphs: GraphInfo[];
  /** The database's own, under their bare names. */
  analyzers: AnalyzerInfo[];
  database: string;
}

export interface SurveyOptions {
  /** The names of the collections to describe. */
  collections: readonly string[];
  /** How many documents of each to read. */
  sample: number;
  /** Whether the server searches the other documents for what the sample lacks. */
  scan: boolean;
  onCollection?: (name: string, done: number) => void;
}

const byName = (a: { name: string }, b: { name: string }): number => (a.name < b.name ? -1 : 1);

async function* rowsOf<Row>(database: Database, { query, bindVars }: SurveyStatement): AsyncIterable<Row[]> {
  // A scan that finds nothing sends nothing until it ends, however long that takes.
  const options = { readOnly: true, stream: true, fillBlockCache: false, timeout: Infinity };
  yield* (await database.query<Row>(query, bindVars, options)).pages();
}

async function profileOf(database: Database, name: string, { sample, scan }: SurveyOptions): Promise<Profile> {
  const profile = new Profile();
  let seen = 0;
  async function read(statement: SurveyStatement): Promise<void> {
    for await (const documents of rowsOf(database, statement)) {
      for (const document of documents) profile.add(document);
      seen += documents.length;
    }
  }
  await read(firstDocuments(name, sample));
  if (scan && seen === sample) await read(unusualDocuments(name, profile));
  return profile;
}

async function joinsOf(database: Database, name: string, { sample, scan }: SurveyOptions): Promise<Join[]> {
  const joins: Join[] = [];
  for await (const page of rowsOf<Join>(database, joinedCollections(name, scan ? undefined : sample))) {
    joins.push(...page);
  }
  return joins;
}

/** Reads the structure of a database and the shapes of its documents. It writes nothing. */
export async function surveyDatabase(database: Database, options: SurveyOptions): Promise<Survey> {
  const collections: CollectionSurvey[] = [];
  for (const name of options.collections.toSorted()) {
    options.onCollection?.(name, collections.length);
    const info = await database.collections.get(name);
    if (!info) continue;
    const indexes = await database.collection(name).indexes.list();
    collections.push({
      info,
      indexes: indexes.filter(({ type }) => type !== 'primary' && type !== 'edge'),
      profile: await profileOf(database, name, options),
      joins: info.type === 'edge' ? await joinsOf(database, name, options) : [],
    });
  }
  const views = await Promise.all((await database.views.list()).map(({ name }) => database.views.get(name)));
  const prefix = `${database.name}::`;
  const analyzers = (await database.analyzers.list())
    .filter(({ name }) => name.startsWith(prefix))
    .map((analyzer) => ({ ...analyzer, name: analyzer.name.slice(prefix.length) }));
  return {
    collections,
    views: views.filter((view) => view !== null).sort(byName),
    graphs: (await database.graphs.list()).sort(byName),
    analyzers: analyzers.sort(byName),
    database: database.name,
  };
}
