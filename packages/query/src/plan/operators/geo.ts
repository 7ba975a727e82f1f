// The shapes here are those that the optimizer hands to a geo index.
import { scalarTypes } from 'arango-ecto/schema';
import { invalidQuery } from '../../errors';
import type { ExprNode } from '../../tree/nodes';
import { allOf, array, attribute, call, itemAt } from '../aql';
import { planComparand, planExpr } from '../expressions';
import type { Scope } from '../plan';
import { condition, FLOAT, type Planned, requireKind, strictly, valueTyping } from '../typing';
import type { OperatorPlanner } from '.';
import { isPresent } from './comparisons';

export const POINT = valueTyping(scalarTypes.point, 'the point');
export const SHAPE = valueTyping(scalarTypes.geojson, 'the shape');

/** One GeoJSON value, or longitude and latitude. */
function planPlace(node: ExprNode, operator: string, scope: Scope): Planned[] {
  if (node.kind === 'tuple' && node.values.length !== 2)
    throw invalidQuery(`${operator}() takes [longitude, latitude].`);
  const parts = (node.kind === 'tuple' ? node.values : [node]).map((part) => planExpr(part, scope));
  for (const part of parts)
    requireKind(part, parts.length === 2 ? ['float', 'integer'] : ['geo', 'array', 'map'], operator);
  return parts;
}

function relation(name: string): OperatorPlanner {
  return ({ operator, operands: [subject, other] }, scope) => {
    const place = planPlace(subject!, operator, scope);
    const shape = planComparand(other!, SHAPE, scope);
    const position = place.length === 2 ? array(place.map(({ aql }) => aql)) : place[0]!.aql;
    return condition(allOf([...[...place, shape].flatMap(isPresent), call(name, shape.aql, position)]));
  };
}

export const geoOperators = {
  geoDistance({ operator, operands: [subject, other] }, scope) {
    const place = planPlace(subject!, operator, scope);
    const point = planComparand(other!, POINT, scope);
    if (place.length === 1) return strictly([point, ...place], FLOAT, (to, from) => call('GEO_DISTANCE', to, from));
    return strictly([point, ...place], FLOAT, (to, longitude, latitude) => {
      const coordinates = attribute(to, 'coordinates');
      return call('DISTANCE', latitude, longitude, itemAt(coordinates, 1), itemAt(coordinates, 0));
    });
  },
  geoWithin: relation('GEO_CONTAINS'),
  geoIntersects: relation('GEO_INTERSECTS'),
} satisfies Record<string, OperatorPlanner>;
