import type { Class, Doc, Edge } from 'arango-ecto/schema';
import type {
  AnyRelation,
  Condition,
  Depth,
  Loaded,
  NearestOptions,
  OnlyRelations,
  Order,
  Path,
  PreloadSpec,
  Refs,
  RowSource,
  Target,
  UpdateSpec,
} from './clauses';
import type { KeyHolding, Operand, Predicate, QueryKey, Selected, Typed } from './expressions';

/** Any query whose rows are of type `R`. Inside another query it stands for the list of its rows. */
export interface AnyQuery<R = unknown> extends Typed<R[]> {
  toAql(): { query: string; bindVars: Record<string, unknown> };
}

type On<B extends unknown[]> = (...rows: Refs<B>) => Predicate;
type Nullable<B extends unknown[]> = { [I in keyof B]: B[I] | null };
type Joinable<B extends unknown[], J extends unknown[]> = RowSource<J> | ((...rows: Refs<B>) => RowSource<J>);
type EdgeType<E> = E extends Class<infer I> ? I : Edge;

/**
 * An immutable query. `B` holds the type of each binding, and `R` is the type of a result row.
 *
 * @example
 * const locals = from(User).where((u) => u.address.city.eq('Turin'));
 * await repo.all(locals.orderBy('name').limit(10));
 */
export interface Query<B extends unknown[], R> extends AnyQuery<R> {
  /** For the compiler only. */
  readonly $rows: B;

  /** Adds a condition that must hold as well. */
  where(condition: Condition<B>): this;
  /** Keeps the rows that match all conditions so far, or this one. */
  orWhere(condition: Condition<B>): this;
  /** Like `where`, on a view's index. */
  search(condition: Condition<B>): this;
  /** Like `orWhere`, on a view's index. */
  orSearch(condition: Condition<B>): this;

  /**
   * Adds a binding for each document of a relation of the first binding.
   *
   * @example
   * from(User).join('follows').select((user, followed) => [user.name, followed.name]);
   */
  join<K extends AnyRelation<B[0]>>(relation: K): Query<[...B, Target<B[0], K>], R>;
  /** With `edge`, the edge gets a binding after the document's. `from` is the position of the binding to start at. */
  join<K extends AnyRelation<B[I]>, I extends number = 0, E extends true | Class<Edge> | undefined = undefined>(
    relation: K,
    options: { from?: I; edge?: E; on?: On<[...B, Target<B[I], K>, EdgeType<E>]> },
  ): Query<E extends undefined ? [...B, Target<B[I], K>] : [...B, Target<B[I], K>, EdgeType<E>], R>;
  /** Adds a binding for each document of a class for which the condition holds. */
  join<J extends Doc>(schema: Class<J>, on: On<[...B, J]>): Query<[...B, J], R>;
  /** Adds the bindings of a walk or a subquery. Made in a callback, it can use the rows so far. */
  join<J extends unknown[]>(source: Joinable<B, J>, on?: On<[...B, ...J]>): Query<[...B, ...J], R>;

  /** Like `join`, but keeps a row without a match, with null in the new bindings. */
  leftJoin<K extends AnyRelation<B[0]>>(relation: K): Query<[...B, Target<B[0], K> | null], R>;
  leftJoin<K extends AnyRelation<B[I]>, I extends number = 0, E extends true | Class<Edge> | undefined = undefined>(
    relation: K,
    options: { from?: I; edge?: E; on?: On<[...B, Target<B[I], K>, EdgeType<E>]> },
  ): Query<
    E extends undefined ? [...B, Target<B[I], K> | null] : [...B, Target<B[I], K> | null, EdgeType<E> | null],
    R
  >;
  leftJoin<J extends Doc>(schema: Class<J>, on: On<[...B, J]>): Query<[...B, J | null], R>;
  leftJoin<J extends unknown[]>(source: Joinable<B, J>, on?: On<[...B, ...J]>): Query<[...B, ...Nullable<J>], R>;

  /**
   * Starts a new stage over the documents that a relation reaches: each once per start, at its shortest distance.
   * The bindings are vertex, edge and path.
   *
   * @example
   * from(User).where({ id }).traverse('follows', { depth: [1, 3] });
   */
  traverse<K extends AnyRelation<B[0]>, V = Target<B[0], K>, E extends Edge = Edge>(
    relation: K,
    options?: { depth?: Depth; edge?: Class<E> },
  ): Query<[V, E, Path<V, E>], V>;

  /**
   * Orders the rows by their nearness to a vector, nearest first, and adds a binding for the score.
   *
   * @example
   * from(Article).nearest('embedding', question).limit(5).select((article, score) => ({ article, score }));
   */
  nearest(
    field: KeyHolding<B[0], readonly number[]>,
    vector: Operand<ArrayLike<number>>,
    options?: NearestOptions,
  ): Query<[...B, number], R>;

  groupBy(keys: QueryKey<B[0]> | ((...rows: Refs<B>) => Typed<unknown> | Typed<unknown>[])): this;
  /** A condition on groups, which may use aggregates. */
  having(condition: (...rows: Refs<B>) => Predicate): this;
  /** Drops repeated result rows, before the order and the limit apply. */
  distinct(): this;
  /** Adds sort keys after those so far. */
  orderBy(order: Order<B>): this;
  orderBy(field: QueryKey<B[0]>, direction: 'asc' | 'desc'): this;
  limit(count: Operand<number>): this;
  offset(count: Operand<number>): this;
  /** The first row by the query's order, or else by `id`. */
  first(): this;
  /** The last row by the query's order, or else by `id`. */
  last(): this;
  /** Tells the server which indexes to prefer. With `force` it fails if it can use none of them. */
  useIndex(names: string | string[], options?: { force?: boolean }): this;

  /** Chooses what a result row is: a field, or objects and lists of expressions, nested as you like. */
  select<const S>(shape: (...rows: Refs<B>) => S): Query<B, Selected<S>>;
  /**
   * Loads relations of the result rows, in the same query.
   *
   * @example
   * from(User).preload({ posts: { $orderBy: { title: 'asc' }, $limit: 3, comments: true } });
   */
  preload<const P extends PreloadSpec<R>>(spec: P & NoInfer<OnlyRelations<R, P>>): Query<B, Loaded<R, P>>;

  /** The rows of both queries, each once, as a new stage. */
  union<S>(other: AnyQuery<S>): Query<[R | S], R | S>;
  /** The rows of both queries, repeats included, as a new stage. */
  unionAll<S>(other: AnyQuery<S>): Query<[R | S], R | S>;
  /** The rows that both queries have, each once, as a new stage. */
  intersect(other: AnyQuery<R>): Query<[R], R>;
  /** The rows that the other query lacks, each once, as a new stage. */
  except(other: AnyQuery<R>): Query<[R], R>;

  /** The query without some of its clauses. */
  exclude(
    ...clauses: ('where' | 'search' | 'groupBy' | 'having' | 'distinct' | 'orderBy' | 'limit' | 'offset')[]
  ): this;
  /** Without `select` or `preload`, the rows are those of the first binding again. */
  exclude(clause: 'select' | 'preload'): Query<B, B[0]>;

  /** The AQL and bind parameters of the read, or of a bulk write. A repo's `prepareQuery` plays no part. */
  toAql(operation?: 'deleteAll' | { updateAll: UpdateSpec<B> }): { query: string; bindVars: Record<string, unknown> };
}
