import { add, angleBetween, coincide, cross, dot, norm, unit, type Vector } from './sphere';

/** The shorter arc of a great circle between two points. */
export type Edge = readonly [from: Vector, to: Vector];

/** About 60 nanometres: a point this near to an edge lies on it. */
const TOLERANCE = 1e-14;

export function edgesOf(path: readonly Vector[], closed: boolean): Edge[] {
  const edges = path.map((point, index): Edge => [point, path[(index + 1) % path.length]!]);
  return closed ? edges : edges.slice(0, -1);
}

export function midpoint([from, to]: Edge): Vector {
  return unit(add(from, to));
}

/** The unit vector to the left of the edge. The difference keeps it precise for short edges. */
export function leftOf([from, to]: Edge): Vector {
  return unit(cross(from, add(to, from, -1)));
}

function side(edge: Edge, point: Vector): number {
  const distance = dot(leftOf(edge), point);
  return Math.abs(distance) < TOLERANCE ? 0 : Math.sign(distance);
}

export function liesOn(edge: Edge, point: Vector): boolean {
  const [from, to] = edge;
  const detour = angleBetween(from, point) + angleBetween(point, to) - angleBetween(from, to);
  return coincide(from, point) || (detour < TOLERANCE && side(edge, point) === 0);
}

/** Whether the edges meet at a point that is inside both. Touching is no crossing. */
export function crosses(first: Edge, second: Edge): boolean {
  const turn = side(first, second[1]);
  return (
    turn !== 0 &&
    side(first, second[0]) === -turn &&
    side(second, first[0]) === turn &&
    side(second, first[1]) === -turn
  );
}

interface Extent {
  readonly edge: Edge;
  readonly group: number;
  readonly center: Vector;
  readonly radius: number;
  readonly low: number;
}

/** A skew axis, along which no line of latitude or longitude is flat. */
const SWEEP_AXIS = unit([3, 5, 7]);

/**
 * Whether two nearby edges pass a test: one from each group, or any two if there is only one group.
 * A sweep spares comparing every pair.
 */
export function someEdgePair(groups: readonly (readonly Edge[])[], test: (a: Edge, b: Edge) => boolean): boolean {
  const extents = groups.flatMap((edges, group) =>
    edges.map((edge): Extent => {
      const center = midpoint(edge);
      const radius = norm(add(edge[0], center, -1)) + TOLERANCE;
      return { edge, group, center, radius, low: dot(center, SWEEP_AXIS) - radius };
    }),
  );
  extents.sort((left, right) => left.low - right.low);
  return extents.some((extent, index) => {
    const high = extent.low + 2 * extent.radius;
    for (let next = index + 1; next < extents.length && extents[next]!.low <= high; next++) {
      const other = extents[next]!;
      if (groups.length > 1 && other.group === extent.group) continue;
      const isNear = norm(add(extent.center, other.center, -1)) <= extent.radius + other.radius;
      if (isNear && test(extent.edge, other.edge)) return true;
    }
    return false;
  });
}
