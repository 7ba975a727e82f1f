import fc from 'fast-check';
import { cityHash64 } from '../../src/search/analyzers/city-hash';
import { wordSplitter } from '../../src/search/analyzers/words';
import { outcome } from '../http/client';
import { refusal, useSearch } from './support';

const { api, analyzer, value, indexed, keys, collection, index } = useSearch();

const step = (type, properties = {}) => ({ type, properties });
const grams = (min, max, more = {}) => ({ min, max, preserveOriginal: false, streamType: 'utf8', ...more });

describe('tokens', () => {
  test.each([
    ['delimiter', { delimiter: ';' }, 'a;;"b;""c""";', ['a', '', 'b;"c"', '']],
    ['delimiter', { delimiter: '' }, 'ab"cd"', ['a', 'b', 'cd']],
    ['multi_delimiter', { delimiters: [',', '||'] }, ',a||b|c,,d', ['a', 'b|c', 'd']],
    ['stem', { locale: 'de_DE.utf-8' }, 'häuser', ['haus']],
    ['stem', { locale: 'xx' }, 'houses', ['houses']],
    ['norm', { locale: 'tr', case: 'lower' }, 'ISPARTA', ['ısparta']],
    ['norm', { locale: 'fr', accent: false }, 'Crème Brûlée', ['Creme Brulee']],
    ['ngram', grams(2, 3), 'a😀cd', ['a😀', 'a😀c', '😀c', '😀cd', 'cd']],
    ['ngram', grams(4, 4, { preserveOriginal: true }), 'ab', ['ab']],
    ['ngram', grams(2, 3, { startMarker: '<', endMarker: '>' }), 'abc', ['<ab', '<abc', 'abc>', 'bc>']],
    [
      'text',
      { locale: 'en', stopwords: ['the'] },
      "The Cafés aren't 3.5 km away",
      ['cafe', "aren't", '3.5', 'km', 'away'],
    ],
    ['text', { locale: 'en', stemming: false, edgeNgram: { min: 2, max: 3 } }, 'a ship', ['sh', 'shi']],
    ['segmentation', { case: 'none' }, 'Go, 東京!', ['Go', '東', '京']],
    ['segmentation', { break: 'graphic' }, 'A, b', ['a', ',', 'b']],
    ['stopwords', { stopwords: ['6f66'], hex: true }, 'of', []],
    [
      'wildcard',
      { ngramSize: 3, analyzer: step('norm', { locale: 'en', case: 'lower' }) },
      'Hat',
      ['\uFFFDha', 'hat', 'at\uFFFD', 't\uFFFD'],
    ],
    ['aql', { queryString: 'FOR part IN SPLIT(@param, "-") RETURN UPPER(part)' }, 'a-b', ['A', 'B']],
    ['aql', { queryString: 'RETURN LENGTH(@param)', returnType: 'number' }, 'four', [4]],
    ['aql', { queryString: 'RETURN null' }, 'a', ['']],
    [
      'pipeline',
      { pipeline: [step('delimiter', { delimiter: '/' }), step('ngram', grams(2, 2))] },
      'abc/de',
      ['ab', 'bc', 'de'],
    ],
  ])('%s %j of %j', async (type, properties, input, expected) => {
    await analyzer('custom', type, properties);
    expect(await value('TOKENS(@input, "custom")', { input })).toEqual(expected);
  });

  test('the built-in analyzers stem in their languages, and keep every word', async () => {
    expect(await value('[TOKENS("the ponies", "text_en"), TOKENS("книгами", "text_ru"), TOKENS("A b")]')).toEqual([
      ['the', 'poni'],
      ['книг'],
      ['A b'],
    ]);
  });

  test('arrays keep their nesting, and other scalars are encoded', async () => {
    expect(await value('TOKENS(["a b", ["c"], null, true], "text_en")')).toEqual([['a', 'b'], [['c']], [''], ['/w==']]);
    expect(await value('LENGTH(TOKENS(1.5))')).toBe(4);
    expect(await refusal(value('TOKENS({}, "text_en")'))).toBe(10);
    expect(await refusal(value('TOKENS("a", "missing")'))).toBe(10);
  });

  test('grams of bytes can be searched, but not returned once they cut a character', async () => {
    await analyzer('bytes', 'ngram', grams(2, 2, { streamType: 'binary' }), ['frequency', 'position']);
    await indexed({ a: { text: 'größe' }, b: { text: 'grüße' } }, { includeAllFields: true, analyzers: ['bytes'] });
    expect(await keys('PHRASE(d.text, "röß", "bytes")')).toBe('a');
    expect(await refusal(value('TOKENS("größe", "bytes")'))).toBe(10);
  });

  test('a value that would give millions of grams is refused', async () => {
    await analyzer('wide', 'ngram', grams(1, 100_000));
    expect(await refusal(value('TOKENS(@text, "wide")', { text: 'x'.repeat(50_000) }))).toBe(32);
  });

  test('text is split in windows just as it would be whole', () => {
    const whole = new Intl.Segmenter('en', { granularity: 'word' });
    const piece = fc.constantFrom('ab', 'é', "'", '.', '12', ',', ' ', '-', '_', 'z'.repeat(130));
    const property = fc.property(fc.array(piece, { maxLength: 60, size: 'max' }), (pieces) => {
      const text = pieces.join('');
      const words = wordSplitter('en')(text).filter(({ isWord }) => isWord);
      const expected = [...whole.segment(text)].filter(({ isWordLike }) => isWordLike);
      expect(words.map(({ text, start }) => [text, start])).toEqual(
        expected.map(({ segment, index }) => [segment, index]),
      );
    });
    fc.assert(property, { seed: 7, numRuns: 150 });
  });
});

