// Turns the calls of one tick into few queries, and each query's rows back into the answers of its callers.
import { lookupTree, type Part, planBatches, rowsTree, storedEqualities, valueKey } from 'arango-ecto/query';
import { type Class, type Doc, readOwn } from 'arango-ecto/schema';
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
}

export interface Preload extends Request {
  readonly rows: readonly Doc[];
  readonly spec: object;
}

/** One query, and the requests that it answers. */
export interface Job extends Part {
  readonly requests: readonly Request[];
  deliver(raw: unknown[], load: (raw: unknown) => unknown): void;
}

/** Tells which batch has a request's answer. */
function batchKey(filters: Record<string, unknown>, field: string | null): string {
  return valueKey([field, Object.fromEntries(Object.entries(filters).filter(([name]) => name !== field))]);
}

function lookupJobs(lookups: Lookup[]): Job[] {
  const { target, asCaller } = lookups[0]!;
  const batches = planBatches(lookups.map(({ filters }) => ({ group: target, filters })));
  const { field } = batches[0]!;
  const waiting = groupBy(lookups, ({ filters }) => batchKey(filters, field));
  return batches.map((batch) => {
    const requests = waiting.get(batchKey(batch.filters, field))!;
    const wanted = requests.map(
      ({ filters }) => storedEqualities(target, field === null ? {} : { [field]: filters[field] })[0],
    );
    return {
      tree: lookupTree(target, batch),
      asCaller,
      requests,
      deliver(raw, load) {
        const source = wanted[0]?.source;
        const found = groupBy(raw, (row) => valueKey(source && readOwn(row as object, source)));
        // Each caller gets instances of its own, which share no map or array.
        const answer = (at: number): object[] =>
          (found.get(valueKey(wanted[at]?.stored)) ?? []).map((row) => load(JSON.parse(JSON.stringify(row))) as object);
        requests.forEach((request, at) => request.resolve(() => answer(at)));
      },
    };
  });
}

function preloadJob(requests: Preload[]): Job {
  const { spec, asCaller } = requests[0]!;
  return {
    tree: rowsTree(
      requests.flatMap(({ rows }) => rows),
      spec,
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
