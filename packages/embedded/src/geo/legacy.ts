import { Ring } from './ring';
import { fromDegrees } from './sphere';

export type Corner = [longitude: number, latitude: number];

const TOLERANCE_DEGREES = 5e-5;
/** Edges of this length stray from a parallel by about a metre at most. */
const STEP_DEGREES = 0.1;
/** At a pole all corners would be one vertex. */
const HIGHEST_LATITUDE = 90 - TOLERANCE_DEGREES;

/** Before 3.10, a ring stood for the smaller of the two regions that it bounds. */
export function smallerSide(ring: Ring): Ring {
  return ring.area() > 2 * Math.PI ? ring.reversed() : ring;
}

/** Before 3.10, a rectangle whose first edge ran along a parallel followed the parallels, not great circles. */
export function legacyRectangle(corners: readonly Corner[]): Ring | undefined {
  const agree = (at: number, axis: 0 | 1): boolean =>
    Math.abs(corners[at]![axis] - corners[at + 1]![axis]) < TOLERANCE_DEGREES;
  if (corners.length !== 5 || !(agree(0, 1) && agree(1, 0) && agree(2, 1) && agree(3, 0))) return undefined;
  const [[firstLongitude, firstLatitude], , [secondLongitude, secondLatitude]] = corners as [Corner, Corner, Corner];
  const eastwards = (secondLongitude - firstLongitude + 360) % 360;
  const [west, width] = eastwards <= 180 ? [firstLongitude, eastwards] : [secondLongitude, 360 - eastwards];
  const south = Math.max(Math.min(firstLatitude, secondLatitude), -HIGHEST_LATITUDE);
  const north = Math.min(Math.max(firstLatitude, secondLatitude), HIGHEST_LATITUDE);
  const steps = Math.max(Math.ceil(width / STEP_DEGREES), 1);
  const longitudes = Array.from({ length: steps + 1 }, (_, step) => west + (width * step) / steps);
  return new Ring([
    ...longitudes.map((longitude) => fromDegrees(south, longitude)),
    ...longitudes.toReversed().map((longitude) => fromDegrees(north, longitude)),
  ]);
}
