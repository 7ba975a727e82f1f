// Turns the calls of one tick into few queries, and each query's rows back into the answers of its callers.
import { lookupTree, type Part, planBatches, type QueryNode, valueKey, withRows } from 'arango-ecto/query';
import { type Class, type Doc, readOwn, schemaOf } from 'arango-ecto/schema';
import { groupBy } from '../writes/group-by';

/** A call that waits for its rows. */
export interface Request extends Pick<Part, 'asCaller'> {
  /** Requests can share a query if this is equal. */
  readonly group: string;
  /** Gets a function, so that a document which fails to load fails only those who asked for it. */
  resolve(rows: () => object[]): void;
  reject(error: unknown): void;
}

export interface Lookup extends Request {
  readonly target: Class;
  readonly filters: Record<string, unknown>;
  /** The `storedKey` of each filter's value. */
  readonly keys: Record<string, string>;
}

export interface Preload extends Request {
  readonly rows: readonly Doc[];
  /** Read at the call, since the caller may change its options afterwards. */
  readonly tree: QueryNode;
}

/** One query, and the requests that it answers. */
export interface Job extends Part {
  readonly requests: readonly Request[];
  deliver(raw: unknown[], load: (raw: unknown) => unknown): void;
}

/** Equal for stored values that the server takes for equal, to which a null attribute is a missing one. */
export function storedKey(stored: unknown): string {
  if (typeof stored !== 'object') return valueKey(stored);
  const withoutNulls = (_key: string, value: unknown): unknown => value ?? undefined;
  return valueKey(JSON.parse(JSON.stringify(stored, withoutNulls) ?? 'null'));
}

/** Tells which batch has a request's answer. */
function batchKey(keys: Record<string, unknown>, field: string | null): string {
  return valueKey(Object.fromEntries(Object.entries(keys).filter(([name]) => name !== field)));
}

function lookupJob(requests: Lookup[], field: string | null): Job {
  const { target, filters, asCaller } = requests[0]!;
  const source = field === null ? undefined : schemaOf(target).field(field).source;
  const keyOf = ({ keys }: Lookup): string | undefined => (field === null ? undefined : keys[field]);
  const values = field === null ? [] : [...new Map(requests.map((it) => [keyOf(it), it.filters[field]])).values()];
  const fixed = Object.fromEntries(Object.entries(filters).filter(([name]) => name !== field));
  return {
    tree: lookupTree(target, { field, values, filters: fixed }),
    asCaller,
    requests,
    deliver(raw, load) {
      const found = groupBy(raw, (row) => source && storedKey(readOwn(row as object, source)));
      // Each caller gets instances of its own, which share no map or array.
      const loadCopy = (row: unknown): object => load(JSON.parse(JSON.stringify(row))) as object;
      for (const request of requests) request.resolve(() => (found.get(keyOf(request)) ?? []).map(loadCopy));
    },
  };
}

/** Plans by stored values, since `'5'` and `5` ask for the same integer, and an instance may hide its state. */
function lookupJobs(lookups: Lookup[]): Job[] {
  const batches = planBatches(lookups.map(({ target, keys }) => ({ group: target, filters: keys })));
  const waiting = groupBy(lookups, ({ keys }) => batchKey(keys, batches[0]!.field));
  return batches.map(({ field, filters }) => lookupJob(waiting.get(batchKey(filters, field))!, field));
}

function preloadJob(requests: Preload[]): Job {
  const { tree, asCaller } = requests[0]!;
  return {
    tree: withRows(
      tree,
      requests.flatMap(({ rows }) => rows),
    ),
    asCaller,
    requests,
    deliver(raw, load) {
      let end = 0;
      for (const { rows, resolve } of requests) {
        const own = raw.slice(end, (end += rows.length));
        resolve(() => own.map(load) as object[]);
      }
    },
  };
}

export function planJobs(requests: readonly (Lookup | Preload)[]): Job[] {
  return [...groupBy(requests, ({ group }) => group).values()].flatMap((alike) =>
    'target' in alike[0]! ? lookupJobs(alike as Lookup[]) : [preloadJob(alike as Preload[])],
  );
}
