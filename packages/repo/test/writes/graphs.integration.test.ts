import { cast, change, withEdge } from 'arango-ecto';
import { Comment, Follows, Post, Tag, User } from './graph-schemas';
import { errorsOf, operationsOf, times, useRepo } from './harness';

const t = useRepo([User]);
const make = (schema, values = {}) => t.repo.insertOrThrow(change(new schema(), values));
const user = (id) => make(User, { id });
const tag = (id) => make(Tag, { id, label: id });
const put = async (owner, relation, entries, preload = true) =>
  t.repo.update(
    change(await t.repo.preload(await t.repo.reload(owner), { [relation]: preload })).putGraph(relation, entries),
  );
const labels = async (post) =>
  (await t.repo.preload(await t.repo.get(Post, post.id), { tags: true })).tags.map((it) => it.label);
const nested = (params) => cast(new User(), params, ['name']).castGraph('posts');

describe('a graph changeset', () => {
  it('inserts every level, with keys that the server chooses', async () => {
    const ada = await t.repo.insertOrThrow(
      nested({ posts: [{ title: 'A', tags: [{ label: 'x' }, { label: 'y' }] }, { title: 'B' }] }),
    );
    const [a, b] = ada.posts;
    expect(a).toBeInstanceOf(Post);
    expect(await t.pairs('users_posts')).toEqual([a, b].map((post) => `${ada._id}>${post._id}`).sort());
    expect(await t.pairs('posts_tags')).toEqual(a.tags.map((it) => `${a._id}>${it._id}`).sort());
    expect([ada.drafts, b.tags]).toEqual([undefined, undefined]);
    expect(await t.stored('users_drafts')).toEqual([]);
  });

  it('takes as many requests for 2 entries as for 1,500', async () => {
    await user('warm');
    async function requestsFor(count) {
      const posts = times(count, (at) => ({ title: 't', tags: [{ label: `${count}-${at}` }] }));
      const stored = await t.repo.insertAll(
        Tag,
        times(count, (at) => ({ label: `old-${count}-${at}` })),
        { returning: true },
      );
      let ada;
      const inserting = await operationsOf(async () => {
        ada = await t.repo.insertOrThrow(change(new User()).putGraph('posts', posts).putGraph('likes', stored.rows));
      });
      const kept = ada.posts.slice(count / 2).map((post) => change(post, { title: 'new' }));
      const updating = await operationsOf(() =>
        t.repo.updateOrThrow(
          change(ada)
            .putGraph('posts', kept)
            .putGraph('likes', [...ada.posts, ...ada.likes.slice(1)]),
        ),
      );
      return { inserting, updating };
    }
    expect(await requestsFor(1500)).toEqual(await requestsFor(2));
  });

  it('writes nothing if one entry is refused, and reports each on its path', async () => {
    await tag('taken');
    const posts = [{ tags: [{ label: 'x' }] }, { tags: [{ label: 'y' }, { label: 'taken' }, { label: 'x' }] }];
    expect(errorsOf(await t.repo.insert(nested({ posts })))).toEqual({
      'posts.1.tags.1.label': ['has already been taken'],
      'posts.1.tags.2.label': ['has already been taken'],
    });
    expect(await Promise.all([User, Post, Tag].map((it) => t.repo.count(it)))).toEqual([0, 0, 1]);
  });

  it('restores removed edges if a later part fails', async () => {
    const post = await t.repo.insertOrThrow(change(new Post()).putGraph('tags', [await tag('a')]));
    const result = await put(post, 'tags', [Tag.changeset(new Tag(), { label: 'a' })]);
    expect(Object.keys(errorsOf(result))).toEqual(['tags.0.label']);
    expect(await labels(post)).toEqual(['a']);
  });

  it('removes the edge of a replaced entry, and not the document', async () => {
    const [ada, bob, cy] = await Promise.all(['ada', 'bob', 'cy'].map(user));
    await put(ada, 'follows', [bob]);
    const { value } = await put(ada, 'follows', [cy]);
    expect(await t.pairs('follows')).toEqual(['users/ada>users/cy']);
    expect(await t.repo.count(User)).toBe(3);
    expect(value._rev).not.toBe(ada._rev);
  });

  it('puts the owner in _to through an incoming relation', async () => {
    await put(await user('ada'), 'followers', [await user('bob')]);
    expect(await t.pairs('follows')).toEqual(['users/bob>users/ada']);
  });

  it('never reaches a stored document through an id in params', async () => {
    const [mine, theirs] = await Promise.all(['mine', 'theirs'].map(tag));
    const post = await t.repo.insertOrThrow(change(new Post()).putGraph('tags', [mine]));
    await t.repo.updateOrThrow(
      Post.changeset(post, {
        tags: [
          { id: 'mine', label: 'edited' },
          { id: 'theirs', label: 'stolen' },
        ],
      }),
    );
    expect(await t.repo.get(Tag, 'theirs')).toEqual(theirs);
    expect(await labels(post)).toEqual(['edited', 'stolen']);
    expect(await t.pairs('posts_tags')).not.toContain(`${post._id}>tags/theirs`);
  });

  it('reports a linked document that no longer exists', async () => {
    const [ada, bob] = await Promise.all(['ada', 'bob'].map(user));
    await t.repo.deleteOrThrow(bob);
    for (const gone of [bob, change(bob, { name: 'B' })]) {
      expect(errorsOf(await t.repo.insert(change(new User()).putGraph('follows', [ada, gone])))).toEqual({
        'follows.1': ['does not exist'],
      });
    }
    expect(errorsOf(await t.repo.insert(change(new Comment()).putGraph('user', bob)))).toEqual({
      user: ['does not exist'],
    });
    expect([await t.repo.count(User), await t.pairs('follows')]).toEqual([1, []]);
  });

  it.each([true, false])('is stale if its owner is gone (forceUpdateOnChange: %s)', async (forceUpdateOnChange) => {
    const ada = await t.repo.insertOrThrow(change(new User()).putGraph('follows', []));
    await t.repo.deleteOrThrow(ada);
    const changeset = change(ada).putGraph('follows', [{ name: 'B' }], { forceUpdateOnChange });
    await expect(t.repo.update(changeset)).rejects.toMatchObject({ code: 'stale_entry' });
    expect(await t.repo.count(User)).toBe(0);
  });

  it('lets a lock guard a change of relations alone', async () => {
    const post = await t.repo.insertOrThrow(change(new Post()).putGraph('tags', []));
    const add = (label) => change(post).putGraph('tags', [{ label }], { forceUpdateOnChange: false }).optimisticLock();
    await t.repo.updateOrThrow(add('a'));
    await expect(t.repo.update(add('b'))).rejects.toMatchObject({ code: 'stale_entry' });
    expect(await labels(post)).toEqual(['a']);
  });

  it('adds no second edge for an entry that was related but not loaded', async () => {
    const ada = await t.repo.insertOrThrow(change(new User(), { id: 'ada' }).putGraph('drafts', []));
    const post = await make(Post);
    const changeset = change(ada).putGraph('drafts', [post], { forceUpdateOnChange: false });
    await Promise.all(times(6, () => t.repo.updateOrThrow(changeset)));
    expect(await t.pairs('users_drafts')).toEqual([`users/ada>${post._id}`]);
  });
});

