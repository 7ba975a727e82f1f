import type { IndexInfo } from 'arango-ecto/driver';
import { asList, asSet, differing, differingIfStated, type Properties, withDefaults } from './properties';
import { bareName, columnsOf, COMMIT_SETTINGS, sortOf, STORAGE_SETTINGS } from './search';

export type Index = Omit<IndexInfo, 'id'> & Pick<IndexInfo, 'name' | 'type' | 'fields'>;

const ALIASES: Properties = { hash: 'persistent', skiplist: 'persistent', zkd: 'mdi' };
const KEYED = { unique: false, sparse: false };
/** Geo and TTL indexes are always sparse and never unique, whatever is asked. */
const DEFAULTS: Partial<Record<string, Properties>> = {
  persistent: { ...KEYED, deduplicate: true, cacheEnabled: false, storedValues: [] },
  mdi: { ...KEYED, storedValues: [] },
  'mdi-prefixed': { ...KEYED, storedValues: [], prefixFields: [] },
  ttl: { expireAfter: 0 },
  geo: { geoJson: false },
};
const INHERITED = { analyzer: 'identity', includeAllFields: false, trackListPositions: false, searchField: false };

const typeOf = ({ type }: Index): string => (ALIASES[type] as string | undefined) ?? type;

function fieldsOf(fields: unknown): Properties[] {
  return asList<string | Properties>(fields).map((field) => (typeof field === 'string' ? { name: field } : field));
}

/** A level of an inverted index with what it inherits, since servers report only what differs from the level above. */
function invertedLevel(level: Properties, inner: unknown, above: Properties): Properties {
  const own = { ...withDefaults(level, above), analyzer: bareName(level.analyzer ?? above.analyzer) };
  const fields = fieldsOf(inner).map((field) => [field.name, invertedLevel(field, field.nested, own)]);
  return { ...own, fields: Object.fromEntries(fields) };
}

function canonical(index: Index): Properties {
  const type = typeOf(index);
  if (type === 'inverted') {
    const sort = (index.primarySort ?? {}) as Properties;
    return {
      type,
      ...invertedLevel(index, index.fields, INHERITED),
      primarySort: sortOf(sort.fields, sort.compression),
      storedValues: columnsOf(index.storedValues),
    };
  }
  const settings = type === 'geo' && index.fields.length > 1 ? {} : withDefaults(index, DEFAULTS[type] ?? {});
  return { type, fields: index.fields, ...settings };
}

/** Features that are not stated come from the analyzer. */
function featuresDiffer(wanted: Index, stored: Index): boolean {
  const differ = (a: unknown, b: unknown): boolean => a != null && b != null && String(asSet(a)) !== String(asSet(b));
  const storedFields = new Map(fieldsOf(stored.fields).map((field) => [field.name, field]));
  return (
    differ(wanted.features, stored.features) ||
    fieldsOf(wanted.fields).some(({ name, features }) =>
      differ(features, storedFields.get(name)?.features ?? stored.features),
    )
  );
}

/** The properties that differ, names aside. An index cannot be changed in place. */
export function compareIndex(wanted: Index, stored: Index): string[] {
  const type = typeOf(wanted);
  if (type !== typeOf(stored)) return ['type'];
  const differences = differing(canonical(wanted), canonical(stored));
  if (type === 'inverted') {
    if (featuresDiffer(wanted, stored)) differences.push('features');
    differences.push(...differingIfStated(wanted, stored, ['cache', ...COMMIT_SETTINGS, ...STORAGE_SETTINGS]));
  }
  if (type === 'vector') differences.push(...differingIfStated(wanted, stored, ['params', 'sparse', 'storedValues']));
  // A unique index has estimates whatever is asked.
  if (type === 'persistent' && !wanted.unique) differences.push(...differingIfStated(wanted, stored, ['estimates']));
  return differences;
}

/** True if a server that has the stored index would not create the wanted one beside it. */
export function standsInFor(wanted: Index, stored: Index): boolean {
  const type = typeOf(wanted);
  if (type !== typeOf(stored)) return false;
  if (type === 'ttl') return true;
  const ignored = type === 'persistent' ? ['deduplicate', 'estimates', 'cacheEnabled', 'storedValues'] : [];
  return compareIndex(wanted, stored).every((name) => ignored.includes(name));
}
