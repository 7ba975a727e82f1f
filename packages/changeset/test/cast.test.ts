import { cast, change } from 'arango-ecto/changeset';
import { Field } from 'arango-ecto/schema';
import fc from 'fast-check';
import { failure, Post, stored, User } from './support';

const castOne = (field, value, data = new User()) => cast(data, { [field]: value }, [field]);

describe('cast', () => {
  it('takes only permitted fields, and leaves data and params alone', () => {
    const user = Object.freeze(new User());
    const changeset = cast(user, Object.freeze({ name: 'Ada', admin: true, age: undefined }), ['name', 'age']);
    expect(changeset.changes).toEqual({ name: 'Ada' });
    expect(changeset.data).toBe(user);
    expect(changeset.params.admin).toBe(true);
  });

  it.each([
    ['age', ' 42 ', 42],
    ['age', '007', 7],
    ['height', '1.5e0', 1.5],
    ['admin', 'TRUE', true],
    ['admin', 'on', true],
    ['admin', '0', false],
    ['seenAt', '2024-03-04 15:30', new Date('2024-03-04T15:30:00Z')],
    ['seenAt', '2024-03-04T15:30:00+02:00', new Date('2024-03-04T13:30:00Z')],
    ['views', '9007199254740993', 9007199254740993n],
    ['balance', '0012.50', '12.5'],
    ['name', ' Ada ', ' Ada '],
    ['tags', ['a', '', 'b'], ['a', 'b']],
    ['scores', { 1: '20', 0: '10' }, [10, 20]],
    ['embedding', new Float32Array([1, 2]), [1, 2]],
    ['settings', { theme: 'dark', size: '12' }, { theme: 'dark', size: 12 }],
  ])('reads %s from %p', (field, param, value) => {
    expect(castOne(field, param).changes).toEqual({ [field]: value });
  });

  it.each([
    ['age', '4.5', 'a whole number'],
    ['age', '0x10', 'a whole number'],
    ['height', '1,234', 'without separators'],
    ['born', '03/04/2024', 'YYYY-MM-DD'],
    ['born', '2024-02-30', 'a real date'],
    ['admin', 'maybe', 'true or false'],
    ['name', { $ne: null }, 'text'],
    ['name', ['a', 'b'], 'text'],
    ['tags', 'a', 'a list'],
    ['scores', ['1', 'x'], 'a whole number'],
    ['email', 'nobody', 'Invalid email'],
  ])('refuses %s as %p and names the accepted form', (field, param, form) => {
    const changeset = castOne(field, param);
    expect(changeset.errors).toEqual({ [field]: [expect.stringContaining(form)] });
    expect(changeset.issues[0].rule).toBe('cast');
    expect(changeset.changes).toEqual({});
  });

  it('says where inside a value the fault is', () => {
    expect(Object.keys(castOne('settings', { theme: 'blue' }).errors)).toEqual(['settings.theme']);
    expect(castOne('scores', [1, 'x']).issues[0].params).toMatchObject({ type: 'integer[]', at: [1] });
  });

  it('reads an empty string as null, or as the default where there is one', () => {
    class Counter {
      @Field('integer') step = 5;
    }
    const user = stored(User, '1', { first_name: 'Ada', age: 3, karma: 7 });
    expect(cast(user, { name: ' \t', age: '', karma: '' }, ['name', 'age', 'karma']).changes).toEqual({
      name: null,
      age: null,
      karma: 0,
    });
    expect(castOne('karma', null, user).changes).toEqual({ karma: null });
    expect(castOne('step', '', Object.assign(new Counter(), { step: 1 })).changes).toEqual({ step: 5 });
  });

  it('takes other empty values, and can force changes', () => {
    const user = stored(User, '1', { first_name: 'Ada', age: 3 });
    expect(cast(user, { name: '', age: 'NA' }, ['name', 'age'], { emptyValues: ['NA'] }).changes).toEqual({
      name: '',
      age: null,
    });
    expect(cast(user, { age: '3' }, ['age'], { forceChanges: true }).changes).toEqual({ age: 3 });
  });

  it('records only what differs from the data', () => {
    const user = stored(User, '1', { seenAt: '2024-03-04T00:00:00.000Z', meta: { a: 1, b: [2] }, balance: '1.5' });
    const params = { seenAt: '2024-03-04', meta: { b: [2], a: 1 }, balance: '1.50', karma: '0', id: 1 };
    expect(cast(user, params, Object.keys(params)).toJSON()).toEqual({ valid: true, changes: {}, errors: {} });
  });

  it('casts on top of a changeset', () => {
    const first = cast(stored(User, '1', { age: 3 }), { name: 'Ada', age: 4 }, ['name', 'age']);
    const second = cast(first, { age: 3, height: 2 }, ['age', 'height']);
    expect(second.changes).toEqual({ name: 'Ada', height: 2 });
    expect(second.params).toEqual({ name: 'Ada', age: 3, height: 2 });
    expect(first.changes).toEqual({ name: 'Ada', age: 4 });
  });

  it('sets the id of a new document, but never changes a stored one', () => {
    expect(castOne('id', 42).changes).toEqual({ id: '42' });
    expect(castOne('id', 'a/b').valid).toBe(false);
    expect(castOne('id', '2', stored(User, '1')).errors).toEqual({ id: ['cannot be changed'] });
  });

  it('reads a Map and an instance of any class', () => {
    class Dto {
      name = 'Ada';
    }
    expect(cast(new User(), new Dto(), ['name']).changes).toEqual({ name: 'Ada' });
    expect(cast(new User(), new Map([['age', '3']]), ['age']).changes).toEqual({ age: 3 });
  });

  it.each([[null], [undefined], ['text'], [[{ name: 'Ada' }]], [7]])(
    'answers params %p with an error on $root',
    (params) => {
      expect(cast(new User(), params, ['name']).castGraph('posts').errors).toEqual({
        $root: ['is invalid: expected an object'],
      });
    },
  );

  it('gives __proto__ and constructor no power', () => {
    const params = JSON.parse('{"__proto__":{"admin":true},"constructor":{"name":"X"},"meta":{"__proto__":{"x":1}}}');
    const user = cast(new User(), params, ['admin', 'meta']).cast({}, []).applyChanges();
    expect(user).toBeInstanceOf(User);
    expect([user.admin, user.meta.x, {}.x]).toEqual([null, undefined, undefined]);
    expect(cast(new User(), Object.create({ admin: true }), ['admin']).changes).toEqual({});
  });

  it('refuses params that are too deep or too large', () => {
    const nested = (levels) => Array.from({ length: levels - 1 }).reduce((inner) => ({ meta: inner }), {});
    const cycle = {};
    cycle.self = cycle;
    expect(cast(new User(), nested(100), ['meta']).valid).toBe(true);
    for (const params of [nested(101), nested(50_000), cycle]) {
      expect(cast(new User(), params, ['meta']).errors).toEqual({ $root: ['is nested more than 100 levels deep'] });
    }
    for (const tags of [new Array(2 ** 31), Array(101).fill('x'.repeat(1_000_000))]) {
      expect(cast(new User(), { tags }, ['tags']).errors.$root[0]).toMatch(/more than 1000000 values/);
    }
  });

  it('never throws, whatever JSON the params hold', () => {
    const fields = [
      'name',
      'email',
      'age',
      'seenAt',
      'born',
      'views',
      'balance',
      'tags',
      'meta',
      'embedding',
      'settings',
    ];
    const keys = fc.constantFrom(
      ...fields,
      'address',
      'phones',
      'content',
      'follows',
      'id',
      '$edge',
      'title',
      'sort',
      '0',
    );
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        fc.jsonValue({ maxDepth: 1 }),
        fc.array(tie('value'), { maxLength: 3 }),
        fc.dictionary(keys, tie('value'), { maxKeys: 5 }),
      ),
    }));
    const property = fc.property(fc.dictionary(keys, value), (params) => {
      const changeset = cast(new User(), params, fields)
        .castEmbed('address')
        .castEmbed('phones')
        .castGraph('follows')
        .castGraph('content', { sortParam: 'sort' });
      expect(JSON.parse(JSON.stringify(changeset)).valid).toBe(changeset.issues.length === 0);
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });

  it.each([
    [() => cast(new User(), {}, ['nmae']), 'unknown_field', /User has no field "nmae". Did you mean "name"/],
    [() => cast(new User(), {}, ['posts']), 'unknown_field', /It is a relation/],
    [() => cast(new User(), {}, ['_rev']), 'invalid_argument', /User._rev: only the server/],
    [() => cast(new User(), {}, ['address']), 'invalid_argument', /castEmbed\('address'\)/],
    [() => cast(new User(), {}), 'invalid_argument', /list the permitted fields/],
    [() => cast(new User(), Promise.resolve({}), []), 'invalid_argument', /Await it/],
    [() => cast(User, {}, []), 'invalid_argument', /new User\(\)/],
    [() => cast({ name: 'Ada' }, {}, []), 'invalid_argument', /instance of a schema class/],
    [() => change(null), 'invalid_argument', /instance of a schema class/],
    [() => cast(new Post(), {}, [], { emptyValue: [] }), 'invalid_argument', /Did you mean "emptyValues"/],
  ])('throws on a mistake in the program: %#', (mistake, code, message) => {
    expect(mistake).toThrow(failure(code, message));
  });
});

