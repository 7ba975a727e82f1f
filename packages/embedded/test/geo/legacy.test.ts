import { useSearch } from '../search/support';
import { box, point, polygon, ring } from './shapes';

const { collection, index, query, analyzer, view, keys } = useSearch();

const clockwise = polygon([
  [0, 0],
  [5, 10],
  [10, 0],
  [0, 0],
]);
// Between its corners, a great circle runs north of the parallel.
const rectangle = box(20, 50, 60, 60);
const PLACES = { inside: point(5, 3), south: point(40, 50.5), north: point(40, 60.5), swapped: point(40, 120) };

beforeEach(() => collection('docs', Object.fromEntries(Object.entries(PLACES).map(([key, at]) => [key, { at }]))));

describe.each([
  ['a clockwise ring', clockwise, 'north south', 'inside'],
  ['a rectangle', rectangle, 'north', 'south'],
  ['a rectangle with a hole', polygon(ring(20, 50, 60, 60), ring(30, 55, 31, 56)), 'north', 'north'],
])('%s', (_name, area, current, old) => {
  test.each([false, true])('in an index with legacyPolygons %s', async (legacyPolygons) => {
    await index('docs', { type: 'geo', fields: ['at'], geoJson: true, legacyPolygons });
    const found = await query('FOR d IN docs FILTER GEO_CONTAINS(@area, d.at) SORT d._key RETURN d._key', { area });
    expect(found.join(' ')).toBe(legacyPolygons ? old : current);
  });

  test.each([false, true])('under an analyzer with legacy %s', async (legacy) => {
    await analyzer('shape', 'geojson', { legacy });
    await view('found', { docs: { fields: { at: { analyzers: ['shape'] } } } });
    expect(await keys('ANALYZER(GEO_CONTAINS(@area, d.at), "shape")', { area })).toBe(legacy ? old : current);
  });
});
