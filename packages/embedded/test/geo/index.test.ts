import fc from 'fast-check';
import { refusal, useSearch } from '../search/support';
import { box, line, point } from './shapes';

const { api, collection, index, query, access, value, analyzer, view, keys } = useSearch();

const GEO = 'IndexNode geo';
const SCAN = 'EnumerateCollectionNode';

describe('on coordinates', () => {
  beforeEach(async () => {
    const place = (lat, lng) => ({ lat, lng, pair: [lat, lng] });
    await collection('docs', { a: place(0, 3), b: place(0, 1), c: place(2, 0), lost: { lat: 'x' }, off: place(95, 0) });
    await index('docs', { type: 'geo', fields: ['lat', 'lng'] });
    await index('docs', { type: 'geo', fields: ['pair'] });
  });

  test.each([
    ['SORT DISTANCE(d.lat, d.lng, 0, 0)', 'b c a'],
    ['SORT DISTANCE(0, 0, d.pair[0], d.pair[1]) DESC LIMIT 2', 'a c'],
    ['LET far = GEO_DISTANCE([0, 0], [d.lng, d.lat]) FILTER far > 120000 AND 9e5 >= far SORT far', 'c a'],
    ['FILTER DISTANCE(d.lat, d.lng, 0, 0) < 250000 AND d.lng > 0', 'b'],
    [
      'FILTER GEO_CONTAINS(GEO_POLYGON([[0.5, -1], [4, -1], [2, 5], [0.5, -1]]), [d.lng, d.lat]) SORT DISTANCE(d.lat, d.lng, 0, 9)',
      'a b',
    ],
  ])('%s', async (clauses, expected) => {
    const text = `FOR d IN docs ${clauses} RETURN d._key`;
    expect([await access(text), (await query(text)).join(' ')]).toEqual([GEO, expected]);
  });

  test.each([
    'SORT DISTANCE(d.lng, d.lat, 0, 0)',
    'SORT DISTANCE(d.lat, d.lng, d.x, 0)',
    'LIMIT 2 SORT DISTANCE(d.lat, d.lng, 0, 0)',
  ])('%s cannot use it', async (clauses) => {
    expect(await access(`FOR d IN docs ${clauses} RETURN d`)).toBe(SCAN);
  });

  test('a sort inside another loop orders all rows, not those of each turn', async () => {
    const text =
      'FOR turn IN 1..2 FOR d IN docs FILTER DISTANCE(d.lat, d.lng, 0, 0) < 3e5 SORT DISTANCE(d.lat, d.lng, 0, 0) RETURN d._key';
    expect(await query(text)).toEqual(['b', 'b', 'c', 'c']);
  });

  test('it takes part in transactions', async () => {
    const nearest = 'FOR d IN docs SORT DISTANCE(d.lat, d.lng, 0, 0) LIMIT 1 RETURN d._key';
    const { header } = await api.begin({ write: ['docs'] });
    await api.patch('document/docs/b', { lat: 50 }, header);
    expect([await query(nearest, {}, header), await query(nearest)]).toEqual([['c'], ['b']]);
  });

  test('NEAR, WITHIN and WITHIN_RECTANGLE read it', async () => {
    const calls =
      'NEAR(docs, 0, 0, 2)[*]._key, WITHIN(docs, 0, 1, 10, "m")[*].m, WITHIN_RECTANGLE(docs, 2, -1, 1, 1)[*]._key';
    expect(await value(`[${calls}]`)).toEqual([['b', 'c'], [0], ['c']]);
    await collection('plain');
    expect(await refusal(value('NEAR(plain, 0, 0)'))).toBe(1570);
  });
});

describe('on geometries', () => {
  const SHAPES = {
    inside: { g: point(1, 1) },
    pair: { g: [1.5, 1.5] },
    road: { g: line([1, 1], [40, 1]) },
    land: { g: box(-30, -30, 60, 30) },
    far: { g: point(100, 0) },
  };
  const area = box(0, 0, 2, 2);

  test('a geo index finds what is within or meets an area', async () => {
    await collection('docs', SHAPES);
    await index('docs', { type: 'geo', fields: ['g'], geoJson: true });
    const text = (call) => `FOR d IN docs FILTER ${call} SORT d._key RETURN d._key`;
    expect(await query(text('GEO_CONTAINS(@area, d.g)'), { area })).toEqual(['inside', 'pair']);
    expect(await query(text('GEO_INTERSECTS(@area, d.g)'), { area })).toEqual(['inside', 'land', 'pair', 'road']);
    expect(await access(text('GEO_INTERSECTS(@area, d.g)'), { area })).toBe(GEO);
    expect(await access(text('GEO_CONTAINS(d.g, @area)'), { area })).not.toBe(GEO);
    expect(await refusal(query(text('GEO_CONTAINS([0, 0], d.g)')))).toBe(1505);
  });

  test('a view does so too, with a geo analyzer', async () => {
    await analyzer('shapes', 'geojson');
    await analyzer('points', 'geo_s2', { type: 'point' });
    await analyzer('centres', 'geojson', { type: 'centroid' });
    await collection('docs', SHAPES);
    await view('found', { docs: { fields: { g: { analyzers: ['shapes', 'points', 'centres'] } } } });
    const search = (call, name = 'shapes') =>
      keys(`ANALYZER(${call.replace('@area', JSON.stringify(area))}, "${name}")`);
    expect(await search('GEO_CONTAINS(@area, d.g)')).toBe('inside pair');
    expect(await search('GEO_CONTAINS(d.g, @area)')).toBe('land');
    expect(await search('GEO_INTERSECTS(d.g, @area)')).toBe('inside land pair road');
    expect(await search('GEO_DISTANCE(d.g, [20, 0]) < 1e6', 'centres')).toBe('land road');
    expect(await search('1e6 < GEO_DISTANCE([1, 1], d.g)', 'points')).toBe('far');
    expect(await search('GEO_IN_RANGE(d.g, [1, 1], 0, 1e5, false)')).toBe('pair');
    expect(await refusal(search('GEO_CONTAINS(@area, d.g)', 'identity'))).toBe(10);
  });
});

test('anywhere on earth the index gives what a scan does', async () => {
  const position = fc
    .tuple(fc.integer({ min: -180e4, max: 180e4 }), fc.integer({ min: -90e4, max: 90e4 }))
    .map((pair) => pair.map((units) => units / 1e4));
  await collection(
    'docs',
    fc.sample(position, { seed: 3, numRuns: 300 }).map((g) => ({ g })),
  );
  await index('docs', { type: 'geo', fields: ['g'], geoJson: true });
  const property = fc.asyncProperty(
    position,
    fc.nat(21e6),
    fc.constantFrom('ASC', 'DESC'),
    async (origin, radius, order) => {
      const clauses = `LET far = GEO_DISTANCE(@origin, d.g) FILTER far <= @radius SORT far ${order} RETURN ROUND(far)`;
      const [indexed, scanned] = [false, true].map((off) =>
        query(`FOR d IN docs OPTIONS { disableIndex: ${off} } ${clauses}`, { origin, radius }),
      );
      expect(await indexed).toEqual(await scanned);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 30 });
});
