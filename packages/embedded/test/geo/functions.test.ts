import { refusal, useSearch } from '../search/support';
import { box, line, point, polygon, ring } from './shapes';

const { value, run } = useSearch();

const RADIUS = 6_371_000;
const DEGREE = (RADIUS * Math.PI) / 180;
const FRAME = polygon(ring(0, 0, 10, 10), ring(4, 4, 6, 6));
const circle = (radius) =>
  polygon(
    Array.from({ length: 41 }, (_, step) => ((step % 40) * Math.PI) / 20).map((angle) => [
      radius * Math.cos(angle),
      radius * Math.sin(angle),
    ]),
  );

test('distances are in metres, between centroids, with DISTANCE taking the latitude first', async () => {
  expect(await value('DISTANCE(60, 0, 61, 0)')).toBeCloseTo(DEGREE, 3);
  expect(await value('GEO_DISTANCE([179.5, 0], GEO_POINT(-179.5, 0))')).toBeCloseTo(DEGREE, 3);
  expect(await value('GEO_DISTANCE(@a, @b)', { a: box(-1, -1, 1, 1), b: line([2, 0], [4, 0]) })).toBeCloseTo(
    3 * DEGREE,
    3,
  );
  expect(await value('GEO_DISTANCE([0, 0], [0, 90], "wgs84")')).toBeCloseTo(10_001_965.729, 2);
  expect(await value('[GEO_IN_RANGE([0, 0], [0, 0], 0, 1), GEO_IN_RANGE([0, 0], [0, 0], 0, 1, false)]')).toEqual([
    true,
    false,
  ]);
});

test('an area lies to the left of its ring, less its holes', async () => {
  const area = (shape, ellipsoid = 'sphere') => value('GEO_AREA(@shape, @ellipsoid)', { shape, ellipsoid });
  const octant = [
    [0, 0],
    [90, 0],
    [0, 90],
    [0, 0],
  ];
  expect((await area(polygon(octant))) / RADIUS ** 2).toBeCloseTo(Math.PI / 2, 9);
  expect((await area(polygon(octant.toReversed()))) / RADIUS ** 2).toBeCloseTo(3.5 * Math.PI, 9);
  expect((await area(polygon(octant), 'wgs84')) / 510_065_621_724_088).toBeCloseTo(1 / 8, 9);
  expect(await area(FRAME)).toBeCloseTo((await area(box(0, 0, 10, 10))) - (await area(box(4, 4, 6, 6))), 0);
  expect(await area(point(1, 1))).toBe(0);
});

test.each([
  ['a point', FRAME, [1, 1], true, true],
  ['a point in the hole', FRAME, point(5, 5), false, false],
  ['a point beyond a geodesic edge', box(4, 47, 16, 54), [10, 47.05], false, false],
  ['the far side of a clockwise ring', polygon(ring(0, 0, 1, 1).reverse()), box(50, 50, 51, 51), true, true],
  ['a point across the date line', box(170, -5, -170, 5), [-179, 0], true, true],
  [
    'some of several points',
    FRAME,
    {
      type: 'MultiPoint',
      coordinates: [
        [1, 1],
        [5, 5],
      ],
    },
    false,
    true,
  ],
  ['a line', FRAME, line([1, 1], [9, 2]), true, true],
  ['a line over the hole', FRAME, line([1, 5], [9, 5]), false, true],
  ['itself', FRAME, FRAME, true, true],
  ['its hole', FRAME, box(4, 4, 6, 6), false, false],
  ['a box around the hole', FRAME, box(3, 3, 7, 7), false, true],
  ['a box around it', box(1, 1, 2, 2), box(0, 0, 3, 3), false, true],
  ['a neighbour', box(0, 0, 1, 1), box(1, 0, 2, 1), false, false],
  ['a smaller circle', circle(5), circle(4), true, true],
  ['an island', { type: 'MultiPolygon', coordinates: [[ring(0, 0, 1, 1)], [ring(5, 5, 7, 7)]] }, [6, 6], true, true],
])('an area and %s', async (_, a, b, contains, intersects) => {
  expect(await value('[GEO_CONTAINS(@a, @b), GEO_INTERSECTS(@a, @b)]', { a, b })).toEqual([contains, intersects]);
});

test('lines meet if they cross or touch, and cannot be tested against points', async () => {
  const meets = (b) => value('GEO_INTERSECTS(@a, @b)', { a: line([0, 0], [2, 2]), b });
  const others = [line([0, 2], [2, 0]), line([2, 2], [3, 0]), line([1, 0], [3, 1])];
  expect(await Promise.all(others.map(meets))).toEqual([true, true, false]);
  expect(await refusal(meets(point(1, 1)))).toBe(9);
});

test('a ring is equal to itself from another vertex', async () => {
  const equal = (b) => value('GEO_EQUALS(@a, @b)', { a: box(0, 0, 1, 1), b });
  const turned = polygon([
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 0],
    [1, 0],
  ]);
  expect([await equal(turned), await equal(box(0, 0, 1, 2)), await equal(point(0, 0))]).toEqual([true, false, false]);
});

test('constructors make GeoJSON, and IS_IN_POLYGON works in the plane', async () => {
  const made = await value('[GEO_POINT(1, 2, 3), GEO_POLYGON(@ring), GEO_LINESTRING([[0, 0], [1, 1]])]', {
    ring: ring(0, 0, 1, 1),
  });
  expect(made).toEqual([point(1, 2, 3), box(0, 0, 1, 1), line([0, 0], [1, 1])]);
  expect(
    await value('[IS_IN_POLYGON(@ring, 3, 1), IS_IN_POLYGON(@ring, [1, 3], true)]', { ring: ring(0, 0, 4, 2) }),
  ).toEqual([true, false]);
});

test.each([
  'DISTANCE(1, 2, 3, null)',
  'GEO_POINT("1", 2)',
  'GEO_LINESTRING([[0, 0]])',
  'GEO_DISTANCE({ type: "Feature" }, [0, 0])',
  'GEO_CONTAINS(GEO_POINT(0, 0), [0, 0])',
  'GEO_POLYGON([[0, 0], [1, 0], [1, 1], [0, 1]])',
  'GEO_POLYGON([[0, 0], [1, 1], [1, 0], [0, 1], [0, 0]])',
  `GEO_POLYGON(${JSON.stringify([ring(0, 0, 1, 1), ring(5, 5, 6, 6)])})`,
])('%s is null, with a warning', async (call) => {
  const { result, extra } = await run(`RETURN ${call}`);
  expect([result, extra.warnings.length]).toEqual([[null], 1]);
});
