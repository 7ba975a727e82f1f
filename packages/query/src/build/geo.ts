import type { Geometry, GeoPoint } from 'arango-ecto/schema';
import type { Operator } from '../tree/nodes';
import type { Expr, Operand, Typed } from '../types/expressions';
import { operation } from './expression';
import { comparand, operand } from './operands';

/** A GeoJSON field, or two number fields as `[longitude, latitude]`. */
export type Place = Typed<Geometry | null> | readonly [longitude: Typed<number | null>, latitude: Typed<number | null>];

function relate<V>(operator: Operator, place: Place, other: unknown): Expr<V> {
  const subject = operand(place);
  return operation(operator, [subject, comparand(subject, other)]);
}

/**
 * The distance in metres. A geo index serves it in `where` and as the only key of `orderBy`. Ordering by it leaves
 * out rows without a place.
 *
 * @example
 * from(Airport).orderBy((a) => geoDistance(a.location, geo.point(-73.98, 40.75))).limit(5);
 */
export function geoDistance(place: Place, point: Operand<GeoPoint>): Expr<number | null> {
  return relate('geoDistance', place, point);
}

/** True if the place lies wholly inside the area. */
export function geoWithin(place: Place, area: Operand<Geometry>): Expr<boolean> {
  return relate('geoWithin', place, area);
}

/** True if the place and the shape have a point in common. */
export function geoIntersects(place: Place, shape: Operand<Geometry>): Expr<boolean> {
  return relate('geoIntersects', place, shape);
}
