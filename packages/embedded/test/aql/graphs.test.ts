import fc from 'fast-check';
import { graphOf, openDatabase } from './support';

const PATH = 'CONCAT(p.vertices[*]._key)';

describe('traversals', () => {
  let db;
  beforeAll(
    async () =>
      (db = await openDatabase({
        ...graphOf('ab1', 'ac5', 'bc1', 'ca1', 'cd1'),
        w: [],
        f: [{ _from: 'w/a', _to: 'w/b' }],
        _graphs: [{ _key: 'g', edgeDefinitions: [{ collection: 'e', from: ['v'], to: ['v'] }] }],
      })),
  );
  const paths = (head, tail = '') => db.rows(`FOR x, y, p IN ${head} "v/a" e ${tail} RETURN ${PATH}`);

  test.each([
    ['OUTBOUND', '', 'ab ac'],
    ['INBOUND', '', 'ac'],
    ['ANY', '', 'ab ac ac'],
    ['0..2 OUTBOUND', '', 'a ab abc ac aca acd'],
    ['4 OUTBOUND', '', 'abcac acabc'],
    ['4 OUTBOUND', 'OPTIONS {uniqueEdges: "none"}', 'abcab abcac acabc acaca acacd'],
    ['1..9 OUTBOUND', 'OPTIONS {uniqueVertices: "path"}', 'ab abc abcd ac acd'],
    ['1..2 OUTBOUND', 'OPTIONS {order: "bfs"}', 'ab ac abc aca acd'],
    ['1..9 OUTBOUND', 'OPTIONS {bfs: true, uniqueVertices: "global"}', 'ab ac acd'],
    ['1..9 OUTBOUND', 'OPTIONS {order: "weighted", weightAttribute: "w", uniqueVertices: "global"}', 'ab abc abcd'],
    ['1..3 OUTBOUND', 'PRUNE x._key == "c"', 'ab abc ac'],
    ['1..3 OUTBOUND', 'PRUNE stop = x._key == "c" FILTER stop', 'abc ac'],
    ['0..3 OUTBOUND', 'PRUNE y.w < 2', 'a'],
    ['1..2 OUTBOUND', 'FILTER p.vertices[1]._key == "b"', 'ab abc'],
    ['1..2 OUTBOUND', 'FILTER p.edges[*].w NONE > 1', 'ab abc'],
    ['1..9 OUTBOUND', 'OPTIONS {order: "bfs", uniqueVertices: "global"} FILTER p.edges[*].w ALL == 1', 'ab abc abcd'],
    ['OUTBOUND', ', e', 'ab ac'],
    ['OUTBOUND', ', f OPTIONS {edgeCollections: "f"}', ''],
    ['0..1 OUTBOUND', 'OPTIONS {vertexCollections: ["w"]}', 'a'],
    ['1..9 OUTBOUND', 'OPTIONS {order: "BFS", uniqueVertices: "Global"}', 'ab ac acd'],
    ['2 OUTBOUND', 'OPTIONS {uniqueVertices: "unheard of"}', 'abc aca acd'],
  ])('%s %s', async (head, tail, expected) => {
    expect((await paths(head, tail)).join(' ')).toBe(expected);
  });

  test.each([
    ['e OPTIONS {vertexCollections: "nowhere"}', 1203],
    ['e OPTIONS {edgeCollections: ["nowhere"]}', 1203],
    ['e OPTIONS {edgeCollections: "w"}', 1218],
    ['e OPTIONS {edgeCollections: "f"}', 1939],
    ['GRAPH "g" OPTIONS {edgeCollections: "f"}', 1939],
    ['GRAPH "g" OPTIONS {vertexCollections: ["v", "w"]}', 1926],
    ['GRAPH "g" OPTIONS {vertexCollections: "v", edgeCollections: "e"}', 'no error'],
  ])('the restriction in %s gives %s', async (subject, outcome) => {
    expect(await db.refusal(`FOR x IN OUTBOUND "v/a" ${subject} RETURN x`)).toBe(outcome);
  });

  test.each([
    'FOR x IN OUTBOUND "v/a" e OPTIONS {maxProjections: -1} RETURN x',
    'FOR x IN OUTBOUND SHORTEST_PATH "v/a" TO "v/b" e OPTIONS {indexHint: {}} RETURN x',
  ])('%s warns of its option', async (text) => expect(await db.warnings(text)).toEqual([1539]));

  test('a weighted path carries its running weights', async () => {
    const text =
      'FOR x, y, p IN 2 OUTBOUND {_id: "v/a"} e OPTIONS {order: "weighted", weightAttribute: "w"} RETURN p.weights';
    expect(await db.rows(text)).toEqual([
      [0, 1, 2],
      [0, 5, 6],
      [0, 5, 6],
    ]);
  });

  test('an edge collection can have a direction of its own', async () => {
    expect(await db.rows('FOR x IN OUTBOUND "v/b" INBOUND @@e RETURN x._key', { '@e': 'e' })).toEqual(['a']);
  });

  test('an invalid start gives a warning and no rows', async () => {
    const { rows, warnings } = await db.run('FOR s IN [null, "a", {}] FOR x IN 0..1 OUTBOUND s e RETURN x');
    expect([rows, warnings.length]).toEqual([[], 3]);
  });

  test('an endless traversal is lazy', async () => {
    expect(await paths('1..1000000000 OUTBOUND', 'OPTIONS {uniqueEdges: "none"} LIMIT 3')).toEqual([
      'ab',
      'abc',
      'abca',
    ]);
  });
});

