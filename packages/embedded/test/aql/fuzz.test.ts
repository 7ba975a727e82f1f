import fc from 'fast-check';
import { parseQuery } from '../../src/aql';
import { tokenize } from '../../src/aql/syntax/lexer';
import { graphOf, openDatabase } from './support';

const QUERIES = [
  'WITH v FOR a , b , c IN 1 .. 2 OUTBOUND "v/a" e PRUNE p = b . w > 1 OPTIONS { order : "bfs" } RETURN DISTINCT c . edges [ * ] . w',
  'FOR a IN v FILTER a . _key IN [ "a" , 1 ] OR NOT a . x LIKE "%" SORT a . _key DESC LIMIT 0 , 5 RETURN { a , [ 1 ] : null }',
  'FOR a IN 1 .. 3 COLLECT b = a % 2 AGGREGATE c = SUM ( a ) INTO d WINDOW { preceding : 1 } AGGREGATE f = MAX ( c ) RETURN d [ ** LIMIT 1 ]',
  'LET [ a , { b } ] = ( FOR c IN e RETURN c ) RETURN a ? b [ ? 1 FILTER CURRENT ] : [ 1 ] AT LEAST ( 1 ) == - 1',
  'FOR a IN [ 1 , 2 ] UPSERT { n : a } INSERT { n : a } UPDATE { n : OLD . n } IN v OPTIONS { keepNull : false } RETURN NEW',
  'FOR a IN ANY K_SHORTEST_PATHS "v/a" TO "v/b" e COLLECT WITH COUNT INTO b REMOVE b IN v OPTIONS { ignoreErrors : true }',
].map((text) => text.split(' '));

const word = fc.constantFrom(
  ...new Set(QUERIES.flat()),
  '@x',
  '@@y',
  '::',
  '/*',
  '"',
  '`',
  '\\',
  '0x',
  '1e',
  'GRAPH',
  'SEARCH',
);

/** A valid query with a few of its tokens dropped, replaced or added to. */
const mutant = fc
  .tuple(
    fc.constantFrom(...QUERIES),
    fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.array(word, { maxLength: 2 })), { maxLength: 2 }),
  )
  .map(([tokens, edits]) =>
    edits
      .reduce((edited, [at, dropped, added]) => edited.toSpliced(at % edited.length, dropped, ...added), tokens)
      .join(' '),
  );

const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string().map((text) => `RETURN ${text}`),
  fc.array(word).map((words) => words.join(' ')),
  fc.array(word).map((words) => `RETURN ${words.join('')}`),
  mutant,
);

function isCoded({ errorNum, status }) {
  return typeof errorNum === 'number' && status !== 500;
}

test('any text gives a tree or a coded error', () => {
  const outcomes = { tree: 0, error: 0 };
  const property = fc.property(anyText, (text) => {
    try {
      expect(parseQuery(text).parsed).toBe(true);
      outcomes.tree++;
    } catch (error) {
      if (!isCoded(error)) throw error;
      outcomes.error++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 6000 });
  expect(Math.min(outcomes.tree, outcomes.error)).toBeGreaterThan(300);
});

test('any string survives quoting', () => {
  const property = fc.property(fc.string({ unit: 'binary' }), (text) => {
    expect(tokenize(JSON.stringify(text))[0]).toMatchObject({ type: 'string', text });
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});

test('a damaged query is explained and runs, or gives a coded error', async () => {
  const db = await openDatabase(graphOf('ab1', 'bc2', 'ca3'));
  let answered = 0;
  const property = fc.asyncProperty(mutant, async (text) => {
    try {
      await db.explain(text);
      await db.run(text);
      answered++;
    } catch (error) {
      if (!isCoded(error)) throw error;
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 2000 });
  expect(answered).toBeGreaterThan(300);
});
