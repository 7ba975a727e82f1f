import { fails, testCalls, warns } from './support';

describe('arithmetic', () => {
  testCalls([
    ['ROUND', [-2.5], -2],
    ['CEIL', [-0.5], 0],
    ['ABS', ['-3'], 3],
    ['SQRT', [-1], null],
    ['LOG', [0], null],
    ['POW', [10, 400], null],
    ['DEGREES', [Math.PI], 180],
    ['RANGE', [3.9, 1], [3, 2, 1]],
    ['RANGE', [1.5, 2.5, 0.5], [1.5, 2, 2.5]],
    ['RANGE', [1, 1, -1], [1]],
    ['RANGE', [1, 2, -1], warns(1542)],
    ['RANGE', [1, 1e12], fails(1504)],
    ['RANGE', [1e300, 1e300, 1], [1e300]],
  ]);
});

describe('statistics', () => {
  testCalls([
    ['MIN', [[null, 'a', 3]], 3],
    ['MAX', [[null, 'a', 3]], 'a'],
    ['SUM', [[]], 0],
    ['SUM', [[1, 'a']], null],
    ['PRODUCT', [[null, -5, 6]], -30],
    ['AVG', [[null]], null],
    ['AVERAGE', [[1, null, 2]], 1.5],
    ['MEDIAN', [[10, 2, 3, 1]], 2.5],
    ['MEDIAN', [[true]], warns(1561)],
    ['PERCENTILE', [[4, 3, 2, 1], 50], 2],
    ['PERCENTILE', [[1, 2, 3, 4], 30, 'interpolation'], 1.5],
    ['PERCENTILE', [[1, 2, 3, 4], 0, 'interpolation'], 1],
    ['PERCENTILE', [[1, 2], 101], warns(1542)],
    ['VARIANCE', [[1, 3, 6, 5, 2]], 3.4400000000000004],
    ['STDDEV_SAMPLE', [[1, 3, 6, 5, 2]], 2.0736441353327724],
    ['VARIANCE_SAMPLE', [[1]], null],
  ]);
});

describe('distances', () => {
  testCalls([
    [
      'COSINE_SIMILARITY',
      [
        [-1, 0],
        [1, 0],
      ],
      -1,
    ],
    [
      'COSINE_SIMILARITY',
      [
        [0, 0],
        [1, 0],
      ],
      warns(1561),
    ],
    [
      'L1_DISTANCE',
      [
        [1, 1],
        [
          [1, 2],
          [-1, -2],
        ],
      ],
      [1, 5],
    ],
    [
      'L2_DISTANCE',
      [
        [0, 0],
        [3, 4],
      ],
      5,
    ],
    ['L2_DISTANCE', [[0], [3, 4]], warns(1542)],
    ['DECAY_GAUSS', [[41, 50], 40, 5, 5, 0.5], [1, expect.closeTo(0.5, 12)]],
    ['DECAY_EXP', [2, 0, 10, 0, 0.2], expect.closeTo(0.7247796636776955, 12)],
    ['DECAY_LINEAR', [[5, 99], 0, 10, 0, 0.2], [0.6, 0]],
    ['DECAY_LINEAR', [1, 0, 10, 0, 1], warns(1504)],
  ]);
});

describe('bits', () => {
  testCalls([
    ['BIT_AND', [[7, null, 13]], 5],
    ['BIT_OR', [2 ** 31, 1], 2 ** 31 + 1],
    ['BIT_XOR', [[]], null],
    ['BIT_XOR', [2 ** 32, 1], warns(1542)],
    ['BIT_NEGATE', [0, 32], 2 ** 32 - 1],
    ['BIT_SHIFT_LEFT', [2 ** 32 - 1, 31, 32], 2 ** 31],
    ['BIT_SHIFT_RIGHT', [1, 32, 32], 0],
    ['BIT_TEST', [4, 2], true],
    ['BIT_TEST', [4, 32], warns(1542)],
    ['BIT_POPCOUNT', [255], 8],
    ['BIT_CONSTRUCT', [[0, 31, 0]], 2 ** 31 + 1],
    ['BIT_DECONSTRUCT', [14], [1, 2, 3]],
    ['BIT_TO_STRING', [60, 4], '1100'],
    ['BIT_FROM_STRING', [''], 0],
    ['BIT_FROM_STRING', ['0b1'], warns(1542)],
  ]);
});