describe('the same instance in several places', () => {
  it('becomes one document', async () => {
    const shared = Object.assign(new Tag(), { label: 'shared' });
    const ada = await t.repo.insertOrThrow(
      change(new User())
        .putGraph('posts', [{ tags: [shared, shared] }, { tags: [shared] }])
        .putGraph('badge', shared),
    );
    expect(await t.repo.count(Tag)).toBe(1);
    expect(await t.stored('posts_tags')).toHaveLength(2);
    expect(ada.posts.map((post) => post.tags.map((it) => it.id))).toEqual([[ada.badge.id], [ada.badge.id]]);
  });

  it('may be its own entry', async () => {
    const blank = new User();
    const ada = await t.repo.insertOrThrow(change(blank, { id: 'ada' }).putGraph('follows', [blank]));
    expect(await t.pairs('follows')).toEqual(['users/ada>users/ada']);
    expect(ada.follows[0].id).toBe('ada');
  });

  it('is only a blank if each changeset has its own changes', async () => {
    const blank = new Tag();
    const post = await t.repo.insertOrThrow(
      change(new Post()).putGraph('tags', [change(blank, { label: 'a' }), change(blank, { label: 'b' })]),
    );
    expect(await labels(post)).toEqual(['a', 'b']);
  });

  it('is updated once with all of its changes', async () => {
    const bob = await user('bob');
    await t.repo.insertOrThrow(
      change(new User(), { id: 'ada' })
        .putGraph('follows', [change(bob, { name: 'Bob' }).optimisticLock()])
        .putGraph('followers', [change(bob).optimisticLock()]),
    );
    expect(await t.pairs('follows')).toEqual(['users/ada>users/bob', 'users/bob>users/ada']);
    expect((await t.repo.get(User, 'bob')).name).toBe('Bob');
  });

  it('gets one edge if both ends list it', async () => {
    const blank = new User();
    await t.repo.insertOrThrow(change(blank).putGraph('posts', [change(new Post()).putGraph('author', blank)]));
    expect(await t.stored('users_posts')).toHaveLength(1);
  });
});

