import { types } from 'node:util';
import { isPlainObject } from 'arango-ecto/schema';

type Filters = Record<string, unknown>;

/** One query: the documents whose `field` is among `values` and that match the other `filters`. */
export interface Batch<G> {
  group: G;
  /** Null for requests without filters. */
  field: string | null;
  values: unknown[];
  filters: Filters;
}

const identities = new WeakMap<object, number>();
let objectsSeen = 0;

/** Equal for equal values, and different for `1`, `'1'` and `1n`. */
export function valueKey(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Object(value) !== value) return `${typeof value} ${String(value)}`;
  if (types.isDate(value)) return `date ${value.getTime()}`;
  if (Array.isArray(value)) return `[${value.map(valueKey).join()}]`;
  if (isPlainObject(value)) {
    return `{${Object.keys(value)
      .sort()
      .map((key) => `${JSON.stringify(key)}:${valueKey(value[key])}`)
      .join()}}`;
  }
  // An instance may keep its state private, and taking two for one would lose a request.
  if (!identities.has(value as object)) identities.set(value as object, ++objectsSeen);
  return `object ${identities.get(value as object)}`;
}

function compare(a: unknown, b: unknown): number {
  const isComparable = typeof a === typeof b && (typeof a !== 'object' || (types.isDate(a) && types.isDate(b)));
  const [first, second] = (isComparable ? [a, b] : [valueKey(a), valueKey(b)]) as [string, string];
  return first < second ? -1 : first > second ? 1 : 0;
}

function addTo<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  return map.get(key) ?? map.set(key, create()).get(key)!;
}

/** The batches if requests with these fields vary in `field`, ascending by their other filters. */
function batchesOn<G>(group: G, field: string, names: string[], requests: Filters[]): Batch<G>[] {
  const others = names.filter((name) => name !== field);
  const sets = new Map<string, { fixed: unknown[]; values: Map<string, unknown> }>();
  for (const filters of requests) {
    const fixed = others.map((name) => filters[name]);
    addTo(sets, valueKey(fixed), () => ({ fixed, values: new Map() })).values.set(
      valueKey(filters[field]),
      filters[field],
    );
  }
  return [...sets.values()]
    .sort((a, b) => a.fixed.map((value, at) => compare(value, b.fixed[at])).find(Boolean) ?? 0)
    .map(({ fixed, values }) => ({
      group,
      field,
      values: [...values.values()].sort(compare),
      filters: Object.fromEntries(others.map((name, at) => [name, fixed[at]])),
    }));
}

/**
 * Plans the fewest queries for a set of requests, where a query can vary one field. Requests are planned together if
 * they have the same group and the same fields.
 *
 * @example
 * planBatches([
 *   { group: 'shirts', filters: { color: 'red', size: 'S' } },
 *   { group: 'shirts', filters: { color: 'blue', size: 'S' } },
 * ]); // [{ group: 'shirts', field: 'color', values: ['blue', 'red'], filters: { size: 'S' } }]
 */
export function planBatches<G>(requests: readonly { group: G; filters: Filters }[]): Batch<G>[] {
  const groups = new Map<G, Map<string, { names: string[]; requests: Filters[] }>>();
  for (const { group, filters } of requests) {
    const names = Object.keys(filters).sort();
    const byFields = addTo(groups, group, () => new Map());
    addTo(byFields, JSON.stringify(names), () => ({ names, requests: [] })).requests.push(filters);
  }
  return [...groups].flatMap(([group, byFields]) =>
    [...byFields.values()].flatMap(({ names, requests: alike }): Batch<G>[] => {
      if (names.length === 0) return [{ group, field: null, values: [], filters: {} }];
      const plans = names.map((field) => batchesOn(group, field, names, alike));
      return plans.reduce((best, plan) => (plan.length < best.length ? plan : best));
    }),
  );
}
