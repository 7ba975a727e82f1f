import {
  Doc,
  Field,
  from,
  geo,
  geoDistance,
  geoIntersects,
  geoWithin,
  Index,
  Schema,
  subquery,
  vector,
} from 'arango-ecto';
import { ids, refusal, sortedIds, useData } from '../support/harness';

@Schema('sites')
@Index(['place'], { type: 'geo', name: 'by_place' })
@Index(['lat', 'lon'], { type: 'geo', name: 'by_pair' })
class Site extends Doc {
  @Field('point') place;
  @Field('float') lat;
  @Field('float') lon;
}

@Schema('notes')
@Index(['embedding'], { type: 'vector', metric: 'cosine', nLists: 1, name: 'by_meaning' })
class Note extends Doc {
  @Field(vector(2), { source: 'v' }) embedding;
  @Field('string') topic;
}

const site = (_key, lon, lat) => ({ _key, place: geo.point(lon, lat), lon, lat });
const db = useData([Site, Note], {
  sites: [site('oslo', 10.75, 59.91), site('turin', 7.69, 45.07), site('rome', 12.5, 41.9), { _key: 'nowhere' }],
  notes: [
    { _key: 'east', v: [1, 0], topic: 'a' },
    { _key: 'far', v: [9, 4], topic: 'b' },
    { _key: 'north', v: [0, 1], topic: 'b' },
  ],
});
const [sites, notes] = [from(Site), from(Note)];
const milan = geo.point(9.19, 45.46);
const italy = geo.polygon([
  [6, 36],
  [19, 36],
  [19, 47],
  [6, 47],
]);

async function expectServedBy(name, query) {
  const { indexes, scans } = await db.repo.explain(query);
  expect([indexes.map((index) => index.name), scans]).toEqual([[name], []]);
}

test('the nearest places come from the geo index', async () => {
  const query = sites.orderBy((s) => geoDistance(s.place, milan)).limit(9);
  expect(
    ids(
      await db.run(
        query,
        [
          'FOR s_1 IN @@sites',
          'FILTER s_1.`place` > null',
          'SORT GEO_DISTANCE(@p0, s_1.`place`)',
          'LIMIT @p1',
          'RETURN s_1',
        ],
        [{ type: 'Point', coordinates: [9.19, 45.46] }, 9],
      ),
    ),
  ).toEqual(['turin', 'rome', 'oslo']);
  await expectServedBy('by_place', query);
  const [metres] = await db.repo.all(query.select((s) => geoDistance(s.place, milan)));
  expect(Math.round(metres / 1000)).toBe(125);
  expect(await db.repo.aggregate(query.exclude('limit'), 'count', 'id')).toBe(3);
});

test('a radius leaves out rows without a place', async () => {
  const query = sites.where((s) => geoDistance(s.place, milan).lte(200_000));
  expect(
    ids(
      await db.run(
        query,
        ['FOR s_1 IN @@sites', 'FILTER s_1.`place` > null AND GEO_DISTANCE(@p0, s_1.`place`) <= @p1', 'RETURN s_1'],
        [{ type: 'Point', coordinates: [9.19, 45.46] }, 200000],
      ),
    ),
  ).toEqual(['turin']);
  await expectServedBy('by_place', query);
  const ring = sites.where((s) => geoDistance(s.place, milan).between(200_000, 600_000));
  expect(ids(await db.repo.all(ring))).toEqual(['rome']);
  await expectServedBy('by_place', ring);
});

test('within and intersects', async () => {
  const [within, touching] = [
    sites.where((s) => geoWithin(s.place, italy)),
    sites.where((s) => geoIntersects(s.place, italy)),
  ];
  expect(
    sortedIds(
      await db.run(
        within,
        ['FOR s_1 IN @@sites', 'FILTER s_1.`place` > null AND GEO_CONTAINS(@p0, s_1.`place`)', 'RETURN s_1'],
        [
          {
            type: 'Polygon',
            coordinates: [
              [
                [6, 36],
                [19, 36],
                [19, 47],
                [6, 47],
                [6, 36],
              ],
            ],
          },
        ],
      ),
    ),
  ).toEqual(['rome', 'turin']);
  expect(
    sortedIds(
      await db.run(
        touching,
        ['FOR s_1 IN @@sites', 'FILTER s_1.`place` > null AND GEO_INTERSECTS(@p0, s_1.`place`)', 'RETURN s_1'],
        [
          {
            type: 'Polygon',
            coordinates: [
              [
                [6, 36],
                [19, 36],
                [19, 47],
                [6, 47],
                [6, 36],
              ],
            ],
          },
        ],
      ),
    ),
  ).toEqual(['rome', 'turin']);
  await expectServedBy('by_place', within);
  await expectServedBy('by_place', touching);
});

