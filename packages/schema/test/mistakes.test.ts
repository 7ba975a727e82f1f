import {
  BelongsTo,
  Catalog,
  defineAnalyzer,
  Doc,
  Edge,
  EdgeSchema,
  EmbedsOne,
  Field,
  HasMany,
  Incoming,
  Index,
  Link,
  NamedGraph,
  Outgoing,
  OutgoingOne,
  reflect,
  Schema,
  View,
} from 'arango-ecto/schema';
import { mistake } from './support';

@Schema('posts')
class Post extends Doc {
  @Field('string') title;
}

@EdgeSchema('cites', { from: () => Post, to: () => Post })
class Cites extends Edge {}

class Address {
  @Field('string') city;
}

const nothing = () => undefined;

function defineUser({ property = nothing, decorate = nothing, name = 'users', options }) {
  @Schema(name, options)
  @decorate
  class User extends Doc {
    @Field('string') name;
    @Field('string', { source: 'a.b' }) dotted;
    @Field('string', { virtual: true }) scratch;
    @property thing;
  }
  return new Catalog([User]);
}

it.each([
  [Field('strng'), /no type "strng". Did you mean "string"/],
  [Field('number'), /'integer' or 'float'/],
  [Field(String), /its type must be a name/],
  [Field(['string', 'integer']), /a list of one type/],
  [Field(), /bare @Field\(\).*@Field\('string'\)/],
  [Field('string', { defualt: 'a' }), /Did you mean "default"/],
  [Field('string', 'required'), /options must be an object/],
  [Field('integer', { default: 'a' }), /its default is invalid/],
  [Field('string', { source: 'name' }), /"name" belongs to User.name/],
  [Field('string', { source: '_key' }), /belongs to the server/],
  [Field('string', { source: '' }), /source must be a name/],
  [Field('string', { autogenerate: 'a' }), /must be a function/],
  [EmbedsOne(Address), /through a function/],
  [EmbedsOne(() => Post), /Use a relation/],
  [EmbedsOne(() => undefined), /import cycle/],
  [EmbedsOne(() => class Bare {}), /Bare is no schema/],
  [Link(Post, {}), /belongs in a class with @View/],
  [Outgoing(() => Address), /Address has no collection/],
  [Outgoing(() => []), /names no class/],
  [Outgoing(() => Post, null), /options must be an object/],
  [Outgoing(() => Post, { onReplace: 'nullify' }), /onReplace cannot be "nullify"/],
  [Outgoing(() => Post, { onDelete: 'casade' }), /Did you mean "cascade"/],
  [Outgoing(() => Post, { where: { titel: 'a' } }), /"titel", which is no stored field of Post/],
  [Outgoing(() => Post, { where: { title: undefined } }), /where has undefined for title/],
  [Outgoing(() => Post, { where: { title: { in: 'a' } } }), /where needs a list in { in } for title/],
  [Outgoing(() => Post, { where: { title: { like: 'a%' } } }), /value for title that is invalid: expected text/],
  [Outgoing(() => Post, { where: () => true }), /where must be an object/],
  [Outgoing(() => Post, { identifyBy: { post: ['title'] } }), /Did you mean "posts"/],
  [Outgoing(() => Post, { identifyBy: { posts: 'title' } }), /a list of field names/],
  [Outgoing(() => Post, { edge: 'a/b' }), /cannot name an edge collection/],
  [Outgoing(() => Post, { edge: () => Post }), /needs @EdgeSchema/],
  [Outgoing(() => Post, { edge: () => Cites }), /Cites does not list User in its `from`/],
  [OutgoingOne(() => Post, { ordered: true }), /no option "ordered"/],
  [Incoming(() => Post), /no @Outgoing leads from Post to User.*\{ edge \}/],
  [BelongsTo(() => Post, { foreignKey: 'postId' }), /"postId", must be a stored string field of User/],
  [BelongsTo(() => Post), /options must be an object/],
  [HasMany(() => Post, { foreignKey: 'userId' }), /field of Post/],
])('names the class and the property: %#', (property, message) => {
  expect(() => defineUser({ property })).toThrow(mistake(new RegExp(`^User\\.thing\\b.*${message.source}`)));
});

it.each([
  [Index(['nmae']), /Did you mean "name"/],
  [Index('name'), /a list of fields/],
  [Index(['scratch']), /virtual/],
  [Index(['dotted']), /as a path/],
  [Index(['name.first']), /leads into a string/],
  [Index(['name[*]']), /no array/],
  [Index(['_id']), /Use id/],
  [Index(['name'], { type: 'hash' }), /type cannot be "hash"/],
  [Index(['name'], { uniqe: true }), /Did you mean "unique"/],
  [Index(['name'], { type: 'ttl', expireAfter: 1 }), /holds a time/],
  [Index(['name'], { type: 'geo' }), /GeoJSON field/],
  [Index(['name'], { type: 'mdi' }), /hold numbers/],
  [Index(['name'], { type: 'vector', metric: 'l2', nLists: 1 }), /vector\(dimension\)/],
  [Index(['name'], { type: 'inverted', fields: { other: {} } }), /no option "other"/],
])('names the class and the index: %#', (decorate, message) => {
  expect(() => defineUser({ decorate })).toThrow(mistake(new RegExp(`^User, in @Index.*${message.source}`)));
});

