import { cast, change } from 'arango-ecto/changeset';
import fc from 'fast-check';
import { z } from 'zod';
import { countGraphemes } from '../src/validations/graphemes';
import { failure, stored, User } from './support';

const withValues = (values) => change(new User(), values);
const withParams = (params) => cast(new User(), params, []);

describe('validateRequired', () => {
  it('looks at changes, data and defaults', () => {
    const user = stored(User, '1', { first_name: 'Ada', age: 3 });
    const changeset = change(user, { name: '  ', admin: false }).validateRequired([
      'name',
      'age',
      'karma',
      'admin',
      'tags',
      'address',
    ]);
    expect(changeset.errors).toEqual({ name: ["can't be blank"], address: ["can't be blank"] });
    expect(changeset.changes).toEqual({ admin: false });
  });

  it('adds nothing to a field that has an error', () => {
    const { errors } = cast(new User(), { age: 'x' }, ['age'])
      .validateRequired('age')
      .validateRequired(['name', 'name'], { message: 'is needed' });
    expect(errors).toEqual({ age: [expect.stringMatching(/^is invalid/)], name: ['is needed'] });
  });
});

describe('validateLength', () => {
  it.each([
    [{ name: 'ab' }, { min: 3 }, 'should be at least 3 character(s)'],
    [{ name: 'abcd' }, { max: 3 }, 'should be at most 3 character(s)'],
    [{ name: 'ab' }, { is: 3, min: 3 }, 'should be 3 character(s)'],
    [{ name: '👨‍👩‍👧e\u0301🇮🇹\r\n' }, { is: 4 }, undefined],
    [{ name: '😀e\u0301' }, { is: 3, count: 'codepoints' }, undefined],
    [{ name: 'éé' }, { max: 3, count: 'bytes' }, 'should be at most 3 byte(s)'],
    [{ name: 'é😀'.repeat(500_000) }, { max: 5 }, 'should be at most 5 character(s)'],
    [{ tags: ['a'] }, { min: 2 }, 'should have at least 2 item(s)'],
    [{ meta: { a: 1, b: 2 } }, { is: 1 }, 'should have 1 item(s)'],
    [{ posts: [{}, {}] }, { max: 1 }, 'should have at most 1 item(s)'],
    [{ name: 'ab' }, { min: 3, message: 'needs %{count}' }, 'needs 3'],
  ])('case %#', (values, options, message) => {
    const [field] = Object.keys(values);
    expect(withValues(values).validateLength(field, options).errors).toEqual(message ? { [field]: [message] } : {});
  });

  it('counts long texts in pieces as it would count them whole', () => {
    const pieces = fc.constantFrom(
      'a',
      '\u0301',
      '🇮',
      '🇹',
      '👨',
      '\u200d',
      '\r',
      '\n',
      '한',
      '\u1100',
      '🏽',
      '\u0301'.repeat(300),
      '🇮🇹'.repeat(70),
    );
    const whole = new Intl.Segmenter('en');
    const property = fc.property(fc.array(pieces, { maxLength: 60, size: 'max' }), (parts) => {
      expect(countGraphemes(parts.join(''), Infinity)).toBe([...whole.segment(parts.join(''))].length);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

describe('validateNumber', () => {
  it.each([
    [{ age: 3 }, { lessThan: 3 }, 'must be less than 3'],
    [{ age: 3 }, { greaterThan: 3 }, 'must be greater than 3'],
    [{ age: 3 }, { lessThanOrEqualTo: 2 }, 'must be less than or equal to 2'],
    [{ age: 3 }, { greaterThanOrEqualTo: 4 }, 'must be greater than or equal to 4'],
    [{ age: 3 }, { equalTo: 4 }, 'must be equal to 4'],
    [{ age: 0 }, { notEqualTo: 0 }, 'must be not equal to 0'],
    [{ age: 3 }, { greaterThanOrEqualTo: 3, lessThanOrEqualTo: 3, equalTo: '3.0' }, undefined],
    [
      { views: 9007199254740993n },
      { lessThanOrEqualTo: 9007199254740992n },
      'must be less than or equal to 9007199254740992',
    ],
    [{ balance: '0.10000000000000000001' }, { lessThanOrEqualTo: 0.1 }, 'must be less than or equal to 0.1'],
    [{ balance: '-0.5' }, { greaterThan: '-0.51', lessThan: 1e-7, notEqualTo: Infinity }, undefined],
    [{ balance: '10' }, { greaterThan: '9', lessThan: 1e21 }, undefined],
  ])('case %#', (values, options, message) => {
    const [field] = Object.keys(values);
    expect(withValues(values).validateNumber(field, options).errors).toEqual(message ? { [field]: [message] } : {});
  });
});

describe('formats and lists of values', () => {
  it('matches a pattern, even a global one, every time', () => {
    const pattern = /@/g;
    expect(withValues({ name: 'a@b' }).validateFormat('name', pattern).validateFormat('name', pattern).valid).toBe(
      true,
    );
    expect(withValues({ name: 'ab' }).validateFormat('name', pattern).errors).toEqual({ name: ['has invalid format'] });
  });

  it('checks inclusion, exclusion and subsets by value', () => {
    const changeset = withValues({ name: 'root', seenAt: new Date(0), tags: ['a', 'b'] });
    expect(
      changeset
        .validateInclusion('seenAt', [new Date(0)])
        .validateExclusion('name', ['x'])
        .validateSubset('tags', new Set('abc')).valid,
    ).toBe(true);
    expect(
      changeset
        .validateInclusion('seenAt', [new Date(1)])
        .validateExclusion('name', ['root'])
        .validateSubset('tags', ['a']).errors,
    ).toEqual({
      seenAt: ['is invalid'],
      name: ['is reserved'],
      tags: ['has an invalid entry'],
    });
  });

  it('passes over fields that do not change or become null', () => {
    const changeset = change(stored(User, '1', { first_name: 'x', age: 1 }), { age: null })
      .validateLength('name', { min: 3 })
      .validateFormat('name', /y/)
      .validateInclusion('age', [2])
      .validateNumber('age', { greaterThan: 5 })
      .validateWith('age', z.number())
      .validateChange('name', () => 'no');
    expect(changeset.errors).toEqual({});
  });
});

describe('rules about params', () => {
  it.each([
    ['on', true],
    [true, true],
    ['1', true],
    ['false', false],
    ['', false],
    [undefined, false],
  ])('acceptance of %p', (terms, accepted) => {
    expect(withParams({ terms }).validateAcceptance('terms').errors).toEqual(
      accepted ? {} : { terms: ['must be accepted'] },
    );
  });

  it.each([
    [{ password: 'a', passwordConfirmation: 'a' }, {}, {}],
    [{ password: 'a' }, {}, {}],
    [{ password: 'a' }, { required: true }, { passwordConfirmation: ["can't be blank"] }],
    [{ password: 'a', passwordConfirmation: '' }, {}, { passwordConfirmation: ['does not match confirmation'] }],
    [{ password: 'a', password_confirmation: 'b' }, {}, { password_confirmation: ['does not match confirmation'] }],
    [{ password: 'a', again: 'b' }, { param: 'again' }, { again: ['does not match confirmation'] }],
  ])('confirmation of %p with %p', (params, options, errors) => {
    expect(withParams(params).validateConfirmation('password', options).errors).toEqual(errors);
  });

  it('passes a changeset that has no params', () => {
    expect(withValues({}).validateAcceptance('terms').validateConfirmation('password', { required: true }).valid).toBe(
      true,
    );
  });
});

describe('rules of your own', () => {
  it('takes messages from a function', () => {
    const changeset = withValues({ age: 3 })
      .validateChange('age', () => undefined)
      .validateChange('age', (age) => [
        'is odd',
        { message: 'is under %{least}', rule: 'adult', params: { least: age * 6 } },
      ]);
    expect(changeset.issues.map(({ rule, message }) => [rule, message])).toEqual([
      ['custom', 'is odd'],
      ['adult', 'is under 18'],
    ]);
  });

  it('takes a zod schema for a field or for all fields', () => {
    const changeset = withValues({ name: 'a', age: 3, karma: 5 });
    expect(changeset.validateWith('name', z.string().min(2, 'short').regex(/b/, 'no b')).errors).toEqual({
      name: ['short', 'no b'],
    });
    expect(changeset.validateWith('name', z.email(), { message: 'bad' }).issues).toMatchObject([
      { message: 'bad', params: { format: 'email' } },
    ]);
    const both = z
      .object({ age: z.number(), karma: z.number() })
      .refine((it) => it.karma < it.age, { path: ['karma'], error: 'too high' })
      .refine(() => false, 'never');
    expect(changeset.validateWith(both).errors).toEqual({ karma: ['too high'], $root: ['never'] });
  });

  it('adds errors at any path, in order', () => {
    const changeset = withValues({})
      .addError('posts.1.title', 'a')
      .addError('$root', 'b')
      .addError('$root', 'c')
      .addError('constructor', 'd');
    expect(changeset.errors).toEqual({ 'posts.1.title': ['a'], $root: ['b', 'c'], constructor: ['d'] });
    expect(changeset.issues[0].keys).toEqual(['posts', 1, 'title']);
  });

  it('keeps rule and parameters for translation', () => {
    const changeset = withValues({ name: 'a' }).validateLength('name', { min: 3 });
    expect(changeset.issues).toEqual([
      {
        path: 'name',
        keys: ['name'],
        rule: 'length',
        message: 'should be at least 3 character(s)',
        template: 'should be at least %{count} character(s)',
        params: { count: 3, kind: 'min', type: 'string' },
      },
    ]);
    expect(changeset.traverseErrors(({ params }) => `almeno ${params.count}`)).toEqual({ name: ['almeno 3'] });
  });
});

it.each([
  [(it) => it.validateRequired(['posts']), /castGraph\('posts', \{ required: true \}\)/],
  [(it) => it.validateLength('name', {}), /give is, min or max/],
  [(it) => it.validateLength('name', { minimum: 1 }), /no option "minimum"/],
  [(it) => it.validateLength('age', { min: 1 }), /User.age: only text, lists and maps/],
  [(it) => it.validateNumber('name', { lessThan: 1 }), /numeric field/],
  [(it) => it.validateNumber('age', { lessThan: NaN }), /only numbers as bounds/],
  [(it) => it.validateFormat('name', '@'), /regular expression/],
  [(it) => it.validateInclusion('name', 'abc'), /as a list/],
  [(it) => it.validateSubset('name', []), /array field/],
  [(it) => it.validateChange('age', async () => undefined), /cannot be async/],
  [(it) => it.validateChange('age', () => false), /returns nothing if the value passes/],
  [(it) => it.validateWith('age', () => true), /zod 4 schema/],
])('throws on a rule that is misused: %#', (misuse, message) => {
  expect(() => misuse(withValues({ name: 'a', age: 1 }))).toThrow(failure('invalid_argument', message));
});
