import {
  BelongsTo,
  Doc,
  Edge,
  EdgeSchema,
  EmbedsMany,
  EmbedsOne,
  enumOf,
  Field,
  HasMany,
  HasOne,
  Incoming,
  IncomingOne,
  Index,
  Outgoing,
  Schema,
} from 'arango-ecto';
import { useData } from './harness';

export class Address {
  @Field('string') city;
  @Field('string', { source: 'post code' }) zip;
}

export class Phone {
  @Field(enumOf(['home', 'work'])) kind;
  @Field('string', { source: 'no' }) number;
}

export class Login {
  @Field('string', { redact: true }) password;
}

@Schema('users')
@Index(['email'], { unique: true, sparse: true, name: 'by_email' })
@Index(['age'], { name: 'by_age' })
@Index(['tags[*]'], { name: 'by_tag' })
export class User extends Doc {
  @Field('string', { source: 'first_name' }) name;
  @Field('string') email;
  @Field('integer', { default: 0 }) karma;
  @Field('integer') age;
  @Field('boolean') active;
  @Field(['string']) tags;
  @Field('map') meta;
  @Field('date') born;
  @Field('datetime') seenAt;
  @Field('bigint') balance;
  @Field('string', { redact: true }) token;
  @Field('string', { virtual: true }) nickname;
  @Field('string') managerId;
  @EmbedsOne(() => Address) address;
  @EmbedsOne(() => Login) login;
  @EmbedsMany(() => Phone) phones;

  @Outgoing(() => User, { edge: () => Follows }) follows;
  @Incoming(() => User, { edge: () => Follows }) followers;
  @Outgoing(() => [Post, Comment], { edge: 'authored' }) content;
  @Outgoing(() => Post, { edge: 'authored', where: { status: 'live' } }) livePosts;
  @Outgoing(() => Post, { edge: 'pinned', ordered: true }) pinned;
  @BelongsTo(() => User, { foreignKey: 'managerId' }) manager;
  @HasMany(() => User, { foreignKey: 'managerId' }) reports;
  @Outgoing(() => User, { edge: () => Follows, where: { age: { in: [17, 18, null] }, active: { not: false } } })
  quietFollows;
}

@Schema('posts')
export class Post extends Doc {
  @Field('string') title;
  @Field('integer') views;
  @Field(enumOf(['draft', 'live'])) status;
  @Field('datetime') deletedAt;
  @Field('string') editorId;
  @IncomingOne(() => User, { edge: 'authored' }) author;
  @HasMany(() => Comment, { foreignKey: 'postId' }) comments;
  @HasOne(() => Comment, { foreignKey: 'postId' }) someComment;
}

@Schema('comments')
export class Comment extends Doc {
  @Field('string', { source: 'text' }) title;
  @Field('string') postId;
  @BelongsTo(() => Post, { foreignKey: 'postId' }) post;
}

@EdgeSchema('follows', { from: () => [User], to: () => [User] })
export class Follows extends Edge {
  @Field('integer', { source: 'w' }) weight;
}

export const edge = (_from, _to, more = {}) => ({ _key: `${_from}-${_to}`.replace(/\w+\//g, ''), _from, _to, ...more });
const follows = (from, to, w) => edge(`users/${from}`, `users/${to}`, { w });

const documents = {
  users: [
    {
      ...{ _key: 'ada', first_name: 'Ada', email: 'ada@example.com', karma: 7, age: 36, active: true },
      ...{ tags: ['math', 'code'], meta: { desc: 'first', 'a.b': 1, level: { at: 3 } }, token: 'hush' },
      ...{ born: '1990-01-31', seenAt: '2024-03-04T15:30:00.000Z', balance: '9007199254740993' },
      address: { city: 'Turin', 'post code': '10121' },
      phones: [
        { kind: 'home', no: '1' },
        { kind: 'work', no: '2' },
      ],
    },
    {
      ...{ _key: 'bob', first_name: 'Bob', email: 'bob@example.com', karma: 3, age: 17, active: false },
      ...{ tags: ['code'], managerId: 'ada', address: { city: 'Oslo' }, phones: [{ kind: 'work', no: '3' }] },
    },
    { _key: 'cy', first_name: 'Cy 100%', karma: 3, age: null, tags: [], managerId: 'ada', address: { city: 'Turin' } },
    { _key: 'dee' },
  ],
  posts: [
    { _key: 'p1', title: 'Graphs', views: 10, status: 'live', editorId: 'ada' },
    { _key: 'p2', title: 'Trees', views: 5, status: 'draft', editorId: 'ada' },
    { _key: 'p3', title: 'Lists', views: 1, status: 'live' },
  ],
  comments: [
    { _key: 'c1', text: 'Nice', postId: 'p1' },
    { _key: 'c2', text: 'Hmm', postId: 'p1' },
  ],
  follows: [
    ...[follows('ada', 'bob', 1), follows('ada', 'cy', 5), follows('bob', 'cy', 1), follows('cy', 'dee', 1)],
    follows('dee', 'ada', 1),
    // Two ways from Bob to Dee that no query may take: through a missing user, and through a post.
    ...[follows('bob', 'gone', 0), follows('gone', 'dee', 0)],
    ...[edge('users/bob', 'posts/p3', { w: 0 }), edge('posts/p3', 'users/dee', { w: 0 })],
  ],
  authored: [
    ...[edge('users/ada', 'posts/p1'), edge('users/ada', 'posts/p2'), edge('users/ada', 'comments/c2')],
    ...[edge('users/bob', 'posts/p3'), edge('users/bob', 'comments/c1'), edge('users/bob', 'posts/gone')],
  ],
  pinned: [edge('users/ada', 'posts/p1', { position: 1 }), edge('users/ada', 'posts/p3', { position: 0 })],
};

export const useBlog = () => useData([User, Post, Comment, Follows], documents);
