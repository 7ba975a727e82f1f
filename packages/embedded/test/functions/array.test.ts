import { fails, testCalls, warns } from './support';

describe('arrays', () => {
  testCalls([
    ['LENGTH', ['a🥑'], 2],
    ['COUNT', [{ a: null }], 1],
    ['LENGTH', [-1.5], 4],
    ['LENGTH', [true], 1],
    ['FIRST', [[]], null],
    ['LAST', ['x'], warns(1563)],
    ['NTH', [[1, 2], -1], null],
    ['NTH', [[1, 2], '1'], 2],
    ['POSITION', [[{ a: 1 }], { a: 1 }, true], 0],
    ['CONTAINS_ARRAY', [[1], '1'], false],
    ['APPEND', [[1, 1], [2, 1], true], [1, 2]],
    ['APPEND', [[1], null], [1]],
    ['APPEND', [null, 2], [2]],
    ['APPEND', ['a', [1]], warns(1542)],
    ['PUSH', [null, [1]], [[1]]],
    ['PUSH', [[1, 1], 1, true], [1, 1]],
    ['UNSHIFT', [[1], null], [null, 1]],
    ['POP', [[1, 2]], [1]],
    ['SHIFT', [null], null],
    ['REMOVE_NTH', [[1, 2, 3], -1], [1, 2]],
    ['REMOVE_NTH', [[1], 1], [1]],
    ['REPLACE_NTH', [[1, 2], -9, 0], [0, 2]],
    ['REPLACE_NTH', [[1], 1, [0]], [1, [0]]],
    ['REPLACE_NTH', [[1], 3, 0, null], [1, null, null, 0]],
    ['REPLACE_NTH', [[1], 3, 0], fails(1542)],
    ['REPLACE_NTH', [[], 1e12, 0, 0], fails(32)],
    ['REMOVE_VALUE', [[1, 2, 1, 1], 1, 2], [2, 1]],
    [
      'REMOVE_VALUES',
      [
        [1, [2], 3],
        [[2], 3],
      ],
      [1],
    ],
    ['SLICE', [[1, 2, 3, 4], -3, 2], [2, 3]],
    ['SLICE', [[1, 2, 3, 4], 1, -1], [2, 3]],
    ['FLATTEN', [[1, [2, [3, [4]]]], 2], [1, 2, 3, [4]]],
    ['FLATTEN', [[[[1]]], 0], [[1]]],
    ['INTERLEAVE', [[1], [], [2, 3]], [1, 2, 3]],
    ['SORTED', [['a', 2, null, 10]], [null, 2, 10, 'a']],
    ['REVERSE', ['a🥑'], '🥑a'],
    ['REVERSE', [[1, 2]], [2, 1]],
  ]);
});

describe('sets', () => {
  testCalls([
    ['UNIQUE', [[1, '1', 1, { a: 1, b: 2 }, { b: 2, a: 1 }]], [1, '1', { a: 1, b: 2 }]],
    ['SORTED_UNIQUE', [[2, 1, 2]], [1, 2]],
    ['COUNT_UNIQUE', [[1, 1, null]], 2],
    ['UNION', [[1, [2]], [1]], [1, [2], 1]],
    ['UNION', [[1], null], warns(1542)],
    [
      'UNION_DISTINCT',
      [
        [1, 2],
        [2, 3],
      ],
      [1, 2, 3],
    ],
    ['INTERSECTION', [[1, 2, 2, 3], [2, 3], [2]], [2]],
    ['MINUS', [[1, 1, 2, 3], [2], [3]], [1]],
    [
      'OUTERSECTION',
      [
        [1, 2, 4, 4],
        [2, 3],
      ],
      [1, 3],
    ],
    [
      'JACCARD',
      [
        [1, 1, 2, 3],
        [2, 3, 4],
      ],
      0.5,
    ],
    ['JACCARD', [[], []], 1],
  ]);
});
