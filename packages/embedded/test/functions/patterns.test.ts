import fc from 'fast-check';
import { call, fails, outcome, testCalls, warns } from './support';

describe('LIKE', () => {
  testCalls([
    ['LIKE', ['a\nb', 'a%b'], true],
    ['LIKE', ['a\r\nb', 'a__b'], true],
    ['LIKE', ['🥑', '_'], true],
    ['LIKE', ['aba', 'ab%ba'], false],
    ['LIKE', ['50%', '50\\%'], true],
    ['LIKE', ['a-b', 'a\\_b'], false],
    ['LIKE', ['a\\b', 'a\\\\b'], true],
    ['LIKE', ['a\\b', 'a\\b'], true],
    ['LIKE', ['abc', 'a.c'], false],
    ['LIKE', ['ÄRGER', 'är%', true], true],
    ['LIKE', ['ÄRGER', '_rg%', true], true],
    ['LIKE', [null, '%'], true],
    ['LIKE', ['a'.repeat(5000), '%a_'.repeat(50) + '%b'], false],
  ]);
});

describe('ICU syntax', () => {
  testCalls([
    ['REGEX_TEST', ['é٣', '^\\w\\d$'], true],
    ['REGEX_TEST', ['café', 'caf\\b'], false],
    ['REGEX_TEST', ['a\n', '^a$'], true],
    ['REGEX_TEST', ['a\n', '^a\\z'], false],
    ['REGEX_TEST', ['a\nb', '(?m)^b'], true],
    ['REGEX_TEST', ['a\r\nb', '(?s)a.b'], true],
    ['REGEX_TEST', ['aB', 'a(?i)b'], true],
    ['REGEX_TEST', ['AB', '(?i:a)b'], false],
    ['REGEX_TEST', ['ab', '(?x) a  b # comment'], true],
    ['REGEX_TEST', ['aaa', 'a++a'], false],
    ['REGEX_TEST', ['abc', '(?>ab|a)bc'], false],
    ['REGEX_TEST', ['a.*', '^\\Qa.*\\E$'], true],
    ['REGEX_TEST', ['e', '[a-z&&[^aeiou]]'], false],
    ['REGEX_TEST', ['b', '[\\p{L}--[aeiou]]'], true],
    ['REGEX_TEST', ['-]', '^[\\w-][]]$'], true],
    ['REGEX_TEST', ['α1', '\\p{Greek}[[:digit:]]'], true],
    ['REGEX_TEST', ['🥑-', '^\\x{1F951}\\-$'], true],
    ['REGEX_TEST', ['A', '[^a]', true], false],
    ['REGEX_TEST', ['abAB', '(?<pair>ab)\\k<pair>', true], true],
    ['REGEX_TEST', ['xb', '(?<!a|cc)b'], true],
    ['REGEX_TEST', ['b', '(a)?\\1b'], false],
    ['REGEX_TEST', ['a', '('], warns(1543)],
    ['REGEX_TEST', ['a', '[a'], warns(1543)],
    ['REGEX_TEST', ['a', 'a**'], warns(1543)],
    ['REGEX_TEST', ['a', '[z-a]'], warns(1543)],
    ['REGEX_TEST', ['a', '\\2(a)'], warns(1543)],
    ['REGEX_TEST', ['a', '(?<=a+)b'], warns(1543)],
    ['REGEX_TEST', ['a', '\\N{DIGIT ONE}'], fails(9)],
  ]);
});

describe('matching, replacing and splitting', () => {
  testCalls([
    ['REGEX_MATCHES', ['xab', '(a)(c)?(b)'], ['ab', 'a', '', 'b']],
    ['REGEX_MATCHES', ['x', 'a'], null],
    ['REGEX_MATCHES', ['aa', '(a*)*'], ['aa', '']],
    ['REGEX_REPLACE', ['ab', '(?<first>a)(b)', '$2${first}\\$$10'], 'ba$a0'],
    ['REGEX_REPLACE', ['a🥑', '', '-'], '-a-🥑-'],
    ['REGEX_REPLACE', ['aaba', '\\Ga', '-'], '--ba'],
    ['REGEX_REPLACE', ['a', 'a', '$1'], warns(1543)],
    ['REGEX_SPLIT', ['a1b2', '(\\d)'], ['a', '1', 'b', '2', '']],
    ['REGEX_SPLIT', ['aXbxc', 'x', true, 2], ['a', 'b']],
    ['REGEX_SPLIT', ['ab', ''], ['a', 'b']],
  ]);
});

describe('limits', () => {
  testCalls([
    ['REGEX_TEST', ['a'.repeat(50) + '!', '^(a+)+$'], fails(32)],
    ['REGEX_TEST', ['a', '((ab){999}){999}'], fails(32)],
    ['REGEX_TEST', ['a', '('.repeat(1e5)], fails(32)],
    ['REGEX_TEST', ['ab'.repeat(1e5), '^(a|b)*$'], true],
  ]);
});

describe('against the matcher of JavaScript', () => {
  const seeded = { seed: 11, numRuns: 3000 };
  const text = fc.string({ unit: fc.constantFrom('a', 'b', 'c'), maxLength: 7 });

  test('regular expressions replace the same matches', () => {
    const atom = fc.constantFrom('a', 'b', '.', '[ab]', '[^a]', '(a|bc)', '(?:ab?)', '(b+|a)');
    const repeated = fc.tuple(atom, fc.constantFrom('', '', '*', '+', '?', '*?', '+?', '{2}', '{1,2}', '{0,2}?'));
    const assertion = fc.constantFrom('^', '$', '|', '(?=a)', '(?!b)', '(?<=ab?)', '(?<!c)');
    const pattern = fc
      .array(fc.oneof(repeated, repeated, assertion), { maxLength: 4 })
      .map((parts) => parts.flat().join(''));
    const same = fc.property(text, pattern, (value, source) => {
      expect(call('REGEX_REPLACE', value, source, '<$0>')).toBe(value.replace(new RegExp(source, 'g'), '<$&>'));
    });
    fc.assert(same, seeded);
  });

  test('LIKE accepts the same strings', () => {
    const pattern = fc.string({ unit: fc.constantFrom('a', 'b', '%', '%', '_'), maxLength: 5 });
    const same = fc.property(text, pattern, (value, like) => {
      const regex = new RegExp(`^${like.replaceAll('%', '.*').replaceAll('_', '.')}$`);
      expect(call('LIKE', value, like)).toBe(regex.test(value));
    });
    fc.assert(same, seeded);
  });
});

test('any pattern gives an answer or a warning', () => {
  const pattern = fc.string({ unit: fc.constantFrom(...'a1\\[]()?*+{},^$|-&:<=!iQEpxk#'), maxLength: 10 });
  const answered = fc.property(pattern, (source) => {
    const { result, warnings } = outcome('REGEX_TEST', ['a1-', source]);
    expect(warnings).toEqual(typeof result === 'boolean' ? [] : [1543]);
  });
  fc.assert(answered, { seed: 12, numRuns: 3000 });
});
