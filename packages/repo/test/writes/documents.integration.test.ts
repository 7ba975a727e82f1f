import { inspect } from 'node:util';
import {
  cast,
  change,
  ConstraintError,
  Doc,
  Edge,
  EdgeSchema,
  EmbedsMany,
  EmbedsOne,
  Field,
  Index,
  InsertedAt,
  InvalidChangesetError,
  Schema,
  UpdatedAt,
} from 'arango-ecto';
import { errorsOf, eventsOf, failureOf, operationsOf, times, useRepo } from './harness';

class Address {
  @Field('string') city;
  @UpdatedAt() checkedAt;
  @Field('string', { source: 'post_code' }) code;
}

let serial = 0;

@Schema('users')
@Index(['email'], { unique: true, sparse: true })
@Index(['team', 'seat'], { unique: true, sparse: true, name: 'one_per_seat' })
@Index(['address.code'], { unique: true, sparse: true })
class User extends Doc {
  @Field('string', { source: 'first name' }) name;
  @Field('string', { source: 'e_mail' }) email;
  @Field('string') team;
  @Field('integer', { source: "seat, or 'place'" }) seat;
  @Field('integer', { default: 0 }) version;
  @Field('integer', { autogenerate: () => ++serial }) serial;
  @Field('string', { virtual: true, redact: true }) password;
  @Field('string', { redact: true }) secret;
  @Field('map') settings;
  @Field('bigint') big;
  @Field('decimal') price;
  @Field('date') born;
  @Field('datetime') seenAt;
  @EmbedsOne(() => Address) address;
  @EmbedsMany(() => Address) formerAddresses;
  @InsertedAt() insertedAt;
  @UpdatedAt() updatedAt;
}

@Schema('notes', { schema: { required: ['text'], message: 'needs text' }, keyOptions: { allowUserKeys: false } })
class Note extends Doc {
  @Field('string') text;
}

@EdgeSchema('wrote', { from: () => [User], to: () => [Note] })
class Wrote extends Edge {}

const t = useRepo([User, Note, Wrote]);
const user = (values = {}) => t.repo.insertOrThrow(change(new User(), values));

describe('insert', () => {
  it('stores each value in its stored form, under its source', async () => {
    const params = {
      name: 'Ada',
      big: '12345678901234567890',
      price: '1.50',
      born: '1815-12-10',
      seenAt: '2024-03-04 05:06:07+01:00',
      password: 'x',
    };
    const ada = await t.repo.insertOrThrow(cast(new User(), params, Object.keys(params)));
    const [stored] = await t.stored('users');
    expect(stored).toEqual({
      _key: ada.id,
      _id: `users/${ada.id}`,
      _rev: ada._rev,
      'first name': 'Ada',
      big: '12345678901234567890',
      price: ada.price,
      born: '1815-12-10',
      seenAt: '2024-03-04T04:06:07.000Z',
      version: 0,
      serial: ada.serial,
      formerAddresses: [],
      insertedAt: ada.insertedAt.toISOString(),
      updatedAt: ada.insertedAt.toISOString(),
    });
    expect(ada).toMatchObject({ big: 12345678901234567890n, email: null, password: 'x' });
  });

  it('takes one request, and leaves the instance that it was given alone', async () => {
    await user();
    const blank = Object.freeze(Object.assign(new User(), { name: 'Ada' }));
    expect(await operationsOf(() => t.repo.insertOrThrow(blank))).toEqual(['insert']);
    expect(blank._id).toBeUndefined();
  });

  it.each(['.', '..', "a:b@(c)+,=;$!*'%", '%2F', 'x'.repeat(254)])('round-trips the key %s', async (id) => {
    const inserted = await user({ id });
    const updated = await t.repo.updateOrThrow(change(inserted, { name: 'Ada' }));
    expect(await t.repo.get(User, id)).toEqual(updated);
    await t.repo.deleteOrThrow(updated);
    expect(await t.stored('users')).toEqual([]);
  });

  it('sends nothing for an invalid changeset', async () => {
    const invalid = cast(new User(), { seat: 'many' }, ['seat']);
    expect(
      await operationsOf(async () => expect(errorsOf(await t.repo.insert(invalid))).toEqual(invalid.errors)),
    ).toEqual([]);
    const error = await failureOf(t.repo.insertOrThrow(invalid));
    expect(error).toBeInstanceOf(InvalidChangesetError);
    expect(error.errors).toEqual(invalid.errors);
  });

  it('throws for a value of the wrong type, naming the field', async () => {
    await expect(user({ seat: '7' })).rejects.toMatchObject({
      code: 'invalid_value',
      message: expect.stringContaining('User.seat'),
    });
  });

  it.each([
    ['plain values', () => t.repo.insert({ name: 'Ada' }), /changeset or an instance/],
    ['an embed', () => t.repo.insert(change(new Address())), /extends Doc/],
    ['an unknown option', () => t.repo.insert(new User(), { onconflict: 'nothing' }), /Did you mean "onConflict"/],
    ['an update of an instance', async () => t.repo.update(await user()), /needs a changeset/],
    ['an update of a new document', () => t.repo.update(change(new User(), { name: 'A' })), /not stored/],
    ['a delete of a new document', () => t.repo.delete(new User()), /not stored/],
    ['a change of id', async () => t.repo.update(change(await user(), { id: 'other' })), /cannot change/],
  ])('refuses %s', async (_, call, message) => {
    await expect(call()).rejects.toMatchObject({ code: 'invalid_argument', message: expect.stringMatching(message) });
  });

  it('checks the ends of an edge', async () => {
    expect(errorsOf(await t.repo.insert(change(new Wrote(), { _from: 'notes/1' })))).toEqual({
      _from: ['must be a document of users'],
      _to: ["can't be blank"],
    });
    await t.repo.insertOrThrow(change(new Wrote(), { _from: 'users/1', _to: 'notes/1' }));
    expect(await t.pairs('wrote')).toEqual(['users/1>notes/1']);
  });
});

