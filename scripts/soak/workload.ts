import assert from 'node:assert/strict';
import type { Database } from 'arango-ecto/driver';

const LIST_COUNT = 200;
const CURSOR_ROWS = 30;
const READ = { readOnly: true };

/** One kind of operation. A write stores its number `marks` times, under keys that would not stop a repeat. */
export interface Operation {
  marks: number;
  run(db: Database, id: number): Promise<unknown>;
}

const listKey = (id: number): string => `list${id % LIST_COUNT}`;

const insert: Operation = { marks: 1, run: (db, id) => db.collection('marks').insert({ id }) };

const insertMany: Operation = {
  marks: 3,
  run: async (db, id) =>
    assert.deepEqual((await db.collection('marks').insertMany([{ id }, { id }, { id }])).errors, []),
};

const insertByQuery: Operation = { marks: 1, run: (db, id) => db.query('INSERT { id: @id } INTO marks', { id }) };

const push: Operation = { marks: 1, run: (db, id) => db.collection('lists').push(listKey(id), 'ids', id) };

const transaction: Operation = {
  marks: 2,
  run: (db, id) =>
    db.transaction((tx) => Promise.all([id, id].map(() => tx.collection('marks').insert({ id }))), { write: 'marks' }),
};

const get: Operation = {
  marks: 0,
  run: async (db, id) => assert.equal((await db.collection('lists').get(listKey(id)))?._key, listKey(id)),
};

const stream: Operation = {
  marks: 0,
  async run(db, id) {
    const bindVars = { first: id, last: id + CURSOR_ROWS - 1 };
    const cursor = await db.query('FOR n IN @first..@last RETURN n', bindVars, {
      ...READ,
      stream: true,
      batchSize: 10,
    });
    let expected = id;
    for await (const row of cursor) assert.equal(row, expected++);
    assert.equal(expected, id + CURSOR_ROWS);
  },
};

/** Listed as often as each should be drawn. */
export const OPERATIONS = [insert, insert, insertMany, insertByQuery, push, transaction, get, get, get, stream];

export async function prepare(db: Database): Promise<void> {
  await db.collections.create('marks');
  await db.collections.create('lists');
  await db
    .collection('lists')
    .insertMany(Array.from({ length: LIST_COUNT }, (_, id) => ({ _key: listKey(id), ids: [] })));
}

/** Reads and removes every mark, so that the data does not grow with the run. */
export async function collectMarks(db: Database): Promise<number[]> {
  const take = async (text: string): Promise<number[]> => (await db.query<number>(text, {}, { retries: 5 })).all();
  const marks = await take('FOR mark IN marks REMOVE mark IN marks RETURN OLD.id');
  const lists = await take('FOR list IN lists UPDATE list WITH { ids: [] } IN lists RETURN OLD.ids');
  return [...marks, ...lists.flat()];
}