describe('MinHash', () => {
  test('the hash is CityHash64', () => {
    const hashes = ['', 'a', 'abc', 'The quick brown fox jumps over the lazy dog'].map((text) =>
      cityHash64(Buffer.from(text)),
    );
    expect(hashes).toEqual([0x9ae16a3b2f90404fn, 0xb3454265b6df75e3n, 0x24a5b3a074e7f369n, 0xc268724928feca7dn]);
  });

  test('a signature has a bounded size, and ignores order and repeats', async () => {
    expect(await value('SORTED(MINHASH(1..50, 5)) == SORTED(MINHASH(APPEND(50..1, [7]), 5))')).toBe(true);
    expect(await value('[LENGTH(MINHASH(1..50, 5)), MINHASH_COUNT(0.1), MINHASH_ERROR(16), MINHASH([], 0)]')).toEqual([
      5,
      100,
      0.25,
      null,
    ]);
  });

  test('MINHASH_MATCH finds the texts that share enough words', async () => {
    await analyzer('hashed', 'minhash', { numHashes: 20, analyzer: step('segmentation') });
    await indexed(
      { a: { t: 'one two three four' }, b: { t: 'one five six' } },
      { includeAllFields: true, analyzers: ['hashed'] },
    );
    expect(await keys('MINHASH_MATCH(d.t, "one two three ten", 0.7, "hashed")')).toBe('a');
    expect(await keys('MINHASH_MATCH(d.t, "one two three ten", "hashed")')).toBe('a b');
    expect(await value('MINHASH_MATCH("one two", "two one", 1, "hashed")')).toBe(true);
    expect(await refusal(keys('MINHASH_MATCH(d.t, "one", 0.5, "text_en")'))).toBe(10);
  });
});

describe('in a view', () => {
  test('collation orders ranges by the language', async () => {
    await analyzer('swedish', 'collation', { locale: 'sv' });
    await analyzer('german', 'collation', { locale: 'de' });
    await indexed(
      { a: { t: 'öl' }, b: { t: 'zoo' }, c: { t: 'oase' } },
      { includeAllFields: true, analyzers: ['swedish', 'german'] },
    );
    const before = (name) => keys('ANALYZER(d.t < TOKENS("p", @name)[0], @name)', { name });
    expect([await before('swedish'), await before('german')]).toEqual(['c', 'a c']);
  });

  test('wildcard serves LIKE on whole terms', async () => {
    await analyzer('wild', 'wildcard', { ngramSize: 3, analyzer: step('norm', { locale: 'en', case: 'lower' }) });
    await indexed(
      { a: { t: 'Harbour Bridge' }, b: { t: 'Bridgeport' } },
      { includeAllFields: true, analyzers: ['wild'] },
    );
    expect(await keys('ANALYZER(d.t LIKE "%ur br_dge", "wild")')).toBe('a');
  });

  test('an aql analyzer can index numbers, and collapse positions', async () => {
    await analyzer('size', 'aql', { queryString: 'RETURN LENGTH(@param)', returnType: 'number' });
    const queryString = 'FOR part IN SPLIT(@param, "-") RETURN part';
    await analyzer('stacked', 'aql', { queryString, collapsePositions: true }, ['frequency', 'position']);
    await indexed({ a: { t: 'x-y' }, b: { t: 'x-y-z' } }, { includeAllFields: true, analyzers: ['size', 'stacked'] });
    expect(await keys('d.t > 3')).toBe('b');
    expect(await keys('PHRASE(d.t, { TERM: "x" }, -1, { TERM: "z" }, "stacked")')).toBe('b');
  });
});

