import type { Cap, Vector } from './sphere';

/**
 * The cube around the unit sphere is halved 17 times along each axis, into cells of about 100 metres. A cell's
 * number interleaves the bits of its coordinates, so every larger cube is one range of numbers. Unlike latitude
 * and longitude, this has no poles and no date line, and the 51 bits fit a double.
 */
const LEVELS = 17;

/** The numbers from `low` up to, but without, `high`. */
export type CellRange = readonly [low: number, high: number];

function gridIndex(coordinate: number, level: number): number {
  const count = 2 ** level;
  return Math.min(Math.max(Math.floor(((coordinate + 1) / 2) * count), 0), count - 1);
}

function interleave(x: number, y: number, z: number, level: number): number {
  let cell = 0;
  for (let bit = level - 1; bit >= 0; bit--) {
    cell = cell * 8 + ((x >> bit) & 1) * 4 + ((y >> bit) & 1) * 2 + ((z >> bit) & 1);
  }
  return cell;
}

export function cellOf([x, y, z]: Vector): number {
  return interleave(gridIndex(x, LEVELS), gridIndex(y, LEVELS), gridIndex(z, LEVELS), LEVELS);
}

/** At most 27 disjoint ranges that hold the cell of every point in the cap. */
export function coverCap({ center, radius }: Cap): CellRange[] {
  const chord = 2 * Math.sin(Math.min(Math.max(radius, 0), Math.PI) / 2) + 1e-9;
  const level = Math.min(Math.max(Math.floor(Math.log2(2 / chord)), 0), LEVELS);
  const size = 8 ** (LEVELS - level);
  const span = (coordinate: number): number[] => {
    const first = gridIndex(coordinate - chord, level);
    return Array.from({ length: gridIndex(coordinate + chord, level) - first + 1 }, (_, step) => first + step);
  };
  return span(center[0])
    .flatMap((x) => span(center[1]).flatMap((y) => span(center[2]).map((z) => interleave(x, y, z, level))))
    .map((cube) => [cube * size, (cube + 1) * size]);
}