describe('an ordered relation', () => {
  it('keeps its order across classes, writing only the edges that move', async () => {
    const [ada, a, b, post] = [await user('ada'), await tag('a'), await tag('b'), await make(Post)];
    await put(ada, 'likes', [b, post, a]);
    const before = await t.stored('likes');
    await put(ada, 'likes', [b, a, post]);
    const after = await t.stored('likes');
    expect(Object.fromEntries(after.map((edge) => [edge._to, edge.position]))).toEqual({
      'tags/b': 0,
      'tags/a': 1,
      [post._id]: 2,
    });
    expect(after.find((edge) => edge._to === 'tags/b')).toEqual(before.find((edge) => edge._to === 'tags/b'));
  });

  it("appends a new edge to the other end's order", async () => {
    const a = await tag('a');
    const posts = [];
    for (const title of ['1', '2', '3'])
      posts.push(await t.repo.insertOrThrow(change(new Post(), { title }).putGraph('tags', [a])));
    const titles = async () => (await t.repo.preload(a, { posts: true })).posts.map((it) => it.title);
    expect(await titles()).toEqual(['1', '2', '3']);
    await put(a, 'posts', [posts[2], posts[0], posts[1]]);
    expect(await titles()).toEqual(['3', '1', '2']);
    expect((await t.stored('posts_tags')).map((edge) => edge.position)).toEqual([0, 0, 0]);
  });

  it('leaves entries that were not loaded in their places', async () => {
    const tags = await Promise.all(['a', 'b', 'c', 'd'].map(tag));
    const post = await t.repo.insertOrThrow(change(new Post()).putGraph('tags', tags));
    await put(post, 'tags', [tags[1], tags[0], await tag('e')], { $limit: 2 });
    expect(await labels(post)).toEqual(['b', 'a', 'c', 'd', 'e']);
  });
});

