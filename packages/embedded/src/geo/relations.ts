import { crosses, liesOn, midpoint, someEdgePair, type Edge } from './edges';
import { enclosesPoint, type Shape } from './shape';
import { angleBetween, coincide, type Vector } from './sphere';

function areApart(a: Shape, b: Shape): boolean {
  return angleBetween(a.centroid, b.centroid) > a.radius + b.radius + 1e-12;
}

function onBoundary(shape: Shape, point: Vector): boolean {
  return shape.edges.some((edge) => liesOn(edge, point));
}

function strictlyEncloses(shape: Shape, point: Vector): boolean {
  return enclosesPoint(shape, point) && !onBoundary(shape, point);
}

function hasVertex(shape: Shape, point: Vector): boolean {
  return shape.vertices.some((vertex) => coincide(vertex, point));
}

/** Where no edges cross, these tell on which side of another shape's boundary the outline runs. */
function outlinePoints(shape: Shape): Vector[] {
  return [...shape.vertices, ...shape.edges.map(midpoint)];
}

/** For each ring a point in the area beside it. They decide between areas that have the same outline. */
function interiorPoints(shape: Shape): Vector[] {
  return shape.rings.map(({ ring, sign }) => ring.sample(sign));
}

/** Whether every point of `inner` is in `outer`. */
export function contains(outer: Shape, inner: Shape): boolean {
  if (outer.dimension < inner.dimension || areApart(outer, inner)) return false;
  if (outer.dimension === 0) return inner.vertices.every((point) => hasVertex(outer, point));
  if (outer.dimension === 1) return inner.dimension === 1 && inner.edges.every((edge) => hasEdge(outer, edge));
  if (inner.dimension === 0) return inner.vertices.every((point) => enclosesPoint(outer, point));
  return (
    !someEdgePair([outer.edges, inner.edges], crosses) &&
    outlinePoints(inner).every((point) => enclosesPoint(outer, point) || onBoundary(outer, point)) &&
    interiorPoints(inner).every((point) => enclosesPoint(outer, point)) &&
    !outer.vertices.some((point) => strictlyEncloses(inner, point))
  );
}

function hasEdge(shape: Shape, [from, to]: Edge): boolean {
  return shape.edges.some((edge) => liesOn(edge, from) && liesOn(edge, to));
}

/** Whether the shapes share a point. Areas that only touch do not. */
export function intersects(a: Shape, b: Shape): boolean {
  if (a.dimension < b.dimension) return intersects(b, a);
  if (areApart(a, b)) return false;
  if (b.dimension === 0) {
    return b.vertices.some((point) => (a.dimension === 2 ? enclosesPoint(a, point) : hasVertex(a, point)));
  }
  if (someEdgePair([a.edges, b.edges], crosses)) return true;
  if (a.dimension === 1) {
    const touch = (x: Edge, y: Edge): boolean => x.some((end) => liesOn(y, end)) || y.some((end) => liesOn(x, end));
    return someEdgePair([a.edges, b.edges], touch);
  }
  return reachesInto(b, a) || (b.dimension === 2 && reachesInto(a, b));
}

function reachesInto(shape: Shape, area: Shape): boolean {
  return (
    interiorPoints(shape).some((point) => enclosesPoint(area, point)) ||
    outlinePoints(shape).some((point) => strictlyEncloses(area, point))
  );
}

/** Whether the shapes have the same type and vertices. A ring may begin at any of its vertices. */
export function sameShape(a: Shape, b: Shape): boolean {
  if (a.type !== b.type || a.vertices.length !== b.vertices.length) return false;
  if (a.dimension === 2) return contains(a, b) && contains(b, a);
  return a.vertices.every((vertex, index) => coincide(vertex, b.vertices[index]!));
}
