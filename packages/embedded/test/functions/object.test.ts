import { call, testCalls, warns } from './support';

describe('objects', () => {
  testCalls([
    ['KEYS', [{ b: 1, _key: 1, a: 1 }, true, true], ['a', 'b']],
    ['VALUES', [{ _id: 1, a: 2 }, true], [2]],
    ['ENTRIES', [{ a: 1 }], [['a', 1]]],
    ['ENTRIES', [[]], warns(1542)],
    ['HAS', [{ a: null }, 'a'], true],
    ['HAS', [{}, 'toString'], false],
    ['KEEP', [{ a: 1, b: 2, 3: 3 }, ['a'], 3], { a: 1, 3: 3 }],
    ['KEEP', [{ a: 1 }, ['a', null]], warns(1542, { a: 1 })],
    ['KEEP_RECURSIVE', [{ a: { a: 1, b: 2 }, b: { a: 1 } }, 'a'], { a: { a: 1 } }],
    ['UNSET', [{ a: { b: 1 }, b: 2 }, 'b'], { a: { b: 1 } }],
    ['UNSET_RECURSIVE', [{ a: { b: 1 }, c: [{ b: 1 }] }, 'b'], { a: {}, c: [{ b: 1 }] }],
    ['MERGE', [{ a: { x: 1 } }, { a: { y: 2 } }], { a: { y: 2 } }],
    ['MERGE', [[]], {}],
    ['MERGE', [{}, null], warns(1542)],
    ['MERGE_RECURSIVE', [[{ a: { x: 1 } }, { a: { y: null } }]], { a: { x: 1, y: null } }],
    ['MATCHES', [{ a: 1 }, [{ a: 2 }, { a: 1, b: null }], true], 1],
    ['MATCHES', [{ a: 1 }, 1], warns(1542, false)],
    ['TRANSLATE', ['constructor', {}], 'constructor'],
    ['TRANSLATE', [1, { 1: null }, 'other'], null],
    ['TRANSLATE', [2, {}, null], null],
    ['VALUE', [{ a: [{ b: 1 }] }, ['a', 0, 'b']], 1],
    ['VALUE', [{ a: [1] }, ['a', 'length']], null],
    [
      'ZIP',
      [
        ['a', 1, 'a'],
        [1, 2, 3],
      ],
      { a: 1, 1: 2 },
    ],
    ['ZIP', [['a'], []], warns(1542)],
  ]);
});

describe('identifiers', () => {
  testCalls([
    ['PARSE_IDENTIFIER', [{ _id: 'users/1' }], { collection: 'users', key: '1' }],
    ['PARSE_COLLECTION', ['users/1'], 'users'],
    ['PARSE_KEY', ['a/b/c'], warns(1542)],
    ['IS_SAME_COLLECTION', ['users', { _id: 'users/1' }], true],
    ['IS_SAME_COLLECTION', ['users', {}], warns(1542)],
    ['IS_KEY', ['a b'], false],
    ['DECODE_REV', ['_YU0HOEG---'], { date: '2019-03-11T16:15:05.314Z', count: 0 }],
    ['DECODE_REV', ['no revision'], warns(1542)],
  ]);
});

describe('types', () => {
  testCalls([
    ['TYPENAME', [false], 'bool'],
    ['TO_BOOL', [[]], true],
    ['TO_LIST', ['a'], ['a']],
    ['IS_DOCUMENT', [[]], false],
    ['IS_LIST', [[]], true],
    ['CHECK_DOCUMENT', [{}], true],
  ]);
});

test('__proto__ passes through as an attribute', () => {
  const document = call('JSON_PARSE', '{"__proto__":{"a":1}}');
  const results = [
    call('MERGE', {}, document),
    call('MERGE_RECURSIVE', {}, document),
    call('UNSET', document, 'b'),
    call('ZIP', ['__proto__'], [{ a: 1 }]),
  ];
  for (const result of results) expect(JSON.stringify(result)).toBe('{"__proto__":{"a":1}}');
});
