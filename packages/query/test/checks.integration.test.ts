import {
  and,
  aql,
  checks,
  coalesce,
  count,
  Doc,
  exists,
  Field,
  from,
  graph,
  isNull,
  Link,
  now,
  or,
  Repo,
  Schema,
  subquery,
  View,
} from 'arango-ecto';
import { Comment, Follows, Post, useBlog, User } from './support/blog';
import { queriesOf, refusal } from './support/harness';

@Schema('reports')
class Report extends Doc {
  @Field('datetime') archived_at;
}

@Schema('drafts')
class Draft extends Doc {
  @Field('datetime', { virtual: true }) deletedAt;
}

@View('post_search')
class PostSearch {
  @Link(Post, { fields: { editorId: {}, views: {} } }) post;
}

const db = useBlog();
const [users, posts] = [from(User), from(Post)];
const [nobody, nothing] = [users.where({ id: 'nobody' }), posts.where({ id: 'nothing' })];
const remove = (query) => (repo, options) => repo.deleteAll(query, options);
const update = (query) => (repo, options) => repo.updateAll(query, { inc: { karma: 0 } }, options);
const stream = (query) => async (repo, options) => {
  for await (const row of repo.stream(query, options)) return row;
};
const edited = (u, p) => p.editorId.eq(u.id);
const sameTeam = (a, b) => b.managerId.eq(a.managerId);
const team = users.where({ managerId: 'ada' });
const [early, late] = [new Date(0), new Date(1)];

