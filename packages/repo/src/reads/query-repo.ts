import type { CallOptions } from 'arango-ecto/driver';
import {
  aggregateTree,
  type Aggregation,
  type AnyQuery,
  compileRaw,
  compileRead,
  compileTally,
  compileViewSync,
  type Equalities,
  fillPlaceholders,
  from,
  type KeyHolding,
  type Loaded,
  type OnlyRelations,
  type Placeholders,
  type PreloadSpec,
  type Query,
  type QueryKey,
  sourceTree,
  type Typed,
  type UpdateSpec,
  type ValueAt,
} from 'arango-ecto/query';
import { type Class, type Doc, schemaOf } from 'arango-ecto/schema';
import { RepoError } from '../errors';
import type { Loader } from '../loader/loader';
import type { Session } from '../session/session';
import { type BulkOptions, type BulkResult, deleteByQuery, updateByQuery } from './by-query';
import { describePlan, type QueryExplanation } from './explain';
import { compileOne, fetchAll, getById, notFound, onlyRow, requireFields } from './fetch';
import { loadRaw, preloadRows, reloadRows } from './instances';
import { limitsOf, type ReadOptions, settingsFor, type Source } from './options';
import {
  keysetPage,
  type KeysetPage,
  type KeysetPageOptions,
  offsetPage,
  type OffsetPage,
  type OffsetPageOptions,
} from './pages';
import { prepare, type PreparedQuery } from './prepared';
import { type StreamOptions, streamRows } from './stream';

export type { QueryRepoOptions } from './options';

export interface RawQueryOptions extends ReadOptions {
  /** Promise that the statement writes nothing, so that it may be repeated after a lost reply. */
  readOnly?: boolean;
}

type Aggregated<A, V> = A extends 'count' | 'countDistinct'
  ? number
  : A extends 'min' | 'max'
    ? V | null
    : number | null;
type Writable<B extends unknown[]> = Pick<Query<B, unknown>, '$rows'>;

/** The half of a `Repo` that runs queries. */
export abstract class QueryRepo {
  /** @internal */
  readonly session: Session;

  /** @internal */
  protected constructor(session: Session) {
    this.session = session;
  }

  /**
   * Every row of a query, or every document of a class.
   *
   * @example
   * const users = await repo.all(from(User).where((u) => u.karma.gte(5)).orderBy('name'));
   */
  async all<R>(source: Source<R>, options?: ReadOptions): Promise<R[]> {
    const settings = settingsFor(this.session, 'all', 'all', options);
    return fetchAll(this.session, compileRead(sourceTree(source, 'repo.all'), settings), options);
  }

