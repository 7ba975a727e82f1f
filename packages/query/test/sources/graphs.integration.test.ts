import { allPaths, allShortestPaths, from, graph, kShortestPaths, NamedGraph, shortestPath } from 'arango-ecto';
import { Comment, Follows, Post, useBlog, User } from '../support/blog';
import { ids, sortedIds } from '../support/harness';

@NamedGraph('social', { edges: () => [Follows, [User, 'content']] })
class Social {}

const db = useBlog();
const ada = from(User).where({ id: 'ada' });
const reached = async (...walk) => sortedIds(await db.repo.all(from(graph(...walk))));
const routes = (paths) => paths.map(({ vertices }) => ids(vertices).join(' '));

test('graph keeps the defaults of AQL, but never walks through a missing or foreign vertex', async () => {
  expect(
    sortedIds(
      await db.run(
        from(graph([1, 2], 'outbound', 'users/ada', Follows)),
        [
          'WITH @@users',
          'FOR v_1, e_2, p_3 IN 1..2 OUTBOUND @p0 @@follows PRUNE v_1 == null OPTIONS { "vertexCollections": ["users"] }',
          'FILTER v_1 != null',
          'RETURN v_1',
        ],
        ['users/ada'],
      ),
    ),
  ).toEqual(['bob', 'cy', 'cy', 'dee']);
  expect(await reached(2, 'outbound', await db.repo.get(User, 'bob'), Follows)).toEqual(['dee']);
  expect(await reached([0, 1], 'inbound', 'users/cy', 'follows')).toEqual(['ada', 'bob', 'cy']);
  expect(await reached([0, 2], 'outbound', 'users/gone', Follows)).toEqual([]);
});

test('vertex, edge and path are bindings', async () => {
  const query = from(graph(2, 'outbound', 'users/ada', Follows)).where((_v, _e, path) => path.edges.at(0).weight.eq(5));
  const [[name, edge, path]] = await db.run(
    query.select((v, e, p) => [v.name, e, p]),
    [
      'WITH @@users',
      'FOR v_1, e_2, p_3 IN 2..2 OUTBOUND @p0 @@follows PRUNE v_1 == null OPTIONS { "vertexCollections": ["users"] }',
      'FILTER v_1 != null',
      'FILTER p_3.`edges`[@p1].`w` == @p2',
      'RETURN [v_1.`first_name`, e_2, p_3]',
    ],
    ['users/ada', 0, 5],
  );
  expect([name, edge.weight, routes([path])]).toEqual([null, 1, ['ada cy dee']]);
  expect(path).toMatchObject({ vertices: Array(3).fill(expect.any(User)), edges: Array(2).fill(expect.any(Follows)) });
});

test('prune and the options', async () => {
  const options = { order: 'bfs', uniqueVertices: 'global', prune: (v) => v.age.isNull(), maxProjections: 3 };
  expect(
    sortedIds(
      await db.run(
        from(graph([1, 5], 'outbound', 'users/ada', Follows, options)),
        [
          'WITH @@users',
          'FOR v_1, e_2, p_3 IN 1..5 OUTBOUND @p0 @@follows PRUNE v_1 == null OR v_1.`age` == null OPTIONS { "order": "bfs", "uniqueVertices": "global", "maxProjections": 3, "vertexCollections": ["users"] }',
          'FILTER v_1 != null',
          'RETURN v_1',
        ],
        ['users/ada'],
      ),
    ),
  ).toEqual(['bob', 'cy']);
  const weighted = from(
    graph([1, 2], 'outbound', 'users/ada', Follows, { order: 'weighted', weight: 'weight', uniqueEdges: 'none' }),
  );
  expect(
    await db.run(
      weighted.select((v) => v.id),
      [
        'WITH @@users',
        'FOR v_1, e_2, p_3 IN 1..2 OUTBOUND @p0 @@follows PRUNE v_1 == null OPTIONS { "order": "weighted", "uniqueEdges": "none", "vertexCollections": ["users"], "weightAttribute": "w" }',
        'FILTER v_1 != null',
        'RETURN v_1.`_key`',
      ],
      ['users/ada'],
    ),
  ).toEqual(['bob', 'cy', 'cy', 'dee']);
});

