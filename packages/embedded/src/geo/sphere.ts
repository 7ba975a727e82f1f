/** A point on the unit sphere. */
export type Vector = readonly [x: number, y: number, z: number];

/** All points within an angle, in radians, of a centre. */
export interface Cap {
  readonly center: Vector;
  readonly radius: number;
}

/** The volumetric mean radius, in metres. */
export const EARTH_RADIUS = 6_371_000;

const RADIANS_PER_DEGREE = Math.PI / 180;

export function fromDegrees(latitude: number, longitude: number): Vector {
  const phi = latitude * RADIANS_PER_DEGREE;
  const lambda = longitude * RADIANS_PER_DEGREE;
  return [Math.cos(lambda) * Math.cos(phi), Math.sin(lambda) * Math.cos(phi), Math.sin(phi)];
}

export function toDegrees([x, y, z]: Vector): [latitude: number, longitude: number] {
  return [Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE, Math.atan2(y, x) / RADIANS_PER_DEGREE];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** `a + factor * b`. */
export function add(a: Vector, b: Vector, factor = 1): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function norm(vector: Vector): number {
  return Math.sqrt(dot(vector, vector));
}

export function unit(vector: Vector): Vector {
  const length = norm(vector);
  return length === 0 ? vector : [vector[0] / length, vector[1] / length, vector[2] / length];
}

export function antipode([x, y, z]: Vector): Vector {
  return [-x, -y, -z];
}

export function angleBetween(a: Vector, b: Vector): number {
  return Math.atan2(norm(cross(a, b)), dot(a, b));
}

export function metresBetween(a: Vector, b: Vector): number {
  return angleBetween(a, b) * EARTH_RADIUS;
}

/** Whether two points are the same but for rounding. */
export function coincide(a: Vector, b: Vector): boolean {
  return norm(add(a, b, -1)) < 1e-14;
}

/** The distance in metres by the haversine formula, which `DISTANCE` uses. It takes any angles. */
export function haversine(latitudeA: number, longitudeA: number, latitudeB: number, longitudeB: number): number {
  const northward = Math.sin(((latitudeB - latitudeA) * RADIANS_PER_DEGREE) / 2) ** 2;
  const eastward = Math.sin(((longitudeB - longitudeA) * RADIANS_PER_DEGREE) / 2) ** 2;
  const scale = Math.cos(latitudeA * RADIANS_PER_DEGREE) * Math.cos(latitudeB * RADIANS_PER_DEGREE);
  const squared = Math.min(Math.max(northward + scale * eastward, 0), 1);
  return 2 * EARTH_RADIUS * Math.atan2(Math.sqrt(squared), Math.sqrt(1 - squared));
}
