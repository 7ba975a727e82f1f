import { ArangoError, ErrorNum } from '../errors';
import { isAscending, type CollectionLoop } from '../search/plan/loop';
import { explainIndexUse, plainHits, type DocumentSource, type PlanHost, type Row } from '../search/source';
import type { Value } from '../values';
import { distanceBand, includesDistance } from './band';
import { GeoIndex, type GeoEntries, type GeoEntry } from './geo-index';
import { tryParseShape } from './geojson';
import { GeoRecognizer, type GeoCondition } from './recognize';
import { contains, intersects } from './relations';
import { surroundings, type Shape } from './shape';
import { angleBetween, antipode, EARTH_RADIUS, metresBetween, type Cap, type Vector } from './sphere';

/** A condition with its arguments evaluated. */
interface Constraint {
  /** Holds the centroid of every shape that passes. */
  readonly area: Cap;
  accepts(shape: Shape): boolean;
}

const WHOLE_EARTH: Cap = { center: [0, 0, 1], radius: Math.PI };

/** Without an index a bad argument is a warning for each row. With one it fails the query, on a server too. */
function invalidValue(expected: string): ArangoError {
  return new ArangoError(ErrorNum.QUERY_INVALID_GEO_VALUE, `invalid geo coordinate value: expected ${expected}`);
}

function requireShape(value: Value, { legacyPolygons }: GeoIndex): Shape {
  const shape = tryParseShape(value, legacyPolygons);
  if (!shape) throw invalidValue('GeoJSON or a pair of coordinates');
  return shape;
}

function compileConstraint(
  condition: GeoCondition,
  index: GeoIndex,
  host: PlanHost,
): (row: Row, reach: number) => Constraint {
  if (condition.kind === 'distance') {
    const [origin, limit] = [host.compile(condition.origin), host.compile(condition.limit)];
    return (row) => {
      const [center, metres] = [requireShape(origin(row), index).centroid, limit(row)];
      if (typeof metres !== 'number') throw invalidValue('a distance in metres');
      const band = distanceBand(condition.operator, metres);
      return {
        area: { center, radius: band.max / EARTH_RADIUS },
        accepts: ({ centroid }) => includesDistance(band, metresBetween(center, centroid)),
      };
    };
  }
  const geometry = host.compile(condition.geometry);
  const isContainment = condition.kind === 'GEO_CONTAINS';
  return (row, reach) => {
    const shape = requireShape(geometry(row), index);
    if (isContainment && shape.dimension < 2) throw invalidValue('a Polygon or MultiPolygon');
    const relation = isContainment ? contains : intersects;
    return { area: surroundings(shape, isContainment ? 0 : reach), accepts: (stored) => relation(shape, stored) };
  };
}

/** @param from If given, the entries come in the order of their distance from it. */
function* search(entries: GeoEntries, constraints: readonly Constraint[], from?: Vector): Generator<GeoEntry> {
  const area = constraints.reduce((least, { area: next }) => (next.radius < least.radius ? next : least), WHOLE_EARTH);
  const candidates = from
    ? entries.nearestFirst({ center: from, radius: angleBetween(from, area.center) + area.radius })
    : entries.around(area);
  for (const entry of candidates) {
    if (constraints.every((constraint) => constraint.accepts(entry.shape))) yield entry;
  }
}

function planWith(index: GeoIndex, loop: CollectionLoop, host: PlanHost): DocumentSource | undefined {
  const recognizer = new GeoRecognizer(loop, index);
  const served = loop.conditions.flatMap((node) => {
    const condition = recognizer.condition(node);
    return condition ? [{ node, constrain: compileConstraint(condition, index, host) }] : [];
  });
  const key = host.runsOnce && loop.sort?.keys.length === 1 ? loop.sort.keys[0] : undefined;
  const sortOrigin = key && recognizer.origin(key.value);
  if (served.length === 0 && !sortOrigin) return undefined;

  const origin = sortOrigin && host.compile(sortOrigin);
  const { collection } = loop;
  const entries = host.context.read(collection).entries(index);
  return {
    absorbed: new Set([...served.map(({ node }) => node), ...(origin ? [loop.sort!] : [])]),
    rules: ['geo-index-optimizer'],
    explain: () => explainIndexUse(collection, index),
    answers: () => false,
    open(row) {
      const constraints = served.map(({ constrain }) => constrain(row, entries.reach));
      const center = origin && requireShape(origin(row), index).centroid;
      // What is furthest from a point is nearest to the opposite one.
      return plainHits(search(entries, constraints, center && !isAscending(key!) ? antipode(center) : center));
    },
  };
}

/** Plans a sort by distance, or a filter by distance, containment or intersection, on a geo index. */
export function planGeoIndex(loop: CollectionLoop, host: PlanHost): DocumentSource | undefined {
  for (const index of loop.indexes) {
    const source = index instanceof GeoIndex ? planWith(index, loop, host) : undefined;
    if (source) return source;
  }
  return undefined;
}
