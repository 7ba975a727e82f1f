import { AsyncResource } from 'node:async_hooks';
import {
  compileRead,
  compileTogether,
  type Equalities,
  type Loaded,
  lookupTree,
  type OnlyRelations,
  type PreloadSpec,
  type QueryNode,
  rowsTree,
  type Settings,
  storedEqualities,
  valueKey,
} from 'arango-ecto/query';
import { type Class, type Doc, schemaOf } from 'arango-ecto/schema';
import { keyOf, onlyRow, requireFields } from '../reads/fetch';
import { storedRows, withRelations } from '../reads/instances';
import { limitsOf, type ReadOptions, settingsFor } from '../reads/options';
import type { Session } from '../session/session';
import { type Job, type Lookup, planJobs, type Preload, type Request, storedKey } from './requests';

/**
 * Calls made in the same tick travel together, as one query. Each gives what the repo's own call would.
 *
 * @example
 * const loader = repo.loader();
 * const authors = await Promise.all(posts.map((post) => loader.get(User, post.authorId)));
 */
export interface Loader {
  get<T extends Doc>(schema: Class<T>, id: string): Promise<T | null>;
  getBy<T extends Doc>(schema: Class<T>, fields: NoInfer<Equalities<T>>): Promise<T | null>;
  /** Every document with these values, in no set order. */
  allBy<T extends Doc>(schema: Class<T>, fields: NoInfer<Equalities<T>>): Promise<T[]>;
  preload<T extends Doc, const P extends PreloadSpec<T>>(
    row: T,
    spec: P & NoInfer<OnlyRelations<T, P>>,
  ): Promise<Loaded<T, P>>;
  preload<T extends Doc, const P extends PreloadSpec<T>>(
    rows: readonly T[],
    spec: P & NoInfer<OnlyRelations<T, P>>,
  ): Promise<Loaded<T, P>[]>;
}

type Details<R> = Omit<R, Exclude<keyof Request, 'group'>>;

/** Failures that one of the queries may have caused alone. */
const SEPARABLE: unknown[] = ['query_too_large', 'collection_not_found'];

/** @internal */
export class BatchLoader implements Loader {
  readonly #session: Session;
  readonly #options: ReadOptions | undefined;
  readonly #settings: Settings;
  /** By transaction, since a query runs in one at most. */
  readonly #queues = new Map<object | undefined, (Lookup | Preload)[]>();

  constructor(session: Session, options: ReadOptions | undefined) {
    this.#session = session;
    this.#options = options;
    this.#settings = settingsFor(session, 'loader', 'get', options);
  }

  async get<T extends Doc>(schema: Class<T>, id: string): Promise<T | null> {
    const key = keyOf('loader.get', schemaOf(schema, 'loader.get').class, id);
    return key === undefined ? null : ((await this.allBy(schema, { id: key }))[0] ?? null);
  }

  async getBy<T extends Doc>(schema: Class<T>, fields: object): Promise<T | null> {
    requireFields('loader.getBy', fields);
    return onlyRow(await this.allBy(schema, fields), 'loader.getBy');
  }

  async allBy<T extends Doc>(target: Class<T>, fields: object): Promise<T[]> {
    // A mistake is found now, and so fails this caller alone.
    const keys = Object.fromEntries(
      storedEqualities(target, fields).map(({ name, stored }) => [name, storedKey(stored)]),
    );
    const filters = { ...fields };
    const tree = (given: Record<string, unknown>): QueryNode =>
      lookupTree(target, { field: null, values: [], filters: given });
    if (this.#settings.checks?.length) compileRead(tree(filters), this.#settings);
    const scope = this.#settings.prepareQuery && this.#spell(tree({}), []);
    const group = valueKey([target, Object.keys(keys).sort(), scope]);
    return this.#enqueue({ target, filters, keys, group }) as Promise<T[]>;
  }

  async preload(given: unknown, spec: object): Promise<never> {
    const rows = storedRows('loader.preload', given);
    if (rows.length === 0) return withRelations(given, spec, []) as never;
    const classes = [...new Set(rows.map((row) => row.constructor))];
    const blanks = classes.map((target) => Object.create(target.prototype) as object);
    const tree = rowsTree(blanks, spec);
    const group = valueKey([classes, this.#spell(tree, this.#settings.checks)]);
    return withRelations(given, spec, await this.#enqueue({ rows, tree, group })) as never;
  }

  /** Equal for calls that mean the same, with what `prepareQuery` adds for this caller. */
  #spell(tree: QueryNode, checks: Settings['checks']): string {
    const { query, bindVars } = compileRead(tree, { ...this.#settings, checks });
    return query + JSON.stringify(bindVars);
  }

  #enqueue(details: Details<Lookup> | Details<Preload>): Promise<object[]> {
    const token = this.#session.transactionToken;
    if (!this.#queues.has(token)) {
      this.#queues.set(token, []);
      // After the promise jobs of this tick, so that resolvers which await each other still travel together.
      void Promise.resolve().then(() => process.nextTick(() => this.#flush(token)));
    }
    // The hook may read the caller's own async context, such as its tenant.
    const context = this.#settings.prepareQuery && new AsyncResource('arango-ecto.loader');
    const asCaller = <T>(work: () => T): T => (context ? context.runInAsyncScope(work) : work());
    return new Promise<() => object[]>((resolve, reject) => {
      this.#queues.get(token)!.push({ ...details, asCaller, resolve, reject });
    }).then((rows) => rows());
  }

  #flush(token: object | undefined): void {
    const requests = this.#queues.get(token)!;
    this.#queues.delete(token);
    const run = async (): Promise<void> => this.#run(planJobs(requests));
    run().catch((error: unknown) => requests.forEach((request) => request.reject(error)));
  }

  async #run(jobs: Job[]): Promise<void> {
    try {
      const { compiled, loaders } = compileTogether(jobs, { ...this.#settings, checks: undefined });
      const { rows } = await this.#session.rows(compiled, limitsOf(this.#options));
      jobs.forEach((job, at) => job.deliver((rows[0] as unknown[][])[at]!, loaders[at]!));
    } catch (error) {
      if (jobs.length > 1 && SEPARABLE.includes((error as { code?: unknown })?.code)) {
        const half = Math.ceil(jobs.length / 2);
        await Promise.all([this.#run(jobs.slice(0, half)), this.#run(jobs.slice(half))]);
      } else {
        for (const request of jobs.flatMap((job) => job.requests)) request.reject(error);
      }
    }
  }
}
