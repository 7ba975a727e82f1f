import type { Doc, FieldKey, Item } from 'arango-ecto/schema';

/** Anything in a query that stands for a value of type `V`. */
export interface Typed<V> {
  /** For the compiler only. */
  readonly $type: V;
}

/** A value, or an expression of its type. */
export type Operand<V> = V | Typed<V | null>;

/** What `where` takes from a callback. */
export type Predicate = Typed<boolean | null>;

/** A sort key with its direction. */
export interface Ordering {
  readonly direction: 'asc' | 'desc';
}

/** Missing values sort before all others unless `nulls` says otherwise, which no index can serve. */
export interface OrderOptions {
  nulls?: 'first' | 'last';
}

export interface TextOptions {
  ignoreCase?: boolean;
}

export type DateUnit = 'year' | 'month' | 'week' | 'day' | 'hour' | 'minute' | 'second' | 'millisecond';

type Text = Typed<string | null>;
type Numeric = Typed<number | null>;
type List = Typed<readonly unknown[] | null>;
type Moment = Typed<Date | string | null>;
/** `R`, and null too if `V` can be: an operator on a missing value gives a missing value. */
type Like<V, R> = null extends V ? R | null : R;

/**
 * A value in a query, with the operators that its type allows.
 *
 * @example
 * from(User).where((u) => and(u.karma.gte(5), u.name.lower().startsWith('a')));
 */
export interface Expr<V> extends Typed<V> {
  /** Never matches a missing value, not even with another. Throws on null and undefined: use `isNull`. */
  eq(value: Operand<NonNullable<V>>): Expr<boolean>;
  /** Matches a missing value too. */
  ne(value: Operand<NonNullable<V>>): Expr<boolean>;
  gt(value: Operand<NonNullable<V>>): Expr<boolean>;
  gte(value: Operand<NonNullable<V>>): Expr<boolean>;
  /** Never matches a missing value. */
  lt(value: Operand<NonNullable<V>>): Expr<boolean>;
  /** Never matches a missing value. */
  lte(value: Operand<NonNullable<V>>): Expr<boolean>;
  /** Includes both ends. */
  between(low: Operand<NonNullable<V>>, high: Operand<NonNullable<V>>): Expr<boolean>;
  /** Takes a list, an expression of one, or a query that selects one value. */
  in(values: readonly Operand<NonNullable<V>>[] | Typed<readonly (V | null)[] | null>): Expr<boolean>;
  /** Matches a missing value too. */
  notIn(values: readonly Operand<NonNullable<V>>[] | Typed<readonly (V | null)[] | null>): Expr<boolean>;
  /** True for null and for a missing attribute. */
  isNull(): Expr<boolean>;
  isNotNull(): Expr<boolean>;
  asc(options?: OrderOptions): Ordering;
  desc(options?: OrderOptions): Ordering;

  /** `%` stands for any text, and `_` for one character. */
  like(this: Text, pattern: Operand<string>, options?: TextOptions): Expr<boolean>;
  /** Takes the text literally. */
  startsWith(this: Text, prefix: Operand<string>, options?: TextOptions): Expr<boolean>;
  /** Takes the text literally. */
  endsWith(this: Text, suffix: Operand<string>, options?: TextOptions): Expr<boolean>;
  /** Takes the text literally. */
  contains(this: Text, text: Operand<string>, options?: TextOptions): Expr<boolean>;
  /** An ICU regular expression, unanchored. */
  regex(this: Text, pattern: Operand<string>, options?: TextOptions): Expr<boolean>;
  lower(this: Text): Expr<Like<V, string>>;
  upper(this: Text): Expr<Like<V, string>>;
  trim(this: Text): Expr<Like<V, string>>;
  /** A missing part counts as empty. */
  concat(this: Text, ...parts: Operand<string | number>[]): Expr<string>;
  substring(this: Text, start: Operand<number>, length?: Operand<number>): Expr<Like<V, string>>;
  /** Of a text in characters, or of a list. A missing one has length 0. */
  length(this: Text | List): Expr<number>;