it.each([
  [{ name: '1users' }, /cannot name a collection/],
  [{ options: { shards: 3 } }, /no option "shards"/],
  [{ options: { keyOptions: { type: 'uid' } } }, /Did you mean "uuid"/],
  [{ options: { keyOptions: { allowUserKey: false } } }, /Did you mean "allowUserKeys"/],
  [{ options: { shardKeys: ['nmae'] } }, /Did you mean "name"/],
  [{ options: { schema: { level: 'hard' } } }, /level cannot be "hard"/],
  [{ decorate: Schema('people') }, /names its collection twice/],
  [
    { property: Outgoing(() => Post, { edge: 'posts' }) },
    /edge collection posts has the name of the document collection of Post/,
  ],
])('names the class: %j', (definition, message) => {
  expect(() => defineUser(definition)).toThrow(mistake(new RegExp(`^User\\b.*${message.source}`)));
});

it('asks which edge an @Incoming mirrors when there are several', () => {
  @Schema('people')
  class Person extends Doc {
    @Outgoing(() => Person) likes;
    @Outgoing(() => Person) knows;
    @Incoming(() => Person) fans;
  }
  expect(() => reflect(Person)).toThrow(mistake(/Person.fans: several.*people_likes, people_knows/));
});

it('refuses members that cannot be fields', () => {
  class Twice {
    @Field('string') @Field('integer') value;
  }
  class Static {
    @Field('string') static value;
  }
  class Reserved extends Doc {
    @Field('string') _rev;
  }
  class Loose {
    @Outgoing(() => Post) posts;
  }
  expect(() => reflect(Twice)).toThrow(mistake(/Twice.value: it has two decorators/));
  expect(() => reflect(Static)).toThrow(mistake(/Static.value: only a public instance property/));
  expect(() => reflect(Reserved)).toThrow(mistake(/Reserved._rev: this name is reserved/));
  expect(() => reflect(Loose)).toThrow(mistake(/Loose.posts: only a class with @Schema/));
  expect(() => Schema('plain')(class Plain {})).toThrow(mistake(/Plain: a class with @Schema extends Doc/));
});

it.each([
  ['search', {}, Link(Post, { fields: { titel: {} } }), /Search.post: .*Did you mean "title"/],
  [
    'search',
    {},
    Link(Post, { fields: { title: { analyzer: 'text_en' } } }),
    /Search.post.title: .*Did you mean "analyzers"/,
  ],
  [
    'search',
    {},
    Link(Post, { fields: { title: { analyzers: 'text_en' } } }),
    /Search.post.title: analyzers must be a list/,
  ],
  ['search', {}, Link(Address, {}), /Search.post: Address has no collection/],
  ['search', {}, Field('string'), /Search.post: a view has only @Link/],
  ['search', {}, nothing, /Search: a view needs at least one/],
  ['search', { primarySort: [{ field: 'titel' }] }, Link(Post, {}), /Search: .*Did you mean "title"/],
  ['search', { type: 'search-alias' }, Link(Post, { index: 'words' }), /Search.post: .*inverted index of Post/],
  ['posts', {}, Link(Post, {}), /Search: its view posts has the name of the document collection of Post/],
])('names the view: %#', (name, options, link, message) => {
  @View(name, options)
  class Search {
    @link post;
  }
  expect(() => new Catalog([Search])).toThrow(mistake(message));
});

it('names the graph', () => {
  @NamedGraph('web', { edges: () => [[Post, 'title']] })
  class Web {}
  expect(() => new Catalog([Web])).toThrow(mistake(/Web.edges: Post.title is neither/));
});

it.each([
  ['text_en', { type: 'identity' }, /not a built-in one/],
  ['mine', { type: 'stemm' }, /Did you mean "stem"/],
  ['mine', { type: 'ngram', properties: { min: 1, max: 2 } }, /needs the property preserveOriginal/],
  ['mine', { type: 'identity', features: ['position'] }, /position needs the feature frequency/],
])('names the analyzer: %p %j', (name, definition, message) => {
  expect(() => defineAnalyzer(name, definition)).toThrow(mistake(new RegExp(`"${name}".*${message.source}`)));
});

describe('two definitions with one name', () => {
  function search(name, analyzerCase) {
    const analyzer = defineAnalyzer('folded', { type: 'norm', properties: { locale: 'en', case: analyzerCase } });
    @View(name)
    class Search {
      @Link(Post, { fields: { title: { analyzers: analyzerCase ? [analyzer] : [] } } }) post;
    }
    return Search;
  }

  function web(options) {
    @NamedGraph('web', { edges: () => [], ...options })
    class Web {}
    return Web;
  }

  it.each([
    ['view that is named a', () => [search('a'), search('a', 'lower')]],
    ['analyzer that is named folded', () => [search('a', 'lower'), search('b', 'upper')]],
    ['graph that is named web', () => [web({ edges: () => [Cites] }), web({ orphans: () => Post })]],
  ])('are a mistake if they differ: %s', (what, classes) => {
    expect(() => new Catalog(classes())).toThrow(mistake(new RegExp(`has a different ${what} too`)));
  });

  it('are one if they agree', () => {
    const catalog = new Catalog([search('a', 'lower'), search('a', 'lower'), web(), web()]);
    expect([catalog.views.size, catalog.graphs.size, catalog.analyzers.length]).toEqual([1, 1, 1]);
  });
});
