import type { AggregateOperator } from '../tree/nodes';
import type { Expr, Selected, Typed } from '../types/expressions';
import { operation } from './expression';
import { expression, shape } from './operands';

type Numeric = Typed<number | null>;

function aggregate<V>(operator: AggregateOperator, value: unknown): Expr<V> {
  return operation(operator, [expression(value, `${operator}()`)]);
}

/**
 * The number of rows, or of those where `value` is not missing.
 *
 * @example
 * from(User).groupBy('karma').select((u) => ({ karma: u.karma, users: count() }));
 */
export function count(value?: Typed<unknown>): Expr<number> {
  return value === undefined ? operation('count', []) : aggregate('count', value);
}

/** The number of different values, missing ones apart. */
export function countDistinct(value: Typed<unknown>): Expr<number> {
  return aggregate('countDistinct', value);
}

/** The sum, or null if there is no value. */
export function sum(value: Numeric): Expr<number | null> {
  return aggregate('sum', value);
}

/** The mean, or null if there is no value. */
export function avg(value: Numeric): Expr<number | null> {
  return aggregate('avg', value);
}

/** The least value, or null if there is none. */
export function min<V>(value: Typed<V>): Expr<V | null> {
  return aggregate('min', value);
}

/** The greatest value, or null if there is none. */
export function max<V>(value: Typed<V>): Expr<V | null> {
  return aggregate('max', value);
}

/** The standard deviation of the population, or null if there is no value. */
export function stddev(value: Numeric): Expr<number | null> {
  return aggregate('stddev', value);
}

/** The variance of the population, or null if there is no value. */
export function variance(value: Numeric): Expr<number | null> {
  return aggregate('variance', value);
}

/** The values of the group's rows as a list, in no set order. Takes any shape that `select` takes. */
export function collect<const S>(value: S): Expr<Selected<S>[]> {
  return operation('collect', [shape(value)]);
}