describe('update', () => {
  it('sends only what changed, so that other writers and unknown attributes survive', async () => {
    const ada = await user({ name: 'Ada', team: 'red' });
    await t.repo.database.collection('users').update(ada.id, { legacy: { a: 1 }, team: 'blue' });
    const updated = await t.repo.updateOrThrow(change(ada, { name: null }));
    expect((await t.stored('users'))[0]).toMatchObject({ legacy: { a: 1 }, team: 'blue', 'first name': null });
    expect(updated).toMatchObject({ team: 'blue', name: null, serial: ada.serial, insertedAt: ada.insertedAt });
    expect(ada.name).toBe('Ada');
  });

  it('replaces a map or an embed whole', async () => {
    const ada = await user({ settings: { a: 1, deep: { b: 2 } }, address: { city: 'Turin', code: '1' } });
    await t.repo.updateOrThrow(change(ada, { settings: { deep: { c: null } }, address: { city: 'Rome' } }));
    const [stored] = await t.stored('users');
    expect(stored.settings).toEqual({ deep: { c: null } });
    expect(stored.address.city).toBe('Rome');
    expect(stored.address.post_code ?? null).toBeNull();
  });

  it('sets updatedAt unless the changeset does', async () => {
    const past = new Date('2001-01-01T00:00:00Z');
    const ada = await user({ updatedAt: past });
    const updated = await t.repo.updateOrThrow(change(ada, { name: 'A' }));
    expect(updated.updatedAt.getTime()).toBeGreaterThan(past.getTime());
    expect((await t.repo.updateOrThrow(change(updated, { name: 'B', updatedAt: past }))).updatedAt).toEqual(past);
  });

  it('sets the updatedAt of just those embeds that change', async () => {
    const checkedAt = new Date('2001-01-01T00:00:00Z');
    const ada = await user({ formerAddresses: [{ checkedAt }, { checkedAt }] });
    const [first, second] = ada.formerAddresses;
    const updated = await t.repo.updateOrThrow(
      change(ada).putEmbed('formerAddresses', [first, change(second, { city: 'Rome' })]),
    );
    expect(updated.formerAddresses.map((it) => it.checkedAt)).toEqual([checkedAt, updated.updatedAt]);
  });

  it('sends nothing if no stored field changes, unless forced', async () => {
    const ada = await user({ name: 'Ada' });
    let same;
    expect(
      await operationsOf(async () => (same = await t.repo.updateOrThrow(change(ada, { name: 'Ada', password: 'x' })))),
    ).toEqual([]);
    expect(same).toEqual({ ...ada, password: 'x' });
    const note = await t.repo.insertOrThrow(change(new Note(), { text: 'a' }));
    const forced = await t.repo.updateOrThrow(change(note), { force: true });
    expect(forced._rev).not.toBe(note._rev);
    expect(await t.stored('notes')).toEqual([{ _key: note.id, _id: note._id, _rev: forced._rev, text: 'a' }]);
  });

  it('outwaits racing updates of one document', async () => {
    const ada = await user();
    const fields = { name: 'n', email: 'e', team: 't', seat: 1, secret: 's' };
    await Promise.all(
      Object.entries(fields).map(([name, value]) => t.repo.updateOrThrow(change(ada, { [name]: value }))),
    );
    expect(await t.repo.get(User, ada.id)).toMatchObject(fields);
  });

  it('is chosen by insertOrUpdate for a stored document only', async () => {
    const first = await t.repo.insertOrUpdateOrThrow(change(new User(), { id: 'ada', name: 'Ada' }));
    expect((await t.repo.insertOrUpdate(change(first, { name: 'Countess' }))).value.name).toBe('Countess');
    expect(await t.stored('users')).toHaveLength(1);
  });
});

