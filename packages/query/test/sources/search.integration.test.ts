import {
  and,
  aql,
  bm25,
  boost,
  defineAnalyzer,
  Doc,
  Field,
  fieldExists,
  from,
  fuzzy,
  geo,
  geoDistance,
  geoWithin,
  Index,
  Link,
  matches,
  minMatch,
  ngram,
  not,
  or,
  phrase,
  Schema,
  tfidf,
  View,
  withAnalyzer,
} from 'arango-ecto';
import { ids, refusal, sortedIds, useData } from '../support/harness';

const trigrams = defineAnalyzer('trigrams', {
  type: 'ngram',
  properties: { min: 3, max: 3, preserveOriginal: false, streamType: 'utf8' },
});
const places = defineAnalyzer('places', { type: 'geojson', properties: {} });

@Schema('books')
@Index(['title', 'year'], { type: 'inverted', name: 'words', fields: { title: { analyzer: 'text_en' } } })
class Book extends Doc {
  @Field('string', { source: 'name' }) title;
  @Field('string') author;
  @Field('integer') year;
  @Field('boolean') inPrint;
  @Field(['string']) tags;
  @Field('point') place;
  @Field('string') isbn;
}

@Schema('films')
class Film extends Doc {
  @Field('string') title;
}

@View('library')
class Library {
  @Link(Book, {
    storeValues: 'id',
    fields: {
      title: { analyzers: ['text_en'] },
      author: { analyzers: ['identity', trigrams] },
      year: {},
      inPrint: {},
      tags: {},
      place: { analyzers: [places] },
    },
  })
  book;
  @Link(Film, { fields: { title: { analyzers: ['text_en'] } } }) film;
}

@View('shelf', { type: 'search-alias' })
class Shelf {
  @Link(Book, { index: 'words' }) book;
}

const db = useData([Book, Film, Library, Shelf], {
  books: [
    {
      _key: 'b1',
      name: 'Walking large graphs',
      author: 'Lovelace',
      year: 1843,
      inPrint: true,
      tags: ['math', 'code'],
      place: geo.point(0, 0),
    },
    {
      _key: 'b2',
      name: 'Graphs, graphs, graphs',
      author: 'Euler',
      year: 1736,
      tags: ['math'],
      place: geo.point(10, 10),
    },
    { _key: 'b3', name: 'Cooking', year: null },
  ],
  films: [{ _key: 'f1', title: 'The large walk' }],
});
const library = from(Library);
const found = async (condition, view = library) => sortedIds(await db.repo.all(view.search(condition)));

async function searched(condition, search, values) {
  return sortedIds(
    await db.run(library.search(condition), ['FOR l_1 IN @@library', `SEARCH ${search}`, 'RETURN l_1'], values),
  );
}

beforeAll(() => Promise.all([db.repo.syncView(Library), db.repo.syncView(Shelf)]));

test("words go through the link's analyzer, under each class's stored name", async () => {
  expect(
    await searched(
      (d) => matches(d.title, 'Walks'),
      'ANALYZER(l_1.`name` IN TOKENS(@p0, "text_en"), "text_en") OR ANALYZER(l_1.`title` IN TOKENS(@p1, "text_en"), "text_en")',
      ['Walks', 'Walks'],
    ),
  ).toEqual(['b1', 'f1']);
  expect(await found((d) => matches(d.title, 'large graph', { all: true }))).toEqual(['b1']);
  expect(await found((d) => matches(d.title, '?!', { all: true }))).toEqual([]);
  expect(await db.repo.all(library.search((d) => matches(d.title, 'walk')).orderBy('id'))).toEqual([
    expect.any(Book),
    expect.any(Film),
  ]);
});

test('by object, by expression and by fragment', async () => {
  expect(
    await searched({ author: 'Euler', year: 1736 }, 'l_1.`author` == @p0 AND l_1.`year` == @p1', ['Euler', 1736]),
  ).toEqual(['b2']);
  expect(
    await searched(
      (d) => and(d.inPrint, not(d.author.eq('Euler'))),
      'l_1.`inPrint` == @p0 AND (NOT (l_1.`author` == @p1))',
      [true, 'Euler'],
    ),
  ).toEqual(['b1']);
  expect(
    await searched(
      (d) => withAnalyzer('text_en', aql`${d}.name == ${'cook'}`),
      'ANALYZER((l_1.name == @p0), "text_en")',
      ['cook'],
    ),
  ).toEqual(['b3']);
  const query = library
    .search({ year: 1843 })
    .orSearch({ author: 'Euler' })
    .where((d) => d.year.gt(1800));
  expect(
    ids(
      await db.run(
        query,
        [
          'FOR l_1 IN @@library',
          'SEARCH l_1.`year` == @p0 OR l_1.`author` == @p1',
          'FILTER l_1.`year` > @p2',
          'RETURN l_1',
        ],
        [1843, 'Euler', 1800],
      ),
    ),
  ).toEqual(['b1']);
  expect(await found((d) => withAnalyzer('text_en', matches(d.name, 'Cooks')), from('library'))).toHaveLength(1);
});