/** For each check its settings, the calls or queries that break it, and those that keep it. */
const CASES = {
  hardDeleteOnSoftDeleteSchema: {
    breaks: [remove(nothing), remove(Report), remove(nothing.union(nothing)), remove(nobody.traverse('pinned'))],
    keeps: [
      ...[posts, remove(nobody), remove(Draft), remove(from('posts').where({ _key: 'nothing' }))],
      ...[remove(from(subquery(nothing))), remove(nobody.join(Post, edited))],
      (repo) => repo.updateAll(nothing, { set: { deletedAt: new Date() } }),
    ],
  },
  unboundedDeletes: {
    breaks: [
      Draft,
      from(Draft).where({}),
      from(Draft).where(() => and()),
      from(Draft).where((d) => or(d.id.eq('a'), aql`true`)),
      from(Draft).where((d) => d.id.notIn([])),
    ].map(remove),
    keeps: [remove(nobody), remove(nobody.traverse('follows')), users, update(users)],
  },
  unboundedUpdates: { breaks: [update(User), update(users.limit(1))], keeps: [update(nobody), remove(Draft)] },
  droppedConditions: {
    breaks: [
      users.where((u) => u.active && u.age.gt(1)),
      users.where(() => exists(posts.where((p) => p.views.gt(1) && p.views.lt(9)))),
      users.preload({ follows: { $where: (u) => u.active && u.age.gt(1) } }),
    ],
    keeps: [
      users
        .where((u) => and(u.active, u.address.city.eq('Oslo')))
        .orderBy((u) => u.age.desc())
        .select(({ name }) => ({ name })),
    ],
  },
  requiredOrder: {
    breaks: [users.limit(1), users.offset(1), from(subquery(users.limit(1))), stream(User)],
    keeps: [
      users,
      users.first(),
      stream(users.orderBy('id')),
      (repo) => repo.count(users.limit(1)),
      (repo) => repo.page(User),
      (repo) => repo.one(nobody),
    ],
  },
  deterministicOrder: {
    breaks: [
      users.orderBy('name'),
      users.orderBy('email'),
      users
        .groupBy((u) => [u.age, u.name])
        .orderBy('age')
        .select(() => count()),
    ],
    keeps: [
      users,
      users.orderBy({ name: 'asc', id: 'asc' }),
      users
        .groupBy('age')
        .orderBy('age')
        .select(() => count()),
      (repo) => repo.page(users.orderBy('name')),
    ],
  },
  offsetWithoutLimit: { breaks: [users.offset(1)], keeps: [users.offset(1).limit(1)] },
  cartesianJoins: {
    breaks: [
      users.join(Post, (_u, p) => p.views.gt(1)),
      users.join(subquery(posts)),
      users.join(Post, (u, p) => or(edited(u, p), p.views.gt(1))),
    ],
    keeps: [
      users.join(Post, edited),
      users.join('follows'),
      users.join(subquery(posts)).where(edited),
      users.join((u) => graph(1, 'any', u, Follows)),
      users.join(subquery(posts)).join(Comment, (u, p, c) => and(c.postId.eq(p.id), edited(u, p))),
    ],
  },
  duplicateJoins: {
    breaks: [
      users.join('follows').join('follows'),
      users.join(Post, edited).join(Post, (u, _p, again) => edited(u, again)),
    ],
    keeps: [users.join('follows').join('follows', { from: 1 }), users.join('follows').join('followers')],
  },
  leftJoinWherePredicates: {
    breaks: [
      users.leftJoin(Post, edited).where((_u, p) => p.views.lt(5)),
      users.leftJoin('manager').where((_u, m) => m.active),
    ],
    keeps: [
      (m) => isNull(m),
      (m) => m.age.ne(1),
      (m) => or(m.age.gt(1), m.age.isNull()),
      (m) => coalesce(m.active, true),
    ].map((test) => users.leftJoin('manager').where((_u, m) => test(m))),
  },
  manualJoinInsteadOfAssoc: {
    breaks: [posts.join(Comment, (p, c) => c.postId.eq(p.id)), users.join(Follows, (u, edge) => u._id.eq(edge._from))],
    keeps: [posts.join('comments'), users.join(Post, edited)],
  },
  emptyInPredicates: {
    breaks: [users.where((u) => u.id.in([])), users.where((u) => and(u.active, u.tags.hasAny([])))],
    keeps: [users.where((u) => u.id.notIn([])), users.where((u) => or(u.active, u.id.in([])))],
  },
  conflictingWherePredicates: {
    breaks: [
      users.where({ age: 1 }).where({ age: 2 }),
      users.where((u) => and(u.age.gt(5), u.age.lt(3))),
      users.where((u) => and(u.age.gt(5), u.age.lte(5))),
      users.where((u) => and(u.age.isNull(), u.age.eq(3))),
      users.where((u) => and(u.id.in(['a']), u.id.ne('a'))),
    ],
    keeps: [
      users.where({ age: 1 }).orWhere({ age: 2 }),
      users.where({ age: 1 }).where({ age: '1' }),
      users.where((u) => and(u.age.gte(5), u.age.lte(5))),
      users.where((u) => and(u.age.isNull(), u.age.ne(3))),
    ],
  },
  halfOpenTemporalIntervals: {
    breaks: [
      users.where((u) => u.seenAt.between(early, late)),
      users.where((u) => u.born.lte('2000-01-01')),
      users.where((u) => u.seenAt.gt(early)),
    ],
    keeps: [users.where((u) => and(u.seenAt.gte(early), u.seenAt.lt(late))), users.where((u) => u.age.between(1, 2))],
  },
  dateDatetimeMixedComparisons: {
    breaks: [users.where((u) => u.born.eq(u.seenAt)), users.where((u) => u.born.dateAdd(1, 'year').lt(now()))],
    keeps: [users.where((u) => u.seenAt.lt(now())), users.where((u) => u.born.eq(aql`LEFT(${u.seenAt}, 10)`))],
  },
  mandatoryWhereKeys: {
    settings: { keys: ['managerId', 'editorId'] },
    breaks: [
      ...[users, team.orWhere({ age: 1 }), users.where((u) => u.managerId.ne('ada')), users.join(User, sameTeam)],
      ...[team.traverse('follows'), team.preload({ follows: true }), team.where(() => exists(posts))],
      ...[from(PostSearch).search({ views: 1 }), from(graph(1, 'any', 'users/ada', Follows))],
      (repo, options) => repo.get(User, 'ada', options),
    ],
    keeps: [
      ...[team, from(Comment), users.where((u) => u.managerId.in(['ada'])), from(subquery(team))],
      ...[team.preload({ follows: { $where: { managerId: 'ada' } } }), from(PostSearch).search({ editorId: 'ada' })],
      team.where((u) => exists(posts.where({ editorId: u.managerId }))),
    ],
  },
  mandatoryJoinKeys: {
    settings: { keys: ['managerId', 'karma'], match: 'all' },
    breaks: [team.join('follows'), team.leftJoin(User, sameTeam)],
    keeps: [
      users,
      users.join(Post, edited),
      users.join('follows', { on: (a, b) => and(sameTeam(a, b), b.karma.eq(3)) }),
    ],
  },
  explicitVisibilityPredicates: {
    settings: { fields: ['deletedAt'] },
    breaks: [posts, users.join('content'), users.preload({ pinned: true })],
    keeps: [
      users,
      posts.where((p) => p.deletedAt.isNotNull()),
      users.join('pinned', { on: (_u, p) => p.deletedAt.isNull() }),
    ],
  },
};

