// Relations that hold one document, and relations by key.
import {
  BelongsTo,
  cast,
  change,
  Doc,
  Edge,
  EdgeSchema,
  Field,
  HasMany,
  HasOne,
  IncomingOne,
  Index,
  Outgoing,
  OutgoingOne,
  Schema,
} from 'arango-ecto';
import { errorsOf, failureOf, times, useRepo } from './harness';

@Schema('people')
class Person extends Doc {
  @Field('string') name;
  @Field('string', { source: 'team_id' }) teamId;
  @BelongsTo(() => Team, { foreignKey: 'teamId' }) team;
  @HasOne(() => Pet, { foreignKey: 'ownerId', onReplace: 'delete', onDelete: 'cascade' }) pet;
  @OutgoingOne(() => Desk, { onReplace: 'delete' }) desk;
  @Outgoing(() => Person, { edge: () => Knows }) knows;

  static changeset(person, params) {
    return cast(person, params, ['name', 'teamId']).castGraph('team').castGraph('pet').castGraph('desk');
  }
}

@Schema('teams')
class Team extends Doc {
  @Field('string') name;
  @HasMany(() => Person, { foreignKey: 'teamId', onReplace: 'nullify' }) members;

  static changeset(team, params) {
    return cast(team, params, ['name']).castGraph('members');
  }
}

@Schema('pets')
@Index(['ownerId'], { unique: true })
class Pet extends Doc {
  @Field('string') name;
  @Field('string') ownerId;

  static changeset(pet, params) {
    return cast(pet, params, ['name', 'ownerId']).validateRequired(['name', 'ownerId']);
  }
}

@Schema('desks')
class Desk extends Doc {
  @Field('integer') floor;
  @IncomingOne(() => Person, { onReplace: 'delete' }) person;

  static changeset(desk, params) {
    return cast(desk, params, ['floor']);
  }
}

@EdgeSchema('knows', { from: () => Person, to: () => Person })
class Knows extends Edge {
  @Field('string') note;
}

const t = useRepo([Person]);
const create = (target, id) => t.repo.insertOrThrow(change(new target(), { id }));
const person = (params) => t.repo.insertOrThrow(Person.changeset(new Person(), params));
const edit = (stored, params) => t.repo.updateOrThrow(Person.changeset(stored, params));
const column = async (collection, name) => (await t.stored(collection)).map((document) => document[name]);

describe('@HasOne', () => {
  it('is inserted, updated, replaced and cleared through params', async () => {
    const first = await person({ pet: { name: 'Rex', ownerId: 'someone' } });
    expect(await t.stored('pets')).toMatchObject([{ name: 'Rex', ownerId: first.id }]);
    const renamed = await edit(first, { pet: { id: first.pet.id, name: 'Max' } });
    expect(await t.stored('pets')).toMatchObject([{ _key: first.pet.id, name: 'Max' }]);
    const replaced = await edit(renamed, { pet: { name: 'Tom' } });
    expect(await t.stored('pets')).toMatchObject([{ _key: replaced.pet.id, name: 'Tom', ownerId: first.id }]);
    expect((await edit(replaced, { pet: null })).pet).toBeNull();
    expect(await t.stored('pets')).toEqual([]);
  });

  it('reports the errors of its entry without a position', async () => {
    const result = await t.repo.insert(Person.changeset(new Person(), { pet: {} }));
    expect(errorsOf(result)).toEqual({ 'pet.name': ["can't be blank"] });
  });
});

describe('a document that has got another owner since it was loaded', () => {
  it('is not deleted by its old one', async () => {
    const [ada, bob] = [await person({ pet: { name: 'Rex' } }), await person({})];
    await t.repo.updateOrThrow(change(ada.pet, { ownerId: bob.id }));
    await edit(ada, { pet: null });
    expect(await column('pets', 'ownerId')).toEqual([bob.id]);
  });

  it.each([true, false])('keeps its key (forceUpdateOnChange: %s)', async (forceUpdateOnChange) => {
    const members = [{ id: 'ada' }, { id: 'bob' }, { id: 'cy' }];
    const red = await t.repo.insertOrThrow(change(new Team()).putGraph('members', members));
    await t.repo.updateOrThrow(change(red.members[0], { teamId: 'blue' }));
    await t.repo.deleteOrThrow(red.members[2]);
    await t.repo.updateOrThrow(change(red).putGraph('members', [], { forceUpdateOnChange }));
    expect(await column('people', 'team_id')).toEqual(['blue', null]);
  });
});