test('phrase, prefix and patterns', async () => {
  expect(
    await searched(
      (d) => phrase(d.title, ['walk', 1, 'graph']),
      'ANALYZER(PHRASE(l_1.`name`, @p0, @p1, @p2, "text_en"), "text_en") OR ANALYZER(PHRASE(l_1.`title`, @p3, @p4, @p5, "text_en"), "text_en")',
      ['walk', 1, 'graph', 'walk', 1, 'graph'],
    ),
  ).toEqual(['b1']);
  expect(await found((d) => phrase(d.title, 'large walks'))).toEqual(['f1']);
  expect(
    await searched(
      (d) => or(d.author.startsWith('Eu'), d.author.like('L_ve%')),
      'STARTS_WITH(l_1.`author`, @p0) OR LIKE(l_1.`author`, @p1)',
      ['Eu', 'L_ve%'],
    ),
  ).toEqual(['b1', 'b2']);
  expect(await found((d) => d.title.startsWith('Coo'))).toEqual(['b3']);
  expect(
    await searched(
      (d) => d.title.contains('OOK'),
      'ANALYZER(LIKE(l_1.`name`, LOWER(@p0)), "text_en") OR ANALYZER(LIKE(l_1.`title`, LOWER(@p1)), "text_en")',
      ['%OOK%', '%OOK%'],
    ),
  ).toEqual(['b3']);
  expect(await found((d) => d.author.endsWith('%'))).toEqual([]);
});

test('fuzzy and n-gram', async () => {
  expect(
    await searched(
      (d) => fuzzy(d.title, 'Grpah'),
      'ANALYZER(LEVENSHTEIN_MATCH(l_1.`name`, NOT_NULL(FIRST(TOKENS(@p0, "text_en")), @p0), 1, true, 64), "text_en") OR ANALYZER(LEVENSHTEIN_MATCH(l_1.`title`, NOT_NULL(FIRST(TOKENS(@p1, "text_en")), @p1), 1, true, 64), "text_en")',
      ['Grpah', 'Grpah'],
    ),
  ).toEqual(['b1', 'b2']);
  expect(await found((d) => fuzzy(d.title, 'Grpah', { transpositions: false }))).toEqual([]);
  expect(
    await searched(
      (d) => ngram(d.author, 'Lovelance', { threshold: 0.5 }),
      'ANALYZER(NGRAM_MATCH(l_1.`author`, @p0, 0.5, "trigrams"), "trigrams")',
      ['Lovelance'],
    ),
  ).toEqual(['b1']);
});

test('a range has no guard against null, and matches no missing value', async () => {
  expect(await searched((d) => d.year.lt(1800), 'l_1.`year` < @p0', [1800])).toEqual(['b2']);
  expect(
    await searched((d) => d.year.between(1736, 1843), 'IN_RANGE(l_1.`year`, @p0, @p1, true, true)', [1736, 1843]),
  ).toEqual(['b1', 'b2']);
  expect(await found((d) => d.year.ne(1736))).toEqual(['b1', 'b3', 'f1']);
});

test('lists and presence', async () => {
  expect(
    await searched((d) => and(d.tags.has('math'), d.year.in([1736, 1])), 'l_1.`tags` == @p0 AND l_1.`year` IN @p1', [
      'math',
      [1736, 1],
    ]),
  ).toEqual(['b2']);
  expect(await searched((d) => d.tags.hasAll(['math', 'code']), '@p0 ALL == l_1.`tags`', [['math', 'code']])).toEqual([
    'b1',
  ]);
  expect(await searched((d) => fieldExists(d.year), 'EXISTS(l_1.`year`)', [])).toEqual(['b1', 'b2', 'b3']);
  expect(await searched((d) => d.year.isNull(), 'l_1.`year` == null OR (NOT EXISTS(l_1.`year`))', [])).toEqual([
    'b3',
    'f1',
  ]);
  expect(await found((d) => d.year.isNotNull())).toEqual(['b1', 'b2']);
});

