import { inspect } from 'node:util';
import {
  cast,
  change,
  InvalidChangesetError,
  needsPrepare,
  runPrepare,
  standardSchema,
  withEdge,
} from 'arango-ecto/changeset';
import { Field } from 'arango-ecto/schema';
import { Address, failure, Post, stored, User } from './support';

const ada = () => stored(User, '1', { first_name: 'Ada', age: 36 }, { posts: [] });

describe('changes', () => {
  it('are put, forced, updated and deleted, each time in a new changeset', () => {
    const start = change(ada(), { name: 'Ada', age: 37, height: undefined });
    expect(start.putChange('name', 'Bea').changes).toEqual({ name: 'Bea', age: 37 });
    expect(start.putChange('age', 36).changes).toEqual({});
    expect(start.putChange('age', null).changes).toEqual({ age: null });
    expect(start.forceChange('name', 'Ada').changes).toEqual({ name: 'Ada', age: 37 });
    expect(start.updateChange('age', (age) => age + 1).updateChange('name', () => 'X').changes).toEqual({ age: 38 });
    expect(start.deleteChange('age').changes).toEqual({});
    expect(start.changes).toEqual({ age: 37 });
  });

  it('are read from the changes, the data or the default', () => {
    const changeset = change(ada(), { age: null });
    expect([changeset.getChange('age', 1), changeset.getChange('name'), changeset.getChange('name', 'x')]).toEqual([
      null,
      undefined,
      'x',
    ]);
    expect([changeset.fetchChange('age'), changeset.fetchChange('name')]).toEqual([
      { ok: true, value: null },
      { ok: false },
    ]);
    expect(changeset.fetchField('age')).toEqual({ source: 'changes', value: null });
    expect(changeset.fetchField('name')).toEqual({ source: 'data', value: 'Ada' });
    expect([changeset.changed('age'), changeset.changed('posts'), changeset.getField('drafts')]).toEqual([
      true,
      false,
      undefined,
    ]);
    expect([change(new User()).getField('karma'), change(new User()).getField('name')]).toEqual([0, null]);
  });

  it('make a default once, so that what is read is what is applied', () => {
    let next = 0;
    class Ticket {
      @Field('integer', { default: () => ++next }) number;
    }
    const changeset = change(new Ticket());
    expect([changeset.getField('number'), changeset.applyChanges().number]).toEqual([1, 1]);
  });

  it('are applied to a new instance', () => {
    const user = ada();
    const applied = change(user, { age: 37 }).addError('age', 'is odd').applyChanges();
    expect(applied).toBeInstanceOf(User);
    expect([applied.age, applied._id, user.age]).toEqual([37, 'users/1', 36]);
    expect(change(new User()).applyChanges()).toMatchObject({ name: null, karma: 0, phones: [], posts: undefined });
  });

  it('are applied by applyAction only if they are valid', () => {
    expect(Address.changeset(new Address(), { city: 'Turin' }).applyAction()).toMatchObject({
      ok: true,
      value: { city: 'Turin' },
    });
    const invalid = Address.changeset(new Address(), {});
    expect(invalid.applyAction().changeset).toBe(invalid);
    expect(() => invalid.applyActionOrThrow()).toThrow(InvalidChangesetError);
    expect(() => invalid.applyActionOrThrow()).toThrow(failure('invalid_changeset', /Address: city can't be blank/));
  });

  it('are merged, the second winning', () => {
    const user = ada();
    const shared = cast(user, { name: 'A', age: 1 }, ['name', 'age']).addError('name', 'is short');
    const merged = shared.merge(
      cast(user, { age: 2 }, ['age']).uniqueConstraint('email').addError('name', 'is short').addError('age', 'is low'),
    );
    expect(merged.changes).toEqual({ name: 'A', age: 2 });
    expect(merged.errors).toEqual({ name: ['is short'], age: ['is low'] });
    expect([merged.params, merged.state.constraints.length]).toEqual([{ name: 'A', age: 2 }, 1]);
    expect(() => shared.merge(change(stored(User, '2')))).toThrow(failure('invalid_argument', /different data/));
  });

  it.each([
    [() => change(ada(), { nmae: 'x' }), /Did you mean "name"/],
    [() => change(ada()).getField('nmae'), /Did you mean "name"/],
    [() => change(ada()).putChange('_id', 'x'), /only the server/],
    [() => change(ada()).putChange('name', undefined), /Null clears a field/],
  ])('throw on a mistake: %#', (mistake, message) => expect(mistake).toThrow(message));
});

describe('what is left to the repo', () => {
  it('records unique constraints: single, compound, nested and named', () => {
    const { constraints } = change(ada())
      .uniqueConstraint('email')
      .uniqueConstraint(['name', 'age'], { errorKey: 'age', message: 'is in use' })
      .uniqueConstraint('phones[*].number', { name: 'by_phone' }).state;
    expect(constraints.map(({ fields, name, issue }) => [fields, name, issue.path, issue.message])).toEqual([
      [['email'], undefined, 'email', 'has already been taken'],
      [['name', 'age'], undefined, 'age', 'is in use'],
      [['phones[*].number'], 'by_phone', 'phones.number', 'has already been taken'],
    ]);
    expect(() => change(ada()).uniqueConstraint('password')).toThrow(/virtual/);
    expect(() => change(ada()).uniqueConstraint([])).toThrow(/at least one field/);
  });

  it('records a lock on the revision or on a counter', () => {
    expect(change(ada()).optimisticLock().state.lock).toMatchObject({ field: { name: '_rev' }, expected: 'r1' });
    expect(change(ada()).optimisticLock({ revision: 'r0' }).state.lock.expected).toBe('r0');
    expect(cast(ada(), { karma: '4' }, ['karma']).optimisticLock('karma').state.lock).toMatchObject({
      expected: 4,
      next: 5,
    });
    expect(change(new User()).optimisticLock().state.lock).toBeUndefined();
    expect(() => change(ada()).optimisticLock({ revision: undefined })).toThrow(/revision must be/);
    expect(() => change(ada()).optimisticLock('name')).toThrow(/stored number/);
  });

  it('runs prepareChanges in order, through embeds and entries, only when asked', async () => {
    const seen = [];
    const mark =
      (field, value) =>
      async (changeset, { action, repo }) => {
        seen.push([value, action, repo]);
        return changeset.putChange(field, value);
      };
    const { state } = change(ada())
      .prepareChanges(mark('name', 'first'))
      .prepareChanges(mark('name', 'second'))
      .putEmbed('address', change(new Address()).prepareChanges(mark('city', 'embed')))
      .putGraph('posts', [change(new Post()).prepareChanges(mark('title', 'entry'))]);
    expect([needsPrepare(state), seen]).toEqual([true, []]);
    const prepared = await runPrepare(state, { action: 'update', repo: 'repo' });
    expect(seen).toEqual([
      ['first', 'update', 'repo'],
      ['second', 'update', 'repo'],
      ['embed', 'update', 'repo'],
      ['entry', 'insert', 'repo'],
    ]);
    expect(change(ada()).withState(prepared).changes).toMatchObject({
      name: 'second',
      address: { city: 'embed' },
      posts: [{ title: 'entry' }],
    });
    expect(needsPrepare(prepared)).toBe(false);
  });

  it('stops preparing at an error, and refuses a callback that returns something else', async () => {
    const later = jest.fn();
    const { state } = change(ada())
      .prepareChanges((it) => it.addError('name', 'no'))
      .prepareChanges(later);
    expect((await runPrepare(state, { action: 'update' })).issues).toHaveLength(1);
    expect(later).not.toHaveBeenCalled();
    await expect(runPrepare(change(ada()).prepareChanges(later).state, { action: 'update' })).rejects.toThrow(
      /must return the changeset/,
    );
  });
});

describe('showing a changeset', () => {
  const params = {
    name: 'Ada',
    views: '5',
    internalNote: 'note',
    password: 'SECRET',
    passwordConfirmation: 'SECRET2',
    address: { city: 'Turin', doorCode: 'SECRET' },
    follows: [{ name: 'Bob', password: 'SECRET', $edge: { token: 'SECRET' } }],
  };
  const changeset = cast(Object.assign(new User(), { password: 'SECRET0' }), params, [
    'name',
    'views',
    'internalNote',
    'password',
  ])
    .validateConfirmation('password')
    .validateExclusion('name', ['root'])
    .castEmbed('address')
    .castGraph('follows');

  it('gives JSON of the changes and errors', () => {
    expect(JSON.parse(JSON.stringify(changeset))).toEqual({
      valid: false,
      changes: {
        name: 'Ada',
        views: '5',
        password: '[redacted]',
        address: { city: 'Turin', doorCode: '[redacted]' },
        follows: [{ name: 'Bob', $edge: { token: '[redacted]' } }],
      },
      errors: { passwordConfirmation: ['does not match confirmation'] },
    });
  });

  it('never shows a redacted value', () => {
    const subjects = [
      changeset,
      changeset.issues,
      changeset.applyAction(),
      new InvalidChangesetError('insert', changeset),
      withEdge(new User(), { token: 'SECRET' }),
    ];
    for (const subject of subjects) {
      const texts = [
        JSON.stringify(subject),
        inspect(subject, { depth: null }),
        inspect(subject, { depth: null, customInspect: false, showHidden: true }),
      ];
      expect(texts.join()).not.toContain('SECRET');
    }
    expect(inspect(changeset)).toMatch(/^Changeset<User> \{\s+valid: false,.*name: 'Ada'/s);
  });
});

describe('standardSchema', () => {
  it('gives the instance, or issues with paths as lists', () => {
    const { version, validate } = standardSchema(Post)['~standard'];
    expect(version).toBe(1);
    expect(validate({ title: 'Hello' }).value).toBeInstanceOf(Post);
    expect(validate({ title: 'Hello', replies: [{}] })).toEqual({
      issues: [{ message: "can't be blank", path: ['replies', 0, 'text'] }],
    });
    expect(validate('nonsense').issues[0].path).toEqual([]);
  });

  it('takes any changeset function, and needs one', () => {
    class Search {
      @Field('integer') page;
    }
    const schema = standardSchema(Search, (data, params) => cast(data, params, ['page']));
    expect(schema['~standard'].validate({ page: '2' }).value.page).toBe(2);
    expect(() => standardSchema(Search)).toThrow(failure('missing_changeset', /Search/));
  });
});

it('says to await a promise that is given as data', () => {
  expect(() => change(Promise.resolve(new User()))).toThrow(failure('invalid_argument', /promise. Await it/));
});
