import type { Ring } from './ring';
import type { Shape } from './shape';
import { EARTH_RADIUS, metresBetween, toDegrees, type Vector } from './sphere';

/** How lengths and areas are measured, in metres. */
export interface Ellipsoid {
  distance(from: Vector, to: Vector): number;
  ringArea(ring: Ring): number;
}

const SPHERE: Ellipsoid = {
  distance: metresBetween,
  ringArea: (ring) => ring.area() * EARTH_RADIUS ** 2,
};

type Geodesic = typeof import('geographiclib-geodesic').Geodesic.WGS84;

function geodesic(): Geodesic {
  return (require('geographiclib-geodesic') as typeof import('geographiclib-geodesic')).Geodesic.WGS84;
}

const WGS84: Ellipsoid = {
  distance: (from, to) => geodesic().Inverse(...toDegrees(from), ...toDegrees(to)).s12!,
  ringArea(ring) {
    const polygon = geodesic().Polygon(false);
    for (const vertex of ring.vertices) polygon.AddPoint(...toDegrees(vertex));
    return polygon.Compute(false, false).area!;
  },
};

/** Any name but `wgs84` stands for the sphere, as on a server. */
export function ellipsoidNamed(name: unknown): Ellipsoid {
  return name === 'wgs84' ? WGS84 : SPHERE;
}

export function areaOf(shape: Shape, ellipsoid: Ellipsoid): number {
  return shape.rings.reduce((sum, { ring, sign }) => sum + sign * ellipsoid.ringArea(ring), 0);
}