test('minMatch and boost', async () => {
  expect(
    await searched(
      (d) => minMatch(2, d.tags.has('math'), d.tags.has('code'), d.year.lt(1000)),
      'MIN_MATCH(l_1.`tags` == @p0, l_1.`tags` == @p1, l_1.`year` < @p2, 2)',
      ['math', 'code', 1000],
    ),
  ).toEqual(['b1']);
  const favouring = (factor) =>
    library
      .search((d) => or(boost(d.author.eq('Euler'), factor), d.author.eq('Lovelace')))
      .orderBy((d) => bm25(d).desc());
  expect(
    ids(
      await db.run(
        favouring(5),
        [
          'FOR l_1 IN @@library',
          'SEARCH BOOST(l_1.`author` == @p0, 5) OR l_1.`author` == @p1',
          'SORT BM25(l_1) DESC',
          'RETURN l_1',
        ],
        ['Euler', 'Lovelace'],
      ),
    ),
  ).toEqual(['b2', 'b1']);
  expect(ids(await db.repo.all(favouring(0.1)))).toEqual(['b1', 'b2']);
});

test('scores in order and select', async () => {
  const hits = library.search({ tags: 'math' }).search((d) => matches(d.title, 'graph'));
  const query = hits.orderBy((d) => tfidf(d, { normalize: true }).desc()).select((d) => [d.id, bm25(d, { k: 2 })]);
  const [best, next] = await db.run(
    query,
    [
      'FOR l_1 IN @@library',
      'SEARCH l_1.`tags` == @p0 AND (ANALYZER(l_1.`name` IN TOKENS(@p1, "text_en"), "text_en") OR ANALYZER(l_1.`title` IN TOKENS(@p2, "text_en"), "text_en"))',
      'SORT TFIDF(l_1, true) DESC',
      'RETURN [l_1.`_key`, BM25(l_1, 2, 0.75)]',
    ],
    ['math', 'graph', 'graph'],
  );
  expect([best[0], next[0], best[1] > next[1]]).toEqual(['b2', 'b1', true]);
  const ranked = hits.orderBy((d) => bm25(d).desc());
  const first = await db.repo.page(ranked, { size: 1 });
  expect(ids([...first.rows, ...(await db.repo.page(ranked, { after: first.next })).rows])).toEqual(['b2', 'b1']);
});

test('places', async () => {
  expect(
    await searched(
      (d) => geoDistance(d.place, geo.point(0, 1)).lt(200_000),
      'ANALYZER(GEO_DISTANCE(l_1.`place`, @p0) < @p1, "places")',
      [{ type: 'Point', coordinates: [0, 1] }, 200000],
    ),
  ).toEqual(['b1']);
  expect(
    await found((d) =>
      geoWithin(
        d.place,
        geo.polygon([
          [9, 9],
          [11, 9],
          [11, 11],
          [9, 11],
        ]),
      ),
    ),
  ).toEqual(['b2']);
});

test('a search-alias view knows its analyzers itself', async () => {
  expect(
    ids(
      await db.run(
        from(Shelf).search((d) => and(matches(d.title, 'Graph'), d.year.lt(1800))),
        ['FOR s_1 IN @@shelf', 'SEARCH s_1.`name` IN TOKENS(@p0, "text_en") AND s_1.`year` < @p1', 'RETURN s_1'],
        ['Graph', 1800],
      ),
    ),
  ).toEqual(['b2']);
});

test('a search in a subquery can use the outer row', async () => {
  const alike = from(Film).select((film) =>
    library
      .search((d) => matches(d.title, film.title))
      .orderBy('id')
      .select((d) => d.id),
  );
  expect(await db.repo.all(alike)).toEqual([['b1', 'f1']]);
});

test.each([
  ['it is not indexed', (d) => d.isbn.eq('1')],
  ['frequency and position', (d) => withAnalyzer('identity', phrase(d.author, 'a b'))],
  ['not indexed with the analyzer text_de', (d) => withAnalyzer('text_de', matches(d.title, 'a'))],
  ['needs the whole text', (d) => d.title.lt('M')],
  ['holds no text', (d) => matches(d.year, 'a')],
  ["storeValues: 'id'", (d) => fieldExists(d.title)],
  ['plain field of the view', (d) => d.author.lower().eq('a')],
  ['with another field', (d) => d.author.eq(d.title)],
  ['cannot answer regex()', (d) => d.author.regex('a')],
  ['no ignoreCase', (d) => d.author.like('a', { ignoreCase: true })],
  ['one word', (d) => fuzzy(d.title, 'a b')],
  ['cannot answer some()', (d) => d.tags.some((tag) => tag.eq('a'))],
])('a search is refused before it is sent: %s', (message, condition) => {
  expect(() => library.search(condition).toAql()).toThrow(refusal('invalid_search', message));
});

test('a hint that would change the rows, or do nothing, is refused', () => {
  expect(() =>
    from(Book)
      .where((b) => b.year.lt(1800))
      .useIndex('words')
      .toAql(),
  ).toThrow(refusal('invalid_search', 'search-alias'));
  expect(() => library.useIndex('words').toAql()).toThrow(refusal('invalid_query', 'is a view'));
});
