import type { InvertedFieldOptions, InvertedIndexOptions } from '../decorators/indexes';
import { readOwn } from '../types/json';
import { resolveAnalyzer } from './analyzers';
import { checkOptions, defined } from './checks';
import { storedPath } from './paths';
import type { SchemaInfo } from './schema-info';
import { SEARCH_STORAGE_OPTIONS, type SearchCoverage, withStoredNames } from './search-coverage';

const FIELD_OPTIONS = ['analyzer', 'features', 'includeAllFields', 'trackListPositions', 'searchField', 'cache'];
export const INVERTED_OPTIONS = [...FIELD_OPTIONS, ...SEARCH_STORAGE_OPTIONS, 'fields'];

function coverageOf(options: InvertedFieldOptions, where: string, indexed: boolean): SearchCoverage {
  const analyzer = resolveAnalyzer(options.analyzer ?? 'identity', where);
  return {
    analyzers: [{ ...analyzer, features: options.features ?? analyzer.features }],
    indexed,
    includeAllFields: options.includeAllFields === true,
    trackListPositions: options.trackListPositions === true,
    storesExistence: true,
    fields: new Map(),
  };
}

/** The settings of an inverted index for the server, and what searches may expect of it. */
export function invertedIndex(
  schema: SchemaInfo,
  where: string,
  names: string[],
  { fields: perField = {}, ...options }: InvertedIndexOptions,
): { settings: Record<string, unknown>; coverage: SearchCoverage } {
  checkOptions(`${where}, in fields`, perField, names);
  const analyzerName = ({ analyzer }: InvertedFieldOptions): string | undefined =>
    analyzer && resolveAnalyzer(analyzer, where).name;
  const coverage = coverageOf(options, where, false);

  const fields = names.map((name) => {
    const own = (readOwn(perField, name) ?? {}) as InvertedFieldOptions;
    checkOptions(`${where}, in fields.${name}`, own, FIELD_OPTIONS);
    const { text, attributes, type } = storedPath(schema, name, where);
    let level = coverage;
    for (const attribute of attributes.slice(0, -1)) {
      if (!level.fields.has(attribute)) level.fields.set(attribute, coverageOf(options, where, false));
      level = level.fields.get(attribute)!;
    }
    const inherited = own.analyzer ? { trackListPositions: options.trackListPositions } : options;
    level.fields.set(attributes.at(-1)!, coverageOf({ ...inherited, ...own }, where, true));
    // Searches address an array's elements as they do in an arangosearch view, which the server calls a search field.
    const searchField = own.searchField ?? (type?.kind === 'array' || text.includes('[*]') || undefined);
    const path = searchField ? attributes.join('.') : text;
    return defined({ name: path, ...own, analyzer: analyzerName(own), searchField });
  });

  const { primarySort, primarySortCompression, ...rest } = withStoredNames(
    options,
    where,
    (field) => storedPath(schema, field, where).text,
  );
  const sort = primarySort && defined({ fields: primarySort, compression: primarySortCompression });
  return { settings: { ...rest, fields, analyzer: analyzerName(options), primarySort: sort }, coverage };
}