  add<W extends number | null = number>(this: Numeric, value: number | Typed<W>): Expr<Like<V | W, number>>;
  sub<W extends number | null = number>(this: Numeric, value: number | Typed<W>): Expr<Like<V | W, number>>;
  mul<W extends number | null = number>(this: Numeric, value: number | Typed<W>): Expr<Like<V | W, number>>;
  /** Null when dividing by zero. */
  div(this: Numeric, value: Operand<number>): Expr<number | null>;
  /** Null when dividing by zero. */
  mod(this: Numeric, value: Operand<number>): Expr<number | null>;
  abs(this: Numeric): Expr<Like<V, number>>;
  round(this: Numeric): Expr<Like<V, number>>;
  floor(this: Numeric): Expr<Like<V, number>>;
  ceil(this: Numeric): Expr<Like<V, number>>;

  /** An index on `field[*]` serves this. */
  has(this: List, item: Operand<Item<V>>): Expr<boolean>;
  hasAny(this: List, items: Operand<readonly Item<V>[]>): Expr<boolean>;
  hasAll(this: List, items: Operand<readonly Item<V>[]>): Expr<boolean>;
  /** True for a missing list too. */
  isEmpty(this: List): Expr<boolean>;
  /** A negative position counts from the end. */
  at(this: List, position: number): Ref<Item<V> | null>;
  some(this: List, condition: (item: Ref<Item<V>>) => Predicate): Expr<boolean>;
  every(this: List, condition: (item: Ref<Item<V>>) => Predicate): Expr<boolean>;
  filter(this: List, condition: (item: Ref<Item<V>>) => Predicate): Expr<Item<V>[]>;
  map<const S>(this: List, shape: (item: Ref<Item<V>>) => S): Expr<Selected<S>[]>;

  /** In UTC. `weekday` is 0 for Sunday, and `week` is the ISO week. */
  datePart(this: Moment, part: DateUnit | 'quarter' | 'weekday'): Expr<Like<V, number>>;
  /** A negative amount goes back. */
  dateAdd(this: Moment, amount: Operand<number>, unit: DateUnit): Expr<V>;
  /** The start of the year, month, day and so on, in UTC. */
  dateTrunc(this: Moment, unit: Exclude<DateUnit, 'week'>): Expr<V>;
  /** The units from this moment until the other, with a fraction. */
  dateDiff(this: Moment, until: Operand<NonNullable<V>>, unit: DateUnit): Expr<number | null>;
}

/** The names that a query can read from a `T`, or from any member of a union. */
export type QueryKey<T> = T extends Doc
  ? FieldKey<T>
  : { [K in keyof T]-?: T[K] extends (...args: never) => unknown ? never : K }[keyof T];

/** The type of a field, with null where the row may be missing or of a class without it. */
export type ValueAt<T, K> = T extends unknown
  ? K extends keyof T
    ? undefined extends T[K]
      ? Exclude<T[K], undefined> | null
      : T[K]
    : null
  : never;

/** The names of the fields of `T` that hold a `V`. Where a type is not known, any name. */
export type KeyHolding<T, V> = {
  [K in QueryKey<T>]: unknown extends ValueAt<T, K> ? K : NonNullable<ValueAt<T, K>> extends V ? K : never;
}[QueryKey<T>];

type Scalar = string | number | bigint | boolean | Date | readonly unknown[];

/** Documents, embeds and maps offer only their fields, so a field named `desc` or `in` never meets a method. */
export type Fields<T> = Typed<T> & { readonly [K in QueryKey<NonNullable<T>>]-?: Ref<ValueAt<T, K>> };

/** What a callback gets for a row or a field of type `T`. */
export type Ref<T> = unknown extends T ? Expr<unknown> : NonNullable<T> extends Scalar ? Expr<T> : Fields<T>;

/** The type of the rows that a `select` shape gives. */
export type Selected<S> =
  S extends Typed<infer V>
    ? V
    : S extends string | number | bigint | boolean | Date | null
      ? S
      : { -readonly [K in keyof S]: Selected<S[K]> };
