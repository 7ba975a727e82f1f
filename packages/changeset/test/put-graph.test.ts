import { change, stateOf, withEdge } from 'arango-ecto/changeset';
import { Comment, edgeChanges, failure, Follows, planOf, Post, stored, User } from './support';

const owner = (loaded) => stored(User, 'ada', {}, loaded);
const bob = (loaded) => stored(User, 'bob', {}, loaded);

describe('putGraph', () => {
  it('takes instances, changesets and plain values', () => {
    const [kept, edited, gone, other] = ['1', '2', '3', '4'].map((key) => stored(Post, key));
    const entries = [kept, { id: '2', title: 'a' }, change(other, { title: 'b' }), new Post(), { title: 'c' }];
    expect(planOf(change(owner({ posts: [kept, edited, gone] })).putGraph('posts', entries), 'posts')).toEqual({
      entries: [
        ['keep', 'posts/1', {}],
        ['keep', 'posts/2', { title: 'a' }],
        ['link', 'posts/4', { title: 'b' }],
        ['insert', 'Post', {}],
        ['insert', 'Post', { title: 'c' }],
      ],
      removed: ['posts/3'],
    });
  });

  it('takes a list of one entry or none for a to-one relation', () => {
    const put = (entries) => planOf(change(owner({ favourite: null })).putGraph('favourite', entries), 'favourite');
    expect(put([stored(Post, '1')])).toEqual({ entries: [['link', 'posts/1', {}]], removed: [] });
    expect(change(owner({ favourite: null })).putGraph('favourite', []).changes).toEqual({});
  });

  it('nests plain values, chooses their class and takes index-keyed lists', () => {
    const { content } = change(new User()).putGraph('content', {
      1: { text: 'b' },
      0: { title: 'a', replies: [{ text: 'c' }] },
    }).changes;
    expect([content[0].constructor, content[0].replies[0].constructor, content[1].constructor]).toEqual([
      Post,
      Comment,
      Comment,
    ]);
  });

  it('writes the relations that are set on a new instance', () => {
    const post = Object.assign(new Post(), { replies: [stored(Comment, '1')] });
    const { entries } = stateOf(Object.assign(new User(), { posts: [post] })).relations.get('posts');
    expect(entries[0].state.relations.get('replies').entries[0].action).toBe('link');
  });

  it('carries the errors of changesets, and refuses one document twice', () => {
    const post = stored(Post, '1');
    expect(change(new User()).putGraph('posts', [Post.changeset(new Post(), {}), post, post]).errors).toEqual({
      'posts.0.title': ["can't be blank"],
      'posts.2.id': ['has already been taken'],
    });
  });

  it('replaces an earlier put', () => {
    const post = stored(Post, '1');
    expect(
      change(owner({ posts: [post] }))
        .putGraph('posts', [])
        .putGraph('posts', [post]).changes,
    ).toEqual({});
  });

  it('sets the fields of edges in every form', () => {
    const entries = [
      withEdge(bob(), { note: 'a' }),
      withEdge(new User(), Object.assign(new Follows(), { note: 'b', _to: 'users/eve' })),
      withEdge(change(new User()), Follows.changeset(new Follows(), { note: 'c', weight: 'x' })),
      { name: 'Cy', $edge: { note: 'd' } },
      stored(User, 'di', {}, { $edge: stored(Follows, 'of-someone-else', { note: 'e' }) }),
    ];
    const changeset = change(new User()).putGraph('follows', entries);
    expect(edgeChanges(changeset, 'follows')).toEqual([
      { note: 'a' },
      { note: 'b' },
      { note: 'c' },
      { note: 'd' },
      undefined,
    ]);
    expect(Object.keys(changeset.errors)).toEqual(['follows.2.$edge.weight']);
  });

  it('updates the edge of a document that stays', () => {
    const $edge = stored(Follows, 'e', { note: 'a', weight: 5 });
    const put = (loaded, edge) =>
      edgeChanges(change(owner({ follows: [loaded] })).putGraph('follows', [withEdge(bob(), edge)]), 'follows');
    expect(put(bob({ $edge }), { note: 'a', weight: 1 })).toEqual([{ weight: 1 }]);
    expect(put(bob({ $edge }), change($edge, { note: 'b' }))).toEqual([{ note: 'b' }]);
    expect(put(bob({ $edge }), change(new Follows(), { weight: 1, note: null }))).toEqual([{ weight: 1, note: null }]);
    expect(put(bob(), { weight: 1 })).toEqual([{ weight: 1 }]);
  });

  it('sets the key of a belongsTo, which need not be loaded', () => {
    const comment = change(stored(Comment, '1', { authorId: 'ada' }));
    expect(comment.putGraph('author', bob()).changes).toMatchObject({ authorId: 'bob', author: { id: 'bob' } });
    expect(comment.putGraph('author', null).changes).toMatchObject({ authorId: null });
    expect(comment.putGraph('author', bob()).deleteChange('author').changes).toEqual({});
    expect(planOf(comment.putGraph('author', { name: 'Cy' }), 'author').entries).toEqual([
      ['insert', 'User', { name: 'Cy' }],
    ]);
  });

  it('clears a loaded belongsTo in the applied instance too', () => {
    const comment = stored(Comment, '1', { authorId: 'bob' }, { author: bob() });
    expect(change(comment).putGraph('author', null).applyChanges()).toMatchObject({ authorId: null, author: null });
  });

  it.each([
    [() => change(owner()).putGraph('posts', []), 'relation_not_loaded', /preload/],
    [
      () => change(owner({ firstComment: stored(Comment, '1') })).putGraph('firstComment', null),
      'replace_refused',
      /'nullify' or 'delete'/,
    ],
    [() => change(new User()).putGraph('posts', [bob()]), 'invalid_argument', /instances of Post.*got a User/],
    [() => change(new User()).putGraph('posts', [null]), 'invalid_argument', /got null/],
    [() => change(new User()).putGraph('posts', new Post()), 'invalid_argument', /needs a list/],
    [
      () => change(new User()).putGraph('favourite', [new Post(), new Post()]),
      'invalid_argument',
      /one entry, or null/,
    ],
    [() => change(new User()).putGraph('posts', [{ _id: 'posts/1' }]), 'invalid_argument', /loaded instance/],
    [() => change(new User()).putGraph('posts', [{ titel: 'a' }]), 'unknown_field', /Did you mean "title"/],
    [() => change(new User()).putGraph('content', [{}]), 'invalid_argument', /identifyBy/],
    [() => change(new User()).putGraph('posts', [{ $edge: { a: 1 } }]), 'invalid_argument', /only an edge class/],
  ])('throws on a mistake in the program: %#', (mistake, code, message) => {
    expect(mistake).toThrow(failure(code, message));
  });

  it('refuses a new instance that contains itself', () => {
    const user = new User();
    user.follows = [user, user];
    expect(() => stateOf(user)).toThrow(failure('invalid_argument', /contain itself/));
  });
});
