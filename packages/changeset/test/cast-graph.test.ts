import { cast, change } from 'arango-ecto/changeset';
import { Doc, Field, Outgoing, Schema } from 'arango-ecto/schema';
import { Comment, edgeChanges, failure, Follows, planOf, Post, stored, User } from './support';

const post = (key, title = `Post ${key}`) => stored(Post, key, { title }, { replies: [] });
const owner = (loaded) => stored(User, 'ada', {}, loaded);
const castGraph = (data, name, params, options) => cast(data, params, []).castGraph(name, options);
const titles = (changeset) => changeset.getField('posts').map((it) => it.title);

describe('entries', () => {
  it('updates loaded ones, inserts the others and removes the rest', () => {
    const user = owner({ posts: [post('1'), post('2')] });
    const changeset = castGraph(user, 'posts', { posts: [{ title: 'New' }, { id: 2, title: 'Changed' }] });
    expect(planOf(changeset, 'posts')).toEqual({
      entries: [
        ['insert', 'Post', { title: 'New' }],
        ['keep', 'posts/2', { title: 'Changed' }],
      ],
      removed: ['posts/1'],
    });
    expect(user.posts.map((it) => it.title)).toEqual(['Post 1', 'Post 2']);
  });

  it('never reaches a document that is not loaded', () => {
    const changeset = castGraph(owner({ posts: [] }), 'posts', {
      posts: [{ id: '9', _id: 'posts/9', _key: '9', title: 'Mine' }],
    });
    expect(planOf(changeset, 'posts').entries).toEqual([['insert', 'Post', { title: 'Mine' }]]);
  });

  it('records nothing if nothing changes, and a new order only where it is kept', () => {
    const user = owner({ posts: [post('1'), post('2')], drafts: [post('1'), post('2')] });
    const swapped = [{ id: '2' }, { id: '1' }];
    expect(castGraph(user, 'posts', {}).changes).toEqual({});
    expect(castGraph(user, 'posts', { posts: [{ id: '1' }, { id: '2', title: 'Post 2' }] }).changes).toEqual({});
    expect(castGraph(user, 'drafts', { drafts: swapped }).changes).toEqual({});
    expect(titles(castGraph(user, 'posts', { posts: swapped }))).toEqual(['Post 2', 'Post 1']);
  });

  it('refuses one document twice, unless parallel edges loaded it twice', () => {
    const twice = { posts: [{ id: '1' }, { id: '1' }] };
    expect(castGraph(owner({ posts: [post('1')] }), 'posts', twice).errors).toEqual({
      'posts.1.id': ['has already been taken'],
    });
    expect(castGraph(owner({ posts: [post('1'), post('1')] }), 'posts', twice).toJSON()).toEqual({
      valid: true,
      changes: {},
      errors: {},
    });
  });

  it('reads index-keyed objects in numeric order', () => {
    const posts = {
      1700000000001: { title: 'fourth' },
      1700000000000: { title: 'third' },
      10: { title: 'second' },
      9: { title: 'first' },
    };
    expect(titles(castGraph(new User(), 'posts', { posts }))).toEqual(['first', 'second', 'third', 'fourth']);
  });

  it('nests, with errors by path', () => {
    const params = { posts: [{ title: 'Fine' }, { title: 'no', replies: [{ text: 'a' }, {}] }] };
    expect(castGraph(new User(), 'posts', params).errors).toEqual({
      'posts.1.title': ['should be at least 3 character(s)'],
      'posts.1.replies.1.text': ["can't be blank"],
    });
    const chain = Array.from({ length: 45 }).reduce((inner) => ({ name: 'x', follows: [inner] }), {});
    expect(Object.keys(User.changeset(new User(), chain).errors)).toEqual([`${'follows.0.'.repeat(45)}name`]);
  });

  it('looks at each loaded document a fixed number of times', () => {
    const readsFor = (count) => {
      let reads = 0;
      const watch = (it) => new Proxy(it, { get: (target, key) => (reads++, target[key]) });
      const posts = Array.from({ length: count }, (_, at) => watch(post(String(at))));
      castGraph(owner({ posts }), 'posts', {
        posts: posts.map(({ id }) => ({ id, title: 'Other' })).reverse(),
      }).applyChanges();
      return reads;
    };
    expect(readsFor(400)).toBeLessThan(readsFor(100) * 4.1);
  });

  it.each([[null], ['text'], [{ title: 'Alone' }], [[1]], [[null]], [[[]]]])('marks %p as invalid', (posts) => {
    expect(castGraph(new User(), 'posts', { posts }, { required: true }).errors).toEqual({ posts: ['is invalid'] });
  });
});

