import type { SearchStorageOptions } from '../decorators/indexes';
import type { AnalyzerUse } from './analyzers';
import { checkChoice, defined } from './checks';

/** Which attributes a link or an inverted index holds, and how: a tree by stored name. */
export interface SearchCoverage {
  readonly analyzers: readonly AnalyzerUse[];
  /** False for an attribute that only leads to indexed ones. */
  readonly indexed: boolean;
  readonly includeAllFields: boolean;
  readonly trackListPositions: boolean;
  /** Whether `EXISTS` can answer. */
  readonly storesExistence: boolean;
  readonly fields: Map<string, SearchCoverage>;
}

/** How an attribute is indexed, or undefined if it is not. */
export function coverageAt(root: SearchCoverage, attributes: readonly string[]): SearchCoverage | undefined {
  let level = root;
  for (const attribute of attributes) {
    const next = level.fields.get(attribute);
    if (!next) return level.includeAllFields ? level : undefined;
    level = next;
  }
  return level.indexed ? level : undefined;
}

export function analyzersOf(coverage: SearchCoverage): AnalyzerUse[] {
  return [...coverage.analyzers, ...[...coverage.fields.values()].flatMap(analyzersOf)];
}

export const SEARCH_STORAGE_OPTIONS = [
  ...['primarySort', 'primarySortCompression', 'storedValues', 'primaryKeyCache', 'optimizeTopK'],
  ...['commitIntervalMsec', 'consolidationIntervalMsec', 'consolidationPolicy', 'cleanupIntervalStep'],
  ...['writebufferIdle', 'writebufferActive', 'writebufferSizeMax'],
];

/** The options with field names turned into stored names. */
export function withStoredNames<O extends SearchStorageOptions>(
  options: O,
  where: string,
  stored: (field: string) => string,
): O {
  return defined({
    ...options,
    primarySort: options.primarySort?.map(({ field, direction }) => ({
      field: stored(field),
      direction: checkChoice(where, 'direction', direction, ['asc', 'desc']),
    })),
    storedValues: options.storedValues?.map((column) => ({ ...column, fields: column.fields.map(stored) })),
  });
}