const call = (subject, repo, options) =>
  typeof subject === 'function' ? subject(repo, options) : repo.all(subject, options);

test('every check has cases', () => {
  expect([...Object.keys(CASES), 'recommended'].sort()).toEqual(Object.keys(checks).sort());
});

describe.each(Object.entries(CASES))('%s', (name, { settings, breaks, keeps }) => {
  let repo;
  beforeAll(() => void (repo = db.open({ checks: [checks[name](settings)] })));

  test.each(breaks)(
    'refuses case %# before it is sent, shows the better query, and can be switched off',
    async (subject) => {
      const failure = { code: 'check_failed', message: expect.stringMatching(`\nBetter: .+\n.+${name}: false`) };
      expect(await queriesOf(() => expect(call(subject, repo)).rejects.toMatchObject(failure))).toEqual([]);
      await call(subject, repo, { checks: { [name]: false } });
    },
  );

  test.each(keeps)('passes case %#', async (subject) => {
    expect(await queriesOf(() => call(subject, repo))).not.toEqual([]);
  });

  test('does nothing with validate: false', async () => {
    const lax = db.open({ checks: [checks[name]({ ...settings, validate: false })] });
    expect(await queriesOf(() => call(breaks[0], lax))).not.toEqual([]);
  });
});

test('the recommended checks pass sound queries, and a call can skip them all', async () => {
  const repo = db.open({ checks: checks.recommended() });
  expect(
    await repo.all(
      team
        .join('follows')
        .orderBy('id')
        .limit(5)
        .preload({ content: { $limit: 1 } }),
    ),
  ).toHaveLength(2);
  await expect(repo.deleteAll(nothing)).rejects.toThrow('{ set: { deletedAt: new Date() } }');
  expect(await repo.deleteAll(nothing, { checks: false })).toEqual({ count: 0 });
  await expect(repo.all(User, { checks: { requiredOder: true } })).rejects.toEqual(
    refusal('invalid_argument', '"requiredOrder"'),
  );
  await expect(repo.all(User, { checks: 'off' })).rejects.toEqual(refusal('invalid_argument'));
  expect(() => new Repo({ checks: [checks.requiredOrder] })).toThrow('a list of checks');
});

test('what prepareQuery adds counts', async () => {
  const repo = db.open({
    checks: [checks.mandatoryWhereKeys({ keys: ['managerId'] }), checks.mandatoryJoinKeys({ keys: ['managerId'] })],
    prepareQuery: (query, { hasField }) => (hasField('managerId') ? query.where({ managerId: 'ada' }) : query),
  });
  expect(await repo.all(users.traverse('follows').leftJoin('manager').preload({ followers: true }))).toHaveLength(1);
});

test('a check of your own sees each query, with its context', async () => {
  const seen = [];
  const run = (query, { operation, isRoot, meta, classesOf }) => {
    seen.push([operation, isRoot, meta.who, classesOf(query.bindings[0]), Object.isFrozen(query)]);
    return query.limit && { problem: 'No limits here.', better: 'from(Post)' };
  };
  const repo = db.open({ checks: [{ name: 'noLimits', run }] });
  await expect(
    repo.count(
      users.where(() => exists(posts.limit(1))),
      { meta: { who: 'me' } },
    ),
  ).rejects.toThrow('No limits here.\nBetter: from(Post)');
  expect(seen).toEqual([
    ['count', true, 'me', [User], true],
    ['count', false, 'me', [Post], true],
  ]);
});
