import { change } from 'arango-ecto';
import { Follows, Post, Tag, User } from './graph-schemas';
import { failureOf, times, useRepo } from './harness';

const t = useRepo([User]);
const user = (id) => t.repo.insertOrThrow(change(new User(), { id }));
const tag = (id) => t.repo.insertOrThrow(change(new Tag(), { id, label: id }));

it('links and unlinks in the direction of the relation, leaving both documents alone', async () => {
  const [ada, bob] = await Promise.all(['ada', 'bob'].map(user));
  const edge = await t.repo.link(ada, 'follows', bob, { weight: 3 });
  expect(edge).toBeInstanceOf(Follows);
  expect(edge).toMatchObject({ _from: 'users/ada', _to: 'users/bob', weight: 3, since: expect.any(Date) });
  await t.repo.link(ada, 'followers', 'bob');
  expect(await t.pairs('follows')).toEqual(['users/ada>users/bob', 'users/bob>users/ada']);
  expect(await t.repo.unlink(ada, 'follows', 'users/bob')).toEqual({ count: 1 });
  expect(await t.repo.unlink(ada, 'follows', bob)).toEqual({ count: 0 });
  expect(await t.pairs('follows')).toEqual(['users/bob>users/ada']);
  expect(await t.repo.get(User, 'ada')).toEqual(ada);
});

it('updates the edge that is there', async () => {
  const [ada, bob] = await Promise.all(['ada', 'bob'].map(user));
  const first = await t.repo.link(ada, 'follows', bob, { weight: 3, code: 'c' });
  expect(await t.repo.link(ada, 'follows', bob)).toEqual(first);
  expect(await t.repo.link(ada, 'follows', bob, { weight: 1, code: null })).toMatchObject({
    id: first.id,
    weight: 1,
    code: null,
    since: first.since,
  });
});

it('makes one edge however many callers race', async () => {
  const [ada, a] = [await user('ada'), await tag('a')];
  const repos = [t.repo, t.open()];
  const edges = await Promise.all(times(40, (at) => repos[at % 2].link(ada, 'likes', a)));
  expect(new Set(edges.map(({ _id }) => _id)).size).toBe(1);
  expect(await t.pairs('likes')).toEqual(['users/ada>tags/a']);
});

it('keeps a to-one relation at one edge under a race', async () => {
  const ada = await user('ada');
  const tags = await Promise.all(times(6, (at) => tag(`t${at}`)));
  await Promise.all(tags.map((it) => t.repo.link(ada, 'badge', it)));
  expect(await t.stored('users_badge')).toHaveLength(1);
});

it('links a pair again after its edge was moved by hand', async () => {
  const [ada, a] = [await user('ada'), await tag('a')];
  const edge = await t.repo.link(ada, 'likes', a);
  await t.repo.database.collection('likes').update(edge.id, { _to: 'tags/b' });
  await t.repo.link(ada, 'likes', a);
  expect(await t.pairs('likes')).toEqual(['users/ada>tags/a', 'users/ada>tags/b']);
});

it('appends to an ordered relation', async () => {
  const ada = await user('ada');
  for (const id of ['c', 'a', 'b']) await t.repo.link(ada, 'likes', await tag(id));
  await t.repo.unlink(ada, 'likes', 'tags/c');
  await t.repo.link(ada, 'likes', 'tags/c');
  expect((await t.repo.preload(ada, { likes: true })).likes.map(({ id }) => id)).toEqual(['a', 'b', 'c']);
});

it("throws with the edge's changeset if that is refused", async () => {
  const [ada, bob] = await Promise.all(['ada', 'bob'].map(user));
  const linkWith = (target, params) => t.repo.link(ada, 'follows', target, Follows.changeset(new Follows(), params));
  expect(Object.keys((await failureOf(linkWith(bob, { weight: 'heavy' }))).errors)).toEqual(['weight']);
  await linkWith(bob, { code: 'c' });
  expect(await failureOf(linkWith(ada, { code: 'c' }))).toMatchObject({
    code: 'invalid_changeset',
    errors: { code: ['has already been taken'] },
  });
});

it('refuses ends that are missing, new or of the wrong class', async () => {
  const [ada, bob] = await Promise.all(['ada', 'bob'].map(user));
  await t.repo.deleteOrThrow(bob);
  const codeOf = async (...given) => (await failureOf(t.repo.link(...given))).code;
  expect(await codeOf(ada, 'follows', bob)).toBe('document_not_found');
  expect(await codeOf(bob, 'follows', ada)).toBe('document_not_found');
  expect(await codeOf(ada, 'folows', ada)).toBe('unknown_field');
  for (const given of [
    [new User(), 'follows', ada],
    [ada, 'follows', new User()],
    [ada, 'follows', await t.repo.insertOrThrow(new Post())],
    [ada, 'likes', 'ambiguous'],
    [ada, 'likes', 'tags/a', { weight: 1 }],
    [ada, 'comments', 'c'],
  ]) {
    expect(await codeOf(...given)).toBe('invalid_argument');
  }
  expect(await t.pairs('follows')).toEqual([]);
});