describe('a stale write', () => {
  it('throws if the document is gone, or lands on the field that the caller names', async () => {
    const ada = await user();
    await t.repo.deleteOrThrow(ada);
    await expect(t.repo.update(change(ada, { name: 'A' }))).rejects.toMatchObject({
      code: 'stale_entry',
      message: expect.stringContaining('deleted'),
    });
    await expect(t.repo.delete(ada)).rejects.toMatchObject({ code: 'stale_entry' });
    expect(errorsOf(await t.repo.update(change(ada, { name: 'A' }), { staleErrorField: 'name' }))).toEqual({
      name: ['is stale'],
    });
    expect(errorsOf(await t.repo.delete(ada, { staleErrorField: '$root', staleErrorMessage: 'is gone' }))).toEqual({
      $root: ['is gone'],
    });
  });

  it.each([[undefined], ['version']])('is refused under optimisticLock(%s)', async (by) => {
    const ada = await user();
    const racers = await Promise.all(
      times(8, (seat) => t.repo.update(change(ada, { seat }).optimisticLock(by), { staleErrorField: 'seat' })),
    );
    const winners = racers.filter(({ ok }) => ok);
    expect(winners).toHaveLength(1);
    await expect(t.repo.delete(change(ada).optimisticLock(by))).rejects.toMatchObject({
      code: 'stale_entry',
      message: expect.stringContaining('changed'),
    });
    expect(await t.repo.get(User, ada.id)).toMatchObject({ seat: winners[0].value.seat, version: by ? 1 : 0 });
    await t.repo.deleteOrThrow(change(winners[0].value).optimisticLock(by));
  });

  it('is not caused by a writer that leaves the counter alone', async () => {
    const ada = await user();
    const [locked] = await Promise.all([
      t.repo.updateOrThrow(change(ada, { name: 'A' }).optimisticLock('version')),
      ...times(4, (seat) => t.repo.updateOrThrow(change(ada, { seat }))),
    ]);
    expect(locked.version).toBe(1);
  });
});

