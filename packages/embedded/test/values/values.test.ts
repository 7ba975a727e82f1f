import fc from 'fast-check';
import {
  compare,
  compareBytes,
  compareStrings,
  distinct,
  equals,
  formatNumber,
  getAttribute,
  getPath,
  hasAttribute,
  hashKey,
  mergeObjects,
  setAttribute,
  toArray,
  toNumber,
  toText,
  tryNumber,
} from '../../src/values';

const seeded = { seed: 5, numRuns: 2000 };
const { value: smallValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(null, false, true, 0, 1, '', 'a', 'A', '1', 'null'),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom('a', 'b', '__proto__', 'constructor'), tie('value'), { maxKeys: 2 }),
  ),
}));

describe('order', () => {
  test('goes by type, then by value', () => {
    const ascending = [
      null,
      false,
      true,
      -1,
      0,
      2,
      10,
      '',
      '_',
      '-',
      '0',
      'A',
      'a',
      'ä',
      'B',
      'b',
      [],
      [0],
      [1, 2],
      [2],
      {},
      { b: 1 },
      { a: 0 },
      { a: 1 },
    ];
    expect(ascending.toReversed().sort(compare)).toEqual(ascending);
  });

  test('takes a missing element or attribute for null', () => {
    expect(equals({}, { a: null })).toBe(true);
    expect(equals([1], [1, null])).toBe(true);
    expect(equals([], {})).toBe(false);
  });

  test('agrees with equality and with hash keys', () => {
    const agreement = fc.property(smallValue, smallValue, (left, right) => {
      expect(compare(left, right) + compare(right, left)).toBe(0);
      expect(equals(left, right)).toBe(compare(left, right) === 0);
      expect(hashKey(left) === hashKey(right)).toBe(equals(left, right));
    });
    fc.assert(agreement, seeded);
  });

  test('of strings is that of ICU, on the fast path too', () => {
    const collator = new Intl.Collator('en', { caseFirst: 'upper' });
    const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
    const disagrees = (left, right) => ![0, compareStrings(left, right)].includes(collator.compare(left, right));
    expect(ascii.flatMap((left) => ascii.filter((right) => disagrees(left, right)))).toEqual([]);
    const text = fc.string({ unit: fc.constantFrom(...'aAbBlL_ 1äß·\u0301\u0001😀'), maxLength: 4 });
    fc.assert(
      fc.property(text, text, (left, right) => !disagrees(left, right)),
      { ...seeded, numRuns: 20000 },
    );
  });

  test('keeps apart strings that differ only in their normal form', () => {
    expect(compareStrings('\u00e9', 'e\u0301')).toBe(-1);
    expect(distinct(['\u00e9', 'e\u0301', '\u00e9'])).toHaveLength(2);
  });

  test('by bytes is that of UTF-8', () => {
    const text = fc.string({ unit: fc.constantFrom(...'aB\uffff😀é'), maxLength: 3 });
    const byBuffer = (left, right) => Buffer.compare(Buffer.from(left), Buffer.from(right));
    fc.assert(
      fc.property(text, text, (left, right) => compareBytes(left, right) === byBuffer(left, right)),
      seeded,
    );
  });
});

describe('casts', () => {
  test.each([
    [' 12.5\n', 12.5],
    ['-.5e1', -5],
    ['1a', 0],
    ['1e999', 0],
    ['Infinity', 0],
    [true, 1],
    [[['3']], 3],
    [[1, 2], 0],
    [{}, 0],
  ])('%j is the number %d', (value, number) => expect(toNumber(value)).toBe(number));

  test('a failed cast can be told from zero', () => {
    expect(['', null, 'x', {}].map(tryNumber)).toEqual([0, 0, undefined, undefined]);
  });

  test.each([
    [100000000, '100000000'],
    [-1.23, '-1.23'],
    [2e-7, '2e-7'],
    [0.0001, '0.0001'],
    [1 / 3, '0.3333333333333333'],
    [1e20, '1e+20'],
    [2 ** 60, '1152921504606847000'],
  ])('%d prints as %s', (number, text) => expect(formatNumber(number)).toBe(text));

  test('every number survives printing', () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(number, (value) => Number(formatNumber(value)) === value),
      seeded,
    );
  });

  test('to text and to arrays', () => {
    expect([null, false, { a: [null, 'x"'] }].map(toText)).toEqual(['', 'false', '{"a":[null,"x\\""]}']);
    expect([null, 'a', { a: 1 }].map(toArray)).toEqual([[], ['a'], [1]]);
  });
});

describe('attributes', () => {
  test('inherited names are none', () => {
    expect(getAttribute({}, 'constructor')).toBeNull();
    expect(hasAttribute([1], 'length')).toBe(false);
    expect(getPath({ a: { b: 1 } }, ['a', '__proto__', 'toString'])).toBeNull();
  });

  test('__proto__ is ordinary data', () => {
    const target = {};
    setAttribute(target, '__proto__', { admin: true });
    const merged = mergeObjects(target, JSON.parse('{"__proto__":{"b":1}}'), { mergeObjects: true, keepNull: true });
    expect(JSON.stringify(merged)).toBe('{"__proto__":{"admin":true,"b":1}}');
    expect(merged.admin).toBeUndefined();
  });

  test('merging follows its options and changes neither side', () => {
    const base = { a: { x: 1, y: 2 }, b: 1 };
    const patch = { a: { y: null }, b: null, c: [{ z: null }] };
    const merged = (mergeNested, keepNull) => mergeObjects(base, patch, { mergeObjects: mergeNested, keepNull });
    expect(merged(true, true)).toEqual({ ...patch, a: { x: 1, y: null } });
    expect(merged(true, false)).toEqual({ a: { x: 1 }, c: patch.c });
    expect(merged(false, false)).toEqual({ a: {}, c: patch.c });
    expect(base).toEqual({ a: { x: 1, y: 2 }, b: 1 });
  });
});