test('longitude and latitude may be two fields', async () => {
  const nearest = sites.orderBy((s) => geoDistance([s.lon, s.lat], milan)).limit(2);
  expect(
    ids(
      await db.run(
        nearest,
        [
          'FOR s_1 IN @@sites',
          'FILTER s_1.`lon` > null AND s_1.`lat` > null',
          'SORT DISTANCE(s_1.`lat`, s_1.`lon`, @p0.`coordinates`[1], @p0.`coordinates`[0])',
          'LIMIT @p1',
          'RETURN s_1',
        ],
        [{ type: 'Point', coordinates: [9.19, 45.46] }, 2],
      ),
    ),
  ).toEqual(['turin', 'rome']);
  await expectServedBy('by_pair', nearest);
  const within = sites.where((s) => geoWithin([s.lon, s.lat], italy));
  expect(sortedIds(await db.repo.all(within))).toEqual(['rome', 'turin']);
  await expectServedBy('by_pair', within);
});

test('exact neighbours, by each metric', async () => {
  const cosine = notes
    .nearest('embedding', new Float32Array([2, 0]))
    .limit(2)
    .select((note, score) => [note.id, score]);
  expect(
    await db.run(
      cosine,
      [
        'FOR n_1 IN @@notes',
        'FILTER n_1.`v` != null',
        'LET s_2 = COSINE_SIMILARITY(n_1.`v`, @p0)',
        'SORT s_2 DESC',
        'LIMIT @p1',
        'RETURN [n_1.`_key`, s_2]',
      ],
      [[2, 0], 2],
    ),
  ).toEqual([
    ['east', 1],
    ['far', expect.closeTo(0.914)],
  ]);
  expect(
    ids(
      await db.run(
        notes.nearest('embedding', [2, 0], { metric: 'l2' }).where((_note, distance) => distance.lt(3)),
        [
          'FOR n_1 IN @@notes',
          'FILTER n_1.`v` != null',
          'LET s_2 = L2_DISTANCE(n_1.`v`, @p0)',
          'FILTER s_2 > null AND s_2 < @p1',
          'SORT s_2',
          'RETURN n_1',
        ],
        [[2, 0], 3],
      ),
    ),
  ).toEqual(['east', 'north']);
  const products = notes.nearest('embedding', [2, 1], { metric: 'innerProduct' }).select((_note, score) => score);
  expect(
    await db.run(
      products,
      [
        'FOR n_1 IN @@notes',
        'FILTER n_1.`v` != null',
        'LET s_2 = SUM((',
        'FOR i_3 IN (0 .. (LENGTH(@p0) - 1))',
        'RETURN n_1.`v`[i_3] * @p0[i_3]',
        '))',
        'SORT s_2 DESC',
        'RETURN s_2',
      ],
      [[2, 1]],
    ),
  ).toEqual([22, 2, 1]);
});

test('approximate neighbours come from the vector index', async () => {
  const query = notes.nearest('embedding', [2, 0], { approximate: true, nProbe: 1 }).limit(2);
  if (!(await db.serverIsAtLeast('3.12.4'))) {
    return expect(db.repo.all(query)).rejects.toEqual(refusal('definition_failed'));
  }
  expect(
    ids(
      await db.run(
        query,
        [
          'FOR n_1 IN @@notes',
          'LET s_2 = APPROX_NEAR_COSINE(n_1.`v`, @p0, { "nProbe": 1 })',
          'SORT s_2 DESC',
          'LIMIT @p1',
          'RETURN n_1',
        ],
        [[2, 0], 2],
      ),
    ),
  ).toEqual(['east', 'far']);
  await expectServedBy('by_meaning', query);
  expect([await db.repo.count(query), (await db.repo.one(query.first())).id]).toEqual([2, 'east']);
  expect(ids(await db.repo.all(from(subquery(query)).where({ topic: 'b' })))).toEqual(['far']);
  // Only from this version does the index take a filter.
  if (!(await db.serverIsAtLeast('3.12.6'))) return;
  expect(ids(await db.repo.all(query.where({ topic: 'b' })))).toEqual(['far', 'north']);
  const scoped = db.open({ prepareQuery: (rows) => rows.where({ topic: 'b' }) });
  expect(ids(await scoped.all(query.where((note) => note.id.ne('far'))))).toEqual(['north']);
});

test.each([
  ['invalid_query', 'needs a limit', notes.nearest('embedding', [1, 0], { approximate: true })],
  [
    'invalid_query',
    'no vector index with the metric l2',
    notes.nearest('embedding', [1, 0], { approximate: true, metric: 'l2' }).limit(1),
  ],
  ['invalid_query', 'another order', notes.nearest('embedding', [1, 0], { approximate: true }).orderBy('id').limit(1)],
  ['invalid_value', 'a list of 2 numbers', notes.nearest('embedding', [1, 0, 0])],
])('%s: %s', (code, message, query) => {
  expect(() => query.toAql()).toThrow(refusal(code, message));
});
