import { ArangoError, ErrorNum } from '../errors';
import { argumentError, define, type CallContext, type FunctionDefinition } from '../functions/definition';
import type { Value } from '../values';
import { GeoIndex, type GeoEntries } from './geo-index';
import { EARTH_RADIUS, fromDegrees, metresBetween, toDegrees } from './sphere';

const DEFAULT_NEAR_LIMIT = 100;
/** Degrees that have been through a vector and back are off by less than this. */
const ROUNDING = 1e-11;

function entriesOf(functionName: string, name: Value | undefined, context: CallContext): GeoEntries {
  if (typeof name !== 'string') throw argumentError(functionName);
  const collection = context.database.collection(name);
  const index = collection.indexes.find((candidate) => candidate instanceof GeoIndex);
  if (index) return context.read(collection).entries(index);
  const message = `no suitable geo index found for geo restriction on '${name}'`;
  throw new ArangoError(ErrorNum.QUERY_GEO_INDEX_MISSING, message);
}

/** `NEAR`, whose fourth argument is a count, and `WITHIN`, whose fourth is a radius. */
function nearest(name: 'NEAR' | 'WITHIN', args: readonly Value[], context: CallContext): Value {
  const [collection, latitude, longitude, given = null, attribute = null] = args;
  const bound = name === 'NEAR' ? (given ?? DEFAULT_NEAR_LIMIT) : given;
  if (typeof latitude !== 'number' || typeof longitude !== 'number' || typeof bound !== 'number')
    throw argumentError(name);
  if (attribute !== null && typeof attribute !== 'string') throw argumentError(name);
  const center = fromDegrees(latitude, longitude);
  const radius = name === 'WITHIN' ? bound / EARTH_RADIUS : Math.PI;
  const found: Value[] = [];
  for (const { document, shape } of entriesOf(name, collection, context).nearestFirst({ center, radius })) {
    if (name === 'NEAR' && found.length >= bound) break;
    found.push(attribute === null ? document : { ...document, [attribute]: metresBetween(center, shape.centroid) });
  }
  return found;
}

function withinRectangle([collection, ...corners]: readonly Value[], context: CallContext): Value {
  if (corners.some((degrees) => typeof degrees !== 'number')) throw argumentError('WITHIN_RECTANGLE');
  const isBetween = (degrees: number, axis: 0 | 1): boolean => {
    const ends = [corners[axis], corners[axis + 2]] as number[];
    return degrees >= Math.min(...ends) - ROUNDING && degrees <= Math.max(...ends) + ROUNDING;
  };
  const entries = entriesOf('WITHIN_RECTANGLE', collection, context).around({ center: [0, 0, 1], radius: Math.PI });
  return [...entries].flatMap(({ document, shape }) => {
    const [latitude, longitude] = toDegrees(shape.centroid);
    return isBetween(latitude, 0) && isBetween(longitude, 1) ? [document] : [];
  });
}

const READS_COLLECTION = { readsDocuments: true, takesCollection: true };

/** The deprecated functions that read a collection through its first geo index. */
export const geoIndexFunctions: readonly FunctionDefinition[] = [
  define('NEAR', [3, 5], (args, context) => nearest('NEAR', args, context), READS_COLLECTION),
  define('WITHIN', [4, 5], (args, context) => nearest('WITHIN', args, context), READS_COLLECTION),
  define('WITHIN_RECTANGLE', [5, 5], withinRectangle, READS_COLLECTION),
];