describe('several targets', () => {
  it('chooses the class of new params by identifyBy', () => {
    const changeset = castGraph(new User(), 'content', { content: [{ text: 'a' }, { title: 'Both', text: 'b' }] });
    expect(changeset.changes.content.map((it) => it.constructor)).toEqual([Comment, Post]);
    expect(castGraph(new User(), 'content', { content: [{ other: 1 }] }, { invalidMessage: 'what?' }).errors).toEqual({
      content: ['what?'],
    });
  });

  it('tells loaded documents with one key apart', () => {
    const user = owner({ content: [post('1'), stored(Comment, '1', { text: 'a' })] });
    const changeset = castGraph(user, 'content', {
      content: [
        { id: '1', text: 'b' },
        { id: '1', _id: 'posts/1' },
      ],
    });
    expect(planOf(changeset, 'content').entries).toEqual([
      ['keep', 'comments/1', { text: 'b' }],
      ['keep', 'posts/1', {}],
    ]);
    expect(castGraph(user, 'content', { content: [{ id: '1' }] }).errors).toEqual({ content: ['is invalid'] });
  });
});

describe('options', () => {
  it('onReplace raises by default, or marks as invalid', () => {
    const user = owner({ drafts: [post('1'), post('2')], pinned: [post('1')] });
    expect(() => castGraph(user, 'drafts', { drafts: [] })).toThrow(
      failure('replace_refused', /User.drafts.*posts\/1 and 1 more.*onReplace/),
    );
    expect(castGraph(user, 'pinned', { pinned: [] }).toJSON()).toMatchObject({
      changes: {},
      errors: { pinned: ['is invalid'] },
    });
  });

  it('required counts what would be there', () => {
    const user = owner({ posts: [post('1')] });
    expect(castGraph(user, 'posts', {}, { required: true }).valid).toBe(true);
    expect(castGraph(user, 'posts', { posts: '' }, { required: true }).errors).toEqual({ posts: ["can't be blank"] });
    expect(castGraph(new User(), 'posts', {}, { required: true, requiredMessage: 'write' }).errors).toEqual({
      posts: ['write'],
    });
  });

  it('with is one function or one per target, and is given the position', () => {
    const ranked = (data, params, position) => cast(data, params, ['title']).putChange('rank', position);
    expect(
      castGraph(new User(), 'posts', { posts: [{}, {}] }, { with: ranked }).changes.posts.map((it) => it.rank),
    ).toEqual([0, 1]);
    const mixed = castGraph(
      new User(),
      'content',
      { content: [{ text: '' }, { title: 'x' }] },
      { with: { posts: ranked } },
    );
    expect([mixed.errors, mixed.changes.content[1].rank]).toEqual([{ 'content.0.text': ["can't be blank"] }, 1]);
    expect(() => castGraph(new User(), 'content', {}, { with: { post: ranked } })).toThrow(/Did you mean "posts"/);
  });

  it.each([
    [{ sort: ['2', '0', '1'] }, ['c', 'a', 'b']],
    [{ sort: [0] }, ['b', 'c', 'a']],
    [{ sort: ['0', '0', 'new', '1', '2', ''] }, ['a', null, 'b', 'c']],
    [{ sort: ['2', '1', '0'], drop: ['', '1'] }, ['c', 'a']],
    [{ drop: '0' }, ['b', 'c']],
    [{ posts: undefined, drop: [''] }, []],
    [{ posts: undefined, sort: ['on'] }, [null]],
  ])('sortParam and dropParam: %p', (params, expected) => {
    const options = { sortParam: 'sort', dropParam: 'drop', with: (data, entry) => cast(data, entry, ['title']) };
    const posts = ['a', 'b', 'c'].map((title) => ({ title }));
    expect(titles(castGraph(owner({ posts: [post('1')] }), 'posts', { posts, ...params }, options))).toEqual(expected);
  });

  it('forceUpdateOnChange is on by default', () => {
    const forces = (options) =>
      castGraph(owner({ posts: [post('1')] }), 'posts', { posts: [] }, options).state.relations.get('posts')
        .forceUpdate;
    expect([forces(), forces({ forceUpdateOnChange: false })]).toEqual([true, false]);
  });
});