test('several edge collections, each in its own direction', async () => {
  const edges = ['authored', { edge: Follows, direction: 'inbound' }];
  const rows = await db.run(
    from(graph(1, 'outbound', 'users/bob', edges)).orderBy('id'),
    [
      'WITH @@users, @@posts, @@comments',
      'FOR v_1, e_2, p_3 IN 1..1 OUTBOUND @p0 @@authored, INBOUND @@follows PRUNE v_1 == null OPTIONS { "vertexCollections": ["posts", "comments", "users"] }',
      'FILTER v_1 != null',
      'SORT v_1.`_key`',
      'RETURN v_1',
    ],
    ['users/bob'],
  );
  expect(rows).toEqual([expect.any(User), expect.any(Comment), expect.any(Post)]);
  expect(await reached(1, 'outbound', 'users/bob', edges, { vertexCollections: [Post, 'comments'] })).toEqual([
    'c1',
    'p3',
  ]);
});

test('a named graph', async () => {
  expect(
    sortedIds(
      await db.run(
        from(graph(1, 'outbound', 'users/ada', Social)),
        [
          'WITH @@users, @@posts, @@comments',
          'FOR v_1, e_2, p_3 IN 1..1 OUTBOUND @p0 GRAPH @p1 PRUNE v_1 == null OPTIONS { "vertexCollections": ["users", "posts", "comments"] }',
          'FILTER v_1 != null',
          'RETURN v_1',
        ],
        ['users/ada', 'social'],
      ),
    ),
  ).toEqual(['bob', 'c2', 'cy', 'p1', 'p2']);
  expect(await reached(1, 'outbound', 'users/ada', { graph: 'social' }, { edgeCollections: [Follows] })).toEqual([
    'bob',
    'cy',
  ]);
});

test('graph in a join starts at each row', async () => {
  const query = from(User)
    .where({ karma: 3 })
    .join((u) => graph(2, 'outbound', u, Follows))
    .orderBy('id');
  expect(
    await db.run(
      query.select((u, v) => [u.id, v.id]),
      [
        'WITH @@users',
        'FOR u_1 IN @@users',
        'FOR v_2, e_3, p_4 IN 2..2 OUTBOUND u_1.`_id` @@follows PRUNE v_2 == null OPTIONS { "vertexCollections": ["users"] }',
        'FILTER v_2 != null',
        'FILTER u_1.`karma` == @p0',
        'SORT u_1.`_key`',
        'RETURN [u_1.`_key`, v_2.`_key`]',
      ],
      [3],
    ),
  ).toEqual([
    ['bob', 'dee'],
    ['cy', 'ada'],
  ]);
  const left = from(User)
    .leftJoin('manager')
    .leftJoin((_u, manager) => graph(1, 'inbound', manager, Follows))
    .orderBy('id');
  expect(await db.repo.all(left.select((_u, _m, v) => v.id))).toEqual([null, 'dee', 'dee', null]);
});

test('traverse gives each vertex once per start, at its shortest distance', async () => {
  const query = ada
    .traverse('follows', { depth: [1, 9] })
    .orderBy('id')
    .select((v, _e, path) => [v.id, path.edges.length()]);
  expect(
    await db.run(
      query,
      [
        'WITH @@users',
        'FOR u_1 IN @@users',
        'FILTER u_1.`_key` == @p0',
        'FOR f_2, e_3, p_4 IN 1..9 OUTBOUND u_1.`_id` @@follows PRUNE NOT (e_3 == null OR f_2 != null) OPTIONS { "order": "bfs", "uniqueVertices": "global", "vertexCollections": ["users"] }',
        'FILTER e_3 == null OR f_2 != null',
        'SORT f_2.`_key`',
        'RETURN [f_2.`_key`, LENGTH(p_4.`edges`)]',
      ],
      ['ada'],
    ),
  ).toEqual([
    ['bob', 1],
    ['cy', 1],
    ['dee', 2],
  ]);
  const at = async (depth, start = ada) => sortedIds(await db.repo.all(start.traverse('follows', { depth })));
  expect([await at(0), await at([0, 1]), await at(2)]).toEqual([['ada'], ['ada', 'bob', 'cy'], ['dee']]);
  expect(await at(1, from(User).orderBy('id').limit(2))).toEqual(['bob', 'cy', 'cy']);
  expect(sortedIds(await db.repo.all(ada.traverse('follows').where({ active: false }).traverse('livePosts')))).toEqual([
    'p3',
  ]);
});

