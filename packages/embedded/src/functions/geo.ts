import { ArangoError, ErrorNum } from '../errors';
import { includesDistance } from '../geo/band';
import { areaOf, ellipsoidNamed } from '../geo/ellipsoid';
import { InvalidGeometry, parseShape } from '../geo/geojson';
import { geoIndexFunctions } from '../geo/index-functions';
import { contains, intersects, sameShape } from '../geo/relations';
import type { Shape } from '../geo/shape';
import { haversine } from '../geo/sphere';
import type { Value, ValueObject } from '../values';
import { expectArray, expectBool, expectList, expectNumber, expectObject } from './arguments';
import { CallWarning, define, type FunctionDefinition } from './definition';

type Pair = [number, number];

function mismatch(detail: string): CallWarning {
  return new CallWarning(ErrorNum.QUERY_FUNCTION_ARGUMENT_TYPE_MISMATCH, detail);
}

function expectShape(value: Value = null): Shape {
  try {
    return parseShape(value);
  } catch (thrown) {
    if (!(thrown instanceof InvalidGeometry)) throw thrown;
    throw typeof value === 'object' && value
      ? new CallWarning(ErrorNum.BAD_PARAMETER, thrown.reason)
      : mismatch(thrown.reason);
  }
}

function distance(args: readonly Value[]): Value {
  const [latitudeA, longitudeA, latitudeB, longitudeB] = args.map(expectNumber) as [...Pair, ...Pair];
  return haversine(latitudeA, longitudeA, latitudeB, longitudeB);
}

function geoDistance([from, to, ellipsoid]: readonly Value[]): number {
  return ellipsoidNamed(ellipsoid).distance(expectShape(from).centroid, expectShape(to).centroid);
}

function geoInRange([
  from = null,
  to = null,
  low,
  high,
  withLow = true,
  withHigh = true,
  ellipsoid = null,
]: readonly Value[]): Value {
  const band = {
    min: expectNumber(low),
    max: expectNumber(high),
    includesMin: expectBool(withLow),
    includesMax: expectBool(withHigh),
  };
  return includesDistance(band, geoDistance([from, to, ellipsoid]));
}

function geoContains([outer, inner]: readonly Value[]): Value {
  const area = expectShape(expectObject(outer));
  if (area.dimension < 2) throw mismatch('Only Polygon and MultiPolygon types are valid as first argument');
  return contains(area, expectShape(inner));
}

function geoIntersects([first, second]: readonly Value[]): Value {
  const shapes = [expectShape(expectObject(first)), expectShape(second)] as const;
  if (shapes[0].dimension + shapes[1].dimension === 1) {
    const message = 'GEO_INTERSECTS() of points and lines is numerically unstable and thus not supported';
    throw new ArangoError(ErrorNum.NOT_IMPLEMENTED, message);
  }
  return intersects(...shapes);
}

/** A planar test, by counting the edges that a ray from the point crosses. */
function isInPolygon([polygon, second, third = false]: readonly Value[]): Value {
  const toPair = (value: Value | undefined): Pair => {
    const [first, next] = expectArray(value);
    return [expectNumber(first), expectNumber(next)];
  };
  const corners = expectList(polygon).map(toPair);
  // A pair is in the order of the corners, whichever that is.
  const [x, y] = Array.isArray(second) ? toPair(second) : toPair([second ?? null, third]);
  return corners.reduce((inside, [fromX, fromY], index) => {
    const [toX, toY] = corners.at(index - 1)!;
    const crossesRay = fromY < y !== toY < y && fromX + ((y - fromY) / (toY - fromY)) * (toX - fromX) < x;
    return inside !== crossesRay;
  }, false);
}

function position(value: Value): number[] {
  const numbers = Array.isArray(value) ? value : [];
  if (numbers.length < 2 || numbers.some((number) => typeof number !== 'number')) throw mismatch('not a position');
  return numbers as number[];
}

function listOf<Item>(value: Value | undefined, least: number, read: (item: Value) => Item): Item[] {
  const items = expectList(value);
  if (items.length < least) throw mismatch(`the array needs at least ${least} elements`);
  return items.map(read);
}

function validated(geometry: ValueObject): ValueObject {
  expectShape(geometry);
  return geometry;
}

const line = (points: Value | undefined): number[][] => listOf(points, 2, position);
const rings = (lines: Value | undefined): number[][][] => listOf(lines, 1, line);

function geoPolygon([points]: readonly Value[]): Value {
  const [first] = expectList(points);
  const isSingleRing = Array.isArray(first) && !Array.isArray(first[0]);
  return validated({ type: 'Polygon', coordinates: isSingleRing ? [line(points)] : rings(points) });
}

export const geoFunctions: readonly FunctionDefinition[] = [
  define('DISTANCE', [4, 4], distance),
  define('GEO_DISTANCE', [2, 3], geoDistance),
  define('GEO_IN_RANGE', [4, 7], geoInRange),
  define('GEO_AREA', [1, 2], ([shape, ellipsoid]) => areaOf(expectShape(shape), ellipsoidNamed(ellipsoid))),
  define('GEO_CONTAINS', [2, 2], geoContains),
  define('GEO_INTERSECTS', [2, 2], geoIntersects),
  define('GEO_EQUALS', [2, 2], ([a, b]) => sameShape(expectShape(expectObject(a)), expectShape(expectObject(b)))),
  define('IS_IN_POLYGON', [2, 3], isInPolygon),
  define('GEO_POINT', [2, 3], (coordinates) => ({ type: 'Point', coordinates: coordinates.map(expectNumber) })),
  define('GEO_MULTIPOINT', [1, 1], ([points]) => ({ type: 'MultiPoint', coordinates: line(points) })),
  define('GEO_LINESTRING', [1, 1], ([points]) => ({ type: 'LineString', coordinates: line(points) })),
  define('GEO_MULTILINESTRING', [1, 1], ([lines]) => ({ type: 'MultiLineString', coordinates: rings(lines) })),
  define('GEO_POLYGON', [1, 1], geoPolygon),
  define('GEO_MULTIPOLYGON', [1, 1], ([polygons]) =>
    validated({ type: 'MultiPolygon', coordinates: listOf(polygons, 2, rings) }),
  ),
  ...geoIndexFunctions,
];