describe('a constraint', () => {
  it('lands on the field, not on its source', async () => {
    await user({ email: 'a@x' });
    const taken = { email: ['has already been taken'] };
    expect(errorsOf(await t.repo.insert(change(new User(), { email: 'a@x' }).uniqueConstraint('email')))).toEqual(
      taken,
    );
    expect(errorsOf(await t.repo.update(change(await user(), { email: 'a@x' }).uniqueConstraint('email')))).toEqual(
      taken,
    );
  });

  it('is found by its fields in any order, by its name, or for the key', async () => {
    await user({ id: 'ada', team: 'red', seat: 1 });
    const twin = change(new User(), { team: 'red', seat: 1 }).uniqueConstraint('email');
    expect(Object.keys(errorsOf(await t.repo.insert(twin.uniqueConstraint(['seat', 'team']))))).toEqual(['seat']);
    expect(
      errorsOf(await t.repo.insert(twin.uniqueConstraint('name', { name: 'one_per_seat', message: 'sits there' }))),
    ).toEqual({ name: ['sits there'] });
    expect(
      Object.keys(errorsOf(await t.repo.insert(change(new User(), { id: 'ada' }).uniqueConstraint('id')))),
    ).toEqual(['id']);
  });

  it('may be declared on the owner of an embed or in the embed', async () => {
    await user({ address: { code: '1' } });
    const address = change(new Address(), { code: '1' });
    for (const changeset of [
      change(new User()).putEmbed('address', address).uniqueConstraint('address.code'),
      change(new User()).putEmbed('address', address.uniqueConstraint('code')),
    ]) {
      expect(errorsOf(await t.repo.insert(changeset))).toEqual({ 'address.code': ['has already been taken'] });
    }
  });

  it('throws if it is not declared, and says how to declare it', async () => {
    await user({ email: 'a@x' });
    const error = await failureOf(t.repo.insert(change(new User(), { email: 'a@x', secret: 'hunter2' })));
    expect(error).toBeInstanceOf(ConstraintError);
    expect(error).toMatchObject({ code: 'unique_violation', collection: 'users', fields: ['email'] });
    expect(error.message).toContain("uniqueConstraint('email')");
    expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
  });

  it('lets exactly one of many racing inserts through', async () => {
    await user();
    const results = await Promise.all(
      times(20, () => t.repo.insert(change(new User(), { email: 'a@x' }).uniqueConstraint('email'))),
    );
    expect(results.filter(({ ok }) => ok)).toHaveLength(1);
  });

  it("of the server's schema lands on $root", async () => {
    expect(errorsOf(await t.repo.insert(new Note()))).toEqual({ $root: [expect.stringContaining('needs text')] });
  });

  it('of the key generator lands on id', async () => {
    expect(Object.keys(errorsOf(await t.repo.insert(change(new Note(), { id: 'mine', text: 'a' }))))).toEqual(['id']);
  });
});

describe('prepareChanges', () => {
  const withNote = (changeset) =>
    changeset.prepareChanges(async (it, { repo, action }) => {
      const note = await repo.insertOrThrow(change(new Note(), { text: action }));
      return it.putChange('team', note.id);
    });

  it("runs in the write's transaction", async () => {
    const ada = await t.repo.insertOrThrow(withNote(change(new User(), { email: 'a@x' })));
    expect(await t.stored('notes')).toMatchObject([{ _key: ada.team, text: 'insert' }]);
    const twin = await t.repo.insert(withNote(change(new User(), { email: 'a@x' }).uniqueConstraint('email')));
    expect(Object.keys(errorsOf(twin))).toEqual(['email']);
    expect(await t.stored('notes')).toHaveLength(1);
  });

  it('runs again after a conflict, so that racing callers all count', async () => {
    const { id } = await user({ seat: 0 });
    const counted = change(new Note(), { text: 'a' }).prepareChanges(async (it, { repo }) => {
      const owner = await repo.get(User, id);
      await repo.updateOrThrow(change(owner, { seat: owner.seat + 1 }));
      return it;
    });
    await Promise.all(times(5, () => t.repo.insertOrThrow(counted)));
    expect([(await t.repo.get(User, id)).seat, await t.repo.count(Note)]).toEqual([5, 5]);
  });

  it('stops the write, and undoes its own, with an error that it adds', async () => {
    const refused = withNote(change(await user())).prepareChanges((it) => it.addError('name', 'must stay'));
    expect(errorsOf(await t.repo.delete(refused))).toEqual({ name: ['must stay'] });
    expect([await t.repo.count(User), await t.repo.count(Note)]).toEqual([1, 0]);
  });
});

it('publishes an event for each request, without redacted values', async () => {
  await user({ id: 'ada' });
  const events = await eventsOf(() =>
    t.repo.insert(change(new User(), { id: 'ada', secret: 'hunter2' }), { onConflict: 'replace' }),
  );
  expect(events).toMatchObject([
    {
      operation: 'insert',
      database: t.repo.database.name,
      collection: 'users',
      rowCount: 0,
      error: { code: 'unique_violation' },
    },
    {
      operation: 'query',
      collection: 'users',
      rowCount: 1,
      duration: expect.any(Number),
      startTime: expect.any(Number),
    },
  ]);
  expect(inspect(events, { depth: 9 })).not.toContain('hunter2');
});
