import { allShortestPaths, Doc, Edge, EdgeSchema, Field, from, Schema } from 'arango-ecto';
import fc from 'fast-check';
import { ids, useData } from '../support/harness';

@Schema('towns')
class Town extends Doc {}

@EdgeSchema('roads', { from: () => [Town], to: () => [Town] })
class Road extends Edge {
  @Field('integer', { source: 'length' }) km;
}

const towns = ['0', '1', '2', '3', '4'].map((_key) => ({ _key }));
const toRoads = (triples) =>
  triples.map(([start, end, length], at) => ({ _key: `r${at}`, _from: `towns/${start}`, _to: `towns/${end}`, length }));
const db = useData([Town, Road], { towns });
const lightest = (end) => from(allShortestPaths('outbound', 'towns/0', `towns/${end}`, Road, { weight: 'km' }));

test('weights take two traversals, and give every path of the least weight', async () => {
  await db.fill({
    roads: toRoads([
      [0, 3, 9],
      [0, 1, 1],
      [1, 3, 3],
      [0, 2, 2],
      [2, 3, 2],
    ]),
  });
  const options = (unique) =>
    `OPTIONS { "order": "weighted", "uniqueVertices": "${unique}", "vertexCollections": ["towns"], "weightAttribute": "length" }`;
  const paths = await db.run(
    lightest(3),
    [
      'WITH @@towns',
      'FOR p_3 IN (',
      'LET r_1 = (',
      `FOR v_4, e_5, p_6 IN 0..1000000 OUTBOUND @p0 @@roads PRUNE v_4 == null ${options('global')}`,
      'FILTER v_4 != null',
      'RETURN [v_4.`_id`, p_6.`weights`[-1]]',
      ')',
      'LET d_2 = ZIP(r_1[*][0], r_1[*][1])',
      'FOR v_7, e_8, p_9 IN 0..1000000 OUTBOUND @p1 @@roads PRUNE v_7 == null OR v_7.`_id` == @p2 OR ' +
        `p_9.\`weights\`[-1] > d_2[v_7.\`_id\`] OR p_9.\`weights\`[-1] > d_2[@p2] ${options('path')}`,
      'FILTER v_7 != null',
      'FILTER v_7.`_id` == @p2 AND p_9.`weights`[-1] <= d_2[@p2]',
      'RETURN { "vertices": p_9.`vertices`, "edges": p_9.`edges`, "weight": p_9.`weights`[-1] }',
      ')',
      'RETURN p_3',
    ],
    ['towns/0', 'towns/0', 'towns/3'],
  );
  expect(paths.map(({ vertices, weight }) => `${ids(vertices).join('')}: ${weight}`).sort()).toEqual([
    '013: 4',
    '023: 4',
  ]);
  expect(paths[0].edges[0]).toBeInstanceOf(Road);
});

test('they are those of a full search, with loops, parallel edges, free edges and a missing town', async () => {
  const town = fc.integer({ min: 0, max: 5 });
  const graphs = fc.array(fc.tuple(town, town, fc.integer({ min: 0, max: 3 })), { minLength: 8, maxLength: 20 });
  const property = fc.asyncProperty(graphs, town, async (triples, end) => {
    await db.fill({ roads: toRoads(triples) });
    const walk = (seen, keys, weight) =>
      seen.at(-1) === end
        ? [{ keys: keys.join(), weight }]
        : triples.flatMap(([start, next, km], at) =>
            start === seen.at(-1) && next !== 5 && !seen.includes(next)
              ? walk([...seen, next], [...keys, `r${at}`], weight + km)
              : [],
          );
    const all = walk([0], [], 0);
    const best = all.filter(({ weight }) => all.every((other) => other.weight >= weight));
    const found = await db.repo.all(lightest(end));
    expect(found.map(({ edges }) => ids(edges).join()).sort()).toEqual(best.map(({ keys }) => keys).sort());
  });
  await fc.assert(property, { seed: 7, numRuns: 150 });
});
