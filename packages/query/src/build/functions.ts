import type { Class, Doc } from 'arango-ecto/schema';
import { invalidQuery } from '../errors';
import { junction } from '../tree/create';
import type { Expr, Operand, Predicate, Ref, Typed } from '../types/expressions';
import type { AnyQuery } from '../types/query';
import { operation, propertyNode, ref, wrap } from './expression';
import { expression, operand } from './operands';
import { requireTree } from './sources';

/** True if all conditions hold, and so if there are none. */
export function and(...conditions: Predicate[]): Expr<boolean> {
  return wrap(
    junction(
      'and',
      conditions.map((condition) => expression(condition, 'and()')),
    ),
  );
}

/** True if any condition holds, and so false if there are none. */
export function or(...conditions: Predicate[]): Expr<boolean> {
  return wrap(
    junction(
      'or',
      conditions.map((condition) => expression(condition, 'or()')),
    ),
  );
}

/** True where the condition does not hold, which includes rows that it skips for a missing value. */
export function not(condition: Predicate): Expr<boolean> {
  return operation('not', [expression(condition, 'not()')]);
}

/** Like the method, for rows, embeds and maps, which have none. */
export function isNull(value: Typed<unknown>): Expr<boolean> {
  return operation('isNull', [expression(value, 'isNull()')]);
}

/** True if a row is a document of this class. For views and relations with several classes. */
export function isA(row: Typed<Doc | null>, schema: Class<Doc>): Expr<boolean> {
  return operation('isA', [expression(row, 'isA()')], { schema });
}

/**
 * Gives the operators of `Expr` to a plain value, or to a field of an object type, such as a custom one.
 *
 * @example
 * from(Site).where((site) => expr(site.url).eq(new URL('https://example.com')));
 */
export function expr<V>(value: V | Typed<V>): Expr<V> {
  return wrap(operand(value));
}

/** A value inside a map, under keys that are known only at run time. Each key is one literal name or a position. */
export function path<V = unknown>(map: Typed<unknown>, ...keys: (string | number)[]): Expr<V | null> {
  if (keys.some((key) => typeof key !== 'string' && !Number.isSafeInteger(key))) {
    throw invalidQuery('The keys of path() are strings, or whole numbers for positions in a list.');
  }
  return wrap(keys.reduce(propertyNode, expression(map, 'path()')));
}

/** The first value that is not missing. */
export function coalesce<V, F extends V | null = V>(value: Typed<V | null>, fallback: F | Typed<F>): Expr<V | F> {
  return operation('coalesce', [expression(value, 'coalesce()'), operand(fallback)]);
}

/** One of two values, by a condition. */
export function ifElse<V>(condition: Predicate, whenTrue: V | Typed<V>, whenFalse: V | Typed<V>): Expr<V> {
  return operation('ifElse', [expression(condition, 'ifElse()'), operand(whenTrue), operand(whenFalse)]);
}

/** The time on the server. */
export function now(): Expr<Date> {
  return operation('now', []);
}

/**
 * True if a query has a row. It may use the rows of the query around it.
 *
 * @example
 * from(User).where((u) => exists(from(Post).where({ authorId: u.id })));
 */
export function exists(query: AnyQuery): Expr<boolean> {
  return wrap(Object.freeze({ kind: 'subquery', query: requireTree(query, 'exists()'), as: 'exists' }));
}

/** The first row of a query, or null. It may use the rows of the query around it. */
export function firstOf<R>(query: AnyQuery<R>): Ref<R | null> {
  return ref(Object.freeze({ kind: 'subquery', query: requireTree(query, 'firstOf()'), as: 'first' }));
}

/** What the callback of `repo.prepare` gets: an expression for each parameter. */
export type Placeholders<P> = { readonly [K in keyof P]-?: Expr<P[K]> };

export function placeholders<P>(): Placeholders<P> {
  const get = (_target: object, name: string | symbol): Operand<unknown> =>
    typeof name === 'string' ? wrap(Object.freeze({ kind: 'placeholder', name })) : undefined;
  return new Proxy({}, { get }) as Placeholders<P>;
}