describe('@BelongsTo', () => {
  it('is inserted, updated and cleared through params, which never deletes it', async () => {
    const ada = await person({ team: { name: 'Red' } });
    expect(await column('people', 'team_id')).toEqual([ada.team.id]);
    const cleared = await edit(await edit(ada, { team: { id: ada.teamId, name: 'Pink' } }), { team: null });
    expect([cleared.teamId, cleared.team, await column('teams', 'name')]).toEqual([null, null, ['Pink']]);
  });

  it('takes a new key from a document that is sent back whole', async () => {
    const ada = await person({ team: { name: 'Red' } });
    const moved = await edit(ada, { ...JSON.parse(JSON.stringify(ada)), teamId: 'blue' });
    expect([moved.teamId, moved.team]).toEqual(['blue', undefined]);
    expect((await person({ teamId: 'green', team: null })).teamId).toBe('green');
    expect(await column('people', 'team_id')).toEqual(['blue', 'green']);
  });

  it('refuses params that set the key and give another document', () => {
    const changeset = Person.changeset(new Person(), { teamId: 'blue', team: { name: 'Red' } });
    expect(changeset.errors).toEqual({ team: ['is invalid'] });
  });

  it('never gives an entry that disagrees with the key', async () => {
    const red = await create(Team, 'red');
    const ada = await t.repo.insertOrThrow(change(new Person()).putGraph('team', red).putChange('teamId', 'blue'));
    expect([ada.teamId, ada.team]).toEqual(['blue', undefined]);
  });

  it('reports a document that is gone', async () => {
    const red = await t.repo.deleteOrThrow(await create(Team, 'red'));
    expect(errorsOf(await t.repo.insert(change(new Person()).putGraph('team', red)))).toEqual({
      team: ['does not exist'],
    });
  });
});

describe('an edge between two to-one relations', () => {
  it('moves as a whole', async () => {
    const [ada, bob] = [await person({ desk: { floor: 1 } }), await person({ desk: { floor: 2 } })];
    await t.repo.updateOrThrow(change(ada).putGraph('desk', bob.desk));
    expect(await t.pairs('people_desk')).toEqual([`${ada._id}>${bob.desk._id}`]);
  });

  it('stays single at both ends, from whichever end callers race', async () => {
    const people = await Promise.all(times(3, (at) => create(Person, `p${at}`)));
    const desks = await Promise.all(times(2, (at) => create(Desk, `d${at}`)));
    await Promise.all(people.map((it) => t.repo.link(it, 'desk', desks[0])));
    expect(await column('people_desk', '_to')).toEqual(['desks/d0']);
    await Promise.all(
      people.flatMap((it) => [
        t.repo.link(it, 'desk', desks[1]),
        ...desks.map((desk) => t.repo.link(desk, 'person', it)),
      ]),
    );
    for (const end of ['_from', '_to']) {
      const ids = await column('people_desk', end);
      expect([ids.length > 0, ids]).toEqual([true, [...new Set(ids)]]);
    }
  });
});

describe('an edge', () => {
  it('takes its ends from stored documents in from and to', async () => {
    const [from, to] = [await create(Person, 'ada'), await create(Person, 'bob')];
    await t.repo.insertOrThrow(Object.assign(new Knows(), { from, to }));
    expect(await t.pairs('knows')).toEqual(['people/ada>people/bob']);
  });

  it('stays on a preloaded entry that is updated', async () => {
    const ada = await t.repo.insertOrThrow(change(new Person()).putGraph('knows', [{ $edge: { note: 'school' } }]));
    expect((await t.repo.updateOrThrow(change(ada.knows[0], { name: 'Bob' }))).$edge.note).toBe('school');
  });
});

it('prepares only the entries that it writes', async () => {
  const red = await t.repo.insertOrThrow(change(new Team()).putGraph('members', [{ id: 'ada' }, { id: 'bob' }]));
  const prepared = [];
  const castMember = (member, params) =>
    cast(member, params, ['name']).prepareChanges((it, { action }) => (prepared.push([member.id, action]), it));
  const members = [{ id: 'ada' }, { id: 'bob', name: 'Bob' }, {}];
  await t.repo.updateOrThrow(cast(red, { members }, []).castGraph('members', { with: castMember }));
  expect(prepared).toEqual([
    ['bob', 'update'],
    [undefined, 'insert'],
  ]);
});

it('says that a write was taken whose result cannot be loaded', async () => {
  const ada = await create(Person, 'ada');
  await t.repo.database.collection('people').update('ada', { team_id: 7 });
  const error = await failureOf(edit(ada, { name: 'Ada' }));
  expect(error).toMatchObject({
    code: 'invalid_stored_value',
    message: expect.stringMatching(/took the write.*teamId/),
  });
  expect(await column('people', 'name')).toEqual(['Ada']);
});
