import { Engine, insertDocument, Transaction } from '../../src/storage';
import { ensureIndex } from '../../src/storage/indexes/index-catalog';

/** A collection in an engine of its own. */
export function fixture(definition = {}) {
  const engine = new Engine();
  const database = engine.system;
  const collection = database.createCollection({ name: 'things', ...definition });
  const write = (work) => Transaction.run(database, { write: [collection] }, work);
  return {
    engine,
    database,
    collection,
    write,
    begin: (options = {}) => Transaction.begin(database, { write: [collection], ...options }),
    insert: (...bodies) =>
      write((transaction) => bodies.map((body) => insertDocument(transaction, collection, body).new)),
    index: async (index) => (await ensureIndex(collection, { type: 'persistent', ...index })).index,
    committed: () => database.committed.read(collection),
  };
}

export const keysOf = (documents) => [...documents].map(({ _key }) => _key);

export const errorNum = (number) => expect.objectContaining({ errorNum: number });
