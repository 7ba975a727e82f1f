import { getAttribute, isObject, type Value, type ValueObject } from '../values';
import { crosses, someEdgePair, type Edge } from './edges';
import { legacyRectangle, smallerSide, type Corner } from './legacy';
import { Ring } from './ring';
import { areaShape, linesShape, pointShape, pointsShape, type Shape } from './shape';
import { coincide, fromDegrees, type Vector } from './sphere';

/** Why a value is no geometry. It is no `Error`, since indexes meet many such values and pass over them. */
export class InvalidGeometry {
  constructor(readonly reason: string) {}
}

/** Values never change, and a query tests the same polygon against row after row. */
const parsed = { current: new WeakMap<ValueObject, Shape>(), legacy: new WeakMap<ValueObject, Shape>() };

function isOnEarth(latitude: number, longitude: number): boolean {
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
}

/** The point at these degrees, unless they are no numbers or out of range. */
export function pointAt(latitude: Value | undefined, longitude: Value | undefined): Shape | undefined {
  if (typeof latitude !== 'number' || typeof longitude !== 'number') return undefined;
  return isOnEarth(latitude, longitude) ? pointShape(fromDegrees(latitude, longitude)) : undefined;
}

/**
 * Reads a GeoJSON geometry or a `[longitude, latitude]` pair. Throws `InvalidGeometry`.
 *
 * @param legacy Whether polygons mean what they did before 3.10.
 */
export function parseShape(value: Value, legacy = false): Shape {
  if (Array.isArray(value)) return pointShape(position(value));
  if (!isObject(value)) throw new InvalidGeometry('Requires coordinate pair or GeoJSON');
  const cache = legacy ? parsed.legacy : parsed.current;
  let shape = cache.get(value);
  if (!shape) {
    shape = parseGeometry(getAttribute(value, 'type'), getAttribute(value, 'coordinates'), legacy);
    if (shape.type !== 'Point') cache.set(value, shape);
  }
  return shape;
}

export function tryParseShape(value: Value, legacy = false): Shape | undefined {
  try {
    return parseShape(value, legacy);
  } catch (thrown) {
    if (thrown instanceof InvalidGeometry) return undefined;
    throw thrown;
  }
}

function parseGeometry(type: Value, coordinates: Value, legacy: boolean): Shape {
  switch (typeof type === 'string' && type.toLowerCase()) {
    case 'point':
      return pointShape(position(coordinates));
    case 'multipoint':
      return pointsShape(listOf(coordinates, position));
    case 'linestring':
      return linesShape('LineString', [line(coordinates)]);
    case 'multilinestring':
      return linesShape('MultiLineString', listOf(coordinates, line));
    case 'polygon': {
      const rings = withoutCrossings(polygon(coordinates, legacy));
      const rectangle = legacy && rings.length === 1 && legacyRectangle((coordinates as [Corner[]])[0]);
      return areaShape('Polygon', rectangle ? [rectangle] : rings);
    }
    case 'multipolygon':
      return areaShape('MultiPolygon', withoutCrossings(listOf(coordinates, (rings) => polygon(rings, legacy)).flat()));
    default:
      throw new InvalidGeometry('Invalid GeoJSON Geometry Object.');
  }
}

function listOf<Item>(value: Value, parse: (item: Value) => Item): Item[] {
  if (!Array.isArray(value) || value.length === 0) throw new InvalidGeometry('Coordinates missing.');
  return value.map((item) => parse(item));
}

function position(value: Value): Vector {
  const [longitude, latitude] = Array.isArray(value) ? value : [];
  if (typeof longitude !== 'number' || typeof latitude !== 'number') {
    throw new InvalidGeometry('Bad coordinate: expected [longitude, latitude].');
  }
  if (!isOnEarth(latitude, longitude))
    throw new InvalidGeometry('Bad coordinate: out of range for [longitude, latitude].');
  return fromDegrees(latitude, longitude);
}

function line(value: Value): Vector[] {
  const points = listOf(value, position).filter((point, index, all) => !(index && coincide(point, all[index - 1]!)));
  if (points.length < 2) throw new InvalidGeometry('Invalid LineString, it needs two distinct vertices.');
  return points;
}

function ring(value: Value): Ring {
  const vertices = line(value);
  if (!coincide(vertices[0]!, vertices.pop()!)) throw new InvalidGeometry('Loop not closed.');
  if (vertices.length < 3)
    throw new InvalidGeometry('Invalid loop in polygon, must have at least 3 distinct vertices.');
  if (new Set(vertices.map(String)).size < vertices.length) {
    throw new InvalidGeometry('Invalid loop in polygon, it has a duplicate vertex.');
  }
  return new Ring(vertices);
}

/** The outer ring counts as it is wound. A hole may be wound either way. */
function polygon(value: Value, legacy: boolean): Ring[] {
  const [outer, ...holes] = listOf(value, (item) => (legacy ? smallerSide(ring(item)) : ring(item))) as [
    Ring,
    ...Ring[],
  ];
  const outside = outer.sample(-1);
  const inner = holes.map((hole) => (hole.contains(outside) ? hole.reversed() : hole));
  if (!inner.every((hole) => outer.contains(hole.sample()))) {
    throw new InvalidGeometry('Subsequent loop is not a hole in a polygon.');
  }
  return [outer, ...inner];
}

function withoutCrossings(rings: Ring[]): Ring[] {
  const isShared = (a: Edge, b: Edge): boolean => a.every((end) => coincide(end, b[0]) || coincide(end, b[1]));
  if (someEdgePair([rings.flatMap(({ edges }) => edges)], (a, b) => crosses(a, b) || isShared(a, b))) {
    throw new InvalidGeometry('Invalid polygon, its edges cross or overlap.');
  }
  return rings;
}
