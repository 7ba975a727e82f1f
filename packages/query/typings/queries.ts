// The type of each query's rows, and what must not compile.
import {
  allPaths,
  allShortestPaths,
  and,
  aql,
  avg,
  bm25,
  coalesce,
  collect,
  type Condition,
  count,
  countDistinct,
  type Doc,
  type Edge,
  exists,
  firstOf,
  from,
  fuzzy,
  geo,
  geoDistance,
  geoWithin,
  graph,
  ifElse,
  isA,
  isNull,
  kShortestPaths,
  matches,
  max,
  not,
  now,
  type Order,
  parseFilter,
  parseOrder,
  type Path,
  path,
  phrase,
  type Ref,
  shortestPath,
  subquery,
  sum,
  tfidf,
  type WeightedPath,
} from 'arango-ecto';
import { type Address, Comment, Content, Follows, gives, Post, User } from './fixtures';

const users = from(User);
const posts = from(Post);
declare const ada: User;

export function sources(): void {
  gives<User>()(users);
  gives<Post | Comment>()(from(Content));
  gives<Record<string, unknown>>()(from('logs'));
  gives<string>()(from<{ level: string }>('logs').select((row) => row.level));
  gives<number>()(from(subquery(users.select((u) => ({ n: u.karma })))).select((row) => row.n));
  gives<User | Post>()(users.union(posts));
  gives<string>()(users.select((u) => u.name).unionAll(posts.select((p) => p.title)));
  gives<User>()(users.intersect(users).except(users));
  gives<User>()(users.select((u) => u.name).exclude('select'));
  // @ts-expect-error rows of different types have nothing in common
  users.intersect(posts);
  // @ts-expect-error the assertion itself can fail
  gives<string | null>()(users.select((u) => u.name));
}

export function filters(): void {
  const isAdult: Condition<[User]> = (u) => u.age.gte(18);
  const byName: Order<[User]> = (u) => [u.name.desc({ nulls: 'last' }), u.id];
  gives<User>()(users.where(isAdult).orWhere({ name: 'Ada' }).orderBy(byName).limit(1).offset(1).useIndex('a').last());
  gives<User>()(users.join('follows').where(isAdult).orderBy(byName).distinct());
  gives<User>()(users.where(parseFilter(User, [])).orderBy(parseOrder(User, 'name')));
  users.where((u) => and(u.active, not(isNull(u.address)), u.meta.desc.like('a%'), u.seenAt.lt(now())));
  users.where((u) =>
    and(
      u.tags.has('a'),
      u.formerHomes.some((home) => home.city.eq(u.address.city)),
    ),
  );
  users.where((u) => and(u.id.in(posts.select((p) => p.editorId)), exists(posts.where({ editorId: u.id }))));
  // @ts-expect-error no such field
  users.where({ nmae: 'Ada' });
  // @ts-expect-error a relation is no field
  users.where((u) => isNull(u.follows));
  // @ts-expect-error a method is no field
  users.orderBy('greet');
  // @ts-expect-error null is matched by isNull
  users.where({ age: null });
  // @ts-expect-error null is matched by isNull
  users.where((u) => u.age.eq(null));
  // @ts-expect-error a number is no text
  users.where((u) => u.age.eq(u.name));
  // @ts-expect-error a number is no text
  users.where((u) => u.age.startsWith('1'));
  // @ts-expect-error a text is no number
  users.select((u) => u.name.add(1));
  // @ts-expect-error a text is no list
  users.where((u) => u.name.has('a'));
  // @ts-expect-error the list holds texts
  users.where((u) => u.tags.has(1));
  // @ts-expect-error the subquery gives texts
  users.where((u) => u.age.in(posts.select((p) => p.title)));
  // @ts-expect-error not in the enum
  posts.where({ status: 'gone' });
  // @ts-expect-error a text is no condition
  users.where((u) => u.name);
  // @ts-expect-error a JavaScript boolean is no condition
  users.where((u) => !u.active);
  // @ts-expect-error no such direction
  users.orderBy('name', 'down');
}