test('missing vertices are null, and their edges are followed', async () => {
  const db = await openDatabase({ ...graphOf('ab', 'bc'), v: [{ _key: 'c' }] });
  const text = 'FOR x IN 0..2 OUTBOUND "v/a" e RETURN x._key';
  expect(await db.rows(text)).toEqual([null, null, 'c']);
  expect(await db.warnings(text)).toEqual([1202, 1202]);
});

test('a negative weight is an error', async () => {
  const db = await openDatabase(graphOf('ab-1'));
  const options = 'OPTIONS {weightAttribute: "w"}';
  expect(await db.refusal(`FOR x IN OUTBOUND SHORTEST_PATH "v/a" TO "v/b" e ${options} RETURN x`)).toBe(1948);
  expect(await db.rows(`FOR x IN OUTBOUND "v/a" e ${options} RETURN x._key`)).toEqual(['b']);
});

describe('requireWith', () => {
  const contents = { s: [{ _key: '1' }], t: [{ _key: '2' }], e: [{ _from: 's/1', _to: 't/2' }] };
  const strict = { requireWith: true };

  test.each([
    ['WITH s, t FOR x IN OUTBOUND "s/1" e RETURN 1', 'no error'],
    ['WITH t FOR a IN s FOR x IN OUTBOUND a e RETURN 1', 'no error'],
    ['WITH s FOR x IN OUTBOUND "s/unconnected" e RETURN 1', 'no error'],
    ['WITH s FOR x IN OUTBOUND "s/1" e RETURN 1', 1521],
    ['WITH t FOR x IN OUTBOUND "s/1" e RETURN 1', 1521],
    ['WITH s FOR x IN OUTBOUND SHORTEST_PATH "s/1" TO "t/2" e RETURN 1', 1521],
  ])('%s', async (text, outcome) => {
    const db = await openDatabase(contents);
    expect(await db.refusal(text, {}, strict)).toBe(outcome);
    expect(await db.refusal(text)).toBe('no error');
  });

  test.each(['GRAPH "g"', 'e'])('a named graph declares the collections of %s', async (subject) => {
    const _graphs = [{ _key: 'g', edgeDefinitions: [{ collection: 'e', from: ['s'], to: ['t'] }] }];
    const db = await openDatabase({ ...contents, _graphs });
    expect(await db.rows(`FOR x IN OUTBOUND "s/1" ${subject} RETURN x._id`, {}, strict)).toEqual(['t/2']);
  });
});

describe('path searches', () => {
  test('SHORTEST_PATH gives a row for each step', async () => {
    const db = await openDatabase(graphOf('ab1', 'bc1', 'ac5'));
    const steps = (ends, options = '') =>
      db.rows(`FOR x, y IN OUTBOUND SHORTEST_PATH ${ends} e ${options} RETURN CONCAT(y.w, x._key)`);
    expect(await steps('"v/a" TO "v/c"')).toEqual(['a', '5c']);
    expect(await steps('"v/a" TO "v/c"', 'OPTIONS {weightAttribute: "w"}')).toEqual(['a', '1b', '1c']);
    expect(await steps('"v/a" TO "v/a"')).toEqual(['a']);
    expect(await steps('"v/c" TO "v/a"')).toEqual([]);
    expect(await steps('"v/x" TO "v/x"')).toEqual([]);
  });

  test('each agrees with a traversal of all paths, on random graphs', async () => {
    const vertex = fc.constantFrom(...'abcde');
    const edge = fc.tuple(vertex, vertex, fc.nat(4)).map((parts) => parts.join(''));
    const graphs = fc.array(edge, { minLength: 4, maxLength: 11 });
    const property = fc.asyncProperty(graphs, fc.constantFrom('OUTBOUND', 'ANY'), async (edges, direction) => {
      const db = await openDatabase(graphOf(...edges));
      const summary =
        'RETURN {id: CONCAT_SEPARATOR(",", p.edges[*]._key), length: LENGTH(p.edges), w: SUM(p.edges[*].w)}';
      const search = (head, options = '') => db.rows(`FOR p IN ${head} "v/a" TO "v/b" e ${options} ${summary}`);
      const all = await db.rows(
        `FOR x, y, p IN 1..5 ${direction} "v/a" e OPTIONS {uniqueVertices: "path"} FILTER x._key == "b" ${summary}`,
      );
      const ids = (paths) => paths.map(({ id }) => id).sort();
      const fewest = Math.min(...all.map(({ length }) => length));

      const inOrder = await search(`${direction} K_SHORTEST_PATHS`, 'OPTIONS {weightAttribute: "w"}');
      expect(ids(inOrder)).toEqual(ids(all));
      expect(inOrder.map(({ w }) => w)).toEqual(all.map(({ w }) => w).sort((left, right) => left - right));
      const unweighted = await search(`${direction} K_SHORTEST_PATHS`);
      expect(unweighted.map(({ length }) => length)).toEqual(all.map(({ length }) => length).sort());
      expect(ids(await search(`${direction} ALL_SHORTEST_PATHS`))).toEqual(
        ids(all.filter(({ length }) => length === fewest)),
      );
      expect(ids(await search(`2..3 ${direction} K_PATHS`))).toEqual(
        ids(all.filter(({ length }) => length === 2 || length === 3)),
      );
    });
    await fc.assert(property, { seed: 20, numRuns: 120 });
  });
});
