import { edgesOf, midpoint, type Edge } from './edges';
import type { Ring } from './ring';
import { add, angleBetween, antipode, norm, unit, type Cap, type Vector } from './sphere';

export type ShapeType = 'Point' | 'MultiPoint' | 'LineString' | 'MultiLineString' | 'Polygon' | 'MultiPolygon';

/** A GeoJSON geometry on the sphere. */
export interface Shape {
  readonly type: ShapeType;
  /** 0 for points, 1 for lines and 2 for areas. */
  readonly dimension: 0 | 1 | 2;
  readonly vertices: readonly Vector[];
  readonly edges: readonly Edge[];
  /** A point is in the area if it is in an odd number of them. */
  readonly rings: readonly SignedRing[];
  readonly centroid: Vector;
  /** No point of the shape is further from the centroid than this angle. */
  readonly radius: number;
}

export interface SignedRing {
  readonly ring: Ring;
  /** -1 for a hole. */
  readonly sign: 1 | -1;
}

const NONE: readonly never[] = [];
const ZERO: Vector = [0, 0, 0];

export function pointShape(point: Vector): Shape {
  return { type: 'Point', dimension: 0, vertices: [point], edges: NONE, rings: NONE, centroid: point, radius: 0 };
}

export function pointsShape(vertices: readonly Vector[]): Shape {
  const moment = vertices.reduce((sum, vertex) => add(sum, vertex));
  return located({ type: 'MultiPoint', dimension: 0, vertices, edges: NONE, rings: NONE }, moment);
}

export function linesShape(type: ShapeType, lines: readonly (readonly Vector[])[]): Shape {
  const edges = lines.flatMap((line) => edgesOf(line, false));
  // The moment of an arc points at its middle, and is as long as its chord.
  const moment = edges.reduce((sum, edge) => add(sum, midpoint(edge), norm(add(edge[0], edge[1], -1))), ZERO);
  return located({ type, dimension: 1, vertices: lines.flat(), edges, rings: NONE }, moment);
}

export function areaShape(type: ShapeType, outlines: readonly Ring[]): Shape {
  const rings = outlines.map((ring): SignedRing => {
    const inside = ring.sample();
    const depth = outlines.filter((other) => other !== ring && other.contains(inside)).length;
    return { ring, sign: depth % 2 === 0 ? 1 : -1 };
  });
  const moment = rings.reduce((sum, { ring, sign }) => add(sum, ring.moment(), sign), ZERO);
  const vertices = outlines.flatMap((ring) => ring.vertices);
  return located({ type, dimension: 2, vertices, edges: outlines.flatMap((ring) => ring.edges), rings }, moment);
}

function located(shape: Omit<Shape, 'centroid' | 'radius'>, moment: Vector): Shape {
  const centroid = norm(moment) === 0 ? shape.vertices[0]! : unit(moment);
  const furthest = shape.vertices.reduce((most, vertex) => Math.max(most, angleBetween(centroid, vertex)), 0);
  // Only within a hemisphere do the vertices bound the edges and what they enclose.
  const isBounded = furthest < Math.PI / 2 && !enclosesPoint(shape, antipode(centroid));
  return { ...shape, centroid, radius: isBounded ? furthest : Math.PI };
}

/** Whether the point is in the shape's area. Always false for points and lines. */
export function enclosesPoint(shape: Pick<Shape, 'rings'>, point: Vector): boolean {
  return shape.rings.reduce((inside, { ring }) => inside !== ring.contains(point), false);
}

/** The cap that holds the centroid of every shape that meets this one and has a radius of at most `reach`. */
export function surroundings(shape: Shape, reach: number): Cap {
  return { center: shape.centroid, radius: shape.radius + reach };
}
