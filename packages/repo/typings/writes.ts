// What must compile and what must not. Nothing here is run.
import {
  cast,
  change,
  type Changeset,
  Doc,
  Edge,
  EdgeSchema,
  type FailedRow,
  Field,
  from,
  Multi,
  Outgoing,
  type Repo,
  type Result,
  Schema,
} from 'arango-ecto';

type Same<A, B> = [A] extends [B] ? ([B] extends [A] ? (0 extends 1 & A ? false : true) : false) : false;
declare function expectType<Wanted>(): <Found>(
  value: Found & (Same<Found, Wanted> extends true ? unknown : never),
) => void;

@Schema('users')
class User extends Doc {
  @Field('string') email!: string;
  @Field('integer') karma!: number;
  @Outgoing(() => Post) posts?: Post[];
  @Outgoing(() => User, { edge: () => Follows }) follows?: User[];
}

@Schema('posts')
class Post extends Doc {
  @Field('string') title!: string;
}

@EdgeSchema('follows', { from: () => [User], to: () => [User] })
class Follows extends Edge<User, User> {
  @Field('integer') weight!: number;
}

class Form {
  @Field('string') text!: string;
}

export async function singleWrites(repo: Repo, user: User): Promise<void> {
  expectType<Result<User>>()(await repo.insert(change(user)));
  expectType<Result<User>>()(await repo.delete(user));
  expectType<User>()(
    await repo.insertOrThrow(new User(), { onConflict: { update: ['karma'] }, conflictTarget: 'email' }),
  );
  expectType<User>()(await repo.updateOrThrow(change(user), { staleErrorField: 'email', force: true }));
  expectType<User>()(await repo.insertOrUpdateOrThrow(change(user), { timeout: 100 }));
  const result = await repo.update(change(user));
  // @ts-expect-error a write may have been refused
  void result.value;
  if (!result.ok) expectType<Changeset<User>>()(result.changeset);
  // @ts-expect-error an update needs a changeset
  await repo.update(user);
  // @ts-expect-error a form has no collection
  await repo.insert(change(new Form()));
  // @ts-expect-error no such field
  await repo.insert(user, { onConflict: { update: ['krama'] } });
  // @ts-expect-error a relation is no field
  await repo.insert(user, { onConflict: 'nothing', conflictTarget: 'posts' });
  // @ts-expect-error no such field
  await repo.delete(user, { staleErrorField: 'title' });
}

export async function bulkWrites(repo: Repo, rows: AsyncIterable<{ email: string }>): Promise<void> {
  expectType<{ count: number }>()(await repo.insertAll(User, rows));
  expectType<User[]>()((await repo.insertAll(User, rows, { returning: true })).rows);
  expectType<{ id: string; karma: number }[]>()(
    (await repo.insertAll(User, rows, { returning: ['id', 'karma'] })).rows,
  );
  const streamed = await repo.insertAll(User, rows, { atomic: false, onProgress: ({ processed }) => processed + 1 });
  expectType<FailedRow[]>()(streamed.errors);
  // @ts-expect-error rows were not asked for
  void streamed.rows;
  // @ts-expect-error an atomic insert throws instead
  void (await repo.insertAll(User, rows)).errors;
  await repo.insertAll(User, [new User(), change(new User()), { karma: 7 }]);
  // @ts-expect-error a post is no user
  await repo.insertAll(User, [change(new Post())]);
  // @ts-expect-error karma is a number
  await repo.insertAll(User, [{ karma: '7' }]);
  // @ts-expect-error relations need a changeset
  await repo.insertAll(User, [{ posts: [] }]);
  // @ts-expect-error no such field
  await repo.insertAll(User, rows, { returning: ['title'] });
}

export async function edges(repo: Repo, user: User, post: Post): Promise<void> {
  expectType<Edge>()(await repo.link(user, 'posts', post));
  expectType<Edge>()(await repo.link(user, 'follows', 'bob', { weight: 1 }));
  expectType<Follows>()(await repo.link(user, 'follows', user, change(new Follows(), { weight: 1 })));
  expectType<{ count: number }>()(await repo.unlink(user, 'posts', post.id));
  // @ts-expect-error users follow users
  await repo.link(user, 'follows', post);
  // @ts-expect-error a field is no relation
  await repo.unlink(user, 'email', post);
}

export async function transactions(repo: Repo): Promise<void> {
  expectType<number>()(await repo.transaction(async (tx) => tx.count(User), { write: [User, 'logs'], retries: 2 }));
  // @ts-expect-error a form has no collection
  await repo.transaction(() => 1, { write: [Form] });

  const multi = new Multi()
    .insert('user', change(new User()))
    .insert('post', ({ user }) => change(new Post(), { title: user.email }))
    .run('length', async (_repo, { post }) =>
      post.title ? { ok: true, value: post.title.length } : { ok: false, error: 'empty' },
    )
    .run('saved', (tx, { user }) => tx.update(change(user)))
    .all(
      'titles',
      from(Post).select((post) => post.title),
    )
    .one('first', User)
    .updateAll('raised', ({ user }) => from(User).where({ id: user.id }), { inc: { karma: 1 } })
    .merge(({ length }) => new Multi().put('isLong', length > 9));
  const result = await repo.transaction(multi);
  if (result.ok) {
    expectType<Post>()(result.value.post);
    expectType<number>()(result.value.length);
    expectType<User>()(result.value.saved);
    expectType<string[]>()(result.value.titles);
    expectType<User | null>()(result.value.first);
    expectType<boolean>()(result.value.isLong);
  } else {
    expectType<User | undefined>()(result.completed.user);
    // @ts-expect-error no such step
    void (result.step === 'usr');
  }
  // @ts-expect-error the name is taken
  multi.put('user', 1);
  // @ts-expect-error no step so far has this name
  multi.delete('gone', ({ later }) => later);
  // @ts-expect-error a step says whether it succeeded
  multi.run('bare', () => 1);
  // @ts-expect-error an email is no number
  multi.updateAll('wrong', from(User), { inc: { email: 1 } });
}

export async function preloadedChanges(repo: Repo, stored: User, params: unknown): Promise<Result<User>> {
  const edit = (user: User): Changeset<User> => cast(user, params, ['email']).castGraph('posts');
  const check = (changeset: Changeset<User>): Changeset<User> => changeset.validateRequired('email');
  const user = await repo.preload(stored, { posts: true, follows: { $edge: Follows } });
  await repo.update(edit(user).putGraph('follows', user.follows));
  await repo.update(check(cast(user, params, ['email']).castGraph('posts')));
  return repo.update(
    change(user).prepareChanges(async (it, { repo: inner }) => it.putChange('karma', await inner.count(Post))),
  );
}
