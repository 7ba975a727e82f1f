import {
  defineAnalyzer,
  Doc,
  Edge,
  EdgeSchema,
  Field,
  Index,
  Link,
  NamedGraph,
  Outgoing,
  Schema,
  View,
} from 'arango-ecto/schema';

/** Classes with one of everything. Each option changes one thing about them. */
export function blog({
  letterCase = 'lower',
  ttl = 60,
  direction = 'asc',
  commit = 100,
  bio = false,
  likes = false,
} = {}) {
  const folded = defineAnalyzer('folded', {
    type: 'norm',
    properties: { locale: 'en.utf-8', case: letterCase as never },
  });

  @Schema('posts', { keyOptions: { type: 'padded' } })
  @Index(['title', 'tags'], { type: 'inverted', name: 'words', fields: { title: { analyzer: folded } } })
  @Index(['expires'], { type: 'ttl', expireAfter: ttl })
  @Index(['width', 'height'], { type: 'mdi' })
  @Index(['width', 'height'], { type: 'geo' })
  @Index(['tags[*]'], { deduplicate: false, inBackground: true })
  class Post extends Doc {
    @Field('string') title!: string;
    @Field(['string']) tags!: string[];
    @Field('datetime') expires!: Date;
    @Field('float') width!: number;
    @Field('float') height!: number;
  }

  @Schema('users', {
    waitForSync: true,
    schema: { required: bio ? ['email', 'bio'] : ['email'] },
    computedValues: [{ name: 'handle', expression: 'RETURN LOWER(@doc.mail)' }],
  })
  @Index(['email'], { unique: true, storedValues: ['handle'] })
  class User extends Doc {
    @Field('string', { source: 'mail' }) email!: string;
    @Field('string') handle!: string;
    @Field('string') bio!: string;
    @Outgoing(() => Post) likes?: Post[];
  }

  @EdgeSchema('follows', { from: () => [User], to: () => [User] })
  class Follows extends Edge<User, User> {}

  @View('people', {
    primarySort: [{ field: 'email', direction: direction as never }],
    storedValues: [{ fields: ['handle', 'email'] }],
    commitIntervalMsec: commit,
  })
  class People {
    @Link(User, {
      fields: { email: { analyzers: [folded, 'identity'] }, ...(bio && { bio: { analyzers: ['text_en'] } }) },
    })
    user!: User;
  }

  @View('articles', { type: 'search-alias' })
  class Articles {
    @Link(Post, { index: 'words' }) post!: Post;
  }

  @NamedGraph('social', { edges: () => (likes ? [[User, 'likes']] : [Follows]), orphans: () => [Post] })
  class Social {}

  return { User, Post, Follows, People, Articles, Social, folded };
}