describe('a to-one relation', () => {
  it('is replaced and cleared', async () => {
    const ada = await user('ada');
    await put(ada, 'badge', await tag('a'));
    expect((await put(ada, 'badge', { id: 'b', label: 'b' })).value.badge).toBeInstanceOf(Tag);
    expect(await t.pairs('users_badge')).toEqual(['users/ada>tags/b']);
    expect((await put(ada, 'badge', null)).value.badge).toBeNull();
    expect(await t.pairs('users_badge')).toEqual([]);
  });

  it('is guarded from its other end too', async () => {
    const ada = await t.repo.insertOrThrow(change(new User()).putGraph('posts', [{ title: 'A' }]));
    await expect(t.repo.insert(change(new User()).putGraph('posts', ada.posts))).rejects.toMatchObject({
      code: 'replace_refused',
      message: expect.stringContaining('Post.author'),
    });
    const shared = new Post();
    const twice = change(new User()).putGraph('follows', [{ posts: [shared] }, { posts: [shared] }]);
    expect(errorsOf(await t.repo.insert(twice))).toEqual({
      'follows.1.posts.0': ['would give Post.author a second entry'],
    });
  });

  it('can move from one owner to another in one write', async () => {
    const bob = await t.repo.insertOrThrow(change(new User()).putGraph('posts', [{ title: 'A' }]));
    const ada = await t.repo.insertOrThrow(
      change(new User())
        .putGraph('posts', bob.posts)
        .putGraph('follows', [change(bob).putGraph('posts', [])]),
    );
    expect(await t.pairs('users_posts')).toEqual([`${ada._id}>${bob.posts[0]._id}`]);
  });

  it('is not blocked by a dangling edge', async () => {
    const post = await make(Post);
    await t.repo.database.collection('users_posts').insert({ _from: 'users/gone', _to: post._id });
    await put(post, 'author', await user('ada'));
    expect(await t.pairs('users_posts')).toEqual([`users/ada>${post._id}`]);
  });
});

describe("an edge's fields", () => {
  it('get their defaults, and are set and changed through the relation', async () => {
    const [ada, bob, cy] = await Promise.all(['ada', 'bob', 'cy'].map(user));
    const { value } = await put(ada, 'follows', [bob, withEdge(cy, { weight: 5, code: 'c' })]);
    expect(value.follows[1].$edge).toMatchObject({ _from: 'users/ada', _to: 'users/cy', weight: 5 });
    const edges = async () => (await t.stored('follows')).sort((a, b) => a._to.localeCompare(b._to));
    const before = await edges();
    expect(before).toMatchObject([{ weight: 1, since: expect.any(String) }, { weight: 5 }]);
    await put(ada, 'follows', [bob, withEdge(cy, { weight: 1 })]);
    expect(await edges()).toEqual([before[0], { ...before[1], weight: 1, _rev: expect.any(String) }]);
  });

  it('take their constraint errors under $edge', async () => {
    const entries = ['a', 'b'].map((name) => withEdge({ name }, Follows.changeset(new Follows(), { code: 'same' })));
    expect(errorsOf(await t.repo.insert(change(new User()).putGraph('follows', entries)))).toEqual({
      'follows.1.$edge.code': ['has already been taken'],
    });
    expect(await t.repo.count(User)).toBe(0);
  });
});

describe('a relation by key', () => {
  it('gives each document the key that the server chose for the other', async () => {
    const post = await t.repo.insertOrThrow(
      change(new Post()).putGraph('comments', [{ text: 'a', user: { name: 'Ada' } }]),
    );
    const [comment] = post.comments;
    expect(await t.stored('comments')).toMatchObject([{ postId: post.id, user_id: comment.user.id }]);
    expect(comment).toMatchObject({ postId: post.id, userId: comment.user.id });
  });

  it('can refer to its own new document', async () => {
    const blank = new Comment();
    const comment = await t.repo.insertOrThrow(change(blank, { text: 'a' }).putGraph('parent', blank));
    expect(await t.stored('comments')).toMatchObject([{ _key: comment.id, parentId: comment.id, text: 'a' }]);
  });

  it('nullifies or deletes what leaves it', async () => {
    const ada = await t.repo.insertOrThrow(change(new User()).putGraph('comments', [{ id: 'a' }]));
    const post = await t.repo.insertOrThrow(change(new Post()).putGraph('comments', [{ id: 'b' }]));
    await put(ada, 'comments', [await make(Comment, { id: 'c' })]);
    await put(post, 'comments', []);
    expect(await t.stored('comments')).toMatchObject([
      { _key: 'a', user_id: null },
      { _key: 'c', user_id: ada.id },
    ]);
  });

  it('is no longer loaded once its key changes', async () => {
    const comment = await t.repo.insertOrThrow(change(new Comment()).putGraph('user', await user('ada')));
    expect((await t.repo.updateOrThrow(change(comment, { text: 'a' }))).user.id).toBe('ada');
    expect((await t.repo.updateOrThrow(change(comment, { userId: 'bob' }))).user).toBeUndefined();
  });
});
