import type { Class, Doc, Edge, FieldKey, Item, RelationKey, WritableKey } from 'arango-ecto/schema';
import type { Operand, Ordering, Predicate, QueryKey, Ref, Typed, ValueAt } from './expressions';

/** The arguments of a callback: one for each binding. */
export type Refs<B extends unknown[]> = { [I in keyof B]: Ref<B[I]> };

/** Fields and the values that they must equal. */
export type Equalities<T> = { [K in QueryKey<T>]?: Operand<NonNullable<ValueAt<T, K>>> };

/** A condition over the bindings `B`: a value that can be kept, passed around and combined. */
export type Condition<B extends unknown[]> = Equalities<NonNullable<B[0]>> | ((...rows: Refs<B>) => Predicate);

type SortKey = Ordering | Typed<unknown>;
type FieldOrder<T> = QueryKey<T> | { [K in QueryKey<T>]?: 'asc' | 'desc' };

/** An order over the bindings `B`: a field name, directions by field, or a callback. */
export type Order<B extends unknown[]> = FieldOrder<NonNullable<B[0]>> | ((...rows: Refs<B>) => SortKey | SortKey[]);

/** The relations of `T`, or of any member of a union. */
export type AnyRelation<T> = T extends Doc ? RelationKey<T> : never;

/** What the relation `K` of `T` leads to. */
export type Target<T, K> = T extends unknown ? (K extends keyof T ? Item<T[K]> : never) : never;

/** Declared as a method, so that the callback may narrow its edge: `(user, edge: Ref<Follows>) => …`. */
type WithEdge<T, R> = { callback(row: Ref<T>, edge: Ref<Edge>): R }['callback'];

/** How one relation is preloaded. The limit and the order hold for each parent. */
export interface PreloadOptions<T> {
  $where?: Equalities<T> | WithEdge<T, Predicate>;
  $orderBy?: FieldOrder<T> | WithEdge<T, SortKey | SortKey[]>;
  $limit?: number;
  $offset?: number;
  /** Put each document's edge on it as `$edge`. Give the edge's class to type it. */
  $edge?: true | Class<Edge>;
}

/** The relations to preload, each with `true`, or with options and the relations to preload below it. */
export type PreloadSpec<T> = {
  [K in AnyRelation<T>]?: true | (PreloadSpec<Target<T, K>> & PreloadOptions<Target<T, K>>);
};

/** Refuses the keys of `P`, at any depth, that are no relations. */
export type OnlyRelations<T, P> = {
  [K in keyof P]: K extends AnyRelation<T>
    ? P[K] extends true
      ? unknown
      : OnlyRelations<Target<T, K>, Omit<P[K], keyof PreloadOptions<T>>>
    : never;
};

type EdgeOf<P> = P extends { $edge: infer E } ? { $edge: E extends Class<infer I> ? I : Edge } : unknown;
type LoadedItem<V, P> = P extends true ? Item<V> : Loaded<Item<V>, P> & EdgeOf<P>;

/** A `T` whose relations in `P` are loaded, and so no longer optional. */
export type Loaded<T, P> = T extends Doc
  ? {
      -readonly [K in keyof P & keyof T]: NonNullable<T[K]> extends unknown[]
        ? LoadedItem<T[K], P[K]>[]
        : LoadedItem<T[K], P[K]> | null;
    } & T
  : T;

type KeysOf<T, V> = { [K in FieldKey<T>]: NonNullable<T[K]> extends V ? K : never }[FieldKey<T>];
type ListChanges<T> = { [K in KeysOf<T, readonly unknown[]>]?: Operand<Item<T[K]>> | Operand<readonly Item<T[K]>[]> };

/** What `updateAll` changes. */
export interface Updates<T> {
  set?: { [K in Exclude<WritableKey<T>, 'id'>]?: Operand<T[K]> };
  /** A missing number counts as its default, or else as 0. */
  inc?: { [K in KeysOf<T, number>]?: Operand<number> };
  /** Appends an item, or several. */
  push?: ListChanges<T>;
  /** Removes every occurrence of an item, or of several. */
  pull?: ListChanges<T>;
}

/** Updates, or a callback that makes them from the rows. */
export type UpdateSpec<B extends unknown[]> = Updates<B[0]> | ((...rows: Refs<B>) => Updates<B[0]>);

/** Exactly this many edges away, or a range with both ends. */
export type Depth = number | readonly [min: number, max: number];

/** The way from the start to a vertex. */
export interface Path<V = Doc, E = Edge> {
  vertices: V[];
  edges: E[];
}

/** A path with the sum of its edges' weights. */
export interface WeightedPath<V = Doc, E = Edge> extends Path<V, E> {
  weight: number;
}

/** Rows for `from` or a join, with the bindings `B`: a walk or a subquery. */
export interface RowSource<B extends unknown[]> {
  /** For the compiler only. */
  readonly $bindings: B;
}

export interface NearestOptions {
  /** By default that of the field's vector index, or else `cosine`. */
  metric?: 'cosine' | 'l2' | 'innerProduct';
  /** Use the field's vector index, which is fast but may miss neighbours. The query then needs a limit. */
  approximate?: boolean;
  /** How many of the index's clusters to search. */
  nProbe?: number;
}
