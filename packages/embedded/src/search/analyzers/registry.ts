import { ArangoError, badParameter, ErrorNum } from '../../errors';
import type { Database } from '../../storage';
import { equals, type Value } from '../../values';
import { DefinitionReader } from '../definition-reader';
import { describeAnalyzer, readFeatures, type Analyzer } from './analyzer';
import { BUILT_IN } from './built-in';
import { buildTokenizer } from './tokenizers';

const LEGAL_NAME = /^[A-Za-z][A-Za-z0-9_-]{0,253}$/;

const stored = new WeakMap<Database, Map<string, Analyzer>>();

function storedIn(database: Database): Map<string, Analyzer> {
  if (!stored.has(database)) stored.set(database, new Map());
  return stored.get(database)!;
}

export interface AnalyzerName {
  /** The database that holds it, or would. */
  readonly owner: Database;
  readonly shortName: string;
}

/** Reads `name`, `database::name` or `::name`. Throws 11 for the name of a database that is out of reach. */
export function parseAnalyzerName(database: Database, name: string): AnalyzerName {
  const separator = name.indexOf('::');
  const prefix = separator < 0 ? database.name : name.slice(0, separator) || '_system';
  const owner = [database, database.engine.system].find((candidate) => candidate.name === prefix);
  if (!owner) throw new ArangoError(ErrorNum.FORBIDDEN, `analyzer '${name}' is not accessible from this database`);
  const shortName = separator < 0 ? name : name.slice(separator + 2);
  if (!LEGAL_NAME.test(shortName)) throw badParameter(`invalid characters in analyzer name '${shortName}'`);
  return { owner, shortName };
}

/** A built-in analyzer, one of this database or, with its prefix, one of `_system`. */
export function findAnalyzer(database: Database, name: string): Analyzer | undefined {
  const holder = /^(_system)?::/.test(name) ? database.engine.system : database;
  const fullName = name.includes('::') ? name.replace(/^::/, '_system::') : `${database.name}::${name}`;
  return BUILT_IN.get(name) ?? storedIn(holder).get(fullName);
}

/** As `findAnalyzer`, for a name in a query or a definition. Throws 10 if there is none. */
export function requireAnalyzer(database: Database, name: Value): Analyzer {
  if (typeof name !== 'string') throw badParameter('the name of an analyzer must be a string');
  const analyzer = findAnalyzer(database, name);
  if (!analyzer) throw badParameter(`Unable to look up analyzer '${name}' in database '${database.name}'`);
  return analyzer;
}

/** The name by which the links and indexes of a database refer to an analyzer. */
export function localName(database: Database, { name }: Analyzer): string {
  return name.startsWith(`${database.name}::`) ? name.slice(database.name.length + 2) : name;
}

export function customAnalyzers(database: Database): Analyzer[] {
  return [...storedIn(database).values()];
}

/** Stores an analyzer, unless the same one exists. Another definition under its name is error 10. */
export function createAnalyzer(database: Database, body: Value): { analyzer: Analyzer; created: boolean } {
  const definition = new DefinitionReader(body, 'analyzer definition');
  const { owner, shortName } = parseAnalyzerName(database, definition.string('name'));
  if (owner !== database) {
    throw new ArangoError(ErrorNum.FORBIDDEN, 'Database in analyzer name does not match current database');
  }
  const analyzer: Analyzer = {
    name: BUILT_IN.has(shortName) ? shortName : `${database.name}::${shortName}`,
    type: definition.string('type'),
    features: readFeatures(definition),
    tokenizer: buildTokenizer(definition),
  };
  if (analyzer.type === 'wildcard' && analyzer.features.includes('offset')) {
    throw definition.refuse('features', 'without offset, which a wildcard analyzer does not support');
  }
  const existing = findAnalyzer(database, shortName);
  if (!existing) storedIn(database).set(analyzer.name, analyzer);
  else if (!equals(describeAnalyzer(existing), describeAnalyzer(analyzer))) {
    throw badParameter(`Name collision detected: the analyzer '${existing.name}' exists with another definition`);
  }
  return { analyzer: existing ?? analyzer, created: !existing };
}

export function removeAnalyzer(owner: Database, analyzer: Analyzer): void {
  storedIn(owner).delete(analyzer.name);
}
