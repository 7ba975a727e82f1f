import { SchemaError } from '../errors';
import { type Codec, expected, Invalid } from './field-type';
import { isPlainObject, mapItems, mapType, sameJson } from './json';
import { floatType } from './numbers';

/** Degrees, longitude first, and perhaps an altitude. */
export type GeoPosition = [longitude: number, latitude: number, ...altitude: number[]];

/** A GeoJSON point. */
export interface GeoPoint {
  type: 'Point';
  coordinates: GeoPosition;
}

/** Any GeoJSON geometry that ArangoDB can index. */
export type Geometry =
  | GeoPoint
  | { type: 'MultiPoint'; coordinates: GeoPosition[] }
  | { type: 'LineString'; coordinates: GeoPosition[] }
  | { type: 'MultiLineString'; coordinates: GeoPosition[][] }
  | { type: 'Polygon'; coordinates: GeoPosition[][] }
  | { type: 'MultiPolygon'; coordinates: GeoPosition[][][] };

type Shape<T extends Geometry['type']> = Extract<Geometry, { type: T }>;
type Check = (coordinates: unknown) => unknown[] | Invalid;

const NOT_POSITION = expected('a position as [longitude, latitude]');
const OFF_THE_MAP = expected('[longitude, latitude], with longitude from -180 to 180 and latitude from -90 to 90');
const OPEN_RING = expected('a ring that ends at its first position');

function position(value: unknown): number[] | Invalid {
  if (!Array.isArray(value) || value.length < 2 || value.length > 3) return NOT_POSITION;
  const numbers = mapItems(value, floatType.cast);
  if (numbers instanceof Invalid) return NOT_POSITION;
  const [longitude, latitude] = numbers as GeoPosition;
  return Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90 ? numbers : OFF_THE_MAP;
}

function listOf(check: Check, least: number, what: string): Check {
  const refusal = expected(`a list of ${least} or more ${what}`);
  return (value) => (Array.isArray(value) && value.length >= least ? mapItems(value, check) : refusal);
}

const line = listOf(position, 2, 'positions');
const ringPositions = listOf(position, 4, 'positions');
const ring: Check = (value) => {
  const positions = ringPositions(value);
  return positions instanceof Invalid || sameJson(positions[0], positions.at(-1)) ? positions : OPEN_RING;
};
const polygon = listOf(ring, 1, 'rings');

const COORDINATES: Record<Geometry['type'], Check> = {
  Point: position,
  MultiPoint: listOf(position, 1, 'positions'),
  LineString: line,
  MultiLineString: listOf(line, 1, 'lines'),
  Polygon: polygon,
  MultiPolygon: listOf(polygon, 1, 'polygons'),
};

function geometryCodec<G extends Geometry>(name: string, allowed: G['type'][]): Codec<G> {
  const refusal = expected(`a GeoJSON ${allowed.join(', ')} with type and coordinates`);
  const isAllowed = (value: unknown): value is G =>
    isPlainObject(value) && allowed.includes(value.type as G['type']) && Array.isArray(value.coordinates);
  const check = (value: unknown): G | Invalid => {
    if (!isAllowed(value)) return refusal;
    const coordinates = COORDINATES[value.type](value.coordinates);
    // Other members, such as bbox, are kept.
    return coordinates instanceof Invalid ? coordinates : (mapType.cast({ ...value, coordinates }) as G | Invalid);
  };
  const rule = { type: 'object', required: ['type', 'coordinates'] };
  return {
    name,
    kind: 'geo',
    rule,
    cast: check,
    dump: check,
    load: (stored) => (isAllowed(stored) ? stored : refusal),
  };
}

export const pointType = geometryCodec<GeoPoint>('point', ['Point']);
export const geojsonType = geometryCodec<Geometry>('geojson', Object.keys(COORDINATES) as Geometry['type'][]);

function build<T extends Geometry['type']>(type: T, coordinates: unknown): Shape<T> {
  const checked = COORDINATES[type](coordinates);
  if (checked instanceof Invalid) throw new SchemaError('invalid_value', `The ${type} ${checked.message}.`);
  return { type, coordinates: checked } as Shape<T>;
}

/** What is no list is left for the check to refuse. */
function eachOf<T>(list: T[], convert: (item: T) => unknown): unknown {
  return Array.isArray(list) ? list.map(convert) : list;
}

function closed(positions: GeoPosition[]): unknown {
  if (!Array.isArray(positions) || sameJson(positions[0], positions.at(-1))) return positions;
  return [...positions, positions[0]];
}

/**
 * Builders of GeoJSON that check ranges. Longitude always comes first.
 *
 * @example
 * const turin = geo.point(7.68, 45.07);
 * const triangle = geo.polygon([[7, 45], [8, 45], [8, 46]]);
 */
export const geo = {
  point: (longitude: number, latitude: number): GeoPoint => build('Point', [longitude, latitude]),
  multiPoint: (positions: GeoPosition[]): Shape<'MultiPoint'> => build('MultiPoint', positions),
  lineString: (positions: GeoPosition[]): Shape<'LineString'> => build('LineString', positions),
  multiLineString: (lines: GeoPosition[][]): Shape<'MultiLineString'> => build('MultiLineString', lines),
  /** An outline, counter-clockwise, and any holes. Open rings are closed. */
  polygon: (outline: GeoPosition[], ...holes: GeoPosition[][]): Shape<'Polygon'> =>
    build('Polygon', [outline, ...holes].map(closed)),
  /** Polygons, each a list of rings. Open rings are closed. */
  multiPolygon: (polygons: GeoPosition[][][]): Shape<'MultiPolygon'> =>
    build(
      'MultiPolygon',
      eachOf(polygons, (rings) => eachOf(rings, closed)),
    ),
} as const;
