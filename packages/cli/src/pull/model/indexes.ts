import type { IndexInfo } from 'arango-ecto/driver';
import { defaultIndexName, isName } from 'arango-ecto/schema';
import type { AnalyzerFinder } from './analyzers';
import { type IndexModel, Inexpressible, type Options, type SchemaModel, withoutDefaults } from './model';
import { fieldPath } from './paths';
import { searchStorageOptions, searchStoragePaths } from './search-storage';

type InvertedField = { name: string } & Options;
type Described = Pick<IndexModel, 'fields' | 'options'>;

/** The type that `@Index` takes for each of the server's other names. */
const TYPE_ALIASES: Record<string, string> = {
  hash: 'persistent',
  skiplist: 'persistent',
  zkd: 'mdi',
  'mdi-prefixed': 'mdi',
};
const NUMBERS = ['integer', 'float'];

const fieldsOf = (index: IndexInfo): InvertedField[] =>
  index.fields.map((field) => (typeof field === 'string' ? { name: field } : field));
const namesOf = (index: IndexInfo): string[] => fieldsOf(index).map(({ name }) => name);
const pathsIn = (option: unknown): string[] => (option as string[] | undefined) ?? [];

/** Every path that an index names. */
export function indexPaths(index: IndexInfo): string[] {
  const others =
    index.type === 'inverted' ? searchStoragePaths(index) : [index.storedValues, index.prefixFields].flatMap(pathsIn);
  return [...namesOf(index), ...others];
}

function inverted(schema: SchemaModel, index: IndexInfo, analyzers: AnalyzerFinder): Described {
  const analyzerOf = ({ analyzer }: Options): unknown => analyzer && analyzers.use(analyzer as string);
  const perField = fieldsOf(index).map((field): [string, Options] => {
    if (field.nested) throw new Inexpressible('@Index has no nested fields');
    const isSearchField = Boolean(field.searchField ?? index.searchField);
    const { text, touchesList } = fieldPath(schema, field.name, isSearchField);
    const own = withoutDefaults(
      { ...field, analyzer: analyzerOf(field), searchField: isSearchField },
      {
        analyzer: null,
        includeAllFields: null,
        trackListPositions: null,
        // The decorator makes a search field of every list, unless it is told not to.
        searchField: touchesList || Boolean(index.searchField),
        cache: null,
      },
    );
    return [text, field.features ? { ...own, features: field.features } : own];
  });
  const withOptions = perField.filter(([, own]) => Object.keys(own).length > 0);
  const options = {
    ...withoutDefaults(
      { ...index, analyzer: analyzerOf(index) },
      { analyzer: 'identity', includeAllFields: false, trackListPositions: false, searchField: false, cache: false },
    ),
    // A field with an analyzer of its own would inherit these, and no longer have that analyzer's features.
    features: perField.some(([, own]) => own.analyzer && !own.features) ? undefined : index.features,
    fields: withOptions.length > 0 ? Object.fromEntries(withOptions) : undefined,
    ...searchStorageOptions(index, (path) => fieldPath(schema, path).text),
  };
  return { fields: perField.map(([text]) => text), options };
}

function vector(schema: SchemaModel, index: IndexInfo): Options {
  const params = index.params as Options;
  const { type } = fieldPath(schema, namesOf(index)[0]!);
  const holdsNumbers = type?.kind === 'list' && [...NUMBERS, 'json'].includes(type.item.kind);
  const fits = type && (holdsNumbers || type.kind === 'json' || type.kind === 'vector');
  if (!fits || typeof params.nLists !== 'number') throw new Inexpressible('@Index cannot express its field or nLists');
  // The server keeps every value under such an index at this length.
  Object.assign(type, { kind: 'vector', dimension: params.dimension });
  return {
    ...withoutDefaults(params, { metric: null, nLists: null, defaultNProbe: 1, trainingIterations: 25, factory: '' }),
    ...withoutDefaults(index, { sparse: false }),
  };
}

function plainOptions(schema: SchemaModel, index: IndexInfo, type: string): Options {
  const translate = (paths: unknown): string[] => pathsIn(paths).map((path) => fieldPath(schema, path).text);
  const translated = (): Options => ({
    ...index,
    storedValues: translate(index.storedValues),
    prefixFields: translate(index.prefixFields),
  });
  function requireKinds(kinds: string[]): void {
    const found = namesOf(index).map((path) => fieldPath(schema, path).type?.kind ?? 'json');
    const misfit = found.find((kind) => kind !== 'json' && !kinds.includes(kind));
    if (misfit) throw new Inexpressible(`a ${type} index cannot be declared on a field of the type ${misfit}`);
  }
  switch (type) {
    case 'persistent': {
      const defaults = { unique: false, sparse: false, deduplicate: true, estimates: true, cacheEnabled: false };
      return withoutDefaults(translated(), { ...defaults, storedValues: null });
    }
    case 'ttl':
      requireKinds([...NUMBERS, 'date', 'datetime']);
      return { expireAfter: index.expireAfter };
    case 'geo':
      requireKinds(index.fields.length === 2 ? NUMBERS : ['point', 'geojson', 'list', 'map']);
      return index.fields.length === 2 ? {} : { geoJson: index.geoJson === true };
    case 'mdi':
      requireKinds(NUMBERS);
      return withoutDefaults(translated(), { unique: false, sparse: false, prefixFields: null, storedValues: null });
    case 'vector':
      return vector(schema, index);
    default:
      throw new Inexpressible(`@Index has no type ${type}`);
  }
}

/** The arguments of the `@Index` that declares an index as it is. */
export function describeIndex(schema: SchemaModel, index: IndexInfo, analyzers: AnalyzerFinder): IndexModel {
  const { name } = index;
  if (!isName(name)) throw new Inexpressible('@Index does not take its name');
  const type = TYPE_ALIASES[index.type] ?? index.type;
  const { fields, options } =
    type === 'inverted'
      ? inverted(schema, index, analyzers)
      : {
          fields: namesOf(index).map((path) => fieldPath(schema, path).text),
          options: plainOptions(schema, index, type),
        };
  const usualName = defaultIndexName(namesOf(index), type, options.unique === true);
  const identity = withoutDefaults(
    { type, name },
    { type: 'persistent', name: type === 'inverted' ? null : usualName },
  );
  return { name, fields, options: { ...identity, ...options } };
}