  /** The only row, or null. Throws code `multiple_results` if there are several. */
  async one<R>(source: Source<R>, options?: ReadOptions): Promise<R | null> {
    return onlyRow(await this.#firstTwo<R>('one', source, options), 'repo.one');
  }

  /** Like `one`, but throws code `document_not_found` if there is no row. */
  async oneOrThrow<R>(source: Source<R>, options?: ReadOptions): Promise<R> {
    const rows = await this.#firstTwo<R>('one', source, options);
    if (rows.length === 0) throw notFound('row for the query');
    return onlyRow(rows, 'repo.oneOrThrow') as R;
  }

  /** The document with this id, or null. An id that no document can have gives null too. */
  get<T extends Doc>(schema: Class<T>, id: string, options?: ReadOptions): Promise<T | null> {
    return getById(this.session, schema, id, options);
  }

  /** Like `get`, but throws code `document_not_found`. */
  async getOrThrow<T extends Doc>(schema: Class<T>, id: string, options?: ReadOptions): Promise<T> {
    const row = await this.get(schema, id, options);
    if (!row) throw notFound(`${schema.name} with the id ${JSON.stringify(String(id).slice(0, 254))}`);
    return row;
  }

  /** The only document with these values, or null. Throws code `multiple_results` if there are several. */
  async getBy<T extends Doc>(
    schema: Class<T>,
    fields: NoInfer<Equalities<T>>,
    options?: ReadOptions,
  ): Promise<T | null> {
    requireFields('repo.getBy', fields);
    return onlyRow(await this.#firstTwo<T>('get', from(schema).where(fields as never), options), 'repo.getBy');
  }

  /** Like `getBy`, but throws code `document_not_found`. */
  async getByOrThrow<T extends Doc>(
    schema: Class<T>,
    fields: NoInfer<Equalities<T>>,
    options?: ReadOptions,
  ): Promise<T> {
    const row = await this.getBy(schema, fields, options);
    if (!row) throw notFound(`${schema.name} with that ${Object.keys(fields).join(' and ')}`);
    return row;
  }

  /** A document as it is now, without its relations, or null if it is gone. A list keeps its order. */
  reload<T extends Doc>(row: T, options?: ReadOptions): Promise<T | null>;
  reload<T extends Doc>(rows: readonly T[], options?: ReadOptions): Promise<(T | null)[]>;
  reload(rows: unknown, options?: ReadOptions): Promise<unknown> {
    return reloadRows(this.session, rows, options);
  }

  /** Like `reload`, but throws code `document_not_found`. */
  async reloadOrThrow<T extends Doc>(row: T, options?: ReadOptions): Promise<T> {
    const fresh = await this.reload(row, options);
    if (!fresh) throw notFound(`${row?._id} any more`);
    return fresh;
  }

  /** True if the query has a row. */
  async exists(source: Class | AnyQuery, options?: ReadOptions): Promise<boolean> {
    return (await this.#tally('exists', source, options)) === true;
  }

  /** The number of rows that `all` would give. */
  async count(source: Class | AnyQuery, options?: ReadOptions): Promise<number> {
    return (await this.#tally('count', source, options)) as number;
  }

  /**
   * One figure over a field of the query's rows.
   *
   * @example
   * const total = await repo.aggregate(from(Order).where({ paid: true }), 'sum', 'cents');
   */
  async aggregate<R, A extends Aggregation, K extends QueryKey<R>>(
    source: Source<R>,
    aggregation: A,
    field: K & NoInfer<A extends 'count' | 'countDistinct' | 'min' | 'max' ? unknown : KeyHolding<R, number>>,
    options?: ReadOptions,
  ): Promise<Aggregated<A, ValueAt<R, K>>> {
    const settings = settingsFor(this.session, 'aggregate', 'aggregate', options);
    const tree = aggregateTree(sourceTree(source, 'repo.aggregate'), aggregation, field as string);
    return (await fetchAll<never>(this.session, compileRead(tree, settings), options))[0]!;
  }

  /**
   * The rows one by one, with a batch or two in memory. Leaving the loop early frees the server's cursor.
   *
   * @example
   * for await (const user of repo.stream(User)) await sendNewsletter(user);
   */
  stream<R>(source: Source<R>, options?: StreamOptions): AsyncIterable<R> {
    return { [Symbol.asyncIterator]: () => streamRows(this.session, source, options) };
  }

  /** A page by number, with the total. The server reads past all earlier rows, so `page` suits long lists better. */
  paginate<R>(source: Source<R>, options: OffsetPageOptions = {}): Promise<OffsetPage<R>> {
    return offsetPage(this.session, source, options);
  }

  /**
   * A page by keyset, with tokens for its neighbours. Writes between calls never make it skip or repeat a row that
   * stayed as it was.
   *
   * @example
   * const first = await repo.page(from(Post).orderBy('title'), { size: 50 });
   * const second = await repo.page(from(Post).orderBy('title'), { size: 50, after: first.next });
   */
  page<R>(source: Source<R>, options: KeysetPageOptions = {}): Promise<KeysetPage<R>> {
    return keysetPage(this.session, source, options);
  }

  /** How the server would run a query, and which indexes it would use. The query is not run. */
  async explain(source: Class | AnyQuery, options?: ReadOptions): Promise<QueryExplanation> {
    const settings = settingsFor(this.session, 'explain', 'all', options);
    const compiled = fillPlaceholders(compileRead(sourceTree(source, 'repo.explain'), settings), undefined);
    return describePlan(compiled.query, (await this.session.explain(compiled, limitsOf(options))).plan);
  }

  /**
   * Runs a statement of your own. Its rows are plain JSON under the stored names; `load` makes instances of them.
   *
   * @example
   * await repo.query(aql<number>`FOR u IN ${User} FILTER u.karma > ${least} RETURN u.karma`, { readOnly: true });
   */
  async query<R>(statement: Typed<R>, options?: RawQueryOptions): Promise<R[]> {
    const settings = settingsFor(this.session, 'query', 'all', options, ['readOnly']);
    return fetchAll(this.session, compileRaw(statement, settings, options?.readOnly === true), options);
  }

  /** Turns raw documents into instances. Of several classes, the collection in `_id` chooses. */
  load<C extends Class>(schemas: C | readonly C[], raw: readonly unknown[]): InstanceType<C>[];
  load<C extends Class>(schemas: C | readonly C[], raw: object): InstanceType<C>;
  load<C extends Class>(schemas: C | readonly C[], raw: unknown): InstanceType<C> | null;
  load(schemas: Class | readonly Class[], raw: unknown): unknown {
    return loadRaw(
      [schemas].flat().map((target) => schemaOf(target, 'repo.load')),
      raw,
    );
  }

  /**
   * Copies of documents with relations loaded, in one query however many rows and levels.
   *
   * @example
   * const user = await repo.preload(ada, { posts: { comments: true } });
   */
  preload<T extends Doc, const P extends PreloadSpec<T>>(
    row: T,
    spec: P & NoInfer<OnlyRelations<T, P>>,
    options?: ReadOptions,
  ): Promise<Loaded<T, P>>;
  preload<T extends Doc, const P extends PreloadSpec<T>>(
    rows: readonly T[],
    spec: P & NoInfer<OnlyRelations<T, P>>,
    options?: ReadOptions,
  ): Promise<Loaded<T, P>[]>;
  preload<T extends Doc, const P extends PreloadSpec<T>>(
    row: T | null,
    spec: P & NoInfer<OnlyRelations<T, P>>,
    options?: ReadOptions,
  ): Promise<Loaded<T, P> | null>;
  preload(rows: unknown, spec: object, options?: ReadOptions): Promise<unknown> {
    return preloadRows(this.session, rows, spec, options);
  }

  /**
   * Builds and compiles a query once, for many runs. The callback's annotation types the parameters.
   *
   * @example
   * const byEmail = repo.prepare((p: Placeholders<{ email: string }>) => from(User).where({ email: p.email }));
   * await byEmail.one({ email: 'ada@example.com' });
   */
  prepare<P, R>(build: (params: Placeholders<P>) => AnyQuery<R>): PreparedQuery<P, R> {
    return prepare(this.session, build);
  }

  /** Gathers the lookups of one tick into one query. It caches nothing. The options hold for all of its calls. */
  loader(options?: ReadOptions): Loader {
    const { BatchLoader } = require('../loader/loader') as typeof import('../loader/loader');
    return new BatchLoader(this.session, options);
  }

  /**
   * Changes every document of a query in one statement. No changeset runs, and `@UpdatedAt` stays as it is.
   *
   * @example
   * await repo.updateAll(from(User).where({ karma: 0 }), { inc: { karma: 1 } });
   */
  updateAll<B extends unknown[], const O extends BulkOptions = BulkOptions>(
    query: Writable<B>,
    updates: NoInfer<UpdateSpec<B>>,
    options?: O,
  ): Promise<BulkResult<B[0], O>>;
  updateAll<T extends Doc, const O extends BulkOptions = BulkOptions>(
    schema: Class<T>,
    updates: NoInfer<UpdateSpec<[T]>>,
    options?: O,
  ): Promise<BulkResult<T, O>>;
  updateAll(source: unknown, updates: unknown, options: BulkOptions = {}): Promise<unknown> {
    return updateByQuery(this.session, source, updates, options);
  }

  /** Deletes every document of a query, with its edges and whatever `onDelete` says, whole or not at all. */
  deleteAll<R, const O extends BulkOptions = BulkOptions>(source: Source<R>, options?: O): Promise<BulkResult<R, O>> {
    return deleteByQuery(this.session, source, options ?? {}) as Promise<BulkResult<R, O>>;
  }

  /** Waits until a view has taken in the writes so far, which otherwise takes about a second. Meant for tests. */
  async syncView(view: Class, options?: CallOptions): Promise<void> {
    const settings = settingsFor(this.session, 'syncView', 'all', options);
    if (this.session.transactionToken) {
      throw new RepoError(
        'invalid_argument',
        "repo.syncView: a view never sees an open transaction's writes. Commit first, and sync outside.",
      );
    }
    await fetchAll(this.session, compileViewSync(view, settings), options);
  }

  #firstTwo<R>(operation: 'one' | 'get', source: unknown, options: ReadOptions | undefined): Promise<R[]> {
    const settings = settingsFor(this.session, operation, operation, options);
    return fetchAll(this.session, compileOne(sourceTree(source, `repo.${operation}`), settings), options);
  }

  async #tally(operation: 'count' | 'exists', source: unknown, options: ReadOptions | undefined): Promise<unknown> {
    const settings = settingsFor(this.session, operation, operation, options);
    return (await fetchAll(this.session, compileTally(sourceTree(source, `repo.${operation}`), settings), options))[0];
  }
}