describe('forms', () => {
  const paramsOf = (query) => cast(new User(), new URLSearchParams(query), []).params;

  it.each([
    ['a[b][c]=1&a.d=2', { a: { b: { c: '1' }, d: '2' } }],
    ['a[0].b=1&a.1.b=2', { a: { 0: { b: '1' }, 1: { b: '2' } } }],
    ['a[]=1&b=1&b=2', { a: ['1'], b: ['1', '2'] }],
    ['a[][x]=1&a[][y]=2&a[][x]=3', { a: [{ x: '1', y: '2' }, { x: '3' }] }],
    ['a=&a[0][x]=1&a=', { a: { 0: { x: '1' } } }],
    ['a[b.c]=1&d[=2', { a: { 'b.c': '1' }, 'd[': '2' }],
  ])('unfolds %s', (query, params) => {
    expect(paramsOf(query)).toEqual(params);
  });

  it('reads FormData, with checkboxes, lists of one and nested entries', () => {
    const form = new FormData();
    const inputs = [
      ['admin', 'false'],
      ['admin', 'on'],
      ['tags', 'a'],
      ['scores', '1'],
      ['scores', '2'],
      ['address[city]', 'Turin'],
      ['posts[0][title]', 'Hello'],
    ];
    for (const [name, value] of inputs) form.append(name, value);
    const changeset = cast(new User(), form, ['admin', 'tags', 'scores']).castEmbed('address').castGraph('posts');
    expect(changeset.changes).toMatchObject({
      admin: true,
      tags: ['a'],
      scores: [1, 2],
      address: { city: 'Turin' },
      posts: [{ title: 'Hello' }],
    });
  });

  it('refuses a file for a text field', () => {
    const form = new FormData();
    form.append('name', new Blob(['Ada']));
    expect(cast(new User(), form, ['name']).errors).toEqual({ name: ['is invalid: expected text'] });
  });

  it('gives __proto__ and constructor in names no power, and refuses deep names', () => {
    const params = paramsOf('__proto__[admin]=1&constructor[prototype][admin]=1&a[__proto__][admin]=1');
    expect([{}.admin, params.admin, params.a.admin]).toEqual([undefined, undefined, undefined]);
    expect(cast(new User(), new URLSearchParams(`a${'[a]'.repeat(500)}=1`), []).errors.$root[0]).toMatch(/levels deep/);
  });
});
