// Our side does the whole job on every call: it builds, compiles, sends, and loads class instances.
import assert from 'node:assert/strict';
import {
  cast,
  type Changeset,
  Doc,
  Field,
  from,
  Outgoing,
  type Placeholders,
  type Query,
  Repo,
  Schema,
} from 'arango-ecto';
import { BATCH_SIZE, MANY, POOL_SIZE, type Scenario, storedUser, times, userFields } from '../documents';
import { compileRound, drain, getRound, insertRound, queryRound, streamRound } from './rounds';
import { cpuTime, type Round, type Side } from './side';

@Schema('posts')
class Post extends Doc {
  @Field('string') title!: string;

  static changeset(post: Post, params: unknown): Changeset<Post> {
    return cast(post, params, ['title']).validateRequired(['title']);
  }
}

@Schema('users')
class User extends Doc {
  @Field('string') name!: string;
  @Field('string') email!: string;
  @Field('integer') age!: number;
  @Field('float') score!: number;
  @Field('boolean') active!: boolean;
  @Field('string') city!: string;
  @Field('string') bio!: string;
  @Field(['string']) tags!: string[];
  @Field('datetime') joinedAt!: Date;
  @Field('datetime') seenAt!: Date;
  @Outgoing(() => Post) posts?: Post[];
}

function repoFor(url: string, database: Scenario = 'users'): Repo {
  return new Repo({ endpoints: url, database, poolSize: POOL_SIZE });
}

function asStored(user: User | null): unknown {
  assert.ok(user instanceof User);
  const { id, joinedAt, seenAt, posts, ...rest } = user;
  return { ...rest, _key: id, joinedAt: joinedAt.toISOString(), seenAt: seenAt.toISOString() };
}

function topTen(age: number, city: string): Query<[User], User> {
  return from(User)
    .where((u) => u.age.gte(age))
    .where((u) => u.city.eq(city))
    .orderBy((u) => u.score.desc())
    .limit(10);
}

export const get: Side = ({ url }) => {
  const repo = repoFor(url);
  return getRound((key) => repo.get(User, key), asStored);
};

export const query: Side = ({ url }) => {
  const repo = repoFor(url);
  return queryRound(() => repo.all(topTen(18, 'Turin')), asStored);
};

export const prepared: Side = ({ url }) => {
  const top = repoFor(url).prepare((p: Placeholders<{ age: number; city: string }>) =>
    from(User)
      .where((u) => u.age.gte(p.age))
      .where((u) => u.city.eq(p.city))
      .orderBy((u) => u.score.desc())
      .limit(10),
  );
  return queryRound(() => top.all({ age: 18, city: 'Turin' }), asStored);
};

export const stream: Side = ({ url }) => {
  const repo = repoFor(url, `stream-${MANY}`);
  return streamRound(() => repo.stream(User, { batchSize: BATCH_SIZE }), asStored);
};

export const insert: Side = ({ url }) => {
  const repo = repoFor(url);
  const rows = times(MANY, userFields).map((row) => ({
    ...row,
    joinedAt: new Date(row.joinedAt),
    seenAt: new Date(row.seenAt),
  }));
  return insertRound(async () => (await repo.insertAll(User, rows)).count);
};

export const compile: Side = () =>
  compileRound(
    (age) => topTen(age, 'Turin').toAql(),
    ({ query, bindVars }, age) => {
      assert.match(query, /^FOR .*FILTER .*age.* >= .*city.* == .*SORT .*score.* DESC.*LIMIT .*RETURN /s);
      assert.deepEqual(new Set(Object.values(bindVars)), new Set(['users', age, 'Turin', 10]));
    },
  );

/** A query with a join is planned anew on every call. */
export const compileJoin: Side = () =>
  compileRound(
    (age) =>
      topTen(age, 'Turin')
        .join('posts')
        .select((u, post) => ({ name: u.name, title: post.title }))
        .toAql(),
    ({ query, bindVars }, age) => {
      assert.match(query, /OUTBOUND .*FILTER .*age.* >= .*RETURN .*name.*title/s);
      assert.ok(Object.values(bindVars).includes(age));
    },
  );

/** The peak of resident memory, in megabytes. */
export const memory: Side = ({ url, size }) => {
  const repo = repoFor(url, `stream-${size}`);
  return async () => {
    let peak = 0;
    const { count, last } = await drain(repo.stream(User), () => (peak = Math.max(peak, process.memoryUsage.rss())));
    assert.deepEqual([count, asStored(last)], [size, storedUser(MANY - 1)]);
    return peak / 2 ** 20;
  };
};

/** Milliseconds for one call. Every size does the same amount in a round, and so collects garbage as often. */
function scalingRound<T>(size: number, call: () => Promise<T>, check: (result: T) => void): Round {
  const calls = 20_000 / size;
  return async () => {
    const [micros, last] = await cpuTime(async () => {
      for (let done = 1; done < calls; done++) await call();
      return call();
    });
    check(last);
    return micros / calls / 1000;
  };
}

export const graph: Side = ({ url, size }) => {
  const repo = repoFor(url);
  const params = { ...userFields(0), posts: times(size, (n) => ({ title: `Post ${n}` })) };
  const fields = ['name', 'email', 'age', 'score', 'active', 'city', 'bio', 'tags', 'joinedAt', 'seenAt'] as const;
  return scalingRound(
    size,
    () => repo.insertOrThrow(cast(new User(), params, fields).castGraph('posts')),
    ({ posts = [] }) => {
      assert.equal(new Set(posts.map((post) => post.id)).size, size);
      assert.ok(posts.every((post, n) => post instanceof Post && post.title === `Post ${n}`));
    },
  );
};

export const preload: Side = ({ url, size }) => {
  const repo = repoFor(url, `preload-${size}`);
  const parents = repo.load(User, times(size, storedUser));
  return scalingRound(
    size,
    () => repo.preload(parents, { posts: true }),
    (users) => {
      assert.equal(users.length, size);
      assert.ok(users.every(({ id, posts }) => posts[2] instanceof Post && posts[2].title === `Post 2 of ${id}`));
    },
  );
};
