import { call, fails, testCalls, warns } from './support';

describe('strings', () => {
  testCalls([
    ['CHAR_LENGTH', [{ a: 1 }], 7],
    ['CONCAT', [[1, null, [2]]], '1[2]'],
    ['CONCAT', [[1], 'a'], '[1]a'],
    ['CONCAT_SEPARATOR', ['-', ['a', null, '']], 'a-'],
    ['REPEAT', ['a', 3, '-'], 'a-a-a'],
    ['REPEAT', ['', 1e15], ''],
    ['REPEAT', ['a', 1e9], warns(32)],
    ['UPPER', ['straße'], 'STRASSE'],
    ['TRIM', [' a ', 2], ' a'],
    ['TRIM', ['🥑a🥑', '🥑'], 'a'],
    ['LTRIM', ['\u00a0a '], '\u00a0a '],
    ['RTRIM', ['aaa', 'a'], ''],
    ['CONTAINS', ['foobar', 'bar', true], 3],
    ['CONTAINS', ['foobar', ''], false],
    ['FIND_FIRST', ['foobarbaz', 'ba', 4], 6],
    ['FIND_FIRST', ['foobarbaz', 'ba', 0, 3], -1],
    ['FIND_LAST', ['foobarbaz', 'ba', 0, 4], 3],
    ['FIND_LAST', ['abc', ''], 3],
    ['STARTS_WITH', ['foobar', ['f', 'x', 'foo'], 2], true],
    ['STARTS_WITH', [null, 'a'], warns(1542)],
    ['SUBSTRING', ['a🥑bc', -3, 2], '🥑b'],
    ['LEFT', ['abc', -1], ''],
    ['RIGHT', ['abc', 5], 'abc'],
    ['SUBSTRING_BYTES', ['aéb€c', 3, 1, 1], 'éb€'],
    ['SUBSTRING_BYTES', ['aéb', 1, 2, 9, 0], 'aé'],
    ['SUBSTRING_BYTES', ['aéb', 2], warns(10)],
    ['SUBSTITUTE', ['abab', ['a', 'b'], ['b', 'a']], 'baba'],
    ['SUBSTITUTE', ['abc', ['a', 'b'], ['$&']], '$&c'],
    ['SUBSTITUTE', ['aaa', { a: null }, 2], 'a'],
    ['SUBSTITUTE', ['abc', ['ab', 'bc'], '-'], '-c'],
    ['SUBSTITUTE', ['a', 1], warns(1542)],
    ['SPLIT', ['a.b, c.', ['.', ', ']], ['a', 'b', 'c', '']],
    ['SPLIT', ['a🥑b', '', 2], ['a', '🥑']],
    ['SPLIT', ['', '-'], ['']],
    ['SPLIT', ['a-b'], ['a-b']],
    ['SPLIT', ['a-b', '-', -1], null],
  ]);
});

describe('encodings and hashes', () => {
  testCalls([
    ['TO_BASE64', ['ABC.'], 'QUJDLg=='],
    ['TO_HEX', ['ü'], 'c3bc'],
    ['TO_CHAR', [0x1f951], '🥑'],
    ['TO_CHAR', [-1], warns(1542)],
    ['ENCODE_URI_COMPONENT', ['ü /\ud800'], '%C3%BC%20%2F%EF%BF%BD'],
    ['JSON_PARSE', ['abc'], warns(1542)],
    ['JSON_PARSE', ['[1e999]'], warns(1542)],
    ['JSON_PARSE', ['['.repeat(500) + ']'.repeat(500)], warns(1542)],
    ['JSON_STRINGIFY', [[1, { 2: 0.5 }]], '[1,{"2":0.5}]'],
    ['IS_IPV4', ['008.8.8.8'], false],
    ['IPV4_TO_NUMBER', ['192.168.0.1'], 3232235521],
    ['IPV4_TO_NUMBER', ['1.2.3.256'], warns(1542)],
    ['IPV4_FROM_NUMBER', [3232235521], '192.168.0.1'],
    ['RANDOM_TOKEN', [8], expect.stringMatching(/^[a-zA-Z\d]{8}$/)],
    ['RANDOM_TOKEN', [65537], fails(1542)],
    ['MD5', ['foobar'], '3858f62230ac3c915f300c664312c63f'],
    ['SHA1', ['foobar'], '8843d7f92416211de9ebb963ff4ce28125932878'],
    ['CRC32', ['123456789'], 'E3069283'],
    ['FNV64', ['a'], 'AF63DC4C8601EC8C'],
  ]);
});

describe('similarity', () => {
  testCalls([
    ['LEVENSHTEIN_DISTANCE', ['kitten', 'sitting'], 3],
    ['LEVENSHTEIN_DISTANCE', ['a🥑b', 'ab🥑'], 1],
    ['LEVENSHTEIN_DISTANCE', ['a'.repeat(1e5), 'b'.repeat(1e5)], fails(32)],
    ['NGRAM_SIMILARITY', ['avocado', 'vocals', 3], 0.5],
    ['NGRAM_SIMILARITY', ['quick fox', 'quirky fox', 3], 0.375],
    ['NGRAM_POSITIONAL_SIMILARITY', ['avocado', 'vocals', 3], Math.fround(0.6)],
    ['NGRAM_POSITIONAL_SIMILARITY', ['ab', 'ac', 3], 0.5],
    ['NGRAM_SIMILARITY', ['a', 'b', 0], warns(10)],
    ['SOUNDEX', [' Robert'], 'R163'],
    ['SOUNDEX', ['Lee'], 'L000'],
    ['SOUNDEX', ['1'], ''],
  ]);
});

test('HASH heeds types and nulls, but not the order of attributes', () => {
  expect(call('HASH', { a: 1, b: 2 })).toBe(call('HASH', { b: 2, a: 1 }));
  const hashes = [1, '1', {}, { a: null }, [1, 2], [2, 1]].map((value) => call('HASH', value));
  expect(new Set(hashes).size).toBe(6);
  expect(hashes.every(Number.isSafeInteger)).toBe(true);
});
