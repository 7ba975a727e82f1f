// A repo without `schemas` knows every loaded class, the faulty and the unrelated ones too.
import { change, Doc, Edge, EdgeSchema, Field, from, Index, Link, Outgoing, Repo, Schema, View } from 'arango-ecto';
import { openTestDatabase } from '../../../../scripts/test/server';
import { failureOf } from './harness';

@Schema('notes', { schema: { required: ['email'] } })
@Index(['email'], { unique: true })
class Namesake extends Doc {
  @Field('string') email;
}

@EdgeSchema('labels', { from: () => Note, to: () => Note })
class EdgeNamesake extends Edge {}

@Schema('notes')
class Note extends Doc {
  @Field('string') text;
  @Outgoing(() => Label) labels;
}

@Schema('labels')
class Label extends Doc {}

@Schema('notes')
@Index(['code'], { unique: true, sparse: true })
class CodedNote extends Note {
  @Field('string') code;
}

/** With no decorator of its own, it is known only once it has been used. */
class PinnedNote extends Note {
  @Outgoing(() => Board) boards;
}

@Schema('boards')
class Board extends Doc {}

@Schema('faulty')
class Faulty extends Doc {
  @Outgoing(() => undefined) lost;
  @Outgoing(() => Note, { onReplace: 'nonsense' }) notes;
}

@View('note_search')
class ByText {
  @Link(Note, { fields: { text: {} } }) note;
}

@View('note_search')
class ByAll {
  @Link(Note, { includeAllFields: true }) note;
}

let database;
let repo;
beforeEach(async () => {
  database = await openTestDatabase();
  repo = new Repo({ ...database.options, mode: 'dynamic' });
});
afterEach(async () => {
  await repo.close();
  await database.close();
});

const countOf = (collection) => repo.database.collection(collection).count();
const mistake = (message) => ({ code: 'invalid_definition', message: expect.stringMatching(message) });

it('writes, deletes and runs transactions whatever else is loaded', async () => {
  const first = await repo.insertOrThrow(change(new Note()).putGraph('labels', [{}]));
  await repo.transaction(() => repo.insertAll(Note, [{}, {}]));
  await repo.deleteOrThrow(first);
  expect([await repo.count(Note), await repo.count(Label), await countOf('notes_labels')]).toEqual([2, 1, 0]);
});

it("gives a collection the indexes of its class's family, and those of a namesake once that is used", async () => {
  const indexes = async () => (await repo.database.collection('notes').indexes.list()).map(({ name }) => name);
  await repo.count(Note);
  expect(await indexes()).toEqual(['primary', 'idx_code_unique']);
  await repo.count(Namesake);
  expect(await indexes()).toContain('idx_email_unique');
  expect(await repo.count(CodedNote)).toBe(0);
});

it('reports a mistake or a clash to the call that uses the class, and goes on', async () => {
  await repo.count(Note);
  expect(await failureOf(repo.insert(new Faulty()))).toMatchObject(mistake(/^Faulty.lost/));
  expect(await failureOf(repo.count(EdgeNamesake))).toMatchObject(mistake(/^EdgeNamesake.*labels.*of Label/));
  await repo.all(from(ByText));
  expect(await failureOf(repo.all(from(ByAll)))).toMatchObject(mistake(/^ByAll: ByText has a different view/));
  expect((await repo.insert(new Note())).ok).toBe(true);
});

it('removes the edges that a class with a mistake declares', async () => {
  const note = await repo.insertOrThrow(new Note());
  await repo.database.collections.create('faulty_notes', { type: 'edge', ifNotExists: true });
  await repo.database.collection('faulty_notes').insert({ _from: 'faulty/1', _to: note._id });
  await repo.deleteOrThrow(note);
  expect(await countOf('faulty_notes')).toBe(0);
});

it('removes the edges of a subclass that it has used', async () => {
  const { boards } = await repo.insertOrThrow(change(new PinnedNote()).putGraph('boards', [{}]));
  await repo.deleteOrThrow(boards[0]);
  expect(await countOf('notes_boards')).toBe(0);
});
