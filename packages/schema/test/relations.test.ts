import {
  BelongsTo,
  Catalog,
  classForParams,
  classForStored,
  Doc,
  Edge,
  EdgeSchema,
  Field,
  graphOf,
  HasMany,
  HasOne,
  Incoming,
  IncomingOne,
  loadedCatalog,
  NamedGraph,
  Outgoing,
  OutgoingOne,
  reflect,
  Schema,
  schemaOf,
} from 'arango-ecto/schema';

@Schema('users')
class User extends Doc {
  @Outgoing(() => Post, { ordered: true, onReplace: 'delete', onDelete: 'cascade', where: { title: { not: null } } })
  posts;
  @Outgoing(() => User, { edge: () => Follows }) follows;
  @Incoming(() => User, { ordered: true }) followers;
  @Outgoing(() => [Comment, Tag], { edge: 'likes', identifyBy: { comments: ['text', 'authorId'], tags: ['label'] } })
  liked;
  @OutgoingOne(() => Tag) badge;
  @HasMany(() => Comment, { foreignKey: 'authorId', onDelete: 'nullify', onReplace: 'delete' }) comments;
  @HasOne(() => Comment, { foreignKey: 'authorId' }) comment;
}

@Schema('posts')
class Post extends Doc {
  @Field('string') title;
  @IncomingOne(() => User) author;
}

@Schema('comments')
class Comment extends Doc {
  @Field('string') text;
  @Field('string', { source: 'author_id' }) authorId;
  @BelongsTo(() => User, { foreignKey: 'authorId' }) author;
}

@Schema('tags')
class Tag extends Doc {
  @Field('string') label;
}

@EdgeSchema('follows', { from: () => User, to: () => [User, Tag] })
class Follows extends Edge {}

@Schema('notes')
class Note extends Doc {}

@NamedGraph('social', { edges: () => [Follows, [Post, 'author']], orphans: () => [Note, User] })
class Social {}

const relation = (target, name) => schemaOf(target).relation(name);

it('names an edge collection for its owner and property, and mirrors it', () => {
  expect(
    reflect(User).relations.map(({ name, kind, many, edge, foreignKey }) => [name, kind, many, edge ?? foreignKey]),
  ).toEqual([
    ['posts', 'outgoing', true, 'users_posts'],
    ['follows', 'outgoing', true, 'follows'],
    ['followers', 'incoming', true, 'follows'],
    ['liked', 'outgoing', true, 'likes'],
    ['badge', 'outgoing', false, 'users_badge'],
    ['comments', 'has', true, 'authorId'],
    ['comment', 'has', false, 'authorId'],
  ]);
  expect(relation(Post, 'author')).toMatchObject({ direction: 'inbound', edgeCollection: 'users_posts', many: false });
  expect(relation(User, 'followers').edgeSchema.class).toBe(Follows);
});

it('has safe defaults, and keeps an order for each direction', () => {
  expect(relation(User, 'follows')).toMatchObject({ onReplace: 'raise', onDelete: 'unlink', position: undefined });
  expect(relation(User, 'posts')).toMatchObject({ onReplace: 'delete', onDelete: 'cascade', position: 'position' });
  expect(relation(User, 'followers').position).toBe('inversePosition');
  expect(relation(User, 'comment')).toMatchObject({ onReplace: 'raise', onDelete: 'nothing' });
  expect(relation(User, 'comments')).toMatchObject({ onReplace: 'delete', onDelete: 'nullify' });
  expect(relation(Comment, 'author')).toMatchObject({ kind: 'belongsTo', foreignKey: { source: 'author_id' } });
});

it('gives an edge class its ends as relations', () => {
  expect(reflect(Follows).relations.map(({ name, targets, foreignKey }) => [name, targets, foreignKey])).toEqual([
    ['from', [User], '_from'],
    ['to', [User, Tag], '_to'],
  ]);
});

it('finds the class of a stored document by its collection, and of params by identifyBy', () => {
  const liked = relation(User, 'liked');
  expect(classForStored(liked.targets, { _id: 'tags/1', text: 'a' }).class).toBe(Tag);
  expect(classForStored(liked.targets, { _id: 'users/1' })).toBeUndefined();
  expect(
    [{ label: 'a', authorId: null }, { label: 'a' }, {}].map((params) => classForParams(liked, params)?.class),
  ).toEqual([Comment, Tag, undefined]);
});

it('describes a named graph as the server takes it', () => {
  expect(graphOf(Social).definition).toEqual({
    name: 'social',
    edgeDefinitions: [
      { collection: 'follows', from: ['users'], to: ['tags', 'users'] },
      { collection: 'users_posts', from: ['users'], to: ['posts'] },
    ],
    orphanCollections: ['notes'],
  });
});

describe('a catalog', () => {
  const catalog = new Catalog([Post]);

  it('holds its classes and all that they reach', () => {
    const types = Object.fromEntries([...catalog.collections].map(([name, { definition }]) => [name, definition.type]));
    expect(types).toEqual({
      posts: 2,
      users: 2,
      comments: 2,
      tags: 2,
      follows: 3,
      likes: 3,
      users_posts: 3,
      users_badge: 3,
    });
    expect(
      catalog
        .edgesAt('tags')
        .map((edge) => edge.collection)
        .sort(),
    ).toEqual(['follows', 'likes', 'users_badge']);
  });

  it('widens without changing', () => {
    expect(catalog.including(User)).toBe(catalog);
    expect([catalog.including(Note).schemaFor('notes').class, catalog.schemaFor('notes')]).toEqual([Note, undefined]);
  });

  it('can hold every loaded class, later ones too', () => {
    expect([...loadedCatalog().graphs.keys()]).toEqual(['social']);
    @Schema('late')
    class Late extends Doc {}
    expect(loadedCatalog().schemaFor('late').class).toBe(Late);
  });
});
