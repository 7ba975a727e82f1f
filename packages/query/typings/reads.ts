// The type of what each of the repo's reads gives, and what must not compile.
import {
  aql,
  type Batch,
  type Edge,
  from,
  isNull,
  type KeysetPage,
  type OffsetPage,
  type Placeholders,
  planBatches,
  type PrepareQuery,
  type Ref,
  type Repo,
} from 'arango-ecto';
import { Comment, Follows, is, Post, User } from './fixtures';

const users = from(User);
const names = users.select((u) => u.name);
declare const repo: Repo;
declare const ada: User;

export async function reads(): Promise<void> {
  is<User[]>()(await repo.all(User));
  is<string[]>()(await repo.all(names));
  is<string | null>()(await repo.one(names));
  is<string>()(await repo.oneOrThrow(names));
  is<User | null>()(await repo.get(User, 'ada'));
  is<User>()(await repo.getByOrThrow(User, { name: 'Ada' }));
  is<(User | null)[]>()(await repo.reload([ada]));
  is<[boolean, number]>()(await Promise.all([repo.exists(names), repo.count(User)]));
  is<Date | null>()(await repo.aggregate(User, 'max', 'seenAt'));
  is<number | null>()(await repo.aggregate(users, 'sum', 'karma'));
  is<number>()(await repo.aggregate(users, 'countDistinct', 'name'));
  is<AsyncIterable<string>>()(repo.stream(names));
  is<KeysetPage<string>>()(await repo.page(names));
  is<OffsetPage<User>>()(await repo.paginate(User));
  is<number[]>()(await repo.query(aql<number>`RETURN 1`));
  is<(Post | Comment)[]>()(repo.load([Post, Comment], [{}]));
  // @ts-expect-error no such field
  await repo.getBy(User, { nmae: 'Ada' });
  // @ts-expect-error no such field
  await repo.aggregate(User, 'max', 'title');
  // @ts-expect-error texts have no sum
  await repo.aggregate(User, 'sum', 'name');
  // @ts-expect-error text is never taken for a statement
  await repo.query('RETURN 1');
}

export async function preloads(): Promise<void> {
  const user = await repo.oneOrThrow(
    users.preload({ follows: { manager: true, $limit: 1 }, content: { editor: true } }),
  );
  is<User | null>()(user.follows[0]!.manager);
  is<string>()(user.greet());
  user.content.forEach((item) => item instanceof Post && is<User | null>()(item.editor));
  // @ts-expect-error not preloaded at this level
  void user.follows[0]!.follows.length;
  // @ts-expect-error not preloaded
  void ada.follows.length;
  // @ts-expect-error the edge was not asked for
  void user.follows[0]!.$edge;

  const heavy = await repo.preload(ada, {
    follows: { $edge: Follows, $where: (u) => u.active, $orderBy: (_u, edge: Ref<Follows>) => edge.weight.desc() },
  });
  is<Follows>()(heavy.follows[0]!.$edge);
  is<Edge>()((await repo.preload([ada], { content: { $edge: true } }))[0]!.content[0]!.$edge);
  is<User | null>()((await repo.oneOrThrow(users.preload({ manager: true }).preload({ follows: true }))).manager);
  // @ts-expect-error no such relation
  users.preload({ follows: { manager: true, folows: true } });
  // @ts-expect-error no such field
  users.preload({ follows: { $where: { title: 'a' } } });
  // @ts-expect-error a text has no relations
  names.preload({ follows: true });
}

export async function bulkWrites(): Promise<void> {
  is<{ count: number }>()(
    await repo.updateAll(User, { set: { age: null }, push: { tags: ['a'] }, pull: { tags: 'b' } }),
  );
  is<User[]>()(
    (
      await repo.updateAll(users.join('manager'), (u, m) => ({ set: { name: m.name }, inc: { karma: u.age } }), {
        returning: true,
      })
    ).rows,
  );
  is<{ count: number; rows: User[] }>()(await repo.deleteAll(users, { returning: true }));
  is<{ count: number }>()(await repo.deleteAll(User));
  is<{ count: number }>()(await repo.updateAll(User, (u) => ({ set: { name: u.name.upper() } })));
  // @ts-expect-error a name is no number
  await repo.updateAll(users, { inc: { name: 1 } });
  // @ts-expect-error a name is never null
  await repo.updateAll(users, { set: { name: null } });
  // @ts-expect-error the key stays
  await repo.updateAll(users, { set: { id: 'a' } });
  // @ts-expect-error the list holds texts
  users.toAql({ updateAll: { push: { tags: 1 } } });
}

export async function batching(): Promise<void> {
  const loader = repo.loader();
  is<User | null>()(await loader.get(User, 'ada'));
  is<Post | null>()(await loader.getBy(Post, { status: 'live' }));
  is<Post[]>()(await loader.allBy(Post, { editorId: 'ada' }));
  is<User | null>()((await loader.preload(ada, { manager: true })).manager);
  is<Batch<string>[]>()(planBatches([{ group: 'shirts', filters: {} }]));
  const find = repo.prepare((p: Placeholders<{ age: number }>) => names.where({ age: p.age }).limit(p.age));
  is<string[]>()(await find.all({ age: 1 }));
  // @ts-expect-error the parameter is a number
  await find.one({ age: '1' });
  // @ts-expect-error no such field
  await loader.allBy(Post, { name: 'a' });
}

export const scope: PrepareQuery = (query, { hasField, meta }) =>
  hasField('tenantId') ? query.where({ tenantId: String(meta.tenant) }).where((row) => isNull(row.deletedAt!)) : query;