describe('edges', () => {
  const bob = (loaded) => stored(User, 'bob', { first_name: 'Bob' }, loaded);

  it('casts $edge with the edge class, which cannot move the ends', () => {
    const changeset = castGraph(new User(), 'follows', {
      follows: [{ name: 'Bob', $edge: { weight: '3', _to: 'users/eve' } }, { name: 'Cy' }],
    });
    expect([changeset.errors, edgeChanges(changeset, 'follows')]).toEqual([{}, [{ weight: 3 }, {}]]);
    expect(changeset.changes.follows[0].$edge).toBeInstanceOf(Follows);
  });

  it('reports errors under $edge, and checks a new edge that has no params', () => {
    const edgeWith = (edge, params) => cast(edge, params, ['note']).validateRequired('note');
    const { errors } = castGraph(
      new User(),
      'followers',
      { followers: [{ name: 'Bob' }, { name: 'Cy', $edge: 5 }] },
      { edgeWith },
    );
    expect(errors).toEqual({ 'followers.0.$edge.note': ["can't be blank"], 'followers.1.$edge': ['is invalid'] });
  });

  it('compares with a preloaded edge, and otherwise sends all that is given', () => {
    const params = { follows: [{ id: 'bob', $edge: { weight: 1, note: '' } }] };
    const $edge = stored(Follows, 'e', { _from: 'users/ada', _to: 'users/bob', weight: 1 });
    expect(castGraph(owner({ follows: [bob({ $edge })] }), 'follows', params).changes).toEqual({});
    const blind = castGraph(owner({ follows: [bob()] }), 'follows', params);
    expect([blind.errors, edgeChanges(blind, 'follows')]).toEqual([{}, [{ weight: 1, note: null }]]);
  });

  it('ignores $edge where there is no edge class', () => {
    expect(
      edgeChanges(castGraph(new User(), 'posts', { posts: [{ title: 'Hello', $edge: { position: 9 } }] }), 'posts'),
    ).toEqual([undefined]);
  });
});

describe('to-one and key relations', () => {
  it('updates, replaces and clears a to-one relation', () => {
    const plan = (favourite) =>
      planOf(castGraph(owner({ favourite: post('1') }), 'favourite', { favourite }), 'favourite');
    expect(plan({ id: '1', title: 'Other' })).toEqual({
      entries: [['keep', 'posts/1', { title: 'Other' }]],
      removed: [],
    });
    expect(plan({ title: 'Other' })).toEqual({
      entries: [['insert', 'Post', { title: 'Other' }]],
      removed: ['posts/1'],
    });
    expect(plan(null)).toEqual({ entries: [], removed: ['posts/1'] });
    expect(castGraph(new User(), 'favourite', { favourite: {} }).errors).toEqual({
      'favourite.title': ["can't be blank"],
    });
    expect(castGraph(new User(), 'favourite', { favourite: [] }).errors).toEqual({ favourite: ['is invalid'] });
  });

  it('keeps params from steering the key of a has relation', () => {
    const user = owner({ comments: [stored(Comment, '1', { authorId: 'ada' })] });
    expect(planOf(castGraph(user, 'comments', { comments: [{ text: 'a', authorId: 'eve' }] }), 'comments')).toEqual({
      entries: [['insert', 'Comment', { text: 'a' }]],
      removed: ['comments/1'],
    });
  });

  it('counts a foreign key as a present belongsTo', () => {
    const required = (params) =>
      cast(new Comment(), params, ['authorId']).castGraph('author', { required: true }).errors;
    expect([required({ authorId: 'ada' }), required({ author: { name: 'Ada' } }), required({})]).toEqual([
      {},
      {},
      { author: ["can't be blank"] },
    ]);
  });
});

it('throws on a mistake in the program', () => {
  @Schema('bare')
  class Bare extends Doc {
    @Field('string') name;
    @Outgoing(() => Bare) others;
  }
  expect(() => castGraph(owner(), 'posts', { posts: [] })).toThrow(
    failure('relation_not_loaded', /User.posts.*preload/),
  );
  expect(() => castGraph(owner(), 'posts', {}, { required: true })).toThrow(failure('relation_not_loaded', /posts/));
  expect(() => castGraph(new Bare(), 'others', { others: [{}] })).toThrow(
    failure('missing_changeset', /Bare.others.*static changeset/),
  );
  expect(() => castGraph(new User(), 'name', {})).toThrow(failure('unknown_field', /It is a field/));
  expect(() => castGraph(new Follows(), 'from', {})).toThrow(failure('invalid_argument', /Set _from/));
  expect(() => castGraph(new User(), 'posts', {}, { edgeWith: change })).toThrow(/needs an edge class/);
  expect(() => castGraph(new User(), 'posts', { posts: [{}] }, { with: () => change(post('9')) })).toThrow(
    /that it is given/,
  );
});
