import type { Call, ComparisonOperator, Expression, ExpressionOf } from '../../aql/syntax/ast';
import { distanceBand, includesDistance, type Band } from '../../geo/band';
import { tryParseShape } from '../../geo/geojson';
import { contains, intersects } from '../../geo/relations';
import { surroundings, type Shape } from '../../geo/shape';
import { EARTH_RADIUS, metresBetween } from '../../geo/sphere';
import type { Value } from '../../values';
import { negated } from '../matching/boolean';
import type { Filter } from '../matching/matcher';
import { byShape } from '../matching/structure';
import type { FieldKey } from '../matching/terms';
import { Arguments } from './arguments';
import { MIRRORED } from './comparisons';
import { compileTarget, compileValues, type Condition, type Subject } from './target';

interface GeoCall {
  readonly field: FieldKey;
  readonly shape: Shape;
  readonly isFieldFirst: boolean;
  /** What follows the two geometries. */
  readonly rest: Arguments;
}

/** A call whose first two arguments are the attribute and a geometry, in either order. */
function compileGeoCall(
  { name, args }: Pick<Call, 'name' | 'args'>,
  subject: Subject,
  build: (call: GeoCall) => Filter,
): Condition | undefined {
  const first = compileTarget(args[0], subject);
  const target = first ?? compileTarget(args[1], subject);
  const values = target && compileValues(args.toSpliced(first ? 0 : 1, 1), subject);
  if (!target || !values) return undefined;
  return (row, context) => {
    const [geometry = null, ...others] = values(row) as Value[];
    const rest = new Arguments(name, others, 3);
    const { name: attribute, analyzer } = target.resolve(row, context);
    if (!analyzer.tokenizer.readShape) throw rest.refuse(`the analyzer '${analyzer.name}' is not a geo analyzer`);
    const shape = tryParseShape(geometry, analyzer.tokenizer.properties.legacy === true);
    if (!shape) throw rest.refuse('failed to parse its argument as GeoJSON or a pair of coordinates');
    return build({ field: { name: attribute, kind: analyzer.name }, shape, isFieldFirst: first !== undefined, rest });
  };
}

function withinBand({ field, shape: { centroid } }: GeoCall, band: Band): Filter {
  const area = { center: centroid, radius: band.max / EARTH_RADIUS };
  return byShape(
    field,
    () => area,
    (stored) => includesDistance(band, metresBetween(centroid, stored.centroid)),
  );
}

function related({ field, shape, isFieldFirst }: GeoCall, relation: (a: Shape, b: Shape) => boolean): Filter {
  const accepts = (stored: Shape): boolean => (isFieldFirst ? relation(stored, shape) : relation(shape, stored));
  return byShape(field, (reach) => surroundings(shape, reach), accepts);
}

function geoInRange(call: GeoCall): Filter {
  const args = call.rest.expectCount(2, 4);
  const [min, max] = [args.number(0), args.number(1)];
  return withinBand(call, { min, max, includesMin: args.boolean(2, true), includesMax: args.boolean(3, true) });
}

const GEO_FUNCTIONS = new Map<string, (call: GeoCall) => Filter>([
  ['GEO_CONTAINS', (call) => related(call, contains)],
  ['GEO_INTERSECTS', (call) => related(call, intersects)],
  ['GEO_IN_RANGE', geoInRange],
]);

export function compileGeoFunction(call: Call, subject: Subject): Condition | undefined {
  const build = GEO_FUNCTIONS.get(call.name);
  return build && compileGeoCall(call, subject, build);
}

function compileDistance(
  call: Expression,
  operator: ComparisonOperator,
  limit: Expression,
  subject: Subject,
): Condition | undefined {
  if (call.kind !== 'call' || call.name !== 'GEO_DISTANCE' || call.args.length !== 2) return undefined;
  return compileGeoCall({ name: call.name, args: [...call.args, limit] }, subject, (geo) => {
    const filter = withinBand(geo, distanceBand(operator === '!=' ? '==' : operator, geo.rest.number(0)));
    return operator === '!=' ? negated(filter) : filter;
  });
}

/** `GEO_DISTANCE(d.a, origin) < metres` and its like. */
export function compileGeoComparison(node: ExpressionOf<'comparison'>, subject: Subject): Condition | undefined {
  const { left, operator, right } = node;
  if (operator === 'IN' || operator === 'NOT IN') return undefined;
  return compileDistance(left, operator, right, subject) ?? compileDistance(right, MIRRORED[operator], left, subject);
}
