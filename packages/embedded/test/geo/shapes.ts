/** The ring of a box, anticlockwise. */
export const ring = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];

export const polygon = (...coordinates) => ({ type: 'Polygon', coordinates });
export const box = (west, south, east, north) => polygon(ring(west, south, east, north));
export const line = (...coordinates) => ({ type: 'LineString', coordinates });
export const point = (...coordinates) => ({ type: 'Point', coordinates });
