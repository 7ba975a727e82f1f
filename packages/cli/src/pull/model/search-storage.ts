// The options that views and inverted indexes share.
import { type Options, withoutDefaults } from './model';

interface SortKey {
  field: string;
  asc?: boolean;
}

interface StoredColumn {
  fields: string[];
}

/** An inverted index nests what a view spreads out. */
function primarySortOf({ primarySort, primarySortCompression }: Options): { fields: SortKey[]; compression?: unknown } {
  if (Array.isArray(primarySort)) return { fields: primarySort, compression: primarySortCompression };
  return { fields: [], ...(primarySort as object | undefined) };
}

const columnsOf = ({ storedValues = [] }: Options): StoredColumn[] => storedValues as StoredColumn[];

/** The paths that these options name. */
export function searchStoragePaths(definition: Options): string[] {
  const sorted = primarySortOf(definition).fields.map(({ field }) => field);
  return [...sorted, ...columnsOf(definition).flatMap(({ fields }) => fields)];
}

/** Consolidation and write buffers are left to the server, since their defaults differ between versions. */
export function searchStorageOptions(definition: Options, translate: (path: string) => string): Options {
  const sort = primarySortOf(definition);
  const translated = {
    ...definition,
    primarySort: sort.fields.map(({ field, asc }) => ({
      field: translate(field),
      direction: asc === false ? 'desc' : undefined,
    })),
    primarySortCompression: sort.compression,
    storedValues: columnsOf(definition).map((column) => ({
      fields: column.fields.map(translate),
      ...withoutDefaults(column, { compression: 'lz4', cache: false }),
    })),
  };
  return withoutDefaults(translated, {
    primarySort: null,
    primarySortCompression: 'lz4',
    storedValues: null,
    primaryKeyCache: false,
    optimizeTopK: null,
    commitIntervalMsec: 1000,
    cleanupIntervalStep: 2,
  });
}
