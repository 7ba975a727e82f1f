// What views and inverted indexes have in common.
import { asList, asRecord, asSet, type Properties } from './properties';

/** Tuning, whose defaults change between releases. */
export const COMMIT_SETTINGS = [
  'commitIntervalMsec',
  'consolidationIntervalMsec',
  'consolidationPolicy',
  'cleanupIntervalStep',
];

/** Fixed at creation, and not reported by every edition. */
export const STORAGE_SETTINGS = [
  ...['primarySortCache', 'primaryKeyCache', 'optimizeTopK'],
  ...['writebufferIdle', 'writebufferActive', 'writebufferSizeMax'],
];

/** Servers give an analyzer with or without its database. */
export function bareName(analyzer: unknown): string {
  return String(analyzer).replace(/^.*::/, '');
}

/** Servers take `direction` and give `asc`. */
export function sortOf(fields: unknown, compression: unknown): Properties {
  const order = asList<Properties>(fields).map(({ field, asc, direction }) => ({
    field,
    asc: asc ?? String(direction).toLowerCase() !== 'desc',
  }));
  return order.length > 0 ? { order, compression: compression ?? 'lz4' } : {};
}

/** A column may be given as a name or a list. Servers leave out a field that another one of its column contains. */
export function columnsOf(storedValues: unknown): string[] {
  const columns = asList(storedValues).flatMap((column) => {
    const { fields = [column].flat(), compression = 'lz4' } = asRecord(column);
    const outermost = asSet(fields).filter((field, _, all) => !all.some((other) => field.startsWith(`${other}.`)));
    return outermost.length > 0 ? JSON.stringify([outermost, compression]) : [];
  });
  return asSet(columns);
}

/** The analyzers that the definition of a view or an index names, at any depth. */
export function analyzersIn(definition: unknown): string[] {
  const { analyzer, analyzers, links, fields, nested } = asRecord(definition);
  const inner = [links, fields, nested].flatMap((level) => Object.values(level ?? {}));
  return [...[analyzer ?? [], asList(analyzers)].flat().map(bareName), ...inner.flatMap(analyzersIn)];
}