test('a path search never leads through a missing vertex, or one outside vertexCollections', async () => {
  const query = from(
    allPaths([1, 3], 'outbound', 'users/bob', 'users/dee', [Follows, 'pinned'], { vertexCollections: [User] }),
  );
  expect(routes(await db.repo.all(query))).toEqual(['bob cy dee']);
});

describe('between the classes that its edges declare', () => {
  // A path search cannot be kept out of a collection, and a cluster refuses one that WITH does not name.
  beforeAll(() => db.repo.deleteAll(from(Follows).where({ _to: 'posts/p3' }).orWhere({ _from: 'posts/p3' })));
  afterAll(() => db.fill());

  test('the shortest path, by steps and by weight', async () => {
    const trip = ['outbound', 'users/ada', 'users/dee', Follows];
    const [lightest] = await db.run(
      from(shortestPath(...trip, { weight: 'weight' })),
      [
        'WITH @@users',
        'FOR p_2 IN (',
        'FOR p_1 IN OUTBOUND K_SHORTEST_PATHS @p0 TO @p1 @@follows OPTIONS { "weightAttribute": "w" }',
        'FILTER null NOT IN p_1.`vertices` AND (NOT (LENGTH((',
        'FOR s_3 IN SLICE(p_1.`vertices`, 1, -1)',
        'FILTER NOT (PARSE_IDENTIFIER(s_3).`collection` IN @p2)',
        'LIMIT 1',
        'RETURN true',
        ')) > 0))',
        'LIMIT @p3',
        'RETURN p_1',
        ')',
        'RETURN p_2',
      ],
      ['users/ada', 'users/dee', ['users'], 1],
    );
    expect([routes([lightest]), lightest.weight]).toEqual([['ada bob cy dee'], 3]);
    expect(lightest.edges[0]).toBeInstanceOf(Follows);
    expect(routes(await db.repo.all(from(shortestPath(...trip))))).toEqual(['ada cy dee']);
    expect(await db.repo.one(from(shortestPath('outbound', 'users/ada', 'users/nobody', Follows)))).toBeNull();
    expect(routes(await db.repo.all(from(shortestPath('any', 'users/ada', 'users/ada', Follows))))).toEqual(['ada']);
    const weights = from(kShortestPaths(5, ...trip, { weight: 'weight' })).select((path) => path.weight);
    expect(await db.repo.all(weights)).toEqual([3, 6]);
  });

  test('all shortest paths, and all paths', async () => {
    expect(
      routes(
        await db.run(
          from(allShortestPaths('outbound', 'users/bob', 'users/dee', Follows)),
          [
            'WITH @@users',
            'FOR p_2 IN (',
            'FOR p_1 IN OUTBOUND ALL_SHORTEST_PATHS @p0 TO @p1 @@follows',
            'FILTER null NOT IN p_1.`vertices` AND (NOT (LENGTH((',
            'FOR s_3 IN SLICE(p_1.`vertices`, 1, -1)',
            'FILTER NOT (PARSE_IDENTIFIER(s_3).`collection` IN @p2)',
            'LIMIT 1',
            'RETURN true',
            ')) > 0))',
            'RETURN p_1',
            ')',
            'RETURN p_2',
          ],
          ['users/bob', 'users/dee', ['users']],
        ),
      ),
    ).toEqual(['bob cy dee']);
    const all = await db.run(
      from(allPaths([1, 4], 'outbound', 'users/ada', 'users/dee', Follows)),
      [
        'WITH @@users',
        'FOR p_2 IN (',
        'FOR p_1 IN 1..4 OUTBOUND K_PATHS @p0 TO @p1 @@follows',
        'FILTER null NOT IN p_1.`vertices` AND (NOT (LENGTH((',
        'FOR s_3 IN SLICE(p_1.`vertices`, 1, -1)',
        'FILTER NOT (PARSE_IDENTIFIER(s_3).`collection` IN @p2)',
        'LIMIT 1',
        'RETURN true',
        ')) > 0))',
        'RETURN p_1',
        ')',
        'RETURN p_2',
      ],
      ['users/ada', 'users/dee', ['users']],
    );
    expect(routes(all).sort()).toEqual(['ada bob cy dee', 'ada cy dee']);
  });

  test('vertexCollections limits the vertices between the two ends of a path', async () => {
    const query = from(
      shortestPath('outbound', 'users/dee', 'posts/p1', [Follows, 'authored'], { vertexCollections: [User] }),
    );
    expect((await db.repo.one(query)).vertices).toEqual([expect.any(User), expect.any(User), expect.any(Post)]);
  });
});
