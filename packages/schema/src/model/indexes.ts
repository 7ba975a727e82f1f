import { createHash } from 'node:crypto';
import { lineage } from '../decorators/declarations';
import type { IndexDeclaration, IndexOptions, InvertedIndexOptions, VectorIndexOptions } from '../decorators/indexes';
import { checkName } from '../documents/names';
import { definitionError } from '../errors';
import { checkChoice, checkOptions, defined } from './checks';
import { INVERTED_OPTIONS, invertedIndex } from './inverted';
import { type StoredPath, storedPath } from './paths';
import type { SchemaInfo } from './schema-info';
import type { SearchCoverage } from './search-coverage';

/** An index in the form that the server takes, with stored names. */
export interface IndexDefinition {
  name: string;
  type: string;
  fields: (string | { name: string })[];
  [option: string]: unknown;
}

export interface IndexInfo {
  readonly name: string;
  readonly type: IndexType;
  /** As declared: field names and paths. */
  readonly fields: readonly string[];
  readonly paths: readonly StoredPath[];
  readonly unique: boolean;
  readonly sparse: boolean;
  readonly definition: IndexDefinition;
  /** Of an inverted index. */
  readonly coverage?: SearchCoverage;
}

type IndexType = NonNullable<IndexOptions['type']>;
type Settings = Record<string, unknown>;

const OPTIONS: Record<IndexType, string[]> = {
  persistent: ['unique', 'sparse', 'deduplicate', 'estimates', 'cacheEnabled', 'storedValues'],
  ttl: ['expireAfter'],
  geo: ['geoJson'],
  mdi: ['unique', 'sparse', 'prefixFields', 'storedValues'],
  inverted: INVERTED_OPTIONS,
  vector: ['metric', 'nLists', 'defaultNProbe', 'trainingIterations', 'factory', 'sparse', 'parallelism'],
};

/** Stored databases hold these names, so the rule must never change. */
export function defaultIndexName(attributes: readonly string[], type: string, unique: boolean): string {
  const suffix = (type === 'persistent' ? '' : `_${type}`) + (unique ? '_unique' : '');
  const joined = attributes.map((path) => path.replaceAll('[*]', '_each').replaceAll('.', '_')).join('_');
  if (/^[\w-]{1,200}$/.test(joined)) return `idx_${joined}${suffix}`;
  const hash = createHash('sha256').update(JSON.stringify(attributes)).digest('hex').slice(0, 8);
  return `idx_${joined.replace(/[^\w-]/g, '').slice(0, 100)}_${hash}${suffix}`;
}

function requireKinds(where: string, paths: readonly StoredPath[], count: number, kinds: string[], need: string): void {
  const fits = paths.every(({ type }) => !type || type.kind === 'json' || kinds.includes(type.kind));
  if (paths.length !== count || !fits) throw definitionError(where, `this type of index needs ${need}.`);
}

function vectorSettings(where: string, paths: StoredPath[], options: VectorIndexOptions): Settings {
  const dimension = paths[0]?.type?.dimension;
  if (paths.length !== 1 || !dimension) throw definitionError(where, 'it needs one field of type vector(dimension).');
  const { metric, nLists, defaultNProbe, trainingIterations, factory, ...rest } = options;
  checkChoice(where, 'metric', metric ?? null, ['cosine', 'l2', 'innerProduct']);
  if (!Number.isSafeInteger(nLists) || nLists < 1) throw definitionError(where, 'it needs nLists, from 1 up.');
  return { ...rest, params: defined({ metric, dimension, nLists, defaultNProbe, trainingIterations, factory }) };
}

function settingsOf(schema: SchemaInfo, where: string, paths: StoredPath[], options: IndexOptions): Settings {
  const stored = (names?: string[]): string[] | undefined => names?.map((it) => storedPath(schema, it, where).text);
  switch (options.type) {
    case 'ttl':
      requireKinds(where, paths, 1, ['datetime', 'date', 'integer', 'float'], 'one field that holds a time');
      if (!(options.expireAfter >= 0)) throw definitionError(where, 'it needs expireAfter, in seconds.');
      return { ...options };
    case 'geo':
      if (paths.length === 2) requireKinds(where, paths, 2, ['float', 'integer'], 'latitude and longitude as numbers');
      else requireKinds(where, paths, 1, ['geo', 'array', 'map'], 'one GeoJSON field, or latitude and longitude');
      return { ...options, geoJson: options.geoJson ?? (paths.length === 1 && paths[0]?.type?.kind !== 'array') };
    case 'mdi': {
      const prefixFields = options.prefixFields?.length ? stored(options.prefixFields) : undefined;
      requireKinds(where, paths, paths.length, ['float', 'integer'], 'fields that hold numbers');
      return {
        ...options,
        type: prefixFields ? 'mdi-prefixed' : 'mdi',
        fieldValueTypes: 'double',
        prefixFields,
        storedValues: stored(options.storedValues),
      };
    }
    case 'vector':
      return vectorSettings(where, paths, options);
    case 'inverted':
      return {};
    default:
      if (paths.some(({ text }) => text === '_id')) throw definitionError(where, '_id cannot be indexed. Use id.');
      return { ...options, storedValues: stored(options.storedValues) };
  }
}

function resolveIndex(schema: SchemaInfo, { fields, options }: IndexDeclaration): IndexInfo {
  const where = `${schema.name}, in @Index(${JSON.stringify(fields)})`;
  if (!Array.isArray(fields) || (fields.length === 0 && !(options as InvertedIndexOptions).includeAllFields)) {
    throw definitionError(where, "it needs a list of fields, as in @Index(['email']).");
  }
  const type = checkChoice(where, 'type', options.type, Object.keys(OPTIONS) as [IndexType]);
  checkOptions(where, options, ['type', 'name', 'inBackground', ...OPTIONS[type]]);
  const paths = fields.map((field) => storedPath(schema, field, where));
  const texts = paths.map((path) => path.text);
  const unique = 'unique' in options && options.unique === true;
  const sparse = 'sparse' in options && options.sparse === true;
  const name = checkName(where, 'an index', options.name ?? defaultIndexName(texts, type, unique));
  const inverted = options.type === 'inverted' ? invertedIndex(schema, where, fields, options) : undefined;
  const settings = inverted?.settings ?? settingsOf(schema, where, paths, options);
  const definition = { type, fields: texts, ...defined(settings), name };
  return { name, type, fields, paths, unique, sparse, definition, coverage: inverted?.coverage };
}

export function resolveIndexes(schema: SchemaInfo): IndexInfo[] {
  const indexes = lineage(schema.class).flatMap((it) => it.indexes.map((index) => resolveIndex(schema, index)));
  const twin = indexes.find((index, at) => indexes.findIndex(({ name }) => name === index.name) !== at);
  if (twin) throw definitionError(schema.name, `two indexes are named ${twin.name}. Give one the option { name }.`);
  if (indexes.filter((index) => index.type === 'ttl').length > 1) {
    throw definitionError(schema.name, 'a collection can have only one ttl index.');
  }
  return indexes;
}
