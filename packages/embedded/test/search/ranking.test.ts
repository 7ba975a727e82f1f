import { refusal, useSearch } from './support';

const { indexed, query, analyzer, collection, view, api } = useSearch();

const TEXTS = { a: { t: 'red red wine' }, b: { t: 'red' }, c: { t: 'white wine and bread' }, d: { n: 1 } };
const LINK = { includeAllFields: true, analyzers: ['text_en'] };

const bm25 = ({ N, n, tf, dl, avgdl, k = 1.2, b = 0.75 }) =>
  (Math.log(1 + (N - n + 0.5) / (n + 0.5)) * (k + 1) * tf) / (tf + k * (1 - b + (b * dl) / avgdl));
const near = (score) => expect.closeTo(score, 5);

async function scores(condition, scorer = 'BM25(d)', name = 'text_en') {
  const search = `ANALYZER(${condition}, "${name}") OPTIONS { waitForSync: true }`;
  return Object.fromEntries(await query(`FOR d IN found SEARCH ${search} SORT d._key RETURN [d._key, ${scorer}]`));
}

describe('scores', () => {
  const corpus = { N: 3, n: 2, avgdl: 8 / 3 };

  test('follow the formulas, as 32-bit numbers', async () => {
    await indexed(TEXTS, LINK);
    const found = await scores('d.t == "red"');
    expect(found).toEqual({ a: near(bm25({ ...corpus, tf: 2, dl: 3 })), b: near(bm25({ ...corpus, tf: 1, dl: 1 })) });
    expect(Math.fround(found.a)).toBe(found.a);
    expect((await scores('d.t == "red"', 'BM25(d, 2, 1)')).a).toEqual(
      near(bm25({ ...corpus, tf: 2, dl: 3, k: 2, b: 1 })),
    );
    const plain = Math.SQRT2 * Math.log(1 + 4 / 3);
    expect((await scores('d.t == "red"', '[TFIDF(d), TFIDF(d, true)]')).a).toEqual([
      near(plain),
      near(plain / Math.sqrt(3)),
    ]);
  });

  test('add up over the matching terms, times their boosts', async () => {
    await indexed(TEXTS, LINK);
    const [red, wine] = [await scores('d.t == "red"'), await scores('d.t == "wine"')];
    expect(await scores('BOOST(BOOST(d.t == "red", 2), 1.5) OR d.t == "wine"')).toEqual({
      a: near(3 * red.a + wine.a),
      b: near(3 * red.b),
      c: wine.c,
    });
    expect((await scores('PHRASE(d.t, "red wine")')).a).toEqual(near(2 * bm25({ ...corpus, tf: 1, dl: 3 })));
  });

  test('rest on all collections of the view, and on no removed document', async () => {
    await collection('docs', { a: TEXTS.a, gone: { t: 'red red red' } });
    await collection('more', { b: TEXTS.b, c: TEXTS.c });
    await view('found', { docs: LINK, more: LINK });
    await scores('true');
    await api.remove('document/docs/gone');
    expect((await scores('d.t == "red"')).a).toEqual(near(bm25({ ...corpus, tf: 2, dl: 3 })));
  });

  test('take the length for 1 without norm, and are 0 without frequency or a term', async () => {
    await analyzer('counted', 'text', { locale: 'en', stopwords: [] }, ['frequency']);
    await analyzer('bare', 'text', { locale: 'en', stopwords: [] });
    await indexed(TEXTS, { includeAllFields: true, analyzers: ['counted', 'bare'] });
    expect((await scores('d.t == "red"', 'BM25(d)', 'counted')).a).toEqual(near(bm25({ ...corpus, tf: 2, dl: 1 })));
    expect(await scores('d.t == "red" OR d.n == 1', 'BM25(d) + TFIDF(d)', 'bare')).toEqual({ a: 0, b: 0, d: 0 });
    expect(await query('FOR d IN found RETURN DISTINCT BM25(d)')).toEqual([0]);
  });

  test('put the word itself before a rare misspelling of it', async () => {
    await indexed({ a: { t: 'wind' }, b: { t: 'wine' }, c: { t: 'wine' } }, LINK);
    const found = await scores('LEVENSHTEIN_MATCH(d.t, "wine", 1)');
    expect(found.b).toBeGreaterThan(found.a);
  });

  test('are only for the variable of a loop over a view', async () => {
    await indexed(TEXTS, LINK);
    expect(await refusal(query('FOR d IN found FOR e IN docs RETURN BM25(e)'))).toBe(1542);
    expect(await refusal(query('FOR e IN docs RETURN TFIDF(e)'))).toBe(9);
    expect(await refusal(scores('d.t == "red"', 'BM25(d, "steep")'))).toBe(10);
  });
});

test('OFFSET_INFO gives the bytes of terms and phrases, within its limits', async () => {
  await analyzer('marked', 'text', { locale: 'en', stopwords: [] }, ['frequency', 'position', 'offset']);
  await indexed(
    { a: { t: 'Café au lait, cafés', list: ['tea', 'a cafe'] } },
    { includeAllFields: true, analyzers: ['marked', 'text_en'] },
  );
  const offsets = async (condition, paths, name = 'marked') =>
    (await scores(condition, `OFFSET_INFO(d, ${paths})`, name)).a;
  expect(
    await offsets('d.t == "cafe" OR PHRASE(d.t, "au lait") OR d.list == "cafe"', '["t", "list[0]", "list[1]"]'),
  ).toEqual([
    {
      name: ['t'],
      offsets: [
        [0, 5],
        [15, 6],
        [6, 7],
      ],
    },
    { name: ['list', 1], offsets: [[2, 4]] },
  ]);
  expect(await offsets('d.t == "cafe"', '[{ name: "t", options: { limits: { term: 1 } } }]')).toEqual([
    { name: ['t'], offsets: [[0, 5]] },
  ]);
  expect(await offsets('d.t == "cafe"', '"t"', 'text_en')).toEqual([]);
});
