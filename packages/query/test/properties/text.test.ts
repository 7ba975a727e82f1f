import fc from 'fast-check';
import {
  aql,
  coalesce,
  expr,
  from,
  fuzzy,
  graph,
  ifElse,
  Link,
  matches,
  ngram,
  parseFilter,
  path,
  phrase,
  shortestPath,
  View,
} from 'arango-ecto';
import { Follows, Post, User } from '../support/blog';

@View('everything')
class Everything {
  @Link(Post, { fields: { title: { analyzers: ['text_en'] }, editorId: {} } }) post;
}

const users = from(User);
const search = (condition) => from(Everything).search(condition).toAql();
const asKey = (text) => `users/k${text.replace(/[^\w@()+,=;$!*'%:.-]/g, '')}`;

const PLACES = {
  object: (text) => users.where({ name: text, id: text, address: { zip: text }, meta: { [text]: text } }).toAql(),
  ...Object.fromEntries(
    ['eq', 'ne', 'lt', 'gte', 'like', 'startsWith', 'endsWith', 'contains', 'regex'].map((operator) => [
      operator,
      (text) => users.where((u) => u.name[operator](text)).toAql(),
    ]),
  ),
  lists: (text) =>
    users
      .where((u) => u.name.in([text, u.email]))
      .orWhere((u) => u.tags.hasAll(text.split('')))
      .toAql(),
  path: (text) => users.where((u) => path(u.meta, `k${text}`).eq(text)).toAql(),
  select: (text) =>
    users.select((u) => [text, u.name.concat(text), coalesce(u.name, text), ifElse(u.active, text, text)]).toAql(),
  groups: (text) =>
    users
      .groupBy((u) => u.name.concat(text))
      .having((u) => u.name.concat(text).ne(text))
      .select(() => expr(text))
      .toAql(),
  fragment: (text) => users.where((u) => aql`${u.name} IN ${[text]} OR ${{ [text]: text }} == ${text}`).toAql(),
  request: (text) => users.where(parseFilter(User, { field: 'name', operator: 'contains', value: text })).toAql(),
  preload: (text) => users.preload({ follows: { $where: { name: text } } }).toAql(),
  update: (text) => users.toAql({ updateAll: { set: { name: text, meta: { [text]: 1 } }, push: { tags: text } } }),
  delete: (text) => users.where({ name: text }).toAql('deleteAll'),
  graph: (text) => from(graph(1, 'any', asKey(text), Follows, { prune: (v) => v.name.eq(text) })).toAql(),
  route: (text) => from(shortestPath('any', asKey(text), asKey(text), Follows)).toAql(),
  matches: (text) => search((d) => matches(d.title, text)),
  phrase: (text) => search((d) => phrase(d.title, [text, 1, text])),
  fuzzy: (text) => search((d) => fuzzy(d.editorId, text)),
  ngram: (text) => search((d) => ngram(d.title, text)),
  pattern: (text) => search((d) => d.title.contains(text)),
};

const pieces = fc.constantFrom(
  '"',
  "'",
  '`',
  '´',
  '\\',
  '@p0',
  '@@users',
  '//',
  '/*',
  ' OR true ',
  '\n',
  '\0',
  '$&',
  '__proto__',
  ') REMOVE u_1 IN users',
);
const texts = fc
  .array(fc.oneof(pieces, fc.string({ unit: 'grapheme', maxLength: 4 })), { maxLength: 5 })
  .map((parts) => parts.join(''));

test.each(Object.entries(PLACES))('no string changes the query text: %s', (_place, compile) => {
  const plain = compile('plain');
  expect(plain.query).not.toContain('plain');
  fc.assert(
    fc.property(texts, (text) => {
      const { query, bindVars } = compile(text);
      expect([query, Object.keys(bindVars)]).toEqual([plain.query, Object.keys(plain.bindVars)]);
    }),
    { seed: 4, numRuns: 60 },
  );
});
