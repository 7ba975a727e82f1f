import { cast, change } from 'arango-ecto/changeset';
import { dumpValue, EmbedsMany, EmbedsOne, Field, loadDocument, schemaOf, UpdatedAt } from 'arango-ecto/schema';
import { Address, failure, Phone, Post, stored, User } from './support';

const phones = [
  { id: 'a', number: '1', label: 'home' },
  { id: 'b', number: '2', label: 'work' },
];
const ada = () => stored(User, '1', { address: { city: 'Turin', zip: '10100' }, phones });
const castEmbed = (name, params, options, user = ada()) => cast(user, params, []).castEmbed(name, options);

describe('castEmbed', () => {
  it('creates, updates and clears one embed', () => {
    const user = ada();
    expect(castEmbed('address', { address: { city: 'Rome' } }, {}, new User()).changes.address).toBeInstanceOf(Address);
    expect(castEmbed('address', { address: { city: 'Rome' } }, {}, user).changes).toEqual({
      address: { city: 'Rome', zip: '10100', doorCode: null },
    });
    expect(castEmbed('address', { address: null }).changes).toEqual({ address: null });
    expect(castEmbed('address', { address: '' }).changes).toEqual({ address: null });
    expect(user.address.city).toBe('Turin');
  });

  it('records no change if the param is absent or the same', () => {
    expect(castEmbed('address', {}).changes).toEqual({});
    expect(castEmbed('address', { address: { city: 'Turin' } }).changes).toEqual({});
    expect(castEmbed('phones', { phones }).changes).toEqual({});
  });

  it('matches the entries of a list by id', () => {
    const { changes } = castEmbed('phones', { phones: { 0: { id: 'b', number: '22' }, 1: { number: '3' } } });
    expect(changes.phones).toMatchObject([
      { id: 'b', number: '22', label: 'work' },
      { number: '3', label: null },
    ]);
    expect(castEmbed('phones', { phones: [{ id: 'a' }, { id: 'a' }] }).errors).toEqual({
      'phones.1.id': ['has already been taken'],
    });
  });

  it('keeps a change to a virtual field', () => {
    expect(
      castEmbed('phones', { phones: [{ id: 'a', verify: 'on' }, { id: 'b' }] }).applyChanges().phones[0].verify,
    ).toBe(true);
  });

  it('sorts and drops', () => {
    const { changes } = castEmbed(
      'phones',
      { phones: [...phones, { number: '3' }], order: ['2', '0'], drop: ['1'] },
      { sortParam: 'order', dropParam: 'drop' },
    );
    expect(changes.phones.map((phone) => phone.number)).toEqual(['3', '1']);
  });

  it('reports errors by path, even where nothing changes', () => {
    expect(castEmbed('address', { address: { city: '' } }).errors).toEqual({ 'address.city': ["can't be blank"] });
    expect(castEmbed('phones', { phones: [{ number: '1' }, {}] }).errors).toEqual({
      'phones.1.number': ["can't be blank"],
    });
    expect(castEmbed('address', { address: [] }).errors).toEqual({ address: ['is invalid'] });
    expect(castEmbed('phones', { phones: ['x'] }, { invalidMessage: 'no' }).errors).toEqual({ phones: ['no'] });
  });

  it('can be required', () => {
    expect(castEmbed('address', {}, { required: true }).valid).toBe(true);
    expect(castEmbed('address', {}, { required: true }, new User()).errors).toEqual({ address: ["can't be blank"] });
    expect(castEmbed('phones', { phones: [] }, { required: true, requiredMessage: 'add one' }).errors).toEqual({
      phones: ['add one'],
    });
  });

  it('nests, and renews the timestamp of an embed that changes', () => {
    class Section {
      @Field('string') title;
      @UpdatedAt() updatedAt;
      @EmbedsMany(() => Section) parts;
      static changeset = (section, params) =>
        cast(section, params, ['title']).validateRequired('title').castEmbed('parts');
    }
    class Book {
      @EmbedsOne(() => Section) body;
    }
    const schema = schemaOf(Book);
    const book = loadDocument(schema, { body: { title: 'a', updatedAt: '2000-01-01T00:00:00.000Z' } });
    expect(castEmbed('body', { body: { parts: [{ title: 'b', parts: [{}] }] } }, {}, book).errors).toEqual({
      'body.parts.0.parts.0.title': ["can't be blank"],
    });
    expect(castEmbed('body', { body: { title: 'a' } }, {}, book).changes).toEqual({});
    const { body } = castEmbed('body', { body: { title: 'b' } }, {}, book).changes;
    expect(dumpValue(schema, schema.field('body'), body).updatedAt > '2001').toBe(true);
  });

  it('throws on a mistake in the program', () => {
    expect(() => castEmbed('name', {})).toThrow(failure('invalid_argument', /User.name: it is no embed/));
    expect(() => change(ada()).castEmbed('address')).toThrow(failure('invalid_argument', /has no params/));
    expect(() => castEmbed('address', {}, { sortParam: 's' })).toThrow(/only a list/);
    expect(() => castEmbed('address', { address: {} }, { with: () => change(new Post()) })).toThrow(
      /changeset of the Address/,
    );
  });
});

describe('putEmbed', () => {
  it('takes instances, changesets and plain values', () => {
    const instance = Object.assign(new Phone(), { number: '7' });
    const changeset = change(ada()).putEmbed('phones', [
      instance,
      Phone.changeset(new Phone(), {}),
      { number: '9' },
      { id: 'b', number: '22' },
    ]);
    expect(changeset.changes.phones).toMatchObject([
      { number: '7' },
      { number: null },
      { number: '9' },
      { number: '22', label: 'work' },
    ]);
    expect(changeset.changes.phones.every((phone) => phone instanceof Phone)).toBe(true);
    expect(changeset.errors).toEqual({ 'phones.1.number': ["can't be blank"] });
    expect(changeset.deleteChange('phones').valid).toBe(true);
  });

  it('replaces one embed whole, also through change and putChange', () => {
    expect(change(ada(), { address: { city: 'Rome' } }).changes.address).toEqual({
      city: 'Rome',
      zip: null,
      doorCode: null,
    });
    expect(change(ada()).putChange('address', null).putEmbed('phones', null).changes).toEqual({
      address: null,
      phones: [],
    });
  });

  it('throws on a value of the wrong shape', () => {
    expect(() => change(ada()).putEmbed('address', new Phone())).toThrow(/instances of Address.*got a Phone/);
    expect(() => change(ada()).putEmbed('address', { cty: 'Rome' })).toThrow(/Did you mean "city"/);
    expect(() => change(ada()).putEmbed('phones', { number: '1' })).toThrow(/needs a list/);
  });
});