describe('routes', () => {
  test('the same definition is 200, and another under its name is refused', async () => {
    const definition = {
      name: 'plain',
      type: 'norm',
      properties: { locale: 'en.utf-8' },
      features: ['norm', 'frequency'],
    };
    const created = await api.post('analyzer', definition);
    expect([created.status, created.body]).toEqual([
      201,
      {
        name: '_system::plain',
        type: 'norm',
        properties: { locale: 'en', case: 'none', accent: true },
        features: ['frequency', 'norm'],
      },
    ]);
    expect((await api.post('analyzer', created.body)).status).toBe(200);
    expect(await outcome(api.post('analyzer', { ...definition, features: [] }))).toEqual([400, 10]);
  });

  test.each([
    [{ name: '1st', type: 'identity' }, 10],
    [{ name: 'x'.repeat(255), type: 'identity' }, 10],
    [{ name: 'text_en', type: 'identity' }, 10],
    [{ name: 'other::a', type: 'identity' }, 11],
    [{ type: 'identity', features: ['position'] }, 10],
    [{ type: 'identity', features: ['frequency', 'offset'] }, 10],
    [{ type: 'identity', features: ['speed'] }, 10],
    [step('text'), 10],
    [step('ngram', { min: 2, max: 3 }), 10],
    [step('multi_delimiter', { delimiters: ['a', 'ab'] }), 10],
    [step('pipeline', { pipeline: [step('geojson')] }), 10],
    [step('aql', { queryString: 'RETURN TOKENS(@param)' }), 10],
    [step('aql', { queryString: 'FOR d IN docs RETURN d' }), 10],
    [step('classification', { model_location: 'model.bin' }), 9],
    [step('text', { locale: 'el' }), 9],
    [step('text', { locale: 'en', stopwordsPath: 'words' }), 9],
  ])('%j is error %d', async (definition, errorNum) => {
    expect((await api.post('analyzer', { name: 'a', ...definition })).body.errorNum).toBe(errorNum);
  });

  test('another database reaches only the analyzers of _system, by their prefix', async () => {
    await analyzer('shared', 'identity');
    await api.post('database', { name: 'shop' });
    const shop = api.client({}, '/_db/shop');
    await shop.post('analyzer', { name: 'own', type: 'identity' });
    const tokensWith = (client, name) => outcome(client.post('cursor', { query: `RETURN TOKENS("a", "${name}")` }));
    expect(await tokensWith(shop, '_system::shared')).toEqual([201, undefined]);
    expect(await tokensWith(shop, 'shared')).toEqual([400, 10]);
    expect(await tokensWith(api, 'shop::own')).toEqual([400, 10]);
    const names = (await shop.get('analyzer')).body.result.map(({ name }) => name);
    expect([names.length, ...names.slice(-2)]).toEqual([15, 'shop::own', '_system::shared']);
  });

  test('one in use is only removed by force, and a built-in one never', async () => {
    await analyzer('used', 'identity');
    await collection('docs');
    await index('docs', { type: 'inverted', fields: [{ name: 'a', nested: [{ name: 'b', analyzer: 'used' }] }] });
    expect(await outcome(api.remove('analyzer/used'))).toEqual([409, 1200]);
    expect(await outcome(api.remove('analyzer/used?force=true'))).toEqual([200, undefined]);
    expect(await outcome(api.get('analyzer/used'))).toEqual([404, 1202]);
    expect(await outcome(api.remove('analyzer/text_en'))).toEqual([403, 11]);
  });
});