export function shapes(): void {
  gives<{ user: User; pair: [string, Date | null] }>()(users.select((u) => ({ user: u, pair: [u.name, u.seenAt] })));
  gives<[Address | null, string | null, number | null]>()(
    users.select((u) => [u.address, u.address.city, u.meta.level]),
  );
  gives<[number, number | null, number | null]>()(
    users.select((u) => [u.karma.add(1), u.karma.add(u.age), u.karma.div(2)]),
  );
  gives<[string, string | null, number]>()(users.select((u) => [u.name.upper(), u.managerId.upper(), u.tags.length()]));
  gives<[Date | null, number | null]>()(users.select((u) => [u.seenAt.dateAdd(1, 'day'), u.seenAt.datePart('year')]));
  gives<[string | null, string[], Address[]]>()(
    users.select((u) => [
      u.tags.at(0),
      u.formerHomes.map((it) => it.city),
      u.formerHomes.filter((it) => it.city.eq('a')),
    ]),
  );
  gives<number>()(users.select((u) => coalesce(u.age, 0)));
  gives<string>()(users.select((u) => ifElse(u.active, u.name, 'nobody')));
  gives<[boolean, number | null, 'user']>()(
    users.select((u) => [aql<boolean>`true`, path<number>(u.meta, 'a'), 'user']),
  );
  gives<[Post[], string | null]>()(users.select(() => [posts, firstOf(posts).title]));
  gives<[number, number, number | null, number | null, Date | null, { name: string }[]]>()(
    users
      .groupBy('age')
      .having(() => count().gt(1))
      .select((u) => [
        count(),
        countDistinct(u.name),
        sum(u.karma),
        avg(u.age),
        max(u.seenAt),
        collect({ name: u.name }),
      ]),
  );
  // @ts-expect-error texts have no sum
  users.select((u) => sum(u.name));
}

export function joins(): void {
  gives<[string, string]>()(users.join('follows').select((u, f) => [u.name, f.name]));
  gives<[User | null, string | null]>()(users.leftJoin('manager').select((_u, m) => [m, m.name]));
  gives<number>()(users.join('follows', { edge: Follows }).select((_u, _f, edge) => edge.weight));
  gives<Edge | null>()(users.leftJoin('follows', { edge: true }).select((_u, _f, edge) => edge));
  gives<[string | null, boolean]>()(users.join('content').select((_u, item) => [item.title, isA(item, Comment)]));
  gives<User>()(
    users
      .join(Post, (u, p) => p.editorId.eq(u.id))
      .join('editor', { from: 1 })
      .select((_u, _p, editor) => editor),
  );
  gives<string | null>()(users.leftJoin(subquery(posts), (u, p) => p.editorId.eq(u.id)).select((_u, p) => p.title));
  // @ts-expect-error a field is no relation
  users.join('name');
  // @ts-expect-error a class needs a condition
  users.join(Post);
  // @ts-expect-error the edge was not asked for
  users.join('follows').select((_u, _f, edge: Ref<Edge>) => edge);
}

export function graphs(): void {
  gives<Doc>()(from(graph(1, 'any', 'users/ada', 'follows')));
  gives<User>()(from(graph([1, 3], 'inbound', ada, Follows, { prune: (v, e) => and(v.active, e.weight.gt(1)) })));
  gives<Post | Comment>()(
    from(graph<Post | Comment>(1, 'outbound', ada, 'authored', { vertexCollections: [Post, Comment] })),
  );
  gives<Post | Comment>()(from(graph(1, 'outbound', ada, 'authored', { vertexCollections: [Post, Comment] })));
  gives<[Follows, Path<User, Follows>]>()(
    users.join((u) => graph(2, 'any', u, Follows)).select((_u, _v, e, p) => [e, p]),
  );
  gives<Post | Comment>()(users.traverse('follows', { depth: [1, 2] }).traverse('content'));
  gives<number>()(users.traverse('follows', { edge: Follows }).select((_v, e) => e.weight));
  gives<WeightedPath<User, Follows>>()(from(shortestPath('any', ada, ada, Follows, { weight: 'weight' })));
  gives<number>()(from(kShortestPaths(3, 'any', ada, ada, Follows)).select((route) => route.weight));
  gives<Path<User, Follows>>()(from(allShortestPaths('any', ada, ada, Follows)));
  gives<Path>()(from(allPaths([1, 2], 'any', ada, ada, { graph: 'social' })));
  // @ts-expect-error no such direction
  graph(1, 'up', ada, Follows);
  // @ts-expect-error a user is no edge
  graph(1, 'any', ada, User);
  gives<WeightedPath<User, Follows>>()(from(allShortestPaths('any', ada, ada, Follows, { weight: 'weight' })));
  // @ts-expect-error this search has no weights
  allPaths(2, 'any', ada, ada, Follows, { weight: 'weight' });
}

export function searches(): void {
  const hits = from(Content)
    .search((d) => matches(d.title, 'a'))
    .orSearch((d) => phrase(d.text, ['a', 1, 'b']));
  gives<[Post | Comment, number, number]>()(hits.search({ status: 'live' }).select((d) => [d, bm25(d), tfidf(d)]));
  gives<[User, number]>()(users.nearest('taste', [1, 0]).select((u, score) => [u, score]));
  gives<number | null>()(users.select((u) => geoDistance(u.place, geo.point(0, 0))));
  // @ts-expect-error no class of the view has it
  from(Content).search({ name: 'Ada' });
  // @ts-expect-error a number has no words
  users.where((u) => fuzzy(u.karma, 'a'));
  // @ts-expect-error a text is no place
  users.where((u) => geoWithin(u.name, geo.point(0, 0)));
  // @ts-expect-error a text is no vector
  users.nearest('name', [1, 0]);
}
